// Funding of perpetual markets.
#pragma once

#include "ref/core/state.h"

namespace dexspec::ref {

/// The next multiple of `interval` after now.
std::int64_t next_funding_time(const State& state, std::int64_t interval);

/// Notes that a market traded at this average price. Does nothing unless it is a perpetual. The
/// premium is over the present mark price, unless an `early_mark` is given.
void accumulate_premium(State& state, const MarketId& market, const Decimal& trade_price,
                        const std::optional<Decimal>& early_mark = {});
/// Keeps a perpetual's immediate trade for the end of the block.
void defer_premium(State& state, const MarketId& market, const Lot& lot);

void pay_funding(State& state);

}  // namespace dexspec::ref
