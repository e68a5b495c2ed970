#include "support/text/spelling.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "support/text/words.h"

namespace dexspec::support {
namespace {

std::string snake_case(std::string_view name) {
  std::string result;
  for (const char letter : name) {
    if (absl::ascii_isupper(letter)) result += '_';
    result += absl::ascii_tolower(letter);
  }
  return result;
}

/// Insertions, deletions, changes and swaps of neighbours. Case does not count.
std::size_t distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t down = 1; down <= left.size(); ++down) {
    two_above.swap(above);
    above.swap(row);
    row[0] = down;
    for (std::size_t across = 1; across <= right.size(); ++across) {
      const bool same =
          absl::ascii_tolower(left[down - 1]) == absl::ascii_tolower(right[across - 1]);
      row[across] =
          std::min({above[across] + 1, row[across - 1] + 1, above[across - 1] + (same ? 0 : 1)});
      if (down > 1 && across > 1 && left[down - 1] == right[across - 2] &&
          left[down - 2] == right[across - 1]) {
        row[across] = std::min(row[across], two_above[across - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

bool spells(std::string_view given, std::string_view name) {
  if (given == name) return true;
  if (given.empty() || name.empty() || given[0] != absl::ascii_tolower(name[0])) return false;
  if (given.size() > 2 * name.size()) return false;
  return snake_case(given.substr(1)) == snake_case(name.substr(1));
}

std::optional<std::string_view> nearest(std::string_view given,
                                        std::span<const std::string_view> known) {
  constexpr std::size_t longest_name = 200;
  if (given.size() > longest_name) return std::nullopt;
  std::optional<std::string_view> best;
  std::size_t least = std::clamp<std::size_t>(given.size() / 3, 1, 4) + 1;
  for (const std::string_view name : known) {
    if (const std::size_t edits = distance(given, name); edits < least) {
      best = name;
      least = edits;
    }
  }
  return best;
}

std::string suggestion(std::string_view given, std::span<const std::string_view> known) {
  if (const auto name = nearest(given, known)) {
    return "; did you mean \"" + std::string{*name} + "\"?";
  }
  constexpr std::size_t most_choices = 16;
  if (known.empty() || known.size() > most_choices) return "";
  return "; the choices are " + joined(known);
}

std::string abridged(std::string_view text, std::size_t size) {
  if (text.size() <= size) return std::string{text};
  while (size > 0 && (static_cast<unsigned char>(text[size]) & 0xc0) == 0x80) --size;
  return std::string{text.substr(0, size)} + "...";
}

std::string join_path(std::string_view parent, std::string_view child) {
  std::string path{parent};
  if (!parent.empty() && !child.empty() && child.front() != '[') path += '.';
  return path.append(child);
}

}  // namespace dexspec::support
