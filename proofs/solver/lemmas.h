// All that a proof over the reals knows about rounding and multiplication. `theorems/rounding.cc`
// proves these very functions from the exact roundings.
#pragma once

#include <z3++.h>

namespace dexspec::proofs {

/// How numbers are written: as themselves, or as whole numbers of their last place.
struct Scale {
  z3::expr one;
  z3::expr unit;  ///< The last place.
};

inline z3::expr is_within(const z3::expr& distance, const z3::expr& error) {
  return -distance <= error && error <= distance;
}

/// A product is off by at most half a unit.
inline z3::expr product_lemma(const Scale& scale, const z3::expr& result, const z3::expr& exact) {
  return is_within(scale.unit * scale.one, 2 * (result * scale.one - exact));
}

/// A product with a whole number is not rounded.
inline z3::expr whole_factor_lemma(const Scale& scale, const z3::expr& result,
                                   const z3::expr& exact) {
  return result * scale.one == exact;
}

inline z3::expr monotone_lemma(const z3::expr& result, const z3::expr& exact,
                               const z3::expr& other_result, const z3::expr& other_exact) {
  return implies(exact <= other_exact, result <= other_result) &&
         implies(exact >= other_exact, result >= other_result);
}

/// A quotient is off by at most half a unit, and the 10^-36 that was cut before rounding.
inline z3::expr quotient_lemma(const Scale& scale, const z3::expr& result, const z3::expr& dividend,
                               const z3::expr& divisor) {
  const z3::expr error = 2 * scale.one * (result * divisor - dividend * scale.one);
  const z3::expr bound = scale.unit * (scale.one + 2 * scale.unit) * divisor;
  return implies(divisor > 0, is_within(bound, error)) &&
         implies(divisor < 0, is_within(-bound, error));
}

inline z3::expr truncation_lemma(const Scale& scale, const z3::expr& result,
                                 const z3::expr& value) {
  return implies(value >= 0, result >= 0 && result <= value && value < result + scale.one) &&
         implies(value <= 0, result <= 0 && result >= value && value > result - scale.one);
}

inline z3::expr ceiling_lemma(const Scale& scale, const z3::expr& result, const z3::expr& value) {
  return value <= result && result < value + scale.one;
}

/// A multiple of `step` is zero or at least a step away from it.
inline z3::expr step_lemma(const z3::expr& step, const z3::expr& multiple) {
  return (multiple <= 0 || multiple >= step) && (multiple >= 0 || multiple <= -step);
}

inline z3::expr sign_lemma(const z3::expr& left, const z3::expr& right) {
  return (left * right > 0) == ((left > 0 && right > 0) || (left < 0 && right < 0)) &&
         (left * right < 0) == ((left > 0 && right < 0) || (left < 0 && right > 0));
}

}  // namespace dexspec::proofs
