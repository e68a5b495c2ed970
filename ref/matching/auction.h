// The batch auction of derivative limit orders: everything that crosses trades at one price.
#pragma once

#include "ref/matching/batch.h"

namespace dexspec::ref {

/// Works out, but does not commit, a batch for each market that got a limit order in this block.
std::vector<Batch> match_derivative_auctions(State& state, Activity& activity);

}  // namespace dexspec::ref
