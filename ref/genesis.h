// Loading a genesis. The node validates nothing and moves no coins, and what an export leaves out
// is derived anew or starts from zero.
#pragma once

#include "ref/core/state.h"
#include "spec/genesis.h"

namespace dexspec::ref {

void import_genesis(State& state, const Genesis& genesis);

}  // namespace dexspec::ref
