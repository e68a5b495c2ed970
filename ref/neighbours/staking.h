// Delegation to the chain's one validator, which is never slashed and pays no rewards.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/neighbours.h"

namespace dexspec::ref {

void execute(State& state, const MsgDelegate& message);
void execute(State& state, const MsgUndelegate& message);

void return_unbonded_stake(State& state);

}  // namespace dexspec::ref
