// Runs the engine's multiplication and rounding at their real size. A word is an integer below
// 2^64, so carries are linear equations, which Z3 solves where it cannot solve the bits.
#include "engine/numbers/words.h"
#include "proofs/solver/exact.h"
#include "proofs/solver/lemmas.h"
#include "proofs/solver/solver.h"
#include "proofs/words/symbolic_word.h"
#include "proofs/words/words.h"

namespace dexspec::proofs {
namespace {

/// What the machine has defined so far.
struct Worksheet : Workbench {
  explicit Worksheet(z3::context& context)
      : Workbench{context}, ranges{context}, equations{context} {}

  /// A carry that no later sum takes in, and the number of equations up to its own.
  struct LooseCarry {
    z3::expr carry;
    unsigned equations;
  };

  z3::expr_vector ranges;
  z3::expr_vector equations;
  std::vector<LooseCarry> loose_carries;
};

Worksheet& sheet() { return static_cast<Worksheet&>(Workbench::current()); }
z3::context& context() { return sheet().context; }
void define(const z3::expr& equation) { sheet().equations.push_back(equation); }
z3::expr base() { return context().int_val("18446744073709551616"); }

z3::expr any_below(const z3::expr& limit) {
  const std::string name = "word" + std::to_string(sheet().ranges.size());
  const z3::expr value = context().int_const(name.c_str());
  sheet().ranges.push_back(0 <= value && value <= limit - 1);
  return value;
}

/// Stands for the product of two words. The proof needs to know only how large it can be.
z3::expr word_product(const z3::expr& left, const z3::expr& right) {
  return context().int_const((left.to_string() + '*' + right.to_string()).c_str());
}

z3::expr zero_or_one(const z3::expr& truth) {
  return ite(truth, context().int_val(1), context().int_val(0));
}

struct IntegerMachine {
  using Word = HeldTerm;
  using Flag = HeldTerm;  ///< 0 or 1.

  static Word zero() { return context().int_val(0); }
  static Word scale() { return raw_one(context()); }
  static Flag flag(bool value) { return context().int_val(value ? 1 : 0); }
  static Flag below(const Word& left, const Word& right) { return zero_or_one(*left < *right); }
  static Flag low_bit(const Word& word) { return mod(*word, 2); }

  static std::pair<Word, Flag> add(const Word& left, const Word& right, const Flag& carry) {
    const z3::expr carry_out = any_below(context().int_val(2));
    const z3::expr sum = any_below(base());
    define(sum + carry_out * base() == *left + *right + *carry);
    std::erase_if(sheet().loose_carries,
                  [&](const auto& loose) { return z3::eq(loose.carry, *carry); });
    sheet().loose_carries.push_back({carry_out, sheet().equations.size()});
    return {sum, carry_out};
  }
  static std::pair<Word, Word> multiply(const Word& left, const Word& right) {
    const z3::expr low = any_below(base());
    const z3::expr high = any_below(base());
    const z3::expr product = word_product(*left, *right);
    define(product == high * base() + low && product <= (base() - 1) * (base() - 1));
    return {low, high};
  }
  /// Outside its contract it may return any words.
  static std::pair<Word, Word> divide(const Word& high, const Word& low, const Word& divisor) {
    const z3::expr quotient = any_below(base());
    const z3::expr remainder = any_below(*divisor);
    define(implies(*high < *divisor, quotient * *divisor + remainder == *high * base() + *low));
    return {quotient, remainder};
  }
};

using Words = engine::Words<IntegerMachine>;

template <std::size_t Size>
Words::Number<Size> any_words() {
  Words::Number<Size> number;
  for (HeldTerm& word : number) word = any_below(base());
  return number;
}

z3::expr weight(std::size_t position) {
  return position == 0 ? context().int_val(1) : (weight(position - 1) * base()).simplify();
}

template <std::size_t Size>
z3::expr value_of(const Words::Number<Size>& number) {
  z3::expr_vector terms{context()};
  for (std::size_t at = 0; at < Size; ++at) terms.push_back(weight(at) * *number[at]);
  return sum(terms);
}

/// Those loose carries that the solver shows to be zero, each from the few equations before it. It
/// cannot find these lemmas by itself among the hundred sums of the wide path.
z3::expr no_carry_is_lost(Solver& solver) {
  constexpr unsigned nearby = 5;
  z3::expr_vector lemmas{context()};
  for (const auto& [carry, end] : sheet().loose_carries) {
    z3::expr_vector query{context()};
    query.push_back(carry != 0 && mk_and(sheet().ranges));
    for (unsigned at = end - std::min(end, nearby); at < end; ++at) {
      query.push_back(sheet().equations[static_cast<int>(at)]);
    }
    if (solver.ask("lemma", mk_and(query), z3::unsat).result == z3::unsat) {
      lemmas.push_back(carry == 0);
    }
  }
  return mk_and(lemmas);
}

template <std::size_t Size>
Outcome engine_multiplication(Solver& solver) {
  const Worksheet work{solver.context()};
  const auto left = any_words<Size>();
  const auto right = any_words<Size>();
  const auto product = Words::multiply(left, right);
  z3::expr_vector terms{context()};
  for (std::size_t one = 0; one < Size; ++one) {
    for (std::size_t other = 0; other < Size; ++other) {
      terms.push_back(weight(one + other) * word_product(*left[one], *right[other]));
    }
  }
  return solver.examine({std::to_string(Size) + " by " + std::to_string(Size) + " words of 64 bits",
                         mk_and(work.ranges) && mk_and(work.equations) && no_carry_is_lost(solver),
                         value_of(product) == sum(terms), "its top word can be dropped",
                         value_of(Words::resize<2 * Size - 1>(product)) == sum(terms)});
}

template <std::size_t Size>
Outcome engine_rounding(Solver& solver) {
  const Worksheet work{solver.context()};
  const auto number = any_words<Size>();
  const auto result = Words::rescale(number);
  const z3::expr one = raw_one(context());
  const z3::expr twice_the_error = 2 * (value_of(result) * one - value_of(number));
  const z3::expr is_tie = twice_the_error == one || twice_the_error == -one;
  return solver.examine(
      {std::to_string(Size) + " words of 64 bits; scale 10^18",
       mk_and(work.ranges) && mk_and(work.equations),
       is_within(one, twice_the_error) && implies(is_tie, mod(*result[0], 2) == 0),
       "it rounds down", twice_the_error <= 0});
}

}  // namespace

Proofs full_width_proofs() {
  return {
      {"engine_fast_multiplication",
       "On the fast path, long multiplication adds up every product of two words and loses no "
       "carry.",
       engine_multiplication<2>},
      {"engine_wide_multiplication",
       "On the wide path, long multiplication adds up every product of two words and loses no "
       "carry.",
       engine_multiplication<5>},
      {"engine_fast_rounding",
       "On the fast path, the engine rounds to the nearest, and a tie to even.",
       engine_rounding<4>},
      {"engine_wide_rounding",
       "On the wide path, the engine rounds to the nearest, and a tie to even.",
       engine_rounding<10>},
  };
}

}  // namespace dexspec::proofs
