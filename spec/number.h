// The protocol's two kinds of number, as plain values. Each implementation brings its own
// arithmetic; only their order and their text are common.
#pragma once

#include <array>
#include <compare>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dexspec {

/// An unsigned integer of 320 bits, least significant word first.
using Magnitude = std::array<std::uint64_t, 5>;

enum class Sign : std::uint8_t {
  plus,  ///< Zero has this sign too.
  minus,
  unset,  ///< The field was left out, which is not the same as zero.
};

/// The number `sign * magnitude / Scale`.
template <std::uint64_t Scale>
struct Fixed {
  Magnitude magnitude{};
  Sign sign = Sign::plus;

  constexpr Fixed() = default;
  constexpr Fixed(Sign sign, const Magnitude& magnitude)
      : magnitude{magnitude}, sign{sign == Sign::minus && is_zero() ? Sign::plus : sign} {}

  /// A whole number. Implicit, so that a formula can say `1 - rate` or `price > 0`.
  template <std::signed_integral Whole>
  constexpr Fixed(Whole whole) : sign{whole < 0 ? Sign::minus : Sign::plus} {
    const auto word = static_cast<std::uint64_t>(std::int64_t{whole});
    const auto scaled = static_cast<unsigned __int128>(whole < 0 ? -word : word) * Scale;
    magnitude = {static_cast<std::uint64_t>(scaled), static_cast<std::uint64_t>(scaled >> 64)};
  }

  static constexpr Fixed unset() { return {Sign::unset, {}}; }
  [[nodiscard]] constexpr bool is_set() const { return sign != Sign::unset; }
  [[nodiscard]] constexpr bool is_zero() const {
    return (magnitude[0] | magnitude[1] | magnitude[2] | magnitude[3] | magnitude[4]) == 0;
  }
  /// What the node keeps of a number that it stores.
  [[nodiscard]] constexpr Fixed or_zero() const { return is_set() ? *this : Fixed{}; }

  friend bool operator==(const Fixed&, const Fixed&) = default;
  /// Throws `Panic` if either number is unset.
  friend std::strong_ordering operator<=>(const Fixed& left, const Fixed& right) {
    return left.compare(right);
  }

 private:
  [[nodiscard]] std::strong_ordering compare(const Fixed& other) const;
};

/// Below 2^256 in size. Coins, stakes and insurance balances, in a token's smallest unit.
using Integer = Fixed<1>;
/// Below 2^256 in size, with 18 decimal places. Every other amount.
using Decimal = Fixed<1'000'000'000'000'000'000>;

/// Plain digits for an integer, exactly 18 places for a decimal, and "unset" for neither.
std::string to_string(const Integer& number);
std::string to_string(const Decimal& number);

/// An optional minus sign and digits. Nothing if the text is malformed or out of range.
std::optional<Integer> parse_integer(std::string_view text);
/// As for an integer, optionally followed by a point and 1 to 18 digits.
std::optional<Decimal> parse_decimal(std::string_view text);

/// Constants of any size: `"0.05"_decimal`. Malformed text throws `std::bad_optional_access`.
Integer operator""_integer(const char* text, std::size_t size);
Decimal operator""_decimal(const char* text, std::size_t size);

}  // namespace dexspec
