// Matching spot orders: market orders against the resting book, and the batch auction.
#pragma once

#include "ref/incentives/activity.h"
#include "spec/response.h"

namespace dexspec::ref {

/// Whether a market order would trade at `price`.
bool accepts_price(const Context& context, const SpotLimitOrder& order, const Decimal& price);

SpotMarketOrderResults match_atomic_spot_order(State& state, const SpotMarket& market,
                                               const SpotLimitOrder& order,
                                               const Decimal& fee_rate);
void match_spot_market_orders(State& state, Activity& activity);
void run_spot_auctions(State& state, Activity& activity);

}  // namespace dexspec::ref
