// `dexspec rules`: the index of the specification, and the text of any entry.
#include <algorithm>
#include <boost/describe/enumerators.hpp>
#include <boost/mp11/algorithm.hpp>

#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/reports/rules_diff.h"
#include "cli/terminal.h"
#include "invariants/checker.h"
#include "spec/catalogue.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

struct Item {
  std::string name;
  std::string summary;
  std::string text;
};

struct Group {
  std::string_view key;  ///< In JSON, and as an operand.
  std::string_view title;
  std::vector<Item> items;
};

/// `text` is for a name that has no section of its own.
Item described(std::string_view name, std::string_view summary = {}, std::string text = {}) {
  Item item{std::string{name}, std::string{summary}, std::move(text)};
  if (const catalogue::Entry* const entry = catalogue::find(name)) {
    item.text = entry->text;
    if (item.summary.empty()) item.summary = entry->title;
  }
  if (item.summary.empty()) {
    const std::size_t stop = item.text.find(". ");
    item.summary = stop == std::string::npos ? item.text : item.text.substr(0, stop + 1);
  }
  return item;
}

std::vector<Group> all_groups() {
  Group sets{"rule_sets", "Rule sets"};
  for (const auto name : trace::rule_set_names) {
    sets.items.push_back(described(name, {}, rule_sets_cell(name)));
  }
  Group switches{"switches", "Switches"};
  for (const trace::Switch& each : trace::switches()) {
    switches.items.push_back(described(each.name, {}, switch_text(each.name)));
  }
  Group rules{"rules", "Rules"};
  for (const catalogue::Entry& rule : catalogue::rules()) {
    rules.items.push_back(described(rule.id));
  }
  Group claims{"invariants", "Invariants"};
  for (const invariants::Invariant& invariant : invariants::catalogue()) {
    claims.items.push_back(described(invariant.name, invariant.claim));
  }
  Group faults{"faults", "Known faults"};
  boost::mp11::mp_for_each<boost::describe::describe_enumerators<Fault>>(
      [&](auto fault) { faults.items.push_back(described(fault.name)); });
  return {sets, switches, rules, claims, faults};
}

/// Keeps the group, the area or the one item that is called `name`. Returns whether it is an item.
bool select(std::vector<Group>& groups, const std::string& name) {
  std::vector<std::string> known;
  bool is_item = false;
  for (Group& group : groups) {
    known.emplace_back(group.key);
    for (const Item& item : group.items) {
      known.push_back(item.name);
      known.push_back(item.name.substr(0, item.name.find('.')));
      is_item = is_item || item.name == name;
    }
    if (group.key == name) continue;
    std::erase_if(group.items, [&](const Item& item) {
      return item.name != name && !item.name.starts_with(name + '.');
    });
  }
  if (std::ranges::find(known, name) == known.end()) {
    throw UsageError{
        "nothing in the specification is called \"" + support::abridged(name) + '"' +
        support::suggestion(name, std::vector<std::string_view>(known.begin(), known.end()))};
  }
  return is_item;
}

std::string listing(const Group& group) {
  constexpr std::size_t line_width = 120;
  std::size_t width = 0;
  for (const Item& item : group.items) width = std::max(width, item.name.size());
  std::string text = paint(Colour::bold, group.title) + '\n';
  for (const Item& item : group.items) {
    text.append("  ").append(item.name).append(width - item.name.size() + 2, ' ');
    text +=
        support::abridged(item.summary, line_width - std::min(width + 7, line_width / 2)) + '\n';
  }
  return text;
}

std::string in_full(const Item& item) {
  const bool repeats = item.text.starts_with(item.summary);
  return paint(Colour::bold, item.name) + (repeats ? "" : "  " + item.summary) + '\n' +
         (item.text.empty() ? "" : '\n' + item.text + '\n');
}

std::string to_json(const std::vector<Group>& groups) {
  support::JsonObject all;
  for (const Group& group : groups) {
    std::vector<std::string> items;
    for (const Item& item : group.items) {
      support::JsonObject object;
      object.text("name", item.name).text("summary", item.summary).text("text", item.text);
      items.push_back(object.str());
    }
    all.raw(group.key, support::json_array(items));
  }
  return all.str() + '\n';
}

RuleSet rules_named(const std::string& text) {
  try {
    return trace::parse_rules(text);
  } catch (const support::InputError& error) {
    throw UsageError{"--diff: " + error.problem()};
  }
}

Exit show_difference(const Arguments& arguments) {
  if (!arguments.has("NAME")) throw UsageError{"--diff takes two rule sets, as in --diff A B"};
  const RuleSet before = rules_named(arguments.text("--diff"));
  const RuleSet after = rules_named(arguments.text("NAME"));
  print(arguments.has("--json") ? diff_json(before, after) : diff_text(before, after));
  return Exit::holds;
}

Exit rules(const Arguments& arguments) {
  if (arguments.has("--diff")) return show_difference(arguments);
  std::vector<Group> groups = all_groups();
  const bool one_item = arguments.has("NAME") && select(groups, arguments.text("NAME"));
  std::string text;
  for (const Group& group : groups) {
    if (group.items.empty()) continue;
    if (!text.empty()) text += '\n';
    text += one_item ? in_full(group.items.front()) : listing(group);
  }
  print(arguments.has("--json") ? to_json(groups) : text);
  return Exit::holds;
}

}  // namespace

Command rules_command() {
  return {.name = "rules",
          .summary = "List the rule sets, switches, rules, invariants and known faults.",
          .operands = {{.name = "NAME",
                        .help = "One entry, to read its text; an area such as spot; or one of "
                                "rule_sets, switches, rules, invariants and faults.",
                        .required = false}},
          .options = {{.name = "--diff",
                       .value = "RULES",
                       .help = "List what changes from this rule set to NAME, which is another, "
                               "with each paragraph."},
                      json_option()},
          .examples = {{"dexspec rules spot", "List the rules of spot trading."},
                       {"dexspec rules half_of_surplus", "Read what one switch does."},
                       {"dexspec rules --diff injective-1.18 injective-1.20",
                        "Read what a release changes."}},
          .run = rules};
}

}  // namespace dexspec::cli
