// A trace that `run` has replayed, in the terms of a score.
#pragma once

#include "cli/conform/score.h"
#include "cli/replay.h"

namespace dexspec::cli {

/// Reads the file again to learn which rules it reaches; a pipe gets no rules.
Outcome outcome_of(const std::string& path, const Replay& replay, const ReplayOptions& options);

}  // namespace dexspec::cli
