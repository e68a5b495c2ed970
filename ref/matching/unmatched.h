// What becomes of a market that gets no batch at the end of a block, and of its orders.
#pragma once

#include "ref/matching/batch.h"

namespace dexspec::ref {

/// The markets in which a market order was queued in this block.
std::set<MarketId> markets_with_market_orders(const State& state);

// Without the switch `unmatched_orders_cancelled` such orders vanish, and their holds stay.
void cancel_unmatched_market_orders(State& state, const std::vector<Batch>& batches);
void cancel_unmatched_limit_orders(State& state, const std::vector<Batch>& batches);

}  // namespace dexspec::ref
