// Single characters of UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace dexspec::support {

inline constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

struct Character {
  char32_t code = 0;
  std::size_t size = 0;  ///< In bytes.
};

/// Nothing if `text` does not begin with a well-formed character.
std::optional<Character> first_character(std::string_view text);

}  // namespace dexspec::support
