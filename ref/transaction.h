// Running a transaction, and routing each message to its rules.
#pragma once

#include "ref/core/state.h"
#include "spec/block.h"

namespace dexspec::ref {

TransactionResult run_transaction(State& state, const Transaction& transaction);

void check_message(const Context& context, const Message& message);
Response execute_message(State& state, const Message& message);

}  // namespace dexspec::ref
