#include "trace/pasted/forms.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "support/files/byte_stream.h"
#include "support/json/stream.h"
#include "support/json/text.h"
#include "support/limits.h"
#include "trace/codec/scalars.h"

namespace dexspec::trace {
namespace {

std::optional<std::string_view> text_member(Node object, std::string_view key) {
  const auto member = object.member(key);
  return member && member->is_string() ? std::optional{member->string()} : std::nullopt;
}

std::optional<std::string> bytes_in_text(std::string_view given) {
  std::string text{given};
  std::erase_if(text, is_blank);
  const std::string digits = text.substr(text.starts_with("0x") ? 2 : 0);
  if (digits.size() % 2 == 0 && std::ranges::all_of(digits, absl::ascii_isxdigit)) {
    return absl::HexStringToBytes(digits);
  }
  Blob blob;
  return blob_shape.parse(text, &blob) ? std::optional{blob.bytes} : std::nullopt;
}

bool append_byte(Node node, std::string& bytes) {
  if (node.kind() != Node::Kind::number) return false;
  const std::string digits = node.number();
  std::uint8_t byte = 0;
  const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), byte);
  bytes += static_cast<char>(byte);
  return failure == std::errc{} && end == digits.data() + digits.size();
}

std::optional<std::string> form_of_transaction(Node node) {
  const auto key = key_towards_messages(node);
  if (!key) return std::nullopt;
  // That is a block's `txs`, misspelt.
  if (*key == "tx" && node.member(*key)->kind() == Node::Kind::array) return std::nullopt;
  if (*key == "body") return "a whole transaction";
  if (*key == "msg" || *key == "msgs") return "a transaction in amino JSON";
  return *key == "messages" || *key == "data" ? "an explorer's transaction" : "a query's answer";
}

std::optional<std::string> form_of(Node node) {
  if (node.is_string() && transaction_bytes_in(node.string())) return "a transaction's bytes";
  const auto envelope = envelope_of(node);
  if (!envelope) return form_of_transaction(node);
  if (envelope->content_key.empty()) return std::nullopt;
  if (!envelope->type.starts_with('/')) return "a message in amino JSON";
  return envelope->content_key == "message" ? "a message as sdk-ts's toDirectSign prints it"
                                            : "a message as an explorer prints it";
}

[[noreturn]] void refuse_form(const std::string& form) {
  throw InputError{"this is " + form + "; `dexspec import` turns it into a trace"};
}

bool looks_like_yaml(const std::string& text) {
  return std::ranges::any_of(
      std::array{"body:", "tx:", "'@type':", "- '@type':", "messages:"},
      [&](const std::string& key) { return ('\n' + text).find('\n' + key) != std::string::npos; });
}

void refuse_if_pasted_text(const std::string& text) {
  JsonStream stream{text};
  while (stream.take('[')) continue;
  if (stream.peek() == '{' || stream.peek() == '"') {
    std::optional<Json> first;
    try {
      first = stream.parse();
    } catch (const InputError&) {
      return;  // The reader's own error says what is wrong with it.
    }
    return refuse_if_pasted_alone(JsonAccess::node(*first));
  }
  if (transaction_bytes_in(text)) refuse_form("a transaction's bytes");
  if (looks_like_yaml(text)) refuse_form("a transaction in YAML");
}

}  // namespace

std::optional<Envelope> envelope_of(Node node) {
  if (node.kind() != Node::Kind::object) return std::nullopt;
  if (const auto type = text_member(node, "@type")) return Envelope{*type, node, ""};
  for (const std::string_view name : {"type", "typeUrl", "type_url"}) {
    const auto type = text_member(node, name);
    if (!type || type->find('/') == std::string_view::npos) continue;
    for (const std::string_view key : {"value", "message"}) {
      if (const auto content = node.member(key)) return Envelope{*type, *content, key};
    }
  }
  return std::nullopt;
}

std::optional<std::string_view> key_towards_messages(Node node) {
  if (node.kind() != Node::Kind::object) return std::nullopt;
  if (const auto envelope = envelope_of(node)) {
    if (envelope->type.ends_with("/StdTx")) return envelope->content_key;
    if (!envelope->type.ends_with(".Tx")) return std::nullopt;
  }
  for (const std::string_view key : {"body", "tx", "tx_response", "txResponse", "tx_bytes",
                                     "txBytes", "messages", "msgs", "msg"}) {
    if (const auto member = node.member(key); member && !member->is_null()) return key;
  }
  const auto data = node.member("data");
  const bool is_explorers = data && data->kind() == Node::Kind::object && data->member("messages");
  return is_explorers ? std::optional<std::string_view>{"data"} : std::nullopt;
}

std::optional<std::string> bytes_in(Node node) {
  if (node.is_string()) return bytes_in_text(node.string());
  std::string bytes;
  if (node.kind() == Node::Kind::array) {
    for (const Node byte : node) {
      if (!append_byte(byte, bytes)) return std::nullopt;
    }
    return bytes;
  }
  if (node.kind() != Node::Kind::object || node.empty()) return std::nullopt;
  if (text_member(node, "type") == "Buffer" && node.member("data"))
    return bytes_in(*node.member("data"));
  for (const auto& [key, byte] : Members{node}) {
    if (key != std::to_string(bytes.size()) || !append_byte(byte, bytes)) return std::nullopt;
  }
  return bytes;
}

std::optional<std::string> transaction_bytes_in(std::string_view text) {
  // The first field of a transaction is its body, which holds a message's type.
  auto bytes = bytes_in_text(text);
  const bool fits = bytes && bytes->starts_with('\x0a') && bytes->find(".Msg") != std::string::npos;
  return fits ? bytes : std::nullopt;
}

void refuse_if_pasted(Node node) {
  if (const auto form = form_of(node)) refuse_form(*form);
}

void refuse_if_pasted_alone(Node node) {
  refuse_if_pasted(node);
  if (envelope_of(node)) refuse_form("a message on its own");
}

void refuse_if_pasted_file(const std::string& path) {
  std::error_code unreadable;
  if (path == "-" || !std::filesystem::is_regular_file(path, unreadable)) return;
  std::string start;
  try {
    const auto file = open_file(path);
    for (auto piece = file->read(); !piece.empty() && start.size() < mebibyte;
         piece = file->read()) {
      start += piece;
    }
  } catch (const InputError&) {
    return;
  }
  try {
    refuse_if_pasted_text(start);
  } catch (InputError& error) {
    throw error.at(path, 1);
  }
}

}  // namespace dexspec::trace
