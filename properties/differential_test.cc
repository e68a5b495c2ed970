// The engine against the model: on whole chains, and on the arithmetic of their two decimals.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "engine/engine.h"
#include "engine/numbers/dec.h"
#include "properties/suite.h"
#include "ref/decimal.h"
#include "ref/model.h"
#include "spec/errors.h"

namespace dexspec::properties {
namespace {

using engine::Dec;

class Agreement : public ::testing::TestWithParam<Variant> {
 protected:
  /// Codes, responses, events, state and fault marks are compared after every block.
  static void check(Style style) {
    ref::Model model;
    engine::Engine rival;
    check_chains({.model = &model, .subject = &rival, .invariants = false}, style, GetParam());
  }
};

INSTANTIATE_TEST_SUITE_P(, Agreement, ::testing::ValuesIn(variants()),
                         ::testing::PrintToStringParamName());

TEST_P(Agreement, OnGuidedChains) { check(Style::guided); }
TEST_P(Agreement, OnUnconstrainedChains) { check(Style::unconstrained); }

constexpr std::uint64_t scale = 1'000'000'000'000'000'000;
constexpr std::uint64_t all_ones = ~std::uint64_t{0};

/// Words at which carries, borrows, ties and the estimate of a long division turn.
constexpr std::array<std::uint64_t, 10> edge_words{
    0, 1, 2, scale / 2, scale - 1, scale, all_ones / 2, all_ones / 2 + 1, all_ones - 1, all_ones};

/// Decimals of each length from one word to five, which is where the engine changes its path, up
/// to the very end of the range.
Decimal draw_decimal() {
  const auto word = rc::gen::resize(
      rc::kNominalSize,
      rc::gen::weightedOneOf<std::uint64_t>(
          {{3, rc::gen::elementOf(edge_words)}, {1, rc::gen::arbitrary<std::uint64_t>()}}));
  const auto words = *rc::gen::container<Magnitude>(word);
  Magnitude magnitude{};
  std::copy_n(words.begin(), *rc::gen::element(1, 1, 2, 2, 2, 3, 3, 4, 5), magnitude.begin());
  magnitude.back() = std::min(magnitude.back(), scale - 1);
  return {*rc::gen::element(Sign::plus, Sign::minus), magnitude};
}

std::string text_of(const Decimal& number) { return to_string(number); }

std::string text_of(const Dec& number) {
  std::array<char, Dec::longest_text> text{};
  char* const end = text.data() + text.size();
  return {number.print_before(end), end};
}

template <class Operation>
std::string outcome_of(Operation operation) {
  try {
    return text_of(operation());
  } catch (const Panic&) {
    return "panic";
  }
}

#define ASSERT_SAME(by_model, by_engine) \
  RC_ASSERT(outcome_of([&] { return by_model; }) == outcome_of([&] { return by_engine; }))

/// A case is cheap, so each one draws several.
constexpr int draws_per_case = 25;

RC_GTEST_PROP(Decimals, AgreeOnOperationsOfTwo, ()) {
  for (int draw = 0; draw < draws_per_case; ++draw) {
    const Decimal left = draw_decimal();
    const Decimal right = draw_decimal();
    RC_LOG() << to_string(left) << " and " << to_string(right) << '\n';
    const Dec one{left};
    const Dec two{right};
    ASSERT_SAME(ref::operator+(left, right), one + two);
    ASSERT_SAME(ref::operator-(left, right), one - two);
    ASSERT_SAME(ref::operator*(left, right), one * two);
    ASSERT_SAME(ref::operator/(left, right), one / two);
    ASSERT_SAME(ref::to_decimal(ref::operator/(ref::to_integer(left), ref::to_integer(right))),
                one.trunc().whole_quotient(two.trunc()));
    RC_ASSERT((left < right) == (one < two));
    RC_ASSERT((left == right) == (one == two));
    RC_ASSERT(ref::is_multiple_of(left, right) == one.is_multiple_of(two));
  }
}

RC_GTEST_PROP(Decimals, AgreeOnOperationsOfOne, ()) {
  for (int draw = 0; draw < draws_per_case; ++draw) {
    const Decimal value = draw_decimal();
    const std::uint32_t places = *rc::gen::element(0, 1, 6, 17, 18, 19, 24, 77, 78);
    RC_LOG() << to_string(value) << " and " << places << " places\n";
    const Dec number{value};
    RC_ASSERT(number.decimal() == value);
    RC_ASSERT(number.integer() == ref::to_integer(value));
    ASSERT_SAME(ref::truncated(value), number.trunc());
    ASSERT_SAME(ref::truncated(value), Dec{number.integer()});
    ASSERT_SAME(ref::ceiling(value), number.ceil());
    ASSERT_SAME(ref::to_chain(value, places), number.shifted(places));
  }
}

}  // namespace
}  // namespace dexspec::properties
