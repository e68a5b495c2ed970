// Storing positions, and the two messages that change a position's margin.
#pragma once

#include "ref/derivatives/market.h"
#include "ref/formulas/position.h"
#include "spec/messages/positions.h"

namespace dexspec::ref {

/// Whether a trade on `side` would reduce the position.
inline bool is_closed_by(const Position& position, Side side) {
  return position.quantity > 0 && position.isLong != (side == Side::buy);
}

Closing<Position, Decimal> close_part(const Context& context, const Position& position,
                                      const Decimal& quantity, const Decimal& price,
                                      const Decimal& fee);

/// Only a perpetual has any.
std::optional<Decimal> cumulative_funding(const State& state, const Market& market);
/// Funding reaches a position only when something touches it.
Position with_funding(const State& state, const Market& market, const Position& position);

/// A position without quantity is deleted.
void write_position(State& state, const Market& market, const SubaccountId& subaccount,
                    const Position& position);
void emit_position_updates(State& state);

void check(const Context& context, const MsgIncreasePositionMargin& message);
void execute(State& state, const MsgIncreasePositionMargin& message);
void check(const Context& context, const MsgDecreasePositionMargin& message);
void execute(State& state, const MsgDecreasePositionMargin& message);

}  // namespace dexspec::ref
