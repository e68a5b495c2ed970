// Band, Stork and Coinbase: their records in a genesis, and the relays of the first two.
#pragma once

#include "properties/generation/scene.h"
#include "spec/genesis.h"

namespace dexspec::properties {

void add_other_oracles(Setting& setting, OracleGenesis& oracle, Prices& prices);

/// Returns the price as the oracle can carry it.
Decimal relay_band(Scene& scene, const std::string& symbol, const Decimal& price);
void relay_stork(Scene& scene, const std::string& symbol, const Decimal& price);

}  // namespace dexspec::properties
