#include "trace/rule_sets.h"

#include <algorithm>
#include <boost/describe/members.hpp>

#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/input_error.h"

namespace dexspec::trace {
namespace {

template <template <class...> class List, class... Member>
std::vector<Switch> list_switches(List<Member...> /*members*/) {
  return {{Member::name, Member::pointer}...};
}

std::string_view trimmed(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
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
      list_switches(boost::describe::describe_members<RuleSet, boost::describe::mod_public>{});
  return all;
}

RuleSet parse_rules(std::string_view text) {
  RuleSet rules;
  if (trimmed(text).empty()) return rules;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const std::string_view item = trimmed(text.substr(start, end - start));
    if (start == 0 && !item.starts_with('+') && !item.starts_with('-')) {
      rules = named_set(item);
    } else {
      turn(rules, item);
    }
    start = end + 1;
  }
  return rules;
}

std::string format_rules(const RuleSet& rules) {
  std::string shortest;
  for (const auto& [name, release, base] : rule_sets) {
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
