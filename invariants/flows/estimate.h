// An amount with a bound on what the exchange's roundings can have done to it. The bound follows
// the amount through a formula, so it stays 0 for as long as nothing needs rounding.
#pragma once

#include "invariants/exact.h"

namespace dexspec::invariants::flows {

struct Estimate {
  Exact value;
  Exact dust;

  static Estimate between(const Exact& low, const Exact& high);

  [[nodiscard]] Exact low() const { return value - dust; }
  [[nodiscard]] Exact high() const { return value + dust; }
  [[nodiscard]] bool admits(const Exact& amount) const { return abs(amount - value) <= dust; }

  /// The product or the quotient, as the exchange keeps it: rounded to 18 places.
  [[nodiscard]] Estimate times(const Exact& factor) const;
  [[nodiscard]] Estimate over(const Exact& divisor) const;
  [[nodiscard]] Estimate share(const Exact& part, const Exact& whole) const {
    return times(part).over(whole);
  }
  [[nodiscard]] Estimate shifted(int exponent) const {
    return {value.shifted(exponent), dust.shifted(exponent)};
  }

  Estimate& operator+=(const Estimate& other);
  Estimate& operator-=(const Estimate& other);
};

inline Estimate operator+(Estimate left, const Estimate& right) { return left += right; }
inline Estimate operator-(Estimate left, const Estimate& right) { return left -= right; }
inline Estimate operator-(const Estimate& amount) { return {-amount.value, amount.dust}; }

inline Estimate product(const Exact& left, const Exact& right) {
  return Estimate{left}.times(right);
}

}  // namespace dexspec::invariants::flows
