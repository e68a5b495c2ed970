// Every proof holds, and the prover says so of nothing else.
#include <gtest/gtest.h>

#include "proofs/catalogue.h"
#include "proofs/solver/statement.h"

namespace dexspec::proofs {

// GoogleTest prints a parameter with this.
void PrintTo(const Proof& proof, std::ostream* out) { *out << proof.claim; }

namespace {

Proofs all_proofs() {
  Proofs all;
  for (const Area& area : all_areas()) {
    all.insert(all.end(), area.proofs.begin(), area.proofs.end());
  }
  return all;
}

class EachProof : public testing::TestWithParam<Proof> {};

TEST_P(EachProof, HoldsAndItsControlIsRefuted) {
  const Outcome outcome = check(GetParam());
  EXPECT_EQ(to_string(outcome.result), "proved") << outcome.counterexample;
  EXPECT_EQ(to_string(outcome.control), "refuted") << outcome.control_claim;
}

INSTANTIATE_TEST_SUITE_P(, EachProof, testing::ValuesIn(all_proofs()),
                         [](const auto& instance) { return instance.param.name; });

/// Checks what `state` says of an amount from 0 to 1.
Outcome outcome_of(const std::function<void(Statement&, const Symbol&)>& state,
                   const Settings& settings = {}) {
  return check(theorem("planted", "",
                       [&](Statement& given) { state(given, given.input("amount", fraction)); }),
               settings);
}

TEST(Prover, RefutesWhatHoldsOnlyWithoutRounding) {
  const Outcome outcome = outcome_of([](Statement& given, const Symbol& amount) {
    given.assume("tiny", amount <= units(1));
    given.claim(amount * "0.5"_decimal * 2 == amount);
  });
  EXPECT_EQ(outcome.result, Verdict::refuted);
  EXPECT_EQ(outcome.counterexample, "amount = 0.000000000000000001");
}

TEST(Prover, ProvesNothingFromImpossibleAssumptions) {
  const Outcome outcome = outcome_of([](Statement& given, const Symbol& amount) {
    given.assume("between two decimals", amount > 0 && amount < units(1));
    given.claim(false);
  });
  EXPECT_EQ(outcome.result, Verdict::vacuous);
}

TEST(Prover, TakesNoLemmaOnTrust) {
  const Outcome outcome = outcome_of([](Statement& given, const Symbol& amount) {
    given.general_lemma({amount}, amount >= 0, {{amount > 0}});
    given.claim(amount > 0);
  });
  EXPECT_EQ(outcome.result, Verdict::refuted);
}

TEST(Prover, FailsAClaimThatMayDivideByZero) {
  const Outcome outcome = outcome_of(
      [](Statement& given, const Symbol& amount) { given.claim(1 / amount == 1 / amount); });
  EXPECT_EQ(outcome.result, Verdict::unknown);
}

TEST(Prover, FailsAProofWhoseControlIsTrueOrMissing) {
  for (const bool has_control : {true, false}) {
    const Outcome outcome = outcome_of([&](Statement& given, const Symbol& amount) {
      given.claim(amount <= 1);
      if (has_control) given.control("true as well", amount <= 2);
    });
    EXPECT_EQ(outcome.result, Verdict::proved);
    EXPECT_FALSE(outcome.holds());
  }
}

TEST(Prover, FailsAProofThatRunsOutOfResources) {
  const Outcome outcome = check(all_areas().back().proofs.back(), {.resource_limit = 20'000});
  EXPECT_EQ(outcome.result, Verdict::unknown);
}

TEST(Prover, DoesTheSameWorkEachTime) {
  const Proof proof = all_areas()[2].proofs.front();
  const std::uint64_t work = check(proof).work;
  EXPECT_GT(work, 0U);
  EXPECT_EQ(check(proof).work, work);
}

}  // namespace
}  // namespace dexspec::proofs
