// The lemmas of `solver/lemmas.h`, proved from the exact roundings. Every other theorem about
// decimals rests on these.
#include "proofs/solver/exact.h"
#include "proofs/solver/lemmas.h"
#include "proofs/solver/solver.h"
#include "proofs/theorems/theorems.h"

namespace dexspec::proofs {
namespace {

/// Two decimals, as whole numbers of their last place.
struct Operands {
  explicit Operands(Solver& solver)
      : scale{raw_one(solver.context()), solver.context().int_val(1)},
        left{solver.context().int_const("left")},
        right{solver.context().int_const("right")},
        anything{solver.context().bool_val(true)} {}

  Scale scale;
  z3::expr left;
  z3::expr right;
  z3::expr anything;
};

// A product is the rounding of some whole number, so what holds for all of those holds for it.

Outcome product_error(Solver& solver) {
  const auto [scale, exact, unused, anything] = Operands{solver};
  return solver.examine(
      {"any decimals", anything, product_lemma(scale, round_half_even(exact, scale.one), exact),
       "so is a product that is rounded down", product_lemma(scale, exact / scale.one, exact)});
}

Outcome ties_go_to_even(Solver& solver) {
  const auto [scale, exact, below, anything] = Operands{solver};
  const z3::expr result = round_half_even(exact, scale.one);
  return solver.examine({"any decimals", 2 * exact == (2 * below + 1) * scale.one,
                         mod(result, 2) == 0, "a tie goes up", result == below + 1});
}

Outcome rounding_is_monotone(Solver& solver) {
  const auto [scale, exact, other, anything] = Operands{solver};
  const z3::expr result = round_half_even(exact, scale.one);
  const z3::expr other_result = round_half_even(other, scale.one);
  return solver.examine(
      {"any decimals", anything, monotone_lemma(result, exact, other_result, other),
       "it always rounds to more", implies(exact < other, result < other_result)});
}

Outcome whole_factor_is_exact(Solver& solver) {
  const auto [scale, exact, multiple, anything] = Operands{solver};
  const auto is_exact = [scale = scale](const z3::expr& product) {
    return whole_factor_lemma(scale, round_half_even(product, scale.one), product);
  };
  return solver.examine({"any decimal; any whole number", anything, is_exact(multiple * scale.one),
                         "nor is any other product", is_exact(exact)});
}

/// Whether `cut` is less than 10^-36 from the true quotient.
z3::expr is_cut_quotient(const Scale& scale, const z3::expr& cut, const z3::expr& dividend,
                         const z3::expr& divisor) {
  const z3::expr error = cut * divisor - dividend * scale.one * scale.one;
  return (-divisor < error && error < divisor) || (divisor < error && error < -divisor);
}

Outcome quotient_is_cut_at_36_places(Solver& solver) {
  const auto [scale, dividend, divisor, anything] = Operands{solver};
  const z3::expr three = solver.context().int_val(3);
  return solver.examine(
      {"any dividend; divisor ≠ 0", divisor != 0,
       is_cut_quotient(scale, raw_cut_quotient(dividend, divisor), dividend, divisor),
       "a third loses nothing",
       raw_cut_quotient(dividend, three) * three == dividend * scale.one * scale.one,
       Theory::nonlinear_integers});
}

/// From the two roundings' own theorems, over the reals, where Z3 can decide it.
Outcome quotient_error(Solver& solver) {
  z3::context& context = solver.context();
  const Scale scale{z3::to_real(raw_one(context)).simplify(), context.real_val(1)};
  const z3::expr dividend = context.real_const("dividend");
  const z3::expr divisor = context.real_const("divisor");
  const z3::expr cut = context.real_const("cut");
  const z3::expr result = context.real_const("result");
  return solver.examine(
      {"any dividend; divisor ≠ 0",
       is_cut_quotient(scale, cut, dividend, divisor) && product_lemma(scale, result, cut),
       quotient_lemma(scale, result, dividend, divisor), "half a unit is enough",
       implies(divisor > 0, is_within(divisor, 2 * (result * divisor - dividend * scale.one))),
       Theory::nonlinear_reals});
}

Outcome whole_part_error(Solver& solver) {
  const auto [scale, value, unused, anything] = Operands{solver};
  return solver.examine({"any decimal", anything,
                         truncation_lemma(scale, raw_truncated(value), value) &&
                             ceiling_lemma(scale, raw_ceiling(value), value) &&
                             mod(raw_truncated(value), scale.one) == 0 &&
                             mod(raw_ceiling(value), scale.one) == 0,
                         "truncation never raises a number", raw_truncated(value) <= value});
}

Outcome numbers_are_a_step_apart(Solver& solver) {
  const auto [scale, left, right, anything] = Operands{solver};
  return solver.examine(
      {"any decimals", anything,
       step_lemma(scale.unit, left - right) && step_lemma(scale.one, (left - right) * scale.one),
       "decimals differ by two units", step_lemma(2 * scale.unit, left - right)});
}

Outcome signs_multiply(Solver& solver) {
  const z3::expr left = solver.context().real_const("left");
  const z3::expr right = solver.context().real_const("right");
  return solver.examine({"any real numbers", solver.context().bool_val(true),
                         sign_lemma(left, right), "a positive product has positive factors",
                         implies(left * right > 0, left > 0), Theory::nonlinear_reals});
}

}  // namespace

Proofs rounding_theorems() {
  return {
      {"product_error", "A product is within half a unit of the true value.", product_error},
      {"ties_go_to_even", "A product halfway between two decimals goes to the even one.",
       ties_go_to_even},
      {"rounding_is_monotone", "The larger of two products never rounds to less.",
       rounding_is_monotone},
      {"whole_factor_is_exact",
       "A product with a whole number, such as a change to chain units, is not rounded.",
       whole_factor_is_exact},
      {"quotient_is_cut_at_36_places",
       "Before it is rounded, a quotient is off by less than 10^-36.",
       quotient_is_cut_at_36_places},
      {"quotient_error", "A quotient is within half a unit plus 10^-36 of the true value.",
       quotient_error},
      {"whole_part_error",
       "Truncation moves toward zero and the ceiling moves up, to a whole number less than 1 away.",
       whole_part_error},
      {"numbers_are_a_step_apart",
       "Different decimals differ by at least a unit, and different whole numbers by at least 1.",
       numbers_are_a_step_apart},
      {"signs_multiply", "The sign of a true product follows from the signs of its factors.",
       signs_multiply},
  };
}

}  // namespace dexspec::proofs
