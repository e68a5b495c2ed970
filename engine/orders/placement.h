// Placing an order. Each `place_` function uses a nonce and may refuse; it undoes nothing.
#pragma once

#include "engine/state/chain.h"
#include "spec/response.h"

namespace dexspec::engine {

/// The engine's form of a submitted order that passed the stateless checks.
Order& draft_order(Chain& chain, const Party& sender, const SpotOrder& submitted, bool is_market);
Order& draft_order(Chain& chain, const Party& sender, const DerivativeOrder& submitted,
                   bool is_market);

/// Orders are hashed several at a time, before their messages run. A forecast assumes that each
/// uses a nonce; an order whose nonce turns out otherwise is hashed again, alone.
void start_forecast(Chain& chain);
void forecast(Chain& chain, const void* submitted, Order& order);
void hash_forecast(Chain& chain);
/// The forecast draft of a submitted order. They are asked for in the order of the forecast.
Order* take_forecast(Chain& chain, const void* submitted);

/// Uses the next nonce of the order's subaccount, and sets the order's hash.
void use_nonce(Chain& chain, Order& order);

void require_free_cid(const Chain& chain, const Order& order);
/// Checks the ticks and the minimum notional, and returns the notional.
Dec checked_notional(const Order& order);
void require_atomic_access(const Chain& chain);

void place_spot_limit_order(Chain& chain, Order& order);
/// Only an atomic order has results.
std::optional<SpotMarketOrderResults> place_spot_market_order(Chain& chain, Order& order);

/// Whether a perpetual or futures market takes orders.
bool is_tradable_derivative(const Chain& chain, Market& market);
/// Lowers a binary option's margin to what it needs.
void trim_binary_margin(Order& order);
/// For binary options too. Only an atomic order has results.
std::optional<DerivativeMarketOrderResults> place_derivative_order(Chain& chain, Order& order);
/// The checks and the hold of a liquidator's order. Its book and its position are looked up in the
/// market that the order names, which need not be the one that it is placed in.
void admit_liquidator_order(Chain& chain, Order& order, Trader& named);

/// Shrinks a new order that opposes the position, or cancels reduce-only orders, so that those
/// cannot flip the position. `named` has the position.
void resolve_reduce_only(Chain& chain, Order& order, Trader& named);
/// Takes the reduce-only orders that their positions no longer cover out of one side's `incoming`
/// orders, and returns them. Both lists are best first.
Orders filter_reduce_only(const Chain& chain, Orders& incoming);

}  // namespace dexspec::engine
