#include "harness/byte_decoder.h"

#include "harness/installation.h"
#include "spec/identifiers.h"
#include "support/input_error.h"
#include "support/json/document.h"
#include "support/json/text.h"

namespace dexspec::harness {

std::string ByteDecoder::decode(std::string_view type, const std::string& bytes) {
  // Each release has the types of those before it.
  if (!adapter_) adapter_.emplace(adapter_command("injectived@1.20") + " --decode");
  const std::string hex =
      to_hex({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
  std::string answer;
  try {
    answer = adapter_->exchange(support::JsonObject{}.text("type", type).text("hex", hex).str(),
                                std::chrono::minutes{2});
  } catch (const support::Subprocess::NoAnswer& silence) {
    throw support::InputError{"the node's adapter could not decode these bytes: " +
                              std::string{silence.what()} + '\n' + adapter_->log()};
  }
  support::JsonDocument document;
  const support::Json reply = document.parse(answer);
  if (const auto error = reply.find("error")) throw support::InputError{error->text()};
  return reply.at("json").dump();
}

}  // namespace dexspec::harness
