// Runs the engine's word-level logic on bit-vectors, against arithmetic on one long bit-vector.
#include "engine/numbers/words.h"
#include "proofs/solver/solver.h"
#include "proofs/words/symbolic_word.h"
#include "proofs/words/words.h"

namespace dexspec::proofs {
namespace {

struct SymbolicFlag : HeldTerm {
  using HeldTerm::HeldTerm;
  friend SymbolicFlag operator&&(const SymbolicFlag& left, const SymbolicFlag& right) {
    return *left && *right;
  }
  friend SymbolicFlag operator!=(const SymbolicFlag& left, const SymbolicFlag& right) {
    return *left != *right;
  }
};

struct Bits : HeldTerm {
  using HeldTerm::HeldTerm;
  friend Bits operator~(const Bits& word) { return ~*word; }
  friend Bits operator|(const Bits& left, const Bits& right) { return *left | *right; }
  friend SymbolicFlag operator==(const Bits& left, const Bits& right) { return *left == *right; }
};

unsigned width_of(const z3::expr& bits) { return bits.get_sort().bv_size(); }
z3::expr unsigned_in(unsigned width, const z3::expr& bits) {
  return zext(bits, width - width_of(bits));
}
z3::expr signed_in(unsigned width, const z3::expr& bits) {
  return sext(bits, width - width_of(bits));
}

template <unsigned Width, std::uint64_t Scale>
struct BitMachine {
  using Word = Bits;
  using Flag = SymbolicFlag;
  template <std::size_t Size>
  using Number = std::array<Word, Size>;

  static z3::expr constant(std::uint64_t value, unsigned width = Width) {
    return Workbench::current().context.bv_val(value, width);
  }
  static Word zero() { return constant(0); }
  static Word scale() { return constant(Scale); }
  static Flag flag(bool value) { return Workbench::current().context.bool_val(value); }
  static Flag below(const Word& left, const Word& right) { return ult(*left, *right); }
  static Flag top_bit(const Word& word) { return (*word).extract(Width - 1, Width - 1) == 1; }
  static Flag low_bit(const Word& word) { return (*word).extract(0, 0) == 1; }
  static Word select(const Flag& flag, const Word& yes, const Word& no) {
    return ite(*flag, *yes, *no);
  }

  static std::pair<Word, Flag> add(const Word& left, const Word& right, const Flag& carry) {
    const z3::expr sum = zext(*left, 1) + zext(*right, 1) +
                         ite(*carry, constant(1, Width + 1), constant(0, Width + 1));
    return {sum.extract(Width - 1, 0), sum.extract(Width, Width) == 1};
  }
  static std::pair<Word, Word> multiply(const Word& left, const Word& right) {
    const z3::expr product = zext(*left, Width) * zext(*right, Width);
    return {product.extract(Width - 1, 0), product.extract(2 * Width - 1, Width)};
  }
  static std::pair<Word, Word> divide(const Word& high, const Word& low, const Word& divisor) {
    const z3::expr dividend = concat(*high, *low);
    return {udiv(dividend, zext(*divisor, Width)).extract(Width - 1, 0),
            urem(dividend, zext(*divisor, Width)).extract(Width - 1, 0)};
  }

  // The specification's side.

  template <std::size_t Size>
  static Number<Size> any(const std::string& name) {
    Number<Size> number;
    for (std::size_t at = 0; at < Size; ++at) {
      number[at] =
          Workbench::current().context.bv_const((name + std::to_string(at)).c_str(), Width);
    }
    return number;
  }

  template <std::size_t Size>
  static z3::expr joined(const Number<Size>& number) {
    z3::expr_vector words{Workbench::current().context};
    for (std::size_t at = Size; at > 0; --at) words.push_back(*number[at - 1]);
    return concat(words);
  }

  /// Whether a signed value is in the range of decimals of `size` words.
  static z3::expr is_decimal(const z3::expr& value, unsigned size) {
    const z3::expr limit =
        unsigned_in(width_of(value), concat(*scale(), constant(0, Width * (size - 1))));
    return -limit < value && value < limit;
  }

