#include "engine/numbers/dec.h"

#include <bit>
#include <cstring>

#include "spec/errors.h"

namespace dexspec::engine {
namespace {

using Math = Dec::Math;
using Word = NativeMachine::Word;
using DoubleWord = NativeMachine::DoubleWord;
template <std::size_t Size>
using Number = Math::Number<Size>;

constexpr Word scale = NativeMachine::scale();
constexpr std::uint32_t scale_places = 18;
constexpr DoubleWord scale_squared = DoubleWord{scale} * scale;

constexpr auto powers_of_ten = [] {
  std::array<Word, scale_places + 1> powers{1};
  for (std::size_t at = 1; at < powers.size(); ++at) powers[at] = powers[at - 1] * 10;
  return powers;
}();

template <std::size_t Size>
std::size_t used_words(const Number<Size>& number) {
  std::size_t used = Size;
  while (used > 0 && number[used - 1] == 0) --used;
  return used;
}

template <std::size_t Size>
Number<Size + 1> shift_left(const Number<Size>& number, int bits) {
  return Math::multiply(number, Number<1>{Word{1} << bits});
}

/// Takes the largest multiple of `divisor` out of the `size` + 1 words at `rest`, and returns it.
/// This is the step of Knuth's algorithm D: the divisor's top bit is set, so an estimate from the
/// top words is at most two too large.
Word take_digit(Word* rest, const Word* divisor, std::size_t size) {
  const Word top = divisor[size - 1];
  Word digit =
      rest[size] >= top ? ~Word{0} : NativeMachine::divide(rest[size], rest[size - 1], top).first;
  Word borrow = 0;
  for (std::size_t at = 0; at < size; ++at) {
    const DoubleWord part = DoubleWord{digit} * divisor[at] + borrow;
    borrow = static_cast<Word>(part >> 64) + (rest[at] < static_cast<Word>(part) ? 1 : 0);
    rest[at] -= static_cast<Word>(part);
  }
  rest[size] -= borrow;
  for (; rest[size] != 0; --digit) {
    DoubleWord carry = 0;
    for (std::size_t at = 0; at <= size; ++at) {
      carry = (carry >> 64) + rest[at] + divisor[at];
      rest[at] = static_cast<Word>(carry);
    }
  }
  return digit;
}

/// Unsigned, rounded down.
template <std::size_t Size, std::size_t DivisorSize>
Number<Size> long_quotient(const Number<Size>& dividend, const Number<DivisorSize>& divisor) {
  const std::size_t size = used_words(divisor);
  if (size == 0) panic("division by zero");
  if (size == 1) return Math::divide(dividend, divisor[0]).quotient;
  const int bits = std::countl_zero(divisor[size - 1]);
  const auto normal = shift_left(divisor, bits);
  auto rest = shift_left(dividend, bits);
  Number<Size> quotient{};
  for (std::size_t end = used_words(dividend); end >= size; --end) {
    quotient[end - size] = take_digit(&rest[end - size], normal.data(), size);
  }
  return quotient;
}

/// The decimal quotient of magnitudes that fit `Used` words: cut at 36 places, then rounded.
template <std::size_t Used>
Number<Used + 2> rounded_quotient(const Dec::Raw& dividend, const Dec::Raw& divisor) {
  constexpr Number<2> widening{static_cast<Word>(scale_squared),
                               static_cast<Word>(scale_squared >> 64)};
  return Math::rescale(long_quotient(Math::multiply(Math::resize<Used>(dividend), widening),
                                     Math::resize<Used>(divisor)));
}

/// Ordinary amounts, up to 3.4e20, are positive and fit two words.
bool is_ordinary(const Dec::Raw& raw) { return Math::fits<2>(raw); }

/// The same value, in a form from which the compiler can drop the work on the high words.
Dec::Raw known_ordinary(const Dec::Raw& raw) { return Math::resize<5>(Math::resize<2>(raw)); }

[[gnu::noinline]] Math::Checked<5> general_product(const Dec::Raw& left, const Dec::Raw& right) {
  return is_ordinary(Math::magnitude(left)) && is_ordinary(Math::magnitude(right))
             ? Math::product<2>(left, right)
             : Math::product<5>(left, right);
}

char* print_group(Word group, char* end) {
  static constexpr auto pairs = [] {
    std::array<std::array<char, 2>, 100> all{};
    for (int at = 0; at < 100; ++at) {
      all[at] = {static_cast<char>('0' + at / 10), static_cast<char>('0' + at % 10)};
    }
    return all;
  }();
  std::memset(end - scale_places, '0', scale_places);
  for (char* at = end; group != 0; group /= 100) std::memcpy(at -= 2, &pairs[group % 100], 2);
  return end - scale_places;
}

}  // namespace

void panic(const char* reason) { throw Panic{reason}; }

Dec::Dec(const Math::Checked<5>& result) : raw_{result.value} {
  if (!result.in_range) panic("decimal overflow");
}

Dec::Dec(const Integer& number)
    : Dec{Dec{Decimal{number.sign, number.magnitude}}.shifted(scale_places)} {}

Dec Dec::fraction(std::int64_t digits, std::uint32_t places) {
  return Dec{digits} / Dec{1}.shifted(places);
}

void Dec::require_in_range(Raw raw) {
  if (!Math::in_range(raw)) panic("decimal overflow");
}

Integer Dec::integer() const {
  return {is_negative() ? Sign::minus : Sign::plus, Math::divide(abs().raw_, scale).quotient};
}

char* Dec::print_before(char* end) const {
  auto parts = Math::divide(abs().raw_, scale);
  char* const point = print_group(parts.remainder, end) - 1;
  *point = '.';
  char* start = point;
  while (!Math::fits<1>(parts.quotient)) {
    parts = Math::divide(parts.quotient, scale);
    start = print_group(parts.remainder, start);
  }
  for (Word rest = parts.quotient[0]; rest != 0 || start == point; rest /= 10) {
    *--start = static_cast<char>('0' + rest % 10);
  }
  if (is_negative()) *--start = '-';
  return start;
}

bool Dec::is_multiple_of(const Dec& tick) const {
  if (*this < tick || tick.is_zero()) return false;
  const Raw size = abs().raw_;
  if (Math::fits<1>(tick.raw_)) return Math::divide(size, tick.raw_[0]).remainder == 0;
  const Raw step = tick.abs().raw_;
  return Math::resize<5>(Math::multiply(long_quotient(size, step), step)) == size;
}

Dec Dec::trunc() const {
  const Dec fraction{Raw{Math::divide(abs().raw_, scale).remainder}};
  return is_negative() ? *this + fraction : *this - fraction;
}

Dec Dec::ceil() const {
  const Dec whole = trunc();
  return whole < *this ? whole + 1 : whole;
}

Dec Dec::shifted(std::uint32_t places) const {
  if (places > scale_places) {
    Dec power = 1;
    for (; places > 0; --places) power = power.shifted(1);
    return *this * power;
  }
  const Number<1> power{powers_of_ten[places]};
  if (is_ordinary(raw_)) return Dec{Math::resize<5>(Math::multiply(Math::resize<2>(raw_), power))};
  return Dec{Math::with_sign<5>(is_negative(), Math::multiply(abs().raw_, power))};
}

Dec Dec::whole_quotient(const Dec& divisor) const {
  const auto whole =
      Math::multiply(long_quotient(abs().raw_, divisor.abs().raw_), Number<1>{scale});
  return Dec{Math::with_sign<5>(is_negative() != divisor.is_negative(), whole)};
}

Dec operator*(const Dec& left, const Dec& right) {
  if (is_ordinary(left.raw_) && is_ordinary(right.raw_)) {
    return Dec{Math::product<2>(known_ordinary(left.raw_), known_ordinary(right.raw_)).value};
  }
  return Dec{general_product(left.raw_, right.raw_)};
}

Dec operator/(const Dec& left, const Dec& right) {
  const bool negative = left.is_negative() != right.is_negative();
  const Dec::Raw dividend = left.abs().raw_;
  const Dec::Raw divisor = right.abs().raw_;
  if (is_ordinary(dividend) && is_ordinary(divisor)) {
    const Dec size{Math::resize<5>(rounded_quotient<2>(dividend, divisor))};
    return negative ? -size : size;
  }
  return Dec{Math::with_sign<5>(negative, rounded_quotient<5>(dividend, divisor))};
}

}  // namespace dexspec::engine
