// What a spot buy holds, and what a fill gives back. A sell holds its quantity and no fee.
#pragma once

#include "ref/formulas/fees.h"

namespace dexspec::ref {

template <class Number>
Number incoming_buy_hold(const Number& quantity, const Number& price, const Number& taker_rate) {
  const Number notional = quantity * price;
  return notional + notional * taker_rate;
}

/// A rebate does not lower the hold. Only a genesis can make the taker rate one.
template <class Number>
Number limit_buy_hold(const Number& quantity, const Number& price, const Number& fee_rate) {
  return incoming_buy_hold(quantity, price, positive_part(fee_rate));
}

template <class Number>
Number market_buy_hold(const Number& quantity, const Number& worst_price, const Number& fee_rate) {
  return (worst_price * quantity) * (1 + fee_rate);
}

/// The fill of a limit buy.
template <class Number>
struct BuyFill {
  Number quantity;
  Number limit;  ///< The order's own price.
  Number price;  ///< The price that it trades at.
  Number rate;   ///< The fee rate after the discount.
};

/// Released to a resting buy: the better price with its fee, the discount, and any rebate.
template <class Number>
Number resting_buy_refund(const BuyFill<Number>& fill, const Fee<Number>& fee,
                          const Number& maker_rate) {
  const Number saved = fill.quantity * (fill.limit - fill.price);
  const Number discount = (fill.quantity * fill.limit) * (maker_rate - fill.rate);
  return saved + positive_part(fill.rate) * saved + select(fee.total > 0, discount, Number{0}) +
         positive_part(-fee.trader);
}

/// Released to a buy in its first auction. What is left of it will rest, at the maker rate.
template <class Number>
Number incoming_buy_refund(const BuyFill<Number>& fill, const Number& unfilled,
                           const Number& maker_rate, const Number& taker_rate) {
  const Number improvement = fill.limit - fill.price;
  return fill.quantity * improvement + (fill.quantity * fill.rate) * improvement +
         (fill.quantity * fill.limit) * (taker_rate - fill.rate) +
         (unfilled * fill.limit) * (taker_rate - positive_part(maker_rate));
}

}  // namespace dexspec::ref
