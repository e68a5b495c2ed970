#include "trace/rule_sets.h"

#include <algorithm>

#include "support/json/text.h"
#include "support/text/spelling.h"
#include "support/text/words.h"
#include "trace/input_error.h"

namespace dexspec::trace {
namespace {

template <template <class...> class List, class... Member>
std::vector<Switch> list_switches(List<Member...> /*members*/) {
  return {{Member::name, Member::pointer}...};
}

RuleSet named_set(std::string_view name) {
  const auto* const row = std::ranges::find(rule_sets, name, &NamedRuleSet::name);
  if (row != rule_sets.end()) return row->switches;
  throw InputError{"unknown rule set " + quote(abridged(name)) + suggestion(name, rule_set_names)};
}

void turn(RuleSet& rules, std::string_view item) {
  if (!item.starts_with('+') && !item.starts_with('-')) {
    throw InputError{"expected +switch or -switch, found " + quote(abridged(item))};
  }
  std::string name{item.substr(1)};
  std::ranges::replace(name, '-', '_');
  std::vector<std::string_view> names;
  for (const Switch& each : switches()) {
    if (each.name == name) {
      rules.*each.member = item.starts_with('+');
      return;
    }
    names.push_back(each.name);
  }
  throw InputError{"unknown switch " + quote(abridged(name)) +
                   (nearest(name, names) ? suggestion(name, names) : "; see `dexspec rules`")};
}

}  // namespace

const std::vector<Switch>& switches() {
  static const std::vector<Switch> all =
      list_switches(SwitchesOf<RuleSet, ChangesOf118, ChangesOf120>{});
  return all;
}

RuleSet parse_rules(std::string_view text) {
  std::vector<std::string> items = split_list(std::string{text});
  const bool is_named = !items.front().starts_with('+') && !items.front().starts_with('-');
  if (items.size() == 1 && items.front().empty()) return {};
  RuleSet rules = is_named ? named_set(items.front()) : RuleSet{};
  for (const std::string& item : std::span{items}.subspan(is_named ? 1 : 0)) turn(rules, item);
  return rules;
}

std::string format_rules(const RuleSet& rules) {
  std::string shortest;
  for (const auto& [name, release, base] : rule_sets) {
    if (base.release != rules.release) continue;
    std::string text{name};
    for (const Switch& each : switches()) {
      if (rules.*each.member == base.*each.member) continue;
      text.append(rules.*each.member ? ",+" : ",-").append(each.name);
    }
    if (shortest.empty() || text.size() < shortest.size()) shortest = text;
  }
  return shortest;
}

}  // namespace dexspec::trace
