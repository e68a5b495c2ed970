#include "support/text/utf8.h"

#include <bit>

namespace dexspec::support {
namespace {

std::size_t size_of(char32_t code) {
  if (code < 0x80) return 1;
  if (code < 0x800) return 2;
  return code < 0x10000 ? 3 : 4;
}

}  // namespace

std::optional<Character> first_character(std::string_view text) {
  if (text.empty()) return std::nullopt;
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return Character{lead, 1};
  const std::size_t size = std::countl_one(lead);
  if (size < 2 || size > 4 || size > text.size()) return std::nullopt;
  char32_t code = lead & (0x7fU >> size);
  for (const char byte : text.substr(1, size - 1)) {
    if ((byte & 0xc0) != 0x80) return std::nullopt;
    code = code << 6 | (byte & 0x3f);
  }
  const bool is_surrogate = code >= 0xd800 && code < 0xe000;
  if (size_of(code) != size || is_surrogate || code > 0x10ffff) return std::nullopt;
  return Character{code, size};
}

void append_character(std::string& out, char32_t code) {
  const std::size_t size = size_of(code);
  const unsigned lead = size == 1 ? 0 : 0xf00U >> size;
  out += static_cast<char>(lead | code >> (6 * (size - 1)));
  for (std::size_t rest = size - 1; rest > 0; --rest) {
    out += static_cast<char>(0x80 | (code >> (6 * (rest - 1)) & 0x3f));
  }
}

}  // namespace dexspec::support
