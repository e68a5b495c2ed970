#include "cli/command.h"

#include <charconv>

#include "support/text/words.h"

namespace dexspec::cli {

std::string Arguments::text(std::string_view name, std::string_view otherwise) const {
  const auto found = values_.find(name);
  if (found == values_.end() || found->second.empty()) return std::string{otherwise};
  return found->second.back();
}

std::optional<std::uint64_t> Arguments::number(std::string_view name, std::uint64_t least,
                                               std::uint64_t most) const {
  if (!has(name)) return std::nullopt;
  const std::string digits = text(name);
  const char* const end = digits.data() + digits.size();
  std::uint64_t value = 0;
  const auto read = std::from_chars(digits.data(), end, value);
  if (read.ec != std::errc{} || read.ptr != end || value < least || value > most) {
    throw UsageError{std::string{name} + " takes a whole number from " + std::to_string(least) +
                     " to " + std::to_string(most) + ", not \"" + digits + '"'};
  }
  return value;
}

std::string Arguments::repeated(std::initializer_list<std::string_view> names) const {
  std::string words;
  for (const std::string_view name : names) {
    const auto found = spelt_.find(name);
    if (found == spelt_.end()) continue;
    words += ' ' + found->first;
    for (const std::string& value : found->second) words += ' ' + support::shell_word(value);
  }
  return words;
}

std::vector<std::string> Arguments::list(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::vector<std::string>{} : found->second;
}

}  // namespace dexspec::cli
