#include "cli/reports/rules_diff.h"

#include <algorithm>

#include "cli/terminal.h"
#include "spec/catalogue.h"
#include "support/json/text.h"
#include "support/text/words.h"
#include "trace/release_notes.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

/// Something that only one of the two rule sets has.
struct DiffItem {
  bool is_gained;  ///< The second has it.
  std::string name;
  std::string text;
};

struct DiffPart {
  std::string_view key;
  std::string_view title;
  std::vector<DiffItem> items{};
};

const catalogue::Chapter& chapter_named(std::string_view name) {
  return *std::ranges::find(catalogue::chapters(), name, &catalogue::Chapter::name);
}

std::string as_sentence(const catalogue::Change& change) {
  std::string text{change.text};
  std::ranges::replace(text, '\n', ' ');
  return "In `" + std::string{change.rule} + "`, " + text;
}

bool has_release(const RuleSet& rules, std::string_view release) {
  return std::ranges::any_of(rule_sets, [&](const NamedRuleSet& row) {
    return row.release.starts_with(release) && row.switches.release <= rules.release;
  });
}

DiffPart switches_between(const RuleSet& before, const RuleSet& after) {
  DiffPart part{"switches", "Switches"};
  for (const auto& [name, member] : trace::switches()) {
    if (before.*member == after.*member) continue;
    part.items.push_back({after.*member, std::string{name}, switch_text(name)});
  }
  return part;
}

DiffPart features_between(const RuleSet& before, const RuleSet& after) {
  DiffPart part{"features", "Features"};
  for (const catalogue::Change& change : catalogue::changes()) {
    const bool is_gained = has_release(after, change.release);
    if (!change.switch_name.empty() || is_gained == has_release(before, change.release)) continue;
    part.items.push_back({is_gained, std::string{change.rule}, as_sentence(change)});
  }
  return part;
}

DiffPart vocabulary_between(Release before, Release after) {
  DiffPart part{"vocabulary", "Vocabulary"};
  for (const bool is_gained : {true, false}) {
    for (const auto& [noun, name] :
         is_gained ? trace::additions(after, before) : trace::additions(before, after)) {
      part.items.push_back({is_gained, std::string{noun}.append(" ").append(name), ""});
    }
  }
  return part;
}

DiffPart defaults_between(Release before, Release after) {
  DiffPart part{"defaults", "Defaults"};
  for (const auto& [parameter, old_value, new_value] : trace::changed_defaults(before, after)) {
    part.items.push_back(
        {true, parameter, std::string{new_value}.append(" in place of ").append(old_value)});
  }
  return part;
}

DiffPart mends_between(const DiffPart& switches) {
  DiffPart part{"mended_faults", "Mended faults"};
  for (const catalogue::Entry& fault : catalogue::entries_of(chapter_named("faults.md"))) {
    for (const DiffItem& each : switches.items) {
      if (fault.text.find("**Mended** by `" + each.name + '`') == std::string_view::npos) continue;
      part.items.push_back({each.is_gained, std::string{fault.id},
                            std::string{fault.title} + ". Mended by `" + each.name + "`."});
    }
  }
  return part;
}

std::vector<DiffPart> parts_between(const RuleSet& before, const RuleSet& after) {
  const DiffPart switches = switches_between(before, after);
  return {switches, features_between(before, after),
          vocabulary_between(before.release, after.release),
          defaults_between(before.release, after.release), mends_between(switches)};
}

}  // namespace

std::string rule_sets_cell(std::string_view name) {
  const std::string_view chapter = chapter_named("rule-sets.md").text;
  const std::size_t start = chapter.find("\n| `" + std::string{name} + "` |");
  if (start == std::string_view::npos) return "";
  std::string_view row = chapter.substr(start + 1);
  row = row.substr(0, row.find(" |\n"));
  return std::string{row.substr(row.rfind(" | ") + 3)};
}

std::string switch_text(std::string_view name) {
  const auto change =
      std::ranges::find(catalogue::changes(), name, &catalogue::Change::switch_name);
  return change != catalogue::changes().end() ? as_sentence(*change) : rule_sets_cell(name);
}

std::string diff_text(const RuleSet& before, const RuleSet& after) {
  std::string text;
  for (const DiffPart& part : parts_between(before, after)) {
    if (part.items.empty()) continue;
    text += '\n' + paint(Colour::bold, part.title) + '\n';
    for (const DiffItem& item : part.items) {
      text += (item.is_gained ? "+ " : "- ") + item.name + '\n';
      if (!item.text.empty()) text += "    " + support::wrapped(item.text, 4, 100);
    }
  }
  const std::string first = trace::format_rules(before);
  const std::string second = trace::format_rules(after);
  if (text.empty()) return "both are " + first + "; nothing changes\n";
  return "+ only in " + second + "\n- only in " + first + '\n' + text;
}

std::string diff_json(const RuleSet& before, const RuleSet& after) {
  support::JsonObject all;
  all.text("from", trace::format_rules(before)).text("to", trace::format_rules(after));
  for (const DiffPart& part : parts_between(before, after)) {
    std::vector<std::string> items;
    for (const auto& [is_gained, name, text] : part.items) {
      items.push_back(support::JsonObject{}
                          .text("name", name)
                          .boolean("gained", is_gained)
                          .text("text", text)
                          .str());
    }
    all.raw(part.key, support::json_array(items));
  }
  return all.str() + '\n';
}

}  // namespace dexspec::cli
