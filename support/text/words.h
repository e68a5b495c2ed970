// Small pieces of text for people and for shells.
#pragma once

#include <absl/strings/str_join.h>

#include <string>
#include <string_view>
#include <vector>

namespace dexspec::support {

/// Text from a file or another program, made harmless: control characters other than the line
/// break and the tab, direction overrides and invalid UTF-8 become escapes.
std::string printable(std::string_view text);
/// So too, and those two as well, so that the text cannot pose as a line of our own.
std::string one_line(std::string_view text);

/// Each line of `text`, after `prefix` and with its line break.
std::string indented(std::string_view text, std::string_view prefix = "  ");
/// Continues a line that has reached `indent`, and ends it. A line break in `text` is kept.
std::string wrapped(const std::string& text, std::size_t indent, std::size_t width = 80);

/// `1 block`, `2 blocks`.
std::string counted(std::size_t count, std::string_view noun);

template <class Texts>
std::string joined(const Texts& texts, const char* separator = ", ") {
  return absl::StrJoin(texts, separator, [](std::string* out, const auto& text) { *out += text; });
}

/// The items of a list with commas, without the spaces around them.
std::vector<std::string> split_list(const std::string& list);

/// `text` as one word of a shell's command line.
std::string shell_word(const std::string& text);

}  // namespace dexspec::support
