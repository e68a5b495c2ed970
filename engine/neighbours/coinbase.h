// Coinbase's records, which only a genesis gives, and their average over five minutes.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

void import_coinbase(Chain& chain, const std::vector<CoinbasePriceState>& records);

const PriceState* last_coinbase_state(const Chain& chain, const std::string& symbol);
std::optional<Dec> coinbase_price(const Chain& chain, const std::string& base,
                                  const std::string& quote);

}  // namespace dexspec::engine
