// The engine's one number: 18 decimal places in 320 bits of two's complement. The protocol's
// integers have the same range as its decimals, so they are whole values of this type.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>

#include "engine/numbers/words.h"
#include "spec/number.h"

namespace dexspec::engine {

/// Throws `Panic`.
[[noreturn, gnu::cold]] void panic(const char* reason);

/// The processor's own words, for `Words`.
struct NativeMachine {
  using Word = std::uint64_t;
  using Flag = bool;
  using DoubleWord = unsigned __int128;

  static constexpr Word zero() { return 0; }
  static constexpr Word scale() { return 1'000'000'000'000'000'000; }
  static constexpr Flag flag(bool value) { return value; }
  static constexpr Flag below(Word left, Word right) { return left < right; }
  static constexpr Flag top_bit(Word word) { return word >> 63 != 0; }
  static constexpr Flag low_bit(Word word) { return (word & 1) != 0; }
  static constexpr Word select(Flag flag, Word yes, Word no) { return flag ? yes : no; }

  [[gnu::always_inline]] static std::pair<Word, unsigned char> add(Word left, Word right,
                                                                   unsigned char carry) {
#ifdef __x86_64__
    unsigned long long sum = 0;
    carry = __builtin_ia32_addcarryx_u64(carry, left, right, &sum);
    return {sum, carry};
#else
    const DoubleWord sum = DoubleWord{left} + right + carry;
    return {static_cast<Word>(sum), static_cast<unsigned char>(sum >> 64)};
#endif
  }

  [[gnu::always_inline]] static std::pair<Word, Word> multiply(Word left, Word right) {
    const DoubleWord product = DoubleWord{left} * right;
    return {static_cast<Word>(product), static_cast<Word>(product >> 64)};
  }

  [[gnu::always_inline]] static std::pair<Word, Word> divide(Word high, Word low, Word divisor) {
    if (high == 0 && low < divisor) return {0, low};  // The leading words of most numbers.
#ifdef __x86_64__
    asm("divq %2" : "+a"(low), "+d"(high) : "r"(divisor) : "cc");
    return {low, high};
#else
    const DoubleWord dividend = DoubleWord{high} << 64 | low;
    return {static_cast<Word>(dividend / divisor), static_cast<Word>(dividend % divisor)};
#endif
  }
};

/// `*` and `/` round as the node does. A result out of range, a zero divisor and an unset input
/// throw `Panic`.
class Dec {
 public:
  using Math = Words<NativeMachine>;
  using Raw = Math::Number<5>;
  /// A sign, 78 digits, a point and 18 places.
  static constexpr std::size_t longest_text = 98;

  constexpr Dec() = default;

  /// Implicit, so that a formula can say `1 - rate`.
  constexpr Dec(std::int64_t whole) {
    const __int128 value = __int128{whole} * NativeMachine::scale();
    const std::uint64_t fill = whole < 0 ? ~std::uint64_t{0} : 0;
    raw_ = {static_cast<std::uint64_t>(value), static_cast<std::uint64_t>(value >> 64), fill, fill,
            fill};
  }

  explicit Dec(const Decimal& number) : raw_{number.magnitude} {
    if (number.sign != Sign::plus) [[unlikely]] {
      if (!number.is_set()) panic("an unset number has no value");
      *this = -*this;
    }
  }

  explicit Dec(const Integer& number);

  /// `digits` / 10^`places`, for up to 18 places.
  static Dec fraction(std::int64_t digits, std::uint32_t places);

  [[nodiscard]] Decimal decimal() const {
    return is_negative() ? Decimal{Sign::minus, (-*this).raw_} : Decimal{Sign::plus, raw_};
  }
  /// Rounds toward zero.
  [[nodiscard]] Integer integer() const;
  /// Writes the protocol's text, so that it ends at `end`, and returns its start.
  char* print_before(char* end) const;

  [[nodiscard]] const Raw& raw() const { return raw_; }
  [[nodiscard]] bool is_zero() const { return Math::fits<0>(raw_); }
  [[nodiscard]] bool is_negative() const { return Math::is_negative(raw_); }
  [[nodiscard]] bool is_positive() const { return !is_negative() && !is_zero(); }
  /// False for a tick of zero, and for a value below the tick.
  [[nodiscard]] bool is_multiple_of(const Dec& tick) const;

  [[nodiscard]] Dec abs() const { return is_negative() ? -*this : *this; }
  [[nodiscard]] Dec positive_part() const { return is_negative() ? Dec{} : *this; }
  [[nodiscard]] Dec trunc() const;
  [[nodiscard]] Dec ceil() const;
  /// Times 10^`places`, which is exact.
  [[nodiscard]] Dec shifted(std::uint32_t places) const;
  /// The quotient rounded toward zero to a whole number.
  [[nodiscard]] Dec whole_quotient(const Dec& divisor) const;

  Dec operator-() const { return Dec{Math::negate_if(true, raw_)}; }
  friend Dec operator+(const Dec& left, const Dec& right) {
    return checked(Math::sum(left.raw_, right.raw_));
  }
  friend Dec operator-(const Dec& left, const Dec& right) {
    return checked(Math::difference(left.raw_, right.raw_));
  }
  friend Dec operator*(const Dec& left, const Dec& right);
  friend Dec operator/(const Dec& left, const Dec& right);
  Dec& operator+=(const Dec& other) { return *this = *this + other; }
  Dec& operator-=(const Dec& other) { return *this = *this - other; }

  friend bool operator==(const Dec& left, const Dec& right) {
    const Raw &one = left.raw_, &two = right.raw_;
    return ((one[0] ^ two[0]) | (one[1] ^ two[1]) | (one[2] ^ two[2]) | (one[3] ^ two[3]) |
            (one[4] ^ two[4])) == 0;
  }
  friend bool operator<(const Dec& left, const Dec& right) {
    return Math::is_negative(Math::difference(left.raw_, right.raw_));
  }
  friend bool operator>(const Dec& left, const Dec& right) { return right < left; }
  friend bool operator<=(const Dec& left, const Dec& right) { return !(right < left); }
  friend bool operator>=(const Dec& left, const Dec& right) { return !(left < right); }

  template <class Hash>
  friend Hash AbslHashValue(Hash hash, const Dec& number) {
    return Hash::combine(std::move(hash), number.raw_[0], number.raw_[1]);
  }

 private:
  explicit Dec(const Raw& raw) : raw_{raw} {}
  explicit Dec(const Math::Checked<5>& result);

  static Dec checked(const Raw& raw) {
    // A top word of 0 or -1 is far inside the range.
    if (raw.back() + 1 > 1) [[unlikely]] {
      require_in_range(raw);
    }
    return Dec{raw};
  }
  [[gnu::cold]] static void require_in_range(Raw raw);

  Raw raw_{};
};

inline Dec min(const Dec& left, const Dec& right) { return right < left ? right : left; }
inline Dec max(const Dec& left, const Dec& right) { return left < right ? right : left; }

inline std::optional<Dec> to_dec(const std::optional<Decimal>& number) {
  return number ? std::optional{Dec{*number}} : std::nullopt;
}

inline std::optional<Decimal> to_decimal(const std::optional<Dec>& number) {
  return number ? std::optional{number->decimal()} : std::nullopt;
}

}  // namespace dexspec::engine
