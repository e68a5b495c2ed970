// The decimal against exact rational arithmetic. Numbers cross over as text, so that the two share
// not even a conversion.

#include "ref/decimal.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <boost/multiprecision/cpp_int.hpp>

#include "spec/errors.h"

namespace dexspec::ref {
namespace {

using Whole = boost::multiprecision::cpp_int;
using Exact = boost::multiprecision::cpp_rational;

const Whole scale = 1'000'000'000'000'000'000;
const Whole limit = (Whole{1} << 256) * scale;

std::string text_of(const Whole& raw) {
  const Whole size = raw < 0 ? Whole{-raw} : raw;
  const std::string fraction = Whole{size % scale + scale}.str().substr(1);
  return (raw < 0 ? "-" : "") + Whole{size / scale}.str() + '.' + fraction;
}

Decimal decimal_of(const Whole& raw) { return parse_decimal(text_of(raw)).value(); }

Exact ratio(const Whole& dividend, const Whole& divisor) {
  return divisor < 0 ? Exact{Whole{-dividend}, Whole{-divisor}} : Exact{dividend, divisor};
}

Whole toward_zero(const Exact& value) { return numerator(value) / denominator(value); }

Whole nearest_even(const Exact& value) {
  Whole below = toward_zero(value);
  if (Exact{below} > value) --below;
  const Exact twice_excess = (value - Exact{below}) * 2;
  const bool stays = twice_excess < 1 || (twice_excess == 1 && below % 2 == 0);
  return stays ? below : Whole{below + 1};
}

std::string expected(const Whole& raw) {
  return raw >= limit || raw <= -limit ? "panic" : text_of(raw);
}

template <class Operation>
std::string actual(const Operation& operation) {
  try {
    return to_string(operation());
  } catch (const Panic&) {
    return "panic";
  }
}

int between(int least, int most) {
  return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
}

/// Of any length, or a few steps from one of the values at which rounding or overflow changes.
Whole any_raw() {
  Whole raw = 0;
  for (int word = 0; word < 20; ++word) raw = raw << 16 | between(0, 0xffff);
  raw >>= between(5, 320);
  const std::vector<Whole> edges{
      0,         scale / 2, scale,        scale * 2,
      limit / 2, limit,     scale << 128, raw / scale * scale + scale / 2};
  if (between(0, 1) == 1) raw = edges[between(0, 7)] + between(-2, 2);
  if (raw >= limit) raw = limit - 1;
  return between(0, 1) == 1 ? Whole{-raw} : raw;
}

void check_pair(const Whole& left, const Whole& right) {
  const Decimal first = decimal_of(left);
  const Decimal second = decimal_of(right);
  RC_LOG() << text_of(left) << " and " << text_of(right) << '\n';
  RC_ASSERT(actual([&] { return first + second; }) == expected(left + right));
  RC_ASSERT(actual([&] { return first - second; }) == expected(left - right));
  RC_ASSERT(actual([&] { return first * second; }) ==
            expected(nearest_even(ratio(left * right, scale))));
  RC_ASSERT((first < second) == (left < right));

  std::string quotient = "panic";
  if (right != 0) {
    const Whole at_36_places = toward_zero(ratio(left * scale * scale, right));
    quotient = expected(nearest_even(ratio(at_36_places, scale)));
  }
  RC_ASSERT(actual([&] { return first / second; }) == quotient);
}

RC_GTEST_PROP(Decimal, AgreesWithExactArithmetic, ()) {
  for (int pair = 0; pair < 10; ++pair) check_pair(any_raw(), any_raw());
}

RC_GTEST_PROP(Decimal, RoundsTiesToEven, ()) {
  const Whole odd = any_raw() / 4 * 2 + 1;
  check_pair(odd, scale / 2);
  check_pair(odd, scale * 2);
}

RC_GTEST_PROP(Decimal, OverflowsExactlyAtTheLimit, ()) {
  const Whole factor = scale + 1 + Whole{boost::multiprecision::abs(any_raw())} / 2;
  const Whole other = (limit - 1) * scale / factor;
  for (const int step : {-1, 0, 1}) check_pair(factor, other + step);
  for (const int step : {-1, 0}) check_pair(factor, limit - factor + step);
}

RC_GTEST_PROP(Decimal, RoundsToWholeNumbers, ()) {
  const Whole raw = any_raw();
  const Whole whole = raw / scale * scale;
  const Decimal value = decimal_of(raw);
  RC_ASSERT(to_string(truncated(value)) == text_of(whole));
  RC_ASSERT(to_string(to_integer(value)) == Whole{raw / scale}.str());
  RC_ASSERT(actual([&] { return ceiling(value); }) ==
            expected(whole < raw ? Whole{whole + scale} : whole));
}

TEST(Decimal, DivisionRoundsTwice) {
  EXPECT_EQ(to_string(Decimal{2} / 3), "0.666666666666666667");
  // The exact quotient is just above a tie, but the digits that say so lie beyond the 36th place.
  EXPECT_EQ("0.000000000000000001"_decimal / "1.999999999999999999"_decimal, 0);
}

TEST(Decimal, AnUnsetNumberPanics) {
  EXPECT_THROW(Decimal::unset() + 1, Panic);
  EXPECT_THROW(static_cast<void>(Decimal::unset() < 1), Panic);
}

TEST(Decimal, RefusesMalformedText) {
  for (const char* text : {"", ".5", "5.", "1e3", " 1", "1.0000000000000000000", "0x10", "1.-5"}) {
    EXPECT_FALSE(parse_decimal(text).has_value()) << text;
  }
  EXPECT_FALSE(parse_decimal(text_of(limit)).has_value());
}

}  // namespace
}  // namespace dexspec::ref
