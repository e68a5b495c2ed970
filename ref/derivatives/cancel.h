// Cancelling derivative orders: one by request, a subaccount's, or a whole market's. Each order is
// refunded and announced on its own.
#pragma once

#include "ref/derivatives/book.h"

namespace dexspec::ref {

void cancel_derivative_order(State& state, Family family, const MarketId& market,
                             const SubaccountId& subaccount, const OrderHash& hash,
                             std::int32_t mask);
/// Does nothing in a market that allows no cancels.
void cancel_all_derivative_orders(State& state, Family family, const MarketId& market,
                                  const SubaccountId& subaccount);

/// What is still held for a limit order, in human units.
Decimal unfilled_hold(const Context& context, const DerivativeLimitOrder& order,
                      const Decimal& fee_rate);

void cancel_resting(State& state, const Market& market, const DerivativeLimitOrder& order);
/// Refuses a reduce-only order whose owner has no position.
void cancel_incoming(State& state, const Market& market, const DerivativeLimitOrder& order);
void cancel_conditional(State& state, const Market& market, const ConditionalOrder& order);

/// Picks orders of a market.
using Choice = std::function<bool(const DerivativeLimitOrder&)>;
Choice every_order();
Choice orders_of(const SubaccountId& subaccount);

void cancel_incoming_orders(State& state, const Market& market, const Choice& choice);
void cancel_queued_orders(State& state, const Market& market, const Choice& choice);

// A subaccount's orders go by hash, and a whole market's in the order of the book.
void cancel_own_resting_orders(State& state, const Market& market, const SubaccountId& subaccount,
                               const Choice& choice = every_order());
void cancel_own_conditional_orders(State& state, const Market& market,
                                   const SubaccountId& subaccount);
/// Resting orders, then conditional ones.
void empty_book(State& state, const Market& market);

}  // namespace dexspec::ref
