// The module's parameters over time.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

/// Starts post-only mode after a long `gap` between blocks, and ends it if that was asked for.
void update_post_only_mode(Chain& chain, Duration gap);

/// Zero removes the denom's minimum.
void set_min_notional(Chain& chain, const DenomMinNotional& entry);

}  // namespace dexspec::engine
