// Cancelling orders: one by its name, or all of a trader or a market, each in the node's order.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

/// Which markets a message sees.
enum class Venue : std::uint8_t { spot, derivative, binary };

bool belongs_to(const Market& market, Venue venue);
bool allows_cancels(const Chain& chain, const Market& market, Venue venue);

/// What a derivative limit order holds for `unfilled`, in human units, with its fee at `rate`.
Dec held_margin(const Chain& chain, const Order& order, const Dec& unfilled, const Dec& rate);
void refund_spot_order(Chain& chain, const Order& order);
void announce_limit_cancel(Chain& chain, const Order& order);
void announce_market_cancel(Chain& chain, const Order& order, const Dec& quantity);

/// Refunds, removes and announces an order of any kind.
void cancel_order(Chain& chain, Order& order);

/// How a message names an order. A cid wins over a hash.
struct OrderName {
  Trader& trader;
  std::string_view hash;
  std::string_view cid;
  std::int32_t mask = 0;
};

/// Cancels the order, or returns why it cannot.
std::optional<Error> try_cancel(Chain& chain, const OrderName& name, Venue venue);
void announce_failed_cancel(Chain& chain, const OrderName& name, const Error& error);

/// `place` is resting, incoming or pending.
void cancel_orders(Chain& chain, Trader& trader, Place place, bool only_reduce_only = false);
void cancel_orders(Chain& chain, Market& market, Place place);
void cancel_conditionals(Chain& chain, Trader& trader);
void cancel_conditionals(Chain& chain, Market& market);

/// The first work of a block.
void expire_orders(Chain& chain);

}  // namespace dexspec::engine