  /// An unsigned value over the scale.
  static z3::expr rounded(const z3::expr& value, bool ties_to_even = true) {
    const z3::expr divisor = constant(Scale, width_of(value));
    const z3::expr below = udiv(value, divisor);
    const z3::expr twice_the_rest = 2 * urem(value, divisor);
    const z3::expr tie_goes_up = ties_to_even ? below.extract(0, 0) == 1 : *flag(true);
    return ite(ugt(twice_the_rest, divisor) || (twice_the_rest == divisor && tie_goes_up),
               below + 1, below);
  }

  static std::string bounds(const std::string& words) {
    return words + " words of " + std::to_string(Width) + " bits; scale " +
           (Width == 64 ? "10^18" : std::to_string(Scale));
  }
};

using Full = BitMachine<64, 1'000'000'000'000'000'000>;
using FullWords = engine::Words<Full>;
constexpr unsigned full_size = 5;
constexpr unsigned roomy = 64 * full_size + 1;

Outcome examine(Solver& solver, DirectStatement statement) {
  statement.theory = Theory::bit_vectors;
  return solver.examine(statement);
}

/// Two decimals of the engine's real size, with their values in a width that cannot wrap.
struct FullOperands {
  Full::Number<full_size> left = Full::any<full_size>("left");
  Full::Number<full_size> right = Full::any<full_size>("right");
  z3::expr left_value = signed_in(roomy, Full::joined(left));
  z3::expr right_value = signed_in(roomy, Full::joined(right));
  z3::expr in_range =
      Full::is_decimal(left_value, full_size) && Full::is_decimal(right_value, full_size);
};

Outcome engine_sum(Solver& solver) {
  const Workbench bench{solver.context()};
  const FullOperands given;
  const z3::expr sum = signed_in(roomy, Full::joined(FullWords::sum(given.left, given.right)));
  return examine(solver,
                 {Full::bounds("5"), given.in_range, sum == given.left_value + given.right_value,
                  "a sum is always in range", Full::is_decimal(sum, full_size)});
}

Outcome engine_difference(Solver& solver) {
  const Workbench bench{solver.context()};
  const FullOperands given;
  const auto difference = FullWords::difference(given.left, given.right);
  const z3::expr is_less = *FullWords::is_negative(difference);
  return examine(
      solver, {Full::bounds("5"), given.in_range,
               signed_in(roomy, Full::joined(difference)) == given.left_value - given.right_value &&
                   is_less == (given.left_value - given.right_value < 0),
               "its sign means less or equal", is_less == (given.left_value <= given.right_value)});
}

Outcome engine_range_test(Solver& solver) {
  const Workbench bench{solver.context()};
  const FullOperands given;
  const z3::expr in_range = Full::is_decimal(given.left_value, full_size);
  return examine(
      solver,
      {Full::bounds("5"), *Full::flag(true), *FullWords::in_range(given.left) == in_range,
       "the test for the next number up is the same",
       *FullWords::in_range(given.left) == Full::is_decimal(given.left_value + 1, full_size)});
}

Outcome engine_overflow_test(Solver& solver) {
  const Workbench bench{solver.context()};
  const auto size = Full::any<2 * full_size>("size");
  const SymbolicFlag negative = solver.context().bool_const("negative");
  const auto result = FullWords::with_sign<full_size>(negative, size);
  const z3::expr value = zext(Full::joined(size), 1);
  const z3::expr is_right =
      signed_in(width_of(value), Full::joined(result.value)) == ite(*negative, -value, value);
  return examine(solver, {Full::bounds("10"), *Full::flag(true),
                          *result.in_range == Full::is_decimal(value, full_size) &&
                              implies(*result.in_range, is_right),
                          "the value is right without that test", is_right});
}

Outcome engine_fast_path_test(Solver& solver) {
  const Workbench bench{solver.context()};
  const FullOperands given;
  const auto magnitude = FullWords::magnitude(given.left);
  const z3::expr size = ite(given.left_value < 0, -given.left_value, given.left_value);
  const z3::expr limit = shl(Full::constant(1, roomy), 128);
  const z3::expr fits = *FullWords::fits<2>(magnitude);
  return examine(solver,
                 {Full::bounds("5"), given.in_range,
                  unsigned_in(roomy, Full::joined(magnitude)) == size && fits == (size < limit),
                  "it takes 2^128 too", fits == (size <= limit)});
}

template <unsigned Width>
Outcome engine_multiplication_bits(Solver& solver) {
  using Machine = BitMachine<Width, 2>;
  const Workbench bench{solver.context()};
  const auto left = Machine::template any<2>("left");
  const auto right = Machine::template any<2>("right");
  const z3::expr product = Machine::joined(engine::Words<Machine>::multiply(left, right));
  return examine(
      solver,
      {"2 by 2 words of " + std::to_string(Width) + " bits", *Machine::flag(true),
       product == zext(Machine::joined(left), 2 * Width) * zext(Machine::joined(right), 2 * Width),
       "it fits two words",
       product == zext(Machine::joined(left) * Machine::joined(right), 2 * Width)});
}

template <unsigned Width, std::uint64_t Scale>
Outcome engine_rounding_bits(Solver& solver) {
  using Machine = BitMachine<Width, Scale>;
  const Workbench bench{solver.context()};
  const auto number = Machine::template any<2>("number");
  const z3::expr result = Machine::joined(engine::Words<Machine>::rescale(number));
  return examine(solver, {Machine::bounds("2"), *Machine::flag(true),
                          result == Machine::rounded(Machine::joined(number)), "a tie goes up",
                          result == Machine::rounded(Machine::joined(number), false)});
}

template <unsigned Width, std::uint64_t Scale>
Outcome engine_product_bits(Solver& solver) {
  using Machine = BitMachine<Width, Scale>;
  using Words = engine::Words<Machine>;
  const Workbench bench{solver.context()};
  const auto left = Machine::template any<2>("left");
  const auto right = Machine::template any<2>("right");
  const z3::expr left_value = signed_in(4 * Width, Machine::joined(left));
  const z3::expr right_value = signed_in(4 * Width, Machine::joined(right));
  const z3::expr exact = left_value * right_value;
  const z3::expr expected = ite(exact < 0, -Machine::rounded(-exact), Machine::rounded(exact));
  const auto is_right = [&](const typename Words::template Checked<2>& result) {
    return *result.in_range == Machine::is_decimal(expected, 2) &&
           implies(*result.in_range,
                   signed_in(4 * Width, Machine::joined(result.value)) == expected);
  };
  const z3::expr are_short = *(Words::template fits<1>(Words::magnitude(left)) &&
                               Words::template fits<1>(Words::magnitude(right)));
  const z3::expr fast_is_right = is_right(Words::template product<1>(left, right));
  return examine(solver, {Machine::bounds("2"),
                          Machine::is_decimal(left_value, 2) && Machine::is_decimal(right_value, 2),
                          is_right(Words::template product<2>(left, right)) &&
                              implies(are_short, fast_is_right),
                          "the fast path is right for any operands", fast_is_right});
}

}  // namespace

Proofs word_proofs() {
  return {
      {"engine_sum", "The engine's sum of two decimals is the true sum.", engine_sum},
      {"engine_difference",
       "The engine's difference is the true difference, and its sign orders the two decimals.",
       engine_difference},
      {"engine_range_test", "The engine accepts a sum if and only if its size is below 2^256.",
       engine_range_test},
      {"engine_overflow_test",
       "The engine accepts a wide result if and only if its size is below 2^256, and gives it the "
       "right sign.",
       engine_overflow_test},
      {"engine_fast_path_test",
       "The engine's magnitude is the true one, and it fits the fast path if and only if it is "
       "below 2^128 units.",
       engine_fast_path_test},
      {"engine_multiplication_bits", "The engine's long multiplication gives the true product.",
       engine_multiplication_bits<4>},
      {"engine_rounding_bits", "The engine's division by the scale rounds half to even.",
       engine_rounding_bits<14, 1000>},
      {"engine_product_bits",
       "The engine's signed decimal product and its overflow test are the specification's, on the "
       "fast path and the wide one.",
       engine_product_bits<4, 2>},
  };
}

}  // namespace dexspec::proofs
