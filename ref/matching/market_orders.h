// Matching derivative market orders against the resting book.
#pragma once

#include "ref/matching/batch.h"
#include "spec/response.h"

namespace dexspec::ref {

/// Works out, but does not commit, a batch for each market with queued market orders.
std::vector<Batch> match_derivative_market_orders(State& state, Activity& activity);

/// Matches and commits. Nothing if that would have left the market insolvent.
std::optional<DerivativeMarketOrderResults> match_atomic_order(State& state, const Market& market,
                                                               const HeldOrder& order);

/// Works out, but does not commit, the batch of an order that closes a position by force.
Batch match_liquidation_order(State& state, Activity& activity, const Market& market,
                              const HeldOrder& order);

}  // namespace dexspec::ref
