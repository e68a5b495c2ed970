// Finds the transactions in a pasted file.
#include "trace/pasted.h"

#include "support/files/byte_stream.h"
#include "support/json/stream.h"
#include "support/json/text.h"
#include "support/limits.h"
#include "trace/codec/decoder.h"
#include "trace/pasted/rewriter.h"
#include "trace/pasted/yaml.h"

namespace dexspec::trace {
namespace {

constexpr std::string_view transaction_type = "/cosmos.tx.v1beta1.Tx";

std::string whole_text(const std::string& path) {
  const auto file = open_file(path);
  std::string text;
  for (auto piece = file->read(); !piece.empty(); piece = file->read()) {
    if (text.append(piece).size() <= longest_line) continue;
    throw InputError{"larger than " + std::to_string(longest_line / mebibyte) + " MiB, the limit"};
  }
  return text;
}

class Collector {
 public:
  explicit Collector(const PastedOptions& options) : options_{options} {}

  std::vector<std::string> transactions;

  void add(Node node) {
    if (node.is_string()) return add_bytes(node);
    if (node.kind() == Node::Kind::array) return add_list(node);
    if (const auto key = key_towards_messages(node)) {
      return within(*key, [&] { add(*node.member(*key)); });
    }
    if (!envelope_of(node)) throw unknown_form(node);
    transactions.push_back('[' + message(node) + ']');
  }

 private:
  static InputError unknown_form(Node node) {
    if (node.kind() == Node::Kind::object && node.member("dexspec_trace")) {
      return InputError{"this is a trace already; give it as --onto"};
    }
    return InputError{"expected a message with its type, a list of them or a transaction, found " +
                      node.excerpt()};
  }

  void add_bytes(Node text) {
    const auto bytes = transaction_bytes_in(text.string());
    if (!bytes) throw unknown_form(text);
    JsonDocument document;
    add(JsonAccess::node(document.parse(options_.decode(transaction_type, *bytes))));
  }

  /// A list of messages is one transaction.
  void add_list(Node list) {
    if (list.empty()) throw InputError{"this list holds no message"};
    const bool has_messages = envelope_of(list.begin()) && !key_towards_messages(list.begin());
    std::vector<std::string> messages;
    std::size_t index = 0;
    for (const Node element : list) {
      within(index++, [&] { has_messages ? messages.push_back(message(element)) : add(element); });
    }
    if (has_messages) transactions.push_back(json_array(messages));
  }

  /// It is decoded here, where an error can still name its place in the file.
  [[nodiscard]] std::string message(Node node) const {
    const auto envelope = envelope_of(node);
    if (!envelope) throw unknown_form(node);
    std::string json = rewritten_message(node, options_);
    JsonDocument document;
    const Node rewritten = JsonAccess::node(document.parse(json));
    const auto decode = [&] {
      Message decoded;
      ForeignParts passed_over;
      Decoder{Reading::message, rewritten, &passed_over}.read(rewritten, message_shape, &decoded);
    };
    envelope->content_key.empty() ? decode() : within(envelope->content_key, decode);
    return json;
  }

  const PastedOptions& options_;
};

std::string as_json(std::string text, const std::string& name) {
  const char first = JsonStream{text}.peek();
  if (first == '\0') throw InputError{"this file is empty"};
  if (first == '{' || first == '[' || first == '"') return text;
  if (transaction_bytes_in(text)) return quote(text);
  if (text.find(':') == std::string::npos) {
    throw InputError{"this is neither JSON, YAML, nor a transaction's bytes in base64 or hex"};
  }
  return json_of_yaml(text, name);
}

}  // namespace

std::string read_pasted(const std::string& path, const PastedOptions& options) {
  const std::string name = path == "-" ? "<stdin>" : path;
  std::string json;
  std::optional<JsonStream> stream;
  try {
    json = as_json(whole_text(path), name);
    stream.emplace(json);
    Collector collector{options};
    while (stream->peek() != '\0') {
      stream->parse([&](Json value) { collector.add(JsonAccess::node(value)); });
    }
    if (collector.transactions.empty()) throw InputError{"this file holds no message"};
    return json_array(collector.transactions);
  } catch (InputError& error) {
    throw error.at(name, stream ? stream->line() : 0);
  }
}

}  // namespace dexspec::trace
