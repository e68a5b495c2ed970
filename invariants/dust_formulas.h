// The dust bounds as counts of the 18th decimal place. They are templates so that the proofs run
// this very code. Every argument is a size, never negative; `per_x` is 1 / x, or 0 if x is 0.
#pragma once

namespace dexspec::invariants::dust {

template <class Number>
Number places_of_notional(const Number& quantity) {
  return quantity + 1;
}

template <class Number>
Number places_of_fee(const Number& notional, const Number& greatest_rate) {
  return notional + greatest_rate + 2;
}

/// `per_quantity` is 0 in a spot market.
template <class Number>
Number places_of_hold(const Number& greatest_rate, const Number& price,
                      const Number& per_quantity) {
  return greatest_rate * 3 + 6 + price + per_quantity;
}

template <class Number>
Number places_of_share(const Number& per_whole) {
  return per_whole + 1;
}

template <class Number>
Number places_of_position(const Number& held, const Number& per_held, const Number& quantity) {
  return held + quantity + 3 + places_of_share(per_held) + places_of_notional(quantity);
}

}  // namespace dexspec::invariants::dust
