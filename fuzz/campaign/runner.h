// Tries some of a folder's results again, runs the seeds that it still lacks, then shrinks and
// saves one finding of each cause.
#pragma once

#include "fuzz/campaign/folder.h"
#include "harness/contest.h"

namespace dexspec::fuzz {

struct Budget {
  std::size_t jobs = 1;
  /// No seed starts after this. Those that are running finish.
  std::optional<std::chrono::seconds> time;
  std::optional<std::chrono::seconds> time_to_shrink;  ///< For each finding.
  std::chrono::milliseconds patience = harness::default_patience;
};

/// Each may be empty. No two are called at once.
struct Observer {
  /// The seed no longer ends as recorded, and the old results are now in that folder.
  std::function<void(std::uint64_t seed, const std::filesystem::path& aside)> on_stale;
  std::function<void(const Outcome&)> on_seed;
  std::function<void(const harness::Shrunk&)> on_shrinking;
};

/// Throws `OutputError` if the folder cannot be written; what it holds then still resumes.
void run_campaign(Folder& folder, const Budget& budget, const Observer& observer = {});

}  // namespace dexspec::fuzz
