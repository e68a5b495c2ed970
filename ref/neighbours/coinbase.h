// Coinbase, whose price is an average over five minutes. Its records come only from a genesis.
#pragma once

#include "ref/core/state.h"

namespace dexspec::ref {

void import_coinbase_record(State& state, const CoinbasePriceState& record);

const PriceState* newest_coinbase_record(const State& state, const std::string& symbol);
std::optional<Decimal> coinbase_price(const State& state, const std::string& base,
                                      const std::string& quote);

}  // namespace dexspec::ref
