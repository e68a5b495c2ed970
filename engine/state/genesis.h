// Loading a genesis. The node validates nothing, and works out anew what an export leaves out.
#pragma once

#include "engine/state/chain.h"
#include "spec/genesis.h"

namespace dexspec::engine {

/// Throws `Panic` or `Refusal` where the node would not start.
void import_genesis(Chain& chain, const Genesis& genesis);

}  // namespace dexspec::engine
