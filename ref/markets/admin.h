// Changes that a spot or derivative market's admin makes, at once and without a vote.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/markets.h"

namespace dexspec::ref {

void check(const Context& context, const MsgUpdateSpotMarket& message);
void execute(State& state, const MsgUpdateSpotMarket& message);
void check(const Context& context, const MsgUpdateDerivativeMarket& message);
void execute(State& state, const MsgUpdateDerivativeMarket& message);

}  // namespace dexspec::ref
