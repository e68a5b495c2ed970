// The prices that a chain starts with, and who may relay them.
#pragma once

#include "ref/core/state.h"
#include "spec/genesis.h"

namespace dexspec::ref {

void import_oracles(State& state, const Genesis& genesis);

}  // namespace dexspec::ref
