// Who gets a liquidation's surplus, and who bears a market's deficit.
#pragma once

#include "ref/formulas/position.h"

namespace dexspec::ref {

/// The fund takes whole coins only. The liquidator gets the rest, with the fraction.
template <class Number>
Number insurance_share(const Number& surplus, const Number& liquidator_share) {
  return truncated(surplus * (1 - liquidator_share));
}

/// The fund pays whole coins too, so it can pay up to one coin more than the deficit.
template <class Number>
Number insurance_draw(const Number& deficit, const Number& fund_balance) {
  return min(ceiling(deficit), fund_balance);
}

template <class Holding, class Number>
Number closing_fee(const Holding& position, const Number& price, const Number& fee_rate) {
  return (price * position.quantity) * fee_rate;
}

/// The profit of settling the whole position, less the closing fee.
template <class Holding, class Number>
Number net_profit(const Holding& position, const Number& price, const Number& fee_rate) {
  return profit(position, position.quantity, price) - closing_fee(position, price, fee_rate);
}

/// Takes `cut / pool` of the profit by moving the entry price toward the settlement price. It never
/// leaves the position worth less than nothing.
template <class Holding, class Number>
Holding profit_haircut(Holding position, const Number& price, const Number& cut,
                       const Number& pool) {
  position.entry_price = position.entry_price + pro_rata(price - position.entry_price, cut, pool);
  position.margin = max(position.margin, -profit(position, position.quantity, price));
  return position;
}

/// Takes `cut / pool` of the margin.
template <class Holding, class Number>
Holding margin_haircut(Holding position, const Number& cut, const Number& pool) {
  position.margin = position.margin - pro_rata(position.margin, cut, pool);
  return position;
}

/// A binary option's margin fixes its entry price, so the two move together.
template <class Holding, class Number>
Holding binary_haircut(Holding position, const Number& payout, const Number& cut,
                       const Number& pool) {
  position = margin_haircut(position, cut, pool);
  const Number margin_per_contract = position.margin / position.quantity;
  position.entry_price = position.isLong ? margin_per_contract : payout - margin_per_contract;
  return position;
}

}  // namespace dexspec::ref
