#include "trace/rule_sets.h"

#include <algorithm>
#include <boost/describe/members.hpp>

#include "trace/input_error.h"
#include "trace/json_text.h"
#include "trace/spelling.h"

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
  if (std::ranges::find(rule_set_names, name) == rule_set_names.end()) {
    throw InputError{"unknown rule set " + quote(abridged(name)) +
                     suggestion(name, rule_set_names)};
  }
  RuleSet rules;
  for (const Switch& each : switches()) rules.*each.member = name != default_rule_set;
  return rules;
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
  for (const std::string_view name : rule_set_names) {
    const RuleSet base = named_set(name);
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
