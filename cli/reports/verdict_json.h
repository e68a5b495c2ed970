// Verdicts on traces, for programs.
#pragma once

#include "harness/score.h"
#include "support/json/text.h"

namespace dexspec::cli {

/// With each rule's status if `scores_rules`.
support::JsonObject json_report(std::span<const harness::Outcome> outcomes, bool scores_rules);

std::string not_checked_as_json(std::span<const invariants::NotChecked> list);

}  // namespace dexspec::cli
