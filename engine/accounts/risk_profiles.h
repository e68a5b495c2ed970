// Risk profiles. No subaccount is ever in cross margin, which is out of scope.
#pragma once

#include "spec/genesis.h"

namespace dexspec::engine {

/// Throws `Unsupported` if the genesis gives a subaccount any but the default profile.
void refuse_cross_margin(const ExchangeGenesis& genesis);

}  // namespace dexspec::engine
