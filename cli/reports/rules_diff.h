// What changes between two rule sets, in the words of the specification.
#pragma once

#include <string>

#include "spec/rule_set.h"

namespace dexspec::cli {

/// The paragraph of a switch, wherever it stands.
std::string switch_text(std::string_view name);
/// The last cell of the row of spec/rule-sets.md that begins with `name`; empty without one.
std::string rule_sets_cell(std::string_view name);

std::string diff_text(const RuleSet& before, const RuleSet& after);
std::string diff_json(const RuleSet& before, const RuleSet& after);

}  // namespace dexspec::cli
