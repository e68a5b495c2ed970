// Decimal arithmetic that never rounds and never overflows, so that a checker's own figures carry
// no error and share no rounding rule with what they judge.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <string>

#include "spec/number.h"

namespace dexspec::invariants {

/// Of a `Decimal`.
inline constexpr int decimal_places = 18;

/// An integer of any size, over a power of ten.
class Exact {
 public:
  Exact() : Exact{std::int64_t{0}} {}
  // Implicit, so that a claim reads as its formula. An unset number counts as 0.
  Exact(std::int64_t whole);
  Exact(const Integer& number);
  Exact(const Decimal& number);

  Exact(const Exact& other);
  Exact(Exact&& other) noexcept;
  Exact& operator=(const Exact& other);
  Exact& operator=(Exact&& other) noexcept;
  ~Exact();

  Exact& operator+=(const Exact& other);
  Exact& operator-=(const Exact& other);
  friend Exact operator*(const Exact& left, const Exact& right);
  friend std::strong_ordering operator<=>(const Exact& left, const Exact& right);

  /// -1, 0 or 1.
  [[nodiscard]] int sign() const;
  /// This number times 10^`exponent`.
  [[nodiscard]] Exact shifted(int exponent) const;
  /// The one inexact operation: the quotient is cut off at 36 places or more. Over 0 it is 0.
  [[nodiscard]] Exact over(const Exact& divisor) const;
  /// The greatest whole number that is not above it.
  [[nodiscard]] Exact floor() const;
  /// Without trailing zeros.
  [[nodiscard]] std::string text() const;

 private:
  struct Digits;
  [[nodiscard]] Digits& digits();
  [[nodiscard]] const Digits& digits() const;
  void add_places(int count);

  // The integer lives in place, but only exact.cc knows its type, which is slow to compile.
  alignas(16) std::array<std::byte, 80> storage_;
  int places_ = 0;
};

Exact operator*(const Exact& left, const Exact& right);
Exact operator+(const Exact& left, const Exact& right);
Exact operator-(const Exact& left, const Exact& right);
Exact operator-(const Exact& number);
bool operator==(const Exact& left, const Exact& right);

Exact ceiling(const Exact& number);
/// To 18 places, toward zero.
Exact cut_off(const Exact& number);
Exact abs(const Exact& number);
Exact min(const Exact& left, const Exact& right);
Exact max(const Exact& left, const Exact& right);

}  // namespace dexspec::invariants
