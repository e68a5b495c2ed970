// Puts traces to an adapter.
#pragma once

#include <chrono>
#include <functional>

#include "cli/conform/score.h"
#include "spec/rule_set.h"

namespace dexspec::cli {

struct TrialPlan {
  std::string command;
  std::chrono::seconds patience{};
  std::size_t jobs = 1;
  std::optional<RuleSet> rules;
  Scope scope;
};

/// Each job has one adapter process. `report` gets the outcomes in the order of `files`, on the
/// caller's thread, as soon as each is known.
void run_trials(const TrialPlan& plan, std::span<const TraceFile> files,
                const std::function<void(Outcome)>& report);

}  // namespace dexspec::cli
