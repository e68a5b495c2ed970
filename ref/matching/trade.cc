#include "ref/matching/trade.h"

#include "ref/derivatives/positions.h"
#include "ref/formulas/position.h"

namespace dexspec::ref {

Effect apply_trade(const Context& context, Position& position, const PositionDelta& trade,
                   const Decimal& fee) {
  const auto& [is_buy, quantity, margin, price] = trade;
  Effect effect{.opened = quantity};
  if (is_closed_by(position, is_buy ? Side::buy : Side::sell)) {
    context.rule("matching.close-position");
    const Decimal closing = min(position.quantity, quantity);
    // A trade without margin held nothing for its fee, and pays it from the proceeds.
    const auto [rest, pnl, payout] =
        close_part(context, position, closing, price, margin == 0 ? fee : 0);
    position = rest;
    effect = {pnl, payout, pro_rata(margin, closing, quantity), 0, quantity - closing};
  }
  if (effect.opened > 0) {
    context.rule("matching.open-position");
    effect.locked = margin - effect.released;
    position.isLong = is_buy;
    position = increased(position, effect.opened, price, effect.locked);
  }
  return effect;
}

}  // namespace dexspec::ref
