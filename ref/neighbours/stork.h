// Stork, whose price is the median of what its publishers have signed. Anyone may relay it.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/neighbours.h"

namespace dexspec::ref {

void check_relay(const Context& context, const MsgRelayStorkPrices& message);
void execute(State& state, const MsgRelayStorkPrices& message);

}  // namespace dexspec::ref
