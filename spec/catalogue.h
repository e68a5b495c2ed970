// The rules of the specification, read from its chapters, which are built into the program.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace dexspec::catalogue {

/// A file of spec/*.md.
struct Chapter {
  std::string_view name;  ///< Such as `spot.md`.
  std::string_view text;
};

/// A section whose heading has the form "### `spot.auction-price` Title".
struct Entry {
  std::string_view id;
  std::string_view area;  ///< The id up to its first dot.
  std::string_view title;
  std::string_view text;  ///< Markdown, up to the next heading of the same or a higher level.
  std::string_view chapter;
};

std::span<const Chapter> chapters();

/// The sections of one chapter, in order.
std::vector<Entry> entries_of(const Chapter& chapter);

/// The rules that the model marks: the sections with a dot in their id, outside the chapters on
/// invariants, faults and rule sets.
const std::vector<Entry>& rules();

/// A paragraph that opens "*From 1.18, `name`:*", or "*From 1.18:*" if it needs no switch.
struct Change {
  std::string_view release;  ///< Such as `1.18`.
  std::string_view switch_name;
  std::string_view rule;  ///< Under which it stands.
  std::string_view text;  ///< After the opening.
};

const std::vector<Change>& changes();

/// The section with this id in any chapter, or null.
const Entry* find(std::string_view id);

}  // namespace dexspec::catalogue
