// The results of `conform` for the terminal, as JSON and as JUnit XML.
#pragma once

#include "cli/conform/score.h"
#include "cli/reports/table.h"

namespace dexspec::cli {

/// Why a trace did not pass, as indented lines of printable text.
std::string details_of(const Outcome& outcome);

/// A trace's line, and its details.
std::string outcome_text(const Outcome& outcome);
/// How many traces first differ in each kind of place.
Table kind_table(const Score& score);
/// Lists the rules that failed, or every rule.
std::string score_text(const Score& score, bool every_rule);

std::string json_report(std::string_view against, std::span<const Outcome> outcomes);

/// A suite for each area, and one named `rules` whose properties are the status of each rule.
std::string junit_report(std::span<const Outcome> outcomes);

}  // namespace dexspec::cli
