// Verdicts on traces, for the terminal.
#pragma once

#include "cli/reports/table.h"
#include "harness/score.h"

namespace dexspec::cli {

std::string name_of(harness::Status status);
std::string name_of(Fault fault);

/// The violations, the difference and the reason, as indented lines of printable text.
std::string details_of(const harness::Verdict& verdict, bool strict = false);
/// A trace's line, and its details.
std::string outcome_text(const harness::Outcome& outcome, bool strict);

/// For a trace whose cause or reason has been shown already.
std::string brief_text(const harness::Outcome& outcome);

/// How many traces have each cause and each reason for a skip, and which is the first.
std::string groups_text(const harness::Score& score);
/// For each ladder among them, the lowest step that is not passed.
std::string next_steps_text(std::span<const harness::Outcome> outcomes);

/// How many traces first differ in each kind of place.
Table kind_table(const harness::Score& score);
/// The areas, and the rules that failed or every rule.
std::string score_text(const harness::Score& score, bool every_rule);
/// `12 passed, 1 failed, 0 skipped`, and the other counts if they are not zero.
std::string summary_of(const harness::StatusCounts& counts);

/// The names, grouped by reason; nothing for an empty list.
std::string describe_not_checked(std::span<const invariants::NotChecked> list);
/// Of the invariants that none of these recordings had data for.
std::string describe_never_checked(std::span<const harness::Outcome> outcomes);

/// For each denom, the widest of these traces' bounds.
invariants::CoarseDust widest_dust(std::span<const harness::Outcome> outcomes);
/// A line for each denom.
std::string describe_coarse_dust(const invariants::CoarseDust& dust);
/// The same for the widest, each with its trace.
std::string describe_widest_dust(std::span<const harness::Outcome> outcomes);

}  // namespace dexspec::cli
