// The block cycle. Start reading the model here.
#pragma once

#include "ref/core/state.h"
#include "spec/block.h"

namespace dexspec::ref {

/// Everything but the state changes. A `Panic` that escapes halts the chain.
BlockResult run_block(State& state, const Block& block);

}  // namespace dexspec::ref
