#include "support/json/text.h"

#include "support/text/utf8.h"
#include "support/text/words.h"

namespace dexspec::support {
namespace {

bool is_plain(char letter) {
  const auto code = static_cast<unsigned char>(letter);
  return code >= ' ' && code < 0x80 && letter != '"' && letter != '\\';
}

void append_escape(std::string& out, char letter) {
  constexpr std::string_view hex_digits = "0123456789abcdef";
  out += '\\';
  if (letter == '"' || letter == '\\') {
    out += letter;
  } else if (letter == '\n' || letter == '\t') {
    out += letter == '\n' ? 'n' : 't';
  } else {
    out.append("u00") += hex_digits[letter >> 4];
    out += hex_digits[letter & 15];
  }
}

}  // namespace

void append_quoted(std::string& out, std::string_view text) {
  out += '"';
  while (true) {
    std::size_t plain = 0;
    while (plain < text.size() && is_plain(text[plain])) ++plain;
    out.append(text.substr(0, plain));
    text.remove_prefix(plain);
    if (text.empty()) break;
    const auto character = first_character(text);
    if (!character) {
      out += "\\ufffd";  // JSON cannot hold such a byte, which a file's name may have.
    } else if (character->size > 1) {
      out.append(text.substr(0, character->size));
    } else {
      append_escape(out, text.front());
    }
    text.remove_prefix(character ? character->size : 1);
  }
  out += '"';
}

std::string quote(std::string_view text) {
  std::string out;
  append_quoted(out, text);
  return out;
}

std::string json_array(std::span<const std::string> elements) {
  return '[' + joined(elements, ",") + ']';
}

JsonObject& JsonObject::text(std::string_view name, std::string_view value) {
  return raw(name, quote(value));
}

JsonObject& JsonObject::boolean(std::string_view name, bool value) {
  return raw(name, value ? "true" : "false");
}

JsonObject& JsonObject::raw(std::string_view name, std::string_view json) {
  if (!members_.empty()) members_ += ',';
  append_quoted(members_, name);
  members_.append(":").append(json);
  return *this;
}

}  // namespace dexspec::support
