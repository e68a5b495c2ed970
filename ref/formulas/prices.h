// Clearing prices and averages.
#pragma once

#include "ref/decimal.h"

namespace dexspec::ref {

template <class Number>
Number midpoint(const Number& buy_price, const Number& sell_price) {
  return (buy_price + sell_price) / 2;
}

/// The price nearest to `reference` that the last buy and the last sell to match both accept.
template <class Number>
Number clearing_price(const Number& last_buy, const Number& last_sell, const Number& reference) {
  return select(last_buy <= reference, last_buy,
                select(last_sell >= reference, last_sell, reference));
}

/// The average price of two lots.
template <class Number>
Number average_price(const Number& price, const Number& quantity, const Number& other_price,
                     const Number& other_quantity) {
  return (price * quantity + other_price * other_quantity) / (quantity + other_quantity);
}

/// An oracle's cumulative price after `price` has stood for `seconds` more.
template <class Number>
Number accumulated_price(const Number& cumulative, const Number& price, const Number& seconds) {
  return cumulative + seconds * price;
}

}  // namespace dexspec::ref
