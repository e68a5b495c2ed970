// What a derivative order must bring, what it holds, and what it gets back.
#pragma once

#include "ref/formulas/fees.h"

namespace dexspec::ref {

/// An order's terms. A position is tested in the same form, at its entry price.
template <class Number>
struct Terms {
  bool is_buy;
  Number price;
  Number quantity;
  Number margin;
};

template <class Number>
auto has_margin_for_notional(const Terms<Number>& terms, const Number& ratio) {
  return terms.margin >= ratio * (terms.price * terms.quantity);
}

/// Whether the margin, less the loss at the mark price, is still `ratio` of the notional there.
template <class Number>
auto has_margin_at_mark(const Terms<Number>& terms, const Number& ratio, const Number& mark) {
  const Number notional = terms.price * terms.quantity;
  if (terms.is_buy) return mark >= (terms.margin - notional) / ((ratio - 1) * terms.quantity);
  return mark <= (terms.margin + notional) / ((ratio + 1) * terms.quantity);
}

/// The most that a binary option can lose. One winning contract pays `payout`.
template <class Number>
Number binary_margin(bool is_buy, const Number& price, const Number& quantity,
                     const Number& payout) {
  return quantity * (is_buy ? price : payout - price);
}

template <class Number>
Number margin_hold(const Terms<Number>& terms, const Number& fee_rate) {
  return terms.margin + (terms.price * terms.quantity) * positive_part(fee_rate);
}

/// The share of `amount` that falls to `part` of `whole`.
template <class Number>
Number pro_rata(const Number& amount, const Number& part, const Number& whole) {
  return (amount * part) / whole;
}

template <class Number>
Number cancellation_refund(const Terms<Number>& terms, const Number& unfilled,
                           const Number& fee_rate) {
  return pro_rata(margin_hold(terms, fee_rate), unfilled, terms.quantity);
}

/// The same, with the margin and the fee each rounded on its own.
template <class Number>
Number refund_in_parts(const Terms<Number>& terms, const Number& unfilled, const Number& fee_rate) {
  return pro_rata(terms.margin, unfilled, terms.quantity) +
         (terms.price * unfilled) * positive_part(fee_rate);
}

/// The fee that a fill held but did not pay, through a better price or a discount. Negative for a
/// sell that trades above its limit, which owes more fee than it held.
template <class Number>
Number unspent_fee(const Number& filled, const Number& limit, const Number& price,
                   const Number& rate, const Number& discounted_rate) {
  return (filled * (limit - price)) * positive_part(discounted_rate) +
         (filled * limit) * (positive_part(rate) - positive_part(discounted_rate));
}

/// How the sum of all position sizes changes when a signed `size` (long is positive) trades.
template <class Number>
Number open_interest_change(const Number& size, bool is_buy, const Number& quantity) {
  return abs(is_buy ? size + quantity : size - quantity) - abs(size);
}

}  // namespace dexspec::ref
