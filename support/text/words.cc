#include "support/text/words.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include <array>
#include <sstream>

#include "support/text/utf8.h"

namespace dexspec::support {
namespace {

bool is_harmless(char32_t code) {
  const bool is_control = code < ' ' || (code >= 0x7f && code < 0xa0);
  const bool turns_text = (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
  return code == '\n' || code == '\t' || (!is_control && !turns_text);
}

}  // namespace

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const auto character = first_character(text);
    const std::size_t size = character ? character->size : 1;
    if (character && is_harmless(character->code)) {
      out += text.substr(0, size);
    } else {
      std::array<char, 12> escape{};
      std::snprintf(escape.data(), escape.size(), character ? "\\u%04x" : "\\x%02x",
                    character ? unsigned{character->code} : static_cast<unsigned char>(text[0]));
      out += escape.data();
    }
    text.remove_prefix(size);
  }
  return out;
}

std::string one_line(std::string_view text) {
  return absl::StrReplaceAll(printable(text), {{"\n", "\\n"}, {"\t", "\\t"}});
}

std::string indented(std::string_view text, std::string_view prefix) {
  std::string out;
  std::istringstream lines{std::string{text}};
  for (std::string line; std::getline(lines, line);) out.append(prefix).append(line) += '\n';
  return out;
}

std::string wrapped(const std::string& text, std::size_t indent, std::size_t width) {
  std::string out;
  std::istringstream lines{text};
  for (std::string line; std::getline(lines, line); out += '\n') {
    if (!out.empty()) out.append(indent, ' ');
    std::size_t column = indent;
    std::istringstream words{line};
    for (std::string word; words >> word; column += word.size()) {
      const bool fits = column == indent || column + 1 + word.size() <= width;
      if (!fits) out.append("\n").append(indent, ' ');
      if (fits && column > indent) out += ' ';
      column = fits && column > indent ? column + 1 : indent;
      out += word;
    }
  }
  return out.empty() ? "\n" : out;
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string{noun} + (count == 1 ? "" : "s");
}

std::vector<std::string> split_list(const std::string& list) {
  std::vector<std::string> items = absl::StrSplit(list, ',');
  for (std::string& item : items) absl::StripAsciiWhitespace(&item);
  return items;
}

std::string shell_word(const std::string& text) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/@:";
  if (!text.empty() && text.find_first_not_of(plain) == std::string::npos) return text;
  return '\'' + absl::StrReplaceAll(text, {{"'", "'\\''"}}) + '\'';
}

}  // namespace dexspec::support
