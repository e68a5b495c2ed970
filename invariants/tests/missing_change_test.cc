// An implementation that lacks one change of a release is found out by the claim about it.
#include <gtest/gtest.h>

#include "invariants/tests/scene.h"
#include "ref/model.h"
#include "trace/rule_sets.h"

namespace dexspec::invariants {
namespace {

struct Omission {
  std::string change;
  std::string invariant;
  std::string recording;
};

const std::vector<Omission>& omissions() {
  const std::string immediate = "a01-immediate-trades-fund-at-the-end";
  static const std::vector<Omission> all{
      {"immediate_trades_fund_at_end", "trade_records_follow_fills", immediate},
      {"premium_at_closing_mark", "premium_follows_trades", immediate},
      {"unmarked_market_skips_premium", "premium_follows_trades", "a02-pause-is-announced"},
      {"inactive_future_expires", "markets_close_on_time", "a08-inactive-future-expires"},
      {"refused_sweep_stays", "balances_follow_flows", "a09-refused-sweep-stays-in-the-deposit"},
      {"shortfall_from_position", "positions_follow_flows", "b01-extra-fee-from-the-position"},
      {"closing_conserves_margin", "payouts_follow_positions", "b02-closing-conserves-margin"},
      {"insolvent_liquidation_discarded", "volumes_follow_fills",
       "b06-insolvent-liquidation-is-discarded"},
      {"offset_without_book", "liquidations_settle_with_the_fund", "b08-offset-at-the-mark"},
      {"new_schedule_forgets_tiers", "tiers_are_earned", "b09-new-schedule-forgets-tiers"},
      {"fund_restarts_when_empty", "shares_follow_the_fund", "b14-fund-restarts-only-when-empty"},
  };
  return all;
}

/// The recording's input, with the results of the model under `rules`.
trace::Trace played_by(const std::string& rules, trace::Trace trace) {
  ref::Model model;
  trace.expect = model.start(trace.header.genesis, trace::parse_rules(rules));
  for (trace::Step& step : trace.steps) step.expect = model.apply(step.block);
  return trace;
}

class MissingChange : public testing::TestWithParam<std::size_t> {};

TEST_P(MissingChange, IsAFinding) {
  const Omission& omission = omissions()[GetParam()];
  const auto is_found_out = [&](const trace::Trace& trace) {
    return has_finding(first_violations(
        trace, [](Scene& /*scene*/) {}, {}, omission.invariant));
  };
  const trace::Trace trace = recording("injective-1.20/" + omission.recording);
  EXPECT_FALSE(is_found_out(trace));
  EXPECT_TRUE(is_found_out(played_by("injective-1.20,-" + omission.change, trace)));
}

INSTANTIATE_TEST_SUITE_P(Switch, MissingChange, testing::Range(std::size_t{0}, omissions().size()),
                         [](const auto& test) { return omissions()[test.param].change; });

}  // namespace
}  // namespace dexspec::invariants
