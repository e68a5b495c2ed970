// The node's arithmetic (spec/numbers.md). Sums are exact; every `*` and `/` of decimals rounds to
// 18 places, so regrouping a formula changes its last digit. A result of 2^256 or more, a division
// by zero and an unset operand throw `Panic`.
#pragma once

#include "spec/number.h"

namespace dexspec::ref {

Decimal operator+(const Decimal& left, const Decimal& right);
Decimal operator-(const Decimal& left, const Decimal& right);
Decimal operator-(const Decimal& value);
/// Rounds to the nearest, ties to even.
Decimal operator*(const Decimal& left, const Decimal& right);
/// Truncates at 36 places, then rounds as `*` does.
Decimal operator/(const Decimal& dividend, const Decimal& divisor);

inline void operator+=(Decimal& sum, const Decimal& amount) { sum = sum + amount; }
inline void operator-=(Decimal& sum, const Decimal& amount) { sum = sum - amount; }

inline Decimal min(const Decimal& left, const Decimal& right) {
  return right < left ? right : left;
}
inline Decimal max(const Decimal& left, const Decimal& right) {
  return left < right ? right : left;
}
inline Decimal abs(const Decimal& value) { return value < 0 ? -value : value; }

/// `?:` in a form that a solver's numbers can overload. Both values are always computed.
inline Decimal select(bool condition, const Decimal& if_true, const Decimal& if_false) {
  return condition ? if_true : if_false;
}

/// The whole part, toward zero.
Decimal truncated(const Decimal& value);
/// Rounds toward zero at the 18th place.
Decimal truncated_quotient(const Decimal& dividend, const Decimal& divisor);
/// The least whole number that is not below the value.
Decimal ceiling(const Decimal& value);

/// For -18 <= exponent <= 77.
Decimal power_of_ten(int exponent);
/// False for a value below the tick, and for a tick of zero.
bool is_multiple_of(const Decimal& value, const Decimal& tick);

/// From human units to a token's smallest unit, which is exact, and back, which rounds.
Decimal to_chain(const Decimal& amount, std::uint32_t decimals);
Decimal to_human(const Decimal& amount, std::uint32_t decimals);

Integer operator+(const Integer& left, const Integer& right);
Integer operator-(const Integer& left, const Integer& right);
Integer operator*(const Integer& left, const Integer& right);
/// Truncates toward zero.
Integer operator/(const Integer& dividend, const Integer& divisor);
/// For an `Integer` alone, so that a literal still means a `Decimal`.
Integer abs(const std::same_as<Integer> auto& value) { return value < 0 ? 0 - value : value; }

Decimal to_decimal(const Integer& value);
/// Truncates toward zero.
Integer to_integer(const Decimal& value);

}  // namespace dexspec::ref
