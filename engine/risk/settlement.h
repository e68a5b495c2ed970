// Closing a whole market, and what brings that about at the start of a block.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

/// The price at which a binary options market gives everyone their margin back.
inline constexpr std::int64_t refund_price = -1;

/// Cancels the market's orders and closes every position at `price`.
void settle_market(Chain& chain, Market& market, const Dec& price, const Dec& fee_rate);

/// The log of a trade that closes part of a position without an order.
DerivativeTradeLog closing_log(const Trader& trader, bool was_long, const Dec& quantity,
                               const Dec& price, const Dec& fee, const TradeOutcome& outcome);
/// Without funding, a settlement's event shows an unset number rather than none.
Decimal shown_funding(const Chain& chain, const Market& market);

// In the order in which a block runs them.
void close_forced_spot_markets(Chain& chain);
void run_scheduled_settlements(Chain& chain);
void advance_expiry_futures(Chain& chain);
void advance_binary_options(Chain& chain);

}  // namespace dexspec::engine
