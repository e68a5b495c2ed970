// A transaction: all of its messages take effect, or none does.
#pragma once

#include "ref/core/state.h"
#include "spec/block.h"

namespace dexspec::ref {

TransactionResult run_transaction(State& state, const Transaction& transaction);

}  // namespace dexspec::ref
