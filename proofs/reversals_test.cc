// The theorems follow the model's code: compiled against formulas that reversals.sed has changed,
// they fail, each with a counterexample.
#include <gtest/gtest.h>

#include "proofs/theorems/theorems.h"

namespace dexspec::proofs {
namespace {

void expect_verdict(const Proofs& proofs, const std::string& name, Verdict verdict) {
  for (const Proof& proof : proofs) {
    if (proof.name != name) continue;
    EXPECT_EQ(to_string(check(proof).result), to_string(verdict));
    return;
  }
  FAIL() << "no proof is named " << name;
}

TEST(Reversing, TheRoundingOfTheInsuranceShare) {
  expect_verdict(payout_theorems(), "insurance_stays_within_the_surplus", Verdict::refuted);
}

TEST(Reversing, TheRoundingOfTheInsuranceDraw) {
  expect_verdict(payout_theorems(), "insurance_covers_the_deficit", Verdict::refuted);
}

TEST(Reversing, TheRoundingOfAReward) {
  expect_verdict(payout_theorems(), "rewards_stay_within_the_pool", Verdict::refuted);
}

TEST(Reversing, AComparisonOfTheClearingPrice) {
  expect_verdict(spot_theorems(), "clearing_price_is_within_the_limits", Verdict::refuted);
}

TEST(Reversing, TheLiquidationTest) {
  expect_verdict(margin_theorems(), "liquidation_test_follows_the_equity", Verdict::refuted);
}

TEST(Reversing, TheComparisonWithTheFundingCap) {
  expect_verdict(position_theorems(), "funding_is_capped", Verdict::refuted);
}

TEST(Reversing, TheSignTestOfAFee) {
  expect_verdict(fee_theorems(), "fee_shares_add_up", Verdict::refuted);
}

TEST(Reversing, TheSignOfTheMarginThatAClosingKeeps) {
  expect_verdict(position_theorems(), "closing_conserves_margin", Verdict::refuted);
  expect_verdict(position_theorems(), "bankrupt_offset_leaves_no_value", Verdict::refuted);
}

TEST(Reversing, TheSignOfARefundedFee) {
  expect_verdict(margin_theorems(), "refund_in_parts_returns_the_hold", Verdict::refuted);
  expect_verdict(margin_theorems(), "refund_in_parts_is_not_negative", Verdict::refuted);
}

TEST(Reversing, TheMaintenanceTest) {
  expect_verdict(margin_theorems(), "maintenance_test_follows_the_equity", Verdict::refuted);
}

TEST(Reversing, LeavesATheoremAboutOtherFormulasProved) {
  expect_verdict(position_theorems(), "closing_conserves_value", Verdict::proved);
}

}  // namespace
}  // namespace dexspec::proofs
