// The state as a trace shows it.
#pragma once

#include "ref/core/state.h"
#include "spec/state.h"

namespace dexspec::ref {

/// How what this block has written differs from `shown`, the state after the previous block.
StateChanges changes_since(const ObservedState& shown, const State& state);

}  // namespace dexspec::ref
