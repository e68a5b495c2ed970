// The word-level logic of the engine's decimal: carries, products, rounding and the range test.
// It never branches on a value, so the proofs run this very code on Z3 bit-vectors.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

namespace dexspec::engine {

/// Arithmetic on numbers of several words, least significant first. A signed number is in two's
/// complement and stands for itself divided by the scale. `Machine` supplies single words:
///
///   Word                     default-constructible, with `~`, `|` and `==`
///   Flag                     with `!`, `&&`, `||` and `!=`
///   zero(), scale(), flag(b) constants; the scale is even and below a quarter of a word's range
///   add(a, b, carry)         {sum, carry out}
///   multiply(a, b)           {low, high}
///   divide(high, low, d)     {quotient, remainder}, given high < d
///   below(a, b)              a < b, unsigned
///   top_bit(a), low_bit(a)   as flags
///   select(flag, a, b)       flag ? a : b
template <class Machine>
struct Words {
  using Word = typename Machine::Word;
  using Flag = typename Machine::Flag;
  template <std::size_t Size>
  using Number = std::array<Word, Size>;

  /// `value` means something only if `in_range` holds.
  template <std::size_t Size>
  struct Checked {
    Number<Size> value;
    Flag in_range;
  };

  template <std::size_t Size>
  struct Division {
    Number<Size> quotient;
    Word remainder;
  };

  /// Drops high words, or pads with zeros.
  template <std::size_t To, std::size_t From>
  [[gnu::always_inline]] static Number<To> resize(const Number<From>& number) {
    Number<To> result;
#pragma GCC unroll 10
    for (std::size_t at = 0; at < To; ++at) result[at] = at < From ? number[at] : Machine::zero();
    return result;
  }

  /// Whether all but the `Used` low words are zero.
  template <std::size_t Used, std::size_t Size>
  [[gnu::always_inline]] static Flag fits(const Number<Size>& number) {
    Word rest = Machine::zero();
#pragma GCC unroll 10
    for (std::size_t at = Used; at < Size; ++at) rest = rest | number[at];
    return rest == Machine::zero();
  }

  template <std::size_t Size>
  [[gnu::always_inline]] static Flag is_negative(const Number<Size>& number) {
    return Machine::top_bit(number.back());
  }

  /// Wraps around.
  template <std::size_t Size>
  [[gnu::always_inline]] static Number<Size> add(const Number<Size>& left,
                                                 const Number<Size>& right, Flag carry) {
    Number<Size> sum;
#pragma GCC unroll 10
    for (std::size_t at = 0; at < Size; ++at) {
      const auto [word, carry_out] = Machine::add(left[at], right[at], carry);
      sum[at] = word;
      carry = carry_out;
    }
    return sum;
  }

  template <std::size_t Size>
  [[gnu::always_inline]] static Number<Size> invert_if(const Flag& invert, Number<Size> number) {
#pragma GCC unroll 10
    for (Word& word : number) word = Machine::select(invert, ~word, word);
    return number;
  }

  template <std::size_t Size>
  [[gnu::always_inline]] static Number<Size> increment_if(const Flag& increment,
                                                          const Number<Size>& number) {
    return add(number, resize<Size>(Number<1>{Machine::zero()}), increment);
  }

  template <std::size_t Size>
  [[gnu::always_inline]] static Number<Size> negate_if(const Flag& negate,
                                                       const Number<Size>& number) {
    return increment_if(negate, invert_if(negate, number));
  }

  template <std::size_t Size>
  [[gnu::always_inline]] static Number<Size> magnitude(const Number<Size>& number) {
    return negate_if(is_negative(number), number);
  }

  /// The protocol's range, on a signed number: the top word of its magnitude is below the scale.
  /// With five words of 64 bits that is |value| < 2^256.
  template <std::size_t Size>
  [[gnu::always_inline]] static Flag in_range(const Number<Size>& number) {
    return Machine::below(magnitude(number).back(), Machine::scale());
  }

  /// Signed numbers in range leave two spare bits, so neither this nor `difference` wraps.
  template <std::size_t Size>
  [[gnu::always_inline]] static Number<Size> sum(const Number<Size>& left,
                                                 const Number<Size>& right) {
    return add(left, right, Machine::flag(false));
  }

  template <std::size_t Size>
  [[gnu::always_inline]] static Number<Size> difference(const Number<Size>& left,
                                                        const Number<Size>& right) {
    return add(left, invert_if(Machine::flag(true), right), Machine::flag(true));
  }

  /// The exact product of unsigned numbers.
  template <std::size_t Left, std::size_t Right>
  [[gnu::always_inline]] static Number<Left + Right> multiply(const Number<Left>& left,
                                                              const Number<Right>& right) {
    auto product = resize<Left + Right>(Number<1>{Machine::zero()});
#pragma GCC unroll 10
    for (std::size_t row = 0; row < Right; ++row) {
      Word carried = Machine::zero();
#pragma GCC unroll 10
      for (std::size_t at = 0; at < Left; ++at) {
        const auto [low, high] = Machine::multiply(left[at], right[row]);
        const Number<2> term = sum(Number<2>{low, high}, Number<2>{carried, Machine::zero()});
        const Number<2> total = sum(term, Number<2>{product[row + at], Machine::zero()});
        product[row + at] = total[0];
        carried = total[1];
      }
      product[row + Left] = carried;
    }
    return product;
  }

  /// Unsigned, by a word that is not zero.
  template <std::size_t Size>
  [[gnu::always_inline]] static Division<Size> divide(const Number<Size>& number,
                                                      const Word& divisor) {
    Division<Size> result{number, Machine::zero()};
#pragma GCC unroll 10
    for (std::size_t at = Size; at > 0; --at) {
      const auto [digit, remainder] = Machine::divide(result.remainder, number[at - 1], divisor);
      result.quotient[at - 1] = digit;
      result.remainder = remainder;
    }
    return result;
  }

  /// An unsigned number divided by the scale, to the nearest and ties to even.
  template <std::size_t Size>
  [[gnu::always_inline]] static Number<Size> rescale(const Number<Size>& number) {
    const auto [quotient, remainder] = divide(number, Machine::scale());
    // Adding the low bit to twice the remainder lifts a tie above the scale only if that is odd.
    const Word doubled = Machine::add(remainder, remainder, Machine::low_bit(quotient[0])).first;
    return increment_if(Machine::below(Machine::scale(), doubled), quotient);
  }

  /// Gives an unsigned result of any length its sign and its `Size` words.
  template <std::size_t Size, std::size_t From>
  [[gnu::always_inline]] static Checked<Size> with_sign(const Flag& negative,
                                                        const Number<From>& number) {
    const Number<Size> cut = resize<Size>(number);
    return {negate_if(negative, cut),
            fits<Size>(number) && Machine::below(cut.back(), Machine::scale())};
  }

  /// The decimal product of signed numbers whose magnitudes fit `Used` words.
  template <std::size_t Used, std::size_t Size>
  [[gnu::always_inline]] static Checked<Size> product(const Number<Size>& left,
                                                      const Number<Size>& right) {
    const auto exact = multiply(resize<Used>(magnitude(left)), resize<Used>(magnitude(right)));
    return with_sign<Size>(is_negative(left) != is_negative(right), rescale(exact));
  }
};

}  // namespace dexspec::engine
