// Rule sets by name: `NAME[,+switch,-switch]`.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "spec/rule_sets.h"

namespace dexspec::trace {

inline constexpr std::string_view default_rule_set = rule_sets.front().name;
inline constexpr auto rule_set_names =
    std::apply([](const auto&... row) { return std::array{row.name...}; }, rule_sets);

struct Switch {
  std::string_view name;
  bool RuleSet::*member;
};

/// Every switch, in the order of `RuleSet`.
const std::vector<Switch>& switches();

/// Empty text, or a list without a name, starts from the default. A switch may be spelt with `-`
/// for `_`. Throws `InputError` with a suggestion.
RuleSet parse_rules(std::string_view text);

/// The shortest text that `parse_rules` turns into `rules`.
std::string format_rules(const RuleSet& rules);

}  // namespace dexspec::trace
