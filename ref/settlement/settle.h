// Closing every position of a market at one price. What the market lacks comes from its insurance
// fund, then from the winners' profits, and then from everyone.
#pragma once

#include "ref/derivatives/market.h"
#include "ref/formulas/position.h"

namespace dexspec::ref {

/// At `refund_price`, a binary options market closes each position at its own entry price.
void settle(State& state, const Market& market, const Decimal& price, const Decimal& fee_rate);

/// Closes part of a position outside the book. It pays nobody.
DerivativeTradeLog close_position(State& state, const Market& market, const SubaccountId& holder,
                                  const Position& position, const Decimal& quantity,
                                  const Decimal& price, const Decimal& fee);
DerivativeTradeLog closing_log(const SubaccountId& holder, const Position& position,
                               const Decimal& quantity, const Decimal& price, const Decimal& fee,
                               const Closing<Position, Decimal>& closing);
void emit_closings(State& state, const Market& market, Side side, ExecutionType type,
                   bool is_liquidation, const std::vector<DerivativeTradeLog>& trades);

}  // namespace dexspec::ref
