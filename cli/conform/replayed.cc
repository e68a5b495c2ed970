#include "cli/conform/replayed.h"

#include <algorithm>
#include <filesystem>

#include "cli/conform/script.h"
#include "spec/catalogue.h"

namespace dexspec::cli {
namespace {

void add_rules(Outcome& outcome, const Script& script) {
  const std::size_t agreed = outcome.blocks + (outcome.mismatch ? 0 : 1);
  for (std::size_t index = 0; index < std::min(agreed, script.lines.size()); ++index) {
    for (const ref::RuleMark& mark : script.lines[index].marks) {
      outcome.passed_rules.insert(mark.rule);
    }
  }
  if (outcome.mismatch) outcome.failed_rules = rules_at(script, outcome.mismatch->difference);
}

void add_violations(Outcome& outcome, const Replay& replay, bool strict) {
  for (const auto& [height, violation] : replay.violations) {
    if (violation.known_as && !strict) continue;
    outcome.reason += "block " + std::to_string(height) + ": " + to_string(violation) + '\n';
    const catalogue::Entry* entry = catalogue::find(violation.invariant);
    if (entry != nullptr && std::ranges::count(outcome.failed_rules, entry->id) == 0) {
      outcome.failed_rules.push_back(entry->id);
    }
  }
}

}  // namespace

Outcome outcome_of(const std::string& path, const Replay& replay, const ReplayOptions& options) {
  constexpr std::array statuses{Status::passed, Status::failed, Status::skipped, Status::error};
  Outcome outcome{.file = trace_file(path),
                  .status = statuses.at(static_cast<std::size_t>(replay.verdict)),
                  .blocks = replay.blocks};
  if (replay.difference) outcome.mismatch = {.difference = *replay.difference};
  try {
    if (std::filesystem::is_regular_file(path)) {
      add_rules(outcome, read_script(path, options.rules));
    }
  } catch (const std::exception& error) {
    if (replay.reason.empty()) outcome.reason = std::string{error.what()} + '\n';
  }
  add_violations(outcome, replay, options.strict);
  outcome.reason += replay.reason;
  return outcome;
}

}  // namespace dexspec::cli
