// Each invariant catches what it should, and the checker tells known faults from findings.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <boost/describe/enumerators.hpp>
#include <boost/mp11/algorithm.hpp>

#include "invariants/audit.h"
#include "invariants/tests/corruptions.h"
#include "spec/catalogue.h"
#include "spec/mended_faults.h"
#include "spec/rule_sets.h"
#include "trace/export.h"

namespace dexspec::invariants {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

const std::vector<Corruption>& corruptions() {
  static const std::vector<Corruption> all = [] {
    std::vector<Corruption> list;
    for (const auto family :
         {sums_corruptions, flows_corruptions, effects_corruptions, refusals_corruptions,
          prices_corruptions, figures_corruptions, authz_corruptions}) {
      std::ranges::copy(family(), std::back_inserter(list));
    }
    return list;
  }();
  return all;
}

bool is_about_sums(std::string_view invariant) {
  static const std::vector<Corruption> sums = sums_corruptions();
  return std::ranges::count(sums, invariant, &Corruption::invariant) > 0;
}

Violations of_sums(Violations violations) {
  std::erase_if(violations, [](const Violation& each) { return !is_about_sums(each.invariant); });
  return violations;
}

void leave_alone(Scene& /*scene*/) {}

std::set<std::string> names_in(const Violations& violations) {
  std::set<std::string> names;
  for (const Violation& violation : violations) names.insert(violation.invariant);
  return names;
}

std::string lines_of(const Violations& violations) {
  std::string text;
  for (const Violation& violation : violations) text += to_string(violation) + '\n';
  return text;
}

const Corruption& corruption_for(std::string_view invariant) {
  return *std::ranges::find(corruptions(), invariant, &Corruption::invariant);
}

class Planted : public testing::TestWithParam<std::size_t> {};

TEST_P(Planted, IsCaughtByItsInvariantAndByNoOtherSum) {
  const Corruption& corruption = corruptions()[GetParam()];
  const trace::Trace trace = recording(corruption.recording);
  // A recording may start from a genesis that is wrong in another respect.
  for (const std::string& awaited : {std::string{}, corruption.invariant}) {
    const Violations honest = first_violations(trace, leave_alone, {}, awaited);
    ASSERT_FALSE(has_finding(honest)) << lines_of(honest);
  }
  const Violations violations =
      first_violations(trace, corruption.tamper, {}, corruption.invariant);
  EXPECT_THAT(names_in(violations), Contains(corruption.invariant)) << lines_of(violations);
  EXPECT_THAT(names_in(of_sums(violations)), testing::Each(corruption.invariant))
      << lines_of(violations);
  EXPECT_TRUE(has_finding(violations));
}

INSTANTIATE_TEST_SUITE_P(Corruption, Planted, testing::Range(std::size_t{0}, corruptions().size()),
                         [](const auto& test) {
                           return corruptions()[test.param].invariant + '_' +
                                  std::to_string(test.param);
                         });

TEST(Catalogue, EachInvariantHasACorruptionAndAStatement) {
  for (const auto& [name, claim] : catalogue()) {
    EXPECT_THAT(corruptions(), Contains(Field(&Corruption::invariant, name)));
    const dexspec::catalogue::Entry* section = dexspec::catalogue::find(name);
    ASSERT_NE(section, nullptr) << name;
    EXPECT_EQ(section->chapter, "invariants.md");
  }
}

std::vector<std::string_view> invariants_in(std::string_view text) {
  std::vector<std::string_view> listed;
  for (const auto& [name, claim] : catalogue()) {
    if (text.find('`' + std::string{name} + '`') != std::string_view::npos) listed.push_back(name);
  }
  return listed;
}

TEST(Catalogue, TheSpecificationListsWhatEachFaultBreaksAndWhatItBreaksLater) {
  boost::mp11::mp_for_each<boost::describe::describe_enumerators<Fault>>([](auto fault) {
    const dexspec::catalogue::Entry* section = dexspec::catalogue::find(fault.name);
    ASSERT_NE(section, nullptr) << fault.name;
    const std::string_view text = section->text;
    const std::string_view later = text.substr(std::min(text.find("**Later**"), text.size()));
    EXPECT_THAT(invariants_in(text), Not(IsEmpty())) << fault.name;
    EXPECT_EQ(broken_by(fault.value), invariants_in(text)) << fault.name;
    EXPECT_EQ(broken_later_by(fault.value), invariants_in(later)) << fault.name;
  });
}

std::string name_of_switch(const Mending& mending) {
  std::string name;
  boost::mp11::mp_for_each<SwitchesOf<ChangesOf118, ChangesOf120>>([&](auto each) {
    if (each.pointer == mending.by) name = each.name;
  });
  return name;
}

TEST(Catalogue, TheSpecificationNamesTheSwitchThatMendsEachFault) {
  boost::mp11::mp_for_each<boost::describe::describe_enumerators<Fault>>([](auto fault) {
    std::string_view text = dexspec::catalogue::find(fault.name)->text;
    text = text.substr(0, text.find_last_not_of('\n') + 1);
    const auto* mending = std::ranges::find(mendings, fault.value, &Mending::fault);
    EXPECT_EQ(text.substr(std::min(text.find("**Mended**"), text.size())),
              mending == mendings.end() ? "" : "**Mended** by `" + name_of_switch(*mending) + "`.")
        << fault.name;
  });
}

/// What explains the first violation of this invariant, in a recording that is judged by `rules`.
std::optional<Fault> explanation_under(const std::string& rules, const Corruption& corruption,
                                       const std::vector<FaultMark>& marks) {
  trace::Trace trace = recording(corruption.recording);
  trace.header.rules = rules;
  Violations violations = first_violations(trace, corruption.tamper, marks, corruption.invariant);
  std::erase_if(violations,
                [&](const Violation& each) { return each.invariant != corruption.invariant; });
  EXPECT_THAT(violations, Not(IsEmpty())) << corruption.invariant << " under " << rules;
  return violations.empty() ? std::nullopt : violations.front().known_as;
}

TEST(KnownFaults, AMarkExplainsNothingOnceItsFaultIsMended) {
  for (const Mending& mending : mendings) {
    // Its switch changes the records that its claim reads, so it has the next test.
    if (mending.fault == Fault::premium_ignores_later_trades) continue;
    const std::string name = name_of_switch(mending);
    const Corruption& corruption = corruption_for(broken_by(mending.fault).front());
    const std::vector<FaultMark> marks{{mending.fault}};
    EXPECT_EQ(explanation_under("injective-1.17", corruption, marks), mending.fault) << name;
    for (const std::string& rules : {"injective-1.17,+" + name, std::string{"injective-1.20"}}) {
      EXPECT_EQ(explanation_under(rules, corruption, marks), std::nullopt) << name << ' ' << rules;
    }
  }
}

TEST(KnownFaults, AWrongPremiumIsAFindingFrom118OnWithOrWithoutAMark) {
  const std::string invariant = "premium_counts_every_trade";
  const Fault fault = Fault::premium_ignores_later_trades;
  EXPECT_EQ(explanation_under("injective-1.17", corruption_for(invariant), {}), fault);
  Corruption corruption = *std::ranges::find(corruptions().rbegin(), corruptions().rend(),
                                             invariant, &Corruption::invariant);
  for (const std::string rules : {"injective-1.18", "injective-1.20"}) {
    corruption.recording = rules + "/a01-immediate-trades-fund-at-the-end";
    EXPECT_EQ(explanation_under(rules, corruption, {}), std::nullopt);
    EXPECT_EQ(explanation_under(rules, corruption, {{fault}}), std::nullopt);
  }
}

std::optional<Fault> explanation(std::string_view invariant, const FaultMark& mark) {
  const Corruption& corruption = corruption_for(invariant);
  return of_sums(first_violations(recording(corruption.recording), corruption.tamper, {mark}))
      .at(0)
      .known_as;
}

MarketId market_of(std::string_view invariant) {
  const Corruption& corruption = corruption_for(invariant);
  return of_sums(first_violations(recording(corruption.recording), corruption.tamper))
      .at(0)
      .market.value();
}

TEST(KnownFaults, ExplainOnlyTheirOwnInvariantsInTheirOwnDenom) {
  const Fault fault = Fault::refused_payout;
  EXPECT_EQ(explanation("coins_back_deposits", {fault, std::nullopt, "usdt"}), fault);
  EXPECT_EQ(explanation("coins_back_deposits", {fault, std::nullopt, "atom"}), std::nullopt);
  EXPECT_EQ(explanation("holds_match_orders", {fault, std::nullopt, "usdt"}), std::nullopt);
}

TEST(KnownFaults, ExplainOnlyTheirOwnMarket) {
  const Fault fault = Fault::offset_keeps_open_interest;
  const std::string_view invariant = "open_interest_counts_positions";
  EXPECT_EQ(explanation(invariant, {fault, market_of(invariant), "usdt"}), fault);
  EXPECT_EQ(explanation(invariant, {fault, MarketId{}, "usdt"}), std::nullopt);
}

TEST(KnownFaults, AMarkWithoutADenomReachesThoseOfItsMarket) {
  const Fault fault = Fault::full_discount_locks_fee;
  EXPECT_EQ(explanation("holds_match_orders", {fault, market_of("volumes_add_up")}), fault);
  EXPECT_EQ(explanation("holds_match_orders", {fault, MarketId{}}), std::nullopt);
}

TEST(KnownFaults, OnlyAMarkOfTheSameBlockExplainsAHalt) {
  const trace::Trace trace = recording("spot/auction-worked-example");
  const std::vector<FaultMark> marks{{Fault::missing_fee_tier}};
  Checker checker;
  checker.start(trace.header.genesis, {}, *trace.expect, marks);
  const Block& block = trace.steps.front().block;
  EXPECT_TRUE(has_finding(checker.step(block, {.halt = true})));
  EXPECT_THAT(lines_of(checker.step(block, {.halt = true}, marks)),
              HasSubstr("stopped in block 2 [known fault missing_fee_tier]"));
}

TEST(KnownFaults, WhatTheGenesisGetsWrongIsNotTheImplementations) {
  trace::Trace trace = recording("genesis/positions");
  for (DerivativePosition& entry : trace.header.genesis.exchange.positions) {
    if (!entry.position.isLong) entry.position.quantity = 2;
  }
  const Violations violations =
      first_violations(trace, corruption_for("longs_equal_shorts").tamper);
  EXPECT_THAT(violations, ElementsAre(Field(&Violation::known_as, Fault::unbacked_genesis)));
}

TEST(Checker, NamesTheKeyAndTheAmounts) {
  const Corruption& corruption = corruption_for("supply_is_conserved");
  EXPECT_EQ(lines_of(of_sums(first_violations(recording(corruption.recording), corruption.tamper))),
            "supply_is_conserved: bank/*/usdt: the supply changed by 1\n");
}

TEST(Checker, ListsWhatATraceHasNoDataFor) {
  const trace::Trace trace = recording("spot/auction-worked-example");
  Checker checker;
  checker.start(trace.header.genesis, {}, *trace.expect);
  const auto auction = Field(&NotChecked::invariant, "one_price_per_auction");
  EXPECT_THAT(checker.not_checked(), Contains(auction));
  for (const trace::Step& step : trace.steps) checker.step(step.block, *step.expect);
  EXPECT_THAT(checker.not_checked(), Not(Contains(auction)));
  EXPECT_THAT(checker.not_checked(), Contains(Field(&NotChecked::invariant, "longs_equal_shorts")));
}

TEST(Checker, FollowsTheStatusGraphOfItsRuleSet) {
  trace::Trace trace = recording("governance/spot-status");
  trace.header.rules = "injective-1.17,+status_graph";
  EXPECT_THAT(names_in(of_sums(first_violations(trace, leave_alone))),
              ElementsAre("status_changes_are_allowed"));
}

TEST(Checker, SurvivesResultsThatBelongToAnotherChain) {
  const trace::Trace chain = recording("spot/auction-worked-example");
  for (const char* name : {"random/mixed-1", "settlement/beyond-bankruptcy"}) {
    const trace::Trace other = recording(name);
    Checker checker;
    checker.start(chain.header.genesis, {}, *chain.expect);
    std::size_t violations = 0;
    for (auto step = other.steps.rbegin(); step != other.steps.rend(); ++step) {
      violations += checker.step(step->block, *step->expect).size();
    }
    EXPECT_GT(violations, 0U) << name;
  }
}

const RuleSet rules_of_1_20 = rule_set_of(Release::v1_20).switches;

Export small_chain(const std::string& suffix = "") {
  trace::ChainExport chain = trace::read_export("examples/small-chain" + suffix + ".export.gz");
  return {chain.exchange,
          chain.insurance.insurance_funds,
          chain.bank,
          chain.supply,
          chain.community_pool,
          chain.insurance.vouchers,
          chain.insurance.failed_redemption_schedules};
}

auto leaves_unchecked(const std::string& invariant) {
  return Field(&Audit::not_checked, Contains(Field(&NotChecked::invariant, invariant)));
}

TEST(Audit, PassesARealExportAndShowsItsBooks) {
  const Audit result = audit(small_chain());
  EXPECT_EQ(lines_of(result.violations), "");
  ASSERT_EQ(result.books.size(), 2U);
  EXPECT_EQ(result.books[1].denom, "usdt");
  EXPECT_EQ(result.books[1].positions, "332332200");
  EXPECT_EQ(result.books[1].surplus, "0");
  EXPECT_THAT(result.not_checked,
              Contains(Field(&NotChecked::invariant, "market_balance_backs_positions")));
}

TEST(Audit, CatchesAWrongSupplyAndAnUnbackedMargin) {
  Export state = small_chain();
  state.supply["usdt"] = 1;
  state.exchange.positions.front().position.margin = "4.000001"_decimal;
  EXPECT_THAT(names_in(audit(state).violations),
              ElementsAre("coins_back_deposits", "supply_is_conserved"));
}

TEST(Audit, CountsVouchersAsOwed) {
  Export state = small_chain("-1.20");
  EXPECT_EQ(lines_of(audit(state, rules_of_1_20).violations), "");
  for (const int amount : {50'000'001, -1}) {
    state.vouchers.at(0).voucher.amount = amount;
    EXPECT_THAT(names_in(audit(state, rules_of_1_20).violations),
                ElementsAre("insurance_funds_are_backed"));
  }
}

TEST(Audit, JudgesOnlyTheDepositsOutsideCrossMargin) {
  Export state = small_chain("-1.20");
  Balance& first = state.exchange.balances.front();
  first.deposits.available_balance = -1;
  state.exchange.subaccount_risk_profiles = {{first.subaccount_id, {RiskMode::RISK_MODE_CROSS}}};
  Audit result = audit(state, rules_of_1_20);
  EXPECT_EQ(lines_of(result.violations), "");
  EXPECT_THAT(result, leaves_unchecked("available_within_total"));
  EXPECT_THAT(result, leaves_unchecked("holds_match_orders"));

  state.exchange.balances.back().deposits.available_balance = 0;
  result = audit(state, rules_of_1_20);
  EXPECT_THAT(names_in(result.violations), ElementsAre("holds_match_orders"));
  EXPECT_THAT(result, Not(leaves_unchecked("holds_match_orders")));
}

}  // namespace
}  // namespace dexspec::invariants
