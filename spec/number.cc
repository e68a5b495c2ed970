#include "spec/number.h"

#include <algorithm>
#include <charconv>

#include "spec/errors.h"

namespace dexspec {
namespace {

using DoubleWord = unsigned __int128;

// Text is converted in groups of 18 digits, so a decimal's fraction is exactly one group.
constexpr std::size_t group_digits = 18;
constexpr std::uint64_t group_size = 1'000'000'000'000'000'000;

/// Divides in place and returns the remainder.
std::uint64_t take_group(Magnitude& magnitude) {
  std::uint64_t remainder = 0;
  for (auto word = magnitude.rbegin(); word != magnitude.rend(); ++word) {
    if (remainder == 0 && *word == 0) continue;
    const DoubleWord dividend = DoubleWord{remainder} << 64 | *word;
    *word = static_cast<std::uint64_t>(dividend / group_size);
    remainder = static_cast<std::uint64_t>(dividend) - *word * group_size;
  }
  return remainder;
}

void append_group(Magnitude& magnitude, std::uint64_t group) {
  for (std::uint64_t& word : magnitude) {
    const DoubleWord product = DoubleWord{word} * group_size + group;
    word = static_cast<std::uint64_t>(product);
    group = static_cast<std::uint64_t>(product >> 64);
  }
}

std::string padded(std::uint64_t group) {
  const std::string digits = std::to_string(group);
  return std::string(group_digits - digits.size(), '0') + digits;
}

std::string digits_of(Magnitude magnitude) {
  const std::uint64_t last = take_group(magnitude);
  return magnitude == Magnitude{} ? std::to_string(last) : digits_of(magnitude) + padded(last);
}

std::optional<std::uint64_t> parse_group(std::string_view digits) {
  if (digits.empty() || digits.size() > group_digits) return std::nullopt;
  std::uint64_t group = 0;
  const char* const end = digits.data() + digits.size();
  if (std::from_chars(digits.data(), end, group).ptr != end) return std::nullopt;
  return group;
}

}  // namespace

template <std::uint64_t Scale>
std::strong_ordering Fixed<Scale>::compare(const Fixed& other) const {
  if (!is_set() || !other.is_set()) throw Panic{"an unset number has no value"};
  if (sign != other.sign) return other.sign <=> sign;
  const auto by_size = std::lexicographical_compare_three_way(
      magnitude.rbegin(), magnitude.rend(), other.magnitude.rbegin(), other.magnitude.rend());
  return sign == Sign::plus ? by_size : 0 <=> by_size;  // NOLINT(modernize-use-nullptr)
}

template struct Fixed<1>;
template struct Fixed<group_size>;

std::string to_string(const Integer& number) {
  if (!number.is_set()) return "unset";
  return (number.sign == Sign::minus ? "-" : "") + digits_of(number.magnitude);
}

std::string to_string(const Decimal& number) {
  if (!number.is_set()) return "unset";
  Magnitude whole = number.magnitude;
  const std::uint64_t fraction = take_group(whole);
  return (number.sign == Sign::minus ? "-" : "") + digits_of(whole) + '.' + padded(fraction);
}

std::optional<Integer> parse_integer(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  Magnitude magnitude{};
  while (!text.empty()) {
    const std::size_t size = (text.size() - 1) % group_digits + 1;
    const auto group = parse_group(text.substr(0, size));
    if (!group) return std::nullopt;
    append_group(magnitude, *group);
    if (magnitude.back() != 0) return std::nullopt;
    text.remove_prefix(size);
  }
  return Integer{negative ? Sign::minus : Sign::plus, magnitude};
}

std::optional<Decimal> parse_decimal(std::string_view text) {
  const std::size_t point = text.find('.');
  const std::string_view places = point == std::string_view::npos ? "0" : text.substr(point + 1);
  auto whole = parse_integer(text.substr(0, point));
  auto fraction = parse_group(places);
  if (!whole || !fraction) return std::nullopt;
  for (std::size_t place = places.size(); place < group_digits; ++place) *fraction *= 10;
  append_group(whole->magnitude, *fraction);
  return Decimal{text.starts_with('-') ? Sign::minus : Sign::plus, whole->magnitude};
}

Integer operator""_integer(const char* text, std::size_t size) {
  return parse_integer({text, size}).value();
}

Decimal operator""_decimal(const char* text, std::size_t size) {
  return parse_decimal({text, size}).value();
}

}  // namespace dexspec
