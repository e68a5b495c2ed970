#include "ref/decimal.h"

#include <boost/multiprecision/cpp_int.hpp>

#include "spec/errors.h"

namespace dexspec::ref {
namespace {

/// A decimal times 10^18. Wide enough for the product of any two.
using Raw = boost::multiprecision::int1024_t;

const Raw one = 1'000'000'000'000'000'000;
const Raw integer_limit = Raw{1} << 256;
const Raw decimal_limit = integer_limit * one;

constexpr unsigned word_bits = 64;
constexpr bool most_significant_first = false;

template <class Number>
Raw raw(const Number& number) {
  if (!number.is_set()) throw Panic{"an unset number has no value"};
  Raw size;
  import_bits(size, number.magnitude.begin(), number.magnitude.end(), word_bits,
              most_significant_first);
  return number.sign == Sign::minus ? -size : size;
}

template <class Number>
Number bounded(const Raw& value, const Raw& limit) {
  if (boost::multiprecision::abs(value) >= limit) throw Panic{"a number reached 2^256"};
  Magnitude magnitude{};
  export_bits(value, magnitude.begin(), word_bits, most_significant_first);
  return {value < 0 ? Sign::minus : Sign::plus, magnitude};
}

Decimal decimal(const Raw& value) { return bounded<Decimal>(value, decimal_limit); }
Integer integer(const Raw& value) { return bounded<Integer>(value, integer_limit); }

/// Drops 18 places, rounding to the nearest and a tie to the even neighbour.
Raw round_half_even(const Raw& value) {
  if (value < 0) return -round_half_even(-value);
  Raw kept;
  Raw dropped;
  divide_qr(value, one, kept, dropped);
  const bool is_tie = 2 * dropped == one;
  const bool round_up = is_tie ? bit_test(kept, 0) : 2 * dropped > one;
  return round_up ? kept + 1 : kept;
}

Raw quotient(const Raw& dividend, const Raw& divisor) {
  if (divisor == 0) throw Panic{"division by zero"};
  return dividend / divisor;
}

}  // namespace

Decimal operator+(const Decimal& left, const Decimal& right) {
  return decimal(raw(left) + raw(right));
}

Decimal operator-(const Decimal& left, const Decimal& right) {
  return decimal(raw(left) - raw(right));
}

Decimal operator-(const Decimal& value) { return decimal(-raw(value)); }

Decimal operator*(const Decimal& left, const Decimal& right) {
  return decimal(round_half_even(raw(left) * raw(right)));
}

Decimal operator/(const Decimal& dividend, const Decimal& divisor) {
  return decimal(round_half_even(quotient(raw(dividend) * one * one, raw(divisor))));
}

Decimal truncated(const Decimal& value) { return decimal(raw(value) / one * one); }

Decimal truncated_quotient(const Decimal& dividend, const Decimal& divisor) {
  return decimal(quotient(raw(dividend) * one, raw(divisor)));
}

Decimal ceiling(const Decimal& value) {
  const Decimal whole = truncated(value);
  return whole < value ? whole + 1 : whole;
}

Decimal power_of_ten(int exponent) {
  if (exponent < -18 || exponent > 77) throw Panic{"a power of ten is out of range"};
  return decimal(pow(Raw{10}, static_cast<unsigned>(exponent + 18)));
}

bool is_multiple_of(const Decimal& value, const Decimal& tick) {
  return value >= tick && tick != 0 && raw(value) % raw(tick) == 0;
}

Decimal to_chain(const Decimal& amount, std::uint32_t decimals) {
  return amount * power_of_ten(static_cast<int>(decimals));
}

Decimal to_human(const Decimal& amount, std::uint32_t decimals) {
  return amount / power_of_ten(static_cast<int>(decimals));
}

Integer operator+(const Integer& left, const Integer& right) {
  return integer(raw(left) + raw(right));
}

Integer operator-(const Integer& left, const Integer& right) {
  return integer(raw(left) - raw(right));
}

Integer operator*(const Integer& left, const Integer& right) {
  return integer(raw(left) * raw(right));
}

Integer operator/(const Integer& dividend, const Integer& divisor) {
  return integer(quotient(raw(dividend), raw(divisor)));
}

Decimal to_decimal(const Integer& value) { return decimal(raw(value) * one); }

Integer to_integer(const Decimal& value) { return integer(raw(value) / one); }

}  // namespace dexspec::ref
