// A node that lacks a change, or has one too many, is a corruption that a real recording shows.
#include <gtest/gtest.h>

#include "invariants/tests/scene.h"

namespace dexspec::invariants {
namespace {

struct Mismatch {
  std::string invariant;
  std::string recording;
  std::string change;  ///< `+switch` or `-switch`, which the recording's node disagrees with.
};

const std::vector<Mismatch>& mismatches() {
  const std::string entitled = "senders_are_entitled";
  const std::string grounded = "refusals_have_grounds";
  const std::string caused = "cancellations_have_a_cause";
  const std::string nonces = "orders_use_nonces";
  const std::string markets = "markets_follow_messages";
  const std::string on_time = "markets_close_on_time";
  const std::string taken = "market_orders_take_what_they_can";
  const std::string relayed = "prices_follow_relays";
  const std::string later = "injective-1.20/";
  static const std::vector<Mismatch> all{
      {on_time, "liquidation/emergency-settle", "+status_change_announced"},
      {on_time, later + "a02-pause-is-announced", "-status_change_announced"},
      {entitled, "accounts/params-authority", "+only_governance_sets_params"},
      {grounded, later + "a03-only-governance-updates-parameters", "-only_governance_sets_params"},
      {entitled, later + "a04-admin-forces-settlement", "-admins_force_settlement"},
      {caused, later + "a05-reduce-only-needs-its-position", "-screening_follows_walk"},
      {caused, later + "a05-reduce-only-binary-option", "-screening_follows_walk"},
      {on_time, "settlement/expiry-interrupted", "+inactive_future_expires"},
      {markets, later + "a08-inactive-future-expires", "-inactive_future_expires"},
      {grounded, "binary-options/order-refusals", "+atomic_option_panics"},
      {"liquidations_follow_the_mark", "liquidation/open-notional-cap", "+liquidation_ignores_cap"},
      {markets, "settlement/forced-at-mark", "+forced_settlement_demolishes"},
      {markets, later + "b04-forced-settlement-demolishes", "-forced_settlement_demolishes"},
      {entitled, "liquidation/emergency-settle", "+emergency_needs_admin"},
      {nonces, "liquidation/insolvent-match", "+insolvent_liquidation_discarded"},
      {caused, later + "b07-orders-in-a-market-without-a-mark", "-unmatched_orders_cancelled"},
      {taken, later + "b07-orders-in-a-market-without-a-mark", "-provider_zero_is_no_mark"},
      {"liquidations_take_effect", "liquidation/offset-insolvent-match", "+offset_without_book"},
      {"liquidations_follow_the_mark", later + "b08-offset-at-the-bankruptcy-price",
       "-offset_without_book"},
      {nonces, "injective-1.18/a07-offset-pays-funding", "+offset_without_book"},
      {nonces, "conditional-orders/limit-trigger-failures", "+trigger_panic_undoes_failures"},
      {nonces, later + "b10-failed-triggers-beside-a-panic", "-trigger_panic_undoes_failures"},
      {entitled, "derivative-orders/increase-margin", "+margin_to_own_position"},
      {relayed, "environment/provider-prices", "+zero_price_replaceable"},
      {relayed, "derivative-orders/pyth-relay", "+pyth_positive_exponent"},
      {relayed, "environment/relayer-grants", "+relay_keeps_feed_name"},
      {caused, later + "b16-panic-in-matching-cancels-the-orders", "-panic_drops_batch"},
      {"redemptions_are_paid_on_time", later + "b19-redemptions-merge", "-redemptions_merge"},
  };
  return all;
}

class OtherRules : public testing::TestWithParam<std::size_t> {};

TEST_P(OtherRules, AreToldFromTheNodesOwn) {
  const Mismatch& mismatch = mismatches()[GetParam()];
  trace::Trace trace = recording(mismatch.recording);
  const auto objects = [&] {
    return !first_violations(
                trace, [](Scene& /*scene*/) {}, {}, mismatch.invariant)
                .empty();
  };
  EXPECT_FALSE(objects());
  if (trace.header.rules.empty()) trace.header.rules = "injective-1.17";
  trace.header.rules += ',' + mismatch.change;
  EXPECT_TRUE(objects());
}

INSTANTIATE_TEST_SUITE_P(Switch, OtherRules, testing::Range(std::size_t{0}, mismatches().size()),
                         [](const auto& test) {
                           return mismatches()[test.param].change.substr(1) + '_' +
                                  std::to_string(test.param);
                         });

}  // namespace
}  // namespace dexspec::invariants
