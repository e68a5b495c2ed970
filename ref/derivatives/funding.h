// Funding of perpetual markets.
#pragma once

#include "ref/core/state.h"

namespace dexspec::ref {

/// The next multiple of `interval` after now.
std::int64_t next_funding_time(const State& state, std::int64_t interval);

/// Notes that a market traded at this average price. Does nothing unless it is a perpetual.
void accumulate_premium(State& state, const MarketId& market, const Decimal& trade_price);

void pay_funding(State& state);

}  // namespace dexspec::ref
