// The hourly payment that ties a perpetual's price to its mark price.
#pragma once

#include "ref/decimal.h"

namespace dexspec::ref {

/// How far trades were above the mark price, as a fraction of it, times the seconds they stand for.
template <class Number>
Number weighted_premium(const Number& trade_price, const Number& mark, const Number& seconds) {
  return seconds * ((trade_price - mark) / mark);
}

/// The average premium, spread over the 24 payments of a day. `seconds` is not zero.
template <class Number>
Number hourly_premium(const Number& cumulative_premium, const Number& seconds) {
  return cumulative_premium / (24 * seconds);
}

template <class Number>
Number funding_rate(const Number& premium, const Number& interest_rate, const Number& cap) {
  const Number rate = premium + interest_rate;
  return select(abs(rate) > cap, select(rate < 0, -cap, cap), rate);
}

/// What one long contract pays to one short.
template <class Number>
Number funding_payment(const Number& rate, const Number& mark) {
  return rate * mark;
}

}  // namespace dexspec::ref
