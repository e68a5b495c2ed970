#include "spec/catalogue.h"

#include <algorithm>

namespace dexspec::catalogue {
namespace {

std::string_view trimmed(std::string_view text) {
  const std::size_t start = std::min(text.find_first_not_of(" \r\n"), text.size());
  return text.substr(start, text.find_last_not_of(" \r\n") + 1 - start);
}

/// The lines that are headings of level 1 to 3, as views into `text`.
std::vector<std::string_view> headings_of(std::string_view text) {
  std::vector<std::string_view> headings;
  bool in_code = false;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (line.starts_with("```")) in_code = !in_code;
    if (!in_code &&
        (line.starts_with("# ") || line.starts_with("## ") || line.starts_with("### "))) {
      headings.push_back(line);
    }
  }
  return headings;
}

const std::vector<Entry>& all_entries() {
  static const std::vector<Entry> all = [] {
    std::vector<Entry> entries;
    for (const Chapter& chapter : chapters()) {
      for (const Entry& entry : entries_of(chapter)) entries.push_back(entry);
    }
    return entries;
  }();
  return all;
}

bool is_rule(const Entry& entry) {
  return entry.id != entry.area && entry.chapter != "invariants.md" &&
         entry.chapter != "faults.md" && entry.chapter != "rule-sets.md";
}

void add_changes(std::vector<Change>& changes, const Entry& rule) {
  constexpr std::string_view opening = "*From ";
  constexpr std::string_view closing = ":*";
  for (std::size_t at = 0; (at = rule.text.find(opening, at)) != std::string_view::npos;) {
    at += opening.size();
    const std::string_view paragraph = rule.text.substr(at, rule.text.find("\n\n", at) - at);
    const std::string_view head = paragraph.substr(0, paragraph.find(closing));
    const std::size_t quote = head.find('`');
    changes.push_back(
        {.release = head.substr(0, head.find(',')),
         .switch_name =
             quote == std::string_view::npos ? "" : head.substr(quote + 1, head.size() - quote - 2),
         .rule = rule.id,
         .text =
             trimmed(paragraph.substr(std::min(head.size() + closing.size(), paragraph.size())))});
  }
}

}  // namespace

std::vector<Entry> entries_of(const Chapter& chapter) {
  constexpr std::string_view opening = "### `";
  std::vector<Entry> entries;
  const std::vector<std::string_view> headings = headings_of(chapter.text);
  for (auto heading = headings.begin(); heading != headings.end(); ++heading) {
    const std::size_t closing = heading->find('`', opening.size());
    if (!heading->starts_with(opening) || closing == std::string_view::npos) continue;
    const std::string_view id = heading->substr(opening.size(), closing - opening.size());
    const auto end = heading + 1 == headings.end() ? chapter.text.end() : heading[1].begin();
    entries.push_back({.id = id,
                       .area = id.substr(0, id.find('.')),
                       .title = trimmed(heading->substr(closing + 1)),
                       .text = trimmed({heading->end(), end}),
                       .chapter = chapter.name});
  }
  return entries;
}

const std::vector<Entry>& rules() {
  static const std::vector<Entry> all = [] {
    std::vector<Entry> entries;
    std::ranges::copy_if(all_entries(), std::back_inserter(entries), is_rule);
    return entries;
  }();
  return all;
}

const std::vector<Change>& changes() {
  static const std::vector<Change> all = [] {
    std::vector<Change> found;
    for (const Entry& rule : rules()) add_changes(found, rule);
    return found;
  }();
  return all;
}

const Entry* find(std::string_view id) {
  const auto found = std::ranges::find(all_entries(), id, &Entry::id);
  return found == all_entries().end() ? nullptr : &*found;
}

}  // namespace dexspec::catalogue
