// The messages that act on a position under its maintenance margin.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/positions.h"
#include "spec/response.h"

namespace dexspec::ref {

/// Closes it against the book.
void check(const Context& context, const MsgLiquidatePosition& message);
void execute(State& state, const MsgLiquidatePosition& message);

/// Several of those, each of which succeeds or fails alone.
void check(const Context& context, const MsgBatchLiquidatePositions& message);
BatchLiquidationResponse execute(State& state, const MsgBatchLiquidatePositions& message);

/// Pauses the market, if closing it at the mark price would cost more than the insurance fund has.
void check(const Context& context, const MsgEmergencySettleMarket& message);
void execute(State& state, const MsgEmergencySettleMarket& message);

/// Closes it against opposite positions that an admin picks.
void check(const Context& context, const MsgOffsetPosition& message);
void execute(State& state, const MsgOffsetPosition& message);

}  // namespace dexspec::ref
