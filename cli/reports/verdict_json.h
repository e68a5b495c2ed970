// Verdicts on traces, for programs.
#pragma once

#include "harness/score.h"
#include "support/json/text.h"

namespace dexspec::cli {

/// With each rule's status if `scores_rules`. `command` and a trace's name reproduce its failure.
support::JsonObject json_report(std::span<const harness::Outcome> outcomes, bool scores_rules,
                                const std::string& command);

std::string not_checked_as_json(std::span<const invariants::NotChecked> list);
std::string coarse_dust_as_json(const invariants::CoarseDust& dust);

}  // namespace dexspec::cli
