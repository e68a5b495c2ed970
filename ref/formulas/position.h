// What a position is worth, and how a trade changes it.
//
// A `Holding` is any record with the fields of `Position`.
#pragma once

#include "ref/formulas/margin.h"
#include "ref/formulas/prices.h"

namespace dexspec::ref {

/// A long's gain is a short's loss.
template <class Number>
Number for_side(bool is_long, const Number& gain_of_a_long) {
  return is_long ? gain_of_a_long : -gain_of_a_long;
}

/// The position after it has paid, or received, the funding since it last did.
template <class Holding, class Number>
Holding funded(Holding position, const Number& cumulative_funding) {
  const Number owed = position.quantity * (cumulative_funding - position.cumulative_funding_entry);
  position.margin = position.margin - for_side(position.isLong, owed);
  position.cumulative_funding_entry = cumulative_funding;
  return position;
}

template <class Holding, class Number>
Number profit(const Holding& position, const Number& quantity, const Number& price) {
  return for_side(position.isLong, quantity * (price - position.entry_price));
}

/// The price at which the loss equals the margin plus `extra_margin`.
template <class Holding, class Number>
Number bankruptcy_price(const Holding& position, const Number& extra_margin) {
  const Number margin_per_contract = (position.margin + extra_margin) / position.quantity;
  return position.entry_price - for_side(position.isLong, margin_per_contract);
}

/// Whether closing at `price` leaves enough to pay the loss and the fee.
template <class Holding, class Number>
auto can_close_at(const Holding& position, const Number& price, const Number& extra_margin,
                  const Number& fee_rate) {
  const Number bankrupt_at = bankruptcy_price(position, extra_margin);
  if (position.isLong) return price >= bankrupt_at / (1 - fee_rate);
  return price <= bankrupt_at / (1 + fee_rate);
}

template <class Holding, class Number>
Number liquidation_price(const Holding& position, const Number& maintenance_ratio) {
  return bankruptcy_price(position, Number{0}) / (1 - for_side(position.isLong, maintenance_ratio));
}

template <class Holding, class Number>
auto is_liquidatable(const Holding& position, const Number& maintenance_ratio, const Number& mark) {
  const Number threshold = liquidation_price(position, maintenance_ratio);
  return position.isLong ? mark <= threshold : mark >= threshold;
}

/// Whether the margin and the profit at the mark price come to `maintenance_ratio` of the notional.
template <class Holding, class Number>
auto has_maintenance_margin(const Holding& position, const Number& maintenance_ratio,
                            const Number& mark) {
  return position.margin + profit(position, position.quantity, mark) >=
         (mark * position.quantity) * maintenance_ratio;
}

/// The position after a trade in its own direction.
template <class Holding, class Number>
Holding increased(Holding position, const Number& quantity, const Number& price,
                  const Number& margin) {
  position.entry_price = average_price(position.entry_price, position.quantity, price, quantity);
  position.quantity = position.quantity + quantity;
  position.margin = position.margin + margin;
  return position;
}

template <class Holding, class Number>
struct Closing {
  Holding rest;   ///< It keeps its direction and entry price, even with nothing left.
  Number pnl;     ///< Profit and loss, less the fee.
  Number payout;  ///< That, and the closed part's margin. It can be negative.
};

template <class Holding, class Number>
Closing<Holding, Number> closed(const Holding& position, const Number& quantity,
                                const Number& price, const Number& fee) {
  Holding rest = position;
  rest.quantity = position.quantity - quantity;
  rest.margin = pro_rata(position.margin, rest.quantity, position.quantity);
  const Number pnl = profit(position, quantity, price) - fee;
  return {rest, pnl, pnl + pro_rata(position.margin, quantity, position.quantity)};
}

/// As `closed`, but what is paid of the margin and what is kept add up to it exactly.
template <class Holding, class Number>
Closing<Holding, Number> closed_conserving_margin(const Holding& position, const Number& quantity,
                                                  const Number& price, const Number& fee) {
  Closing<Holding, Number> closing = closed(position, quantity, price, fee);
  closing.payout = closing.pnl + position.margin - closing.rest.margin;
  return closing;
}

}  // namespace dexspec::ref
