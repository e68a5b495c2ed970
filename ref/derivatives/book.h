// Storing derivative orders, and keeping each subaccount's counts and list of orders in step.
//
// An order with margin is *vanilla*. One without is *reduce-only*.
#pragma once

#include "ref/derivatives/market.h"
#include "ref/formulas/margin.h"

namespace dexspec::ref {

inline bool is_reduce_only(const DerivativeLimitOrder& order) { return order.margin == 0; }
inline Side side_of(const DerivativeLimitOrder& order) { return side_of(order.order_type); }

Terms<Decimal> terms_of(const DerivativeLimitOrder& order);
DerivativeMarketOrder as_market_order(const HeldOrder& order);

/// Limit or conditional.
bool has_vanilla_orders(const State& state, const MarketId& market, const SubaccountId& subaccount,
                        Side side);
bool has_vanilla_orders(const State& state, const MarketId& market, const SubaccountId& subaccount);

/// A resting or incoming limit order joins its owner's counts and list, and later leaves them.
void add_own_order(State& state, const MarketId& market, const DerivativeLimitOrder& order);
void reduce_own_order(State& state, const MarketId& market, DerivativeLimitOrder order,
                      const Decimal& quantity);

/// A resting order, unless a fault has put it beyond its owner's reach.
std::optional<DerivativeLimitOrder> find_resting(const State& state, const MarketId& market,
                                                 const SubaccountId& subaccount,
                                                 const OrderHash& hash);

void add_conditional(State& state, const MarketId& market, const ConditionalOrder& order);
void remove_conditional(State& state, const MarketId& market, const ConditionalOrder& order);

/// Buys, then sells. In each, those that wait for a rise by ascending trigger price and hash, then
/// the others by descending.
std::vector<ConditionalOrder> conditional_orders(const State& state, const MarketId& market,
                                                 Style style);

}  // namespace dexspec::ref
