// Judges trace files, several at once.
#pragma once

#include "harness/match.h"
#include "harness/score.h"

namespace dexspec::harness {

struct Trial {
  /// Makes the actual side, once for each job. Without one, the invariants judge the recordings.
  std::function<std::unique_ptr<Implementation>()> make_subject;
  bool has_model = false;  ///< Whether the model says what to expect where a file does not.
  bool scores_rules = false;
  Recordings recordings = Recordings::taken;
  std::optional<RuleSet> rules;  ///< In place of each trace's own.
  Setup setup;                   ///< Without its sides and its name.
  std::size_t jobs = 1;
  std::optional<ChainProfile> chain;  ///< Into which a trace of another is translated.
  Foreign foreign = Foreign::skipped;
};

/// `report` gets the outcomes in the order of `files`, on the caller's thread, as soon as each is
/// known. The setup's observers are called on the jobs' threads.
void run_trial(const Trial& trial, std::span<const TraceFile> files,
               const std::function<void(Outcome)>& report);

}  // namespace dexspec::harness
