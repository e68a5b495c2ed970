// Taking spot limit orders off the book. A queued market order cannot be cancelled.
#pragma once

#include "ref/core/state.h"

namespace dexspec::ref {

void cancel_spot_order(State& state, const MarketId& market, const SubaccountId& subaccount,
                       const OrderHash& hash);
/// Does nothing in a market that allows no cancels.
void cancel_all_spot_orders(State& state, const MarketId& market, const SubaccountId& subaccount);

void cancel_resting(State& state, const SpotMarket& market, const SpotLimitOrder& order);
void empty_book(State& state, const SpotMarket& market);

// For a round of matching that has been dropped.
void cancel_incoming_orders(State& state, const SpotMarket& market);
void refund_market_orders(State& state, const SpotMarket& market,
                          const std::vector<SpotLimitOrder>& orders);

void close_scheduled_spot_markets(State& state);

}  // namespace dexspec::ref
