// Ties the proofs to the running code. Inputs that the solver chose go through the model and the
// engine, which must end in the state that the solver predicts.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/engine.h"
#include "engine/numbers/dec.h"
#include "proofs/refutations.h"
#include "proofs/runs/scripts.h"
#include "ref/model.h"
#include "spec/errors.h"
#include "trace/rule_sets.h"

namespace dexspec::proofs {
namespace {

using testing::IsEmpty;

const Decimal unit = ref::power_of_ten(-18);

void expect_as_predicted(const Script& script) {
  ref::Model model;
  engine::Engine engine;
  EXPECT_THAT(script.replay(model).misses, IsEmpty());
  EXPECT_THAT(script.replay(engine).misses, IsEmpty());
}

/// The solver chooses all that the pins leave open.
template <class Run>
void replay_one(const Statement& given, const Run& run, const Truth& goal, const Pins& pins) {
  const auto values = Witness::find("run", given, goal, pins);
  ASSERT_TRUE(values) << "the solver found no such run";
  SCOPED_TRACE(values->inputs());
  expect_as_predicted(script_of(run, *values));
}

/// Every step is accepted but perhaps the last, which is at least tried.
template <class Stages>
Truth follows(const Stages& stages, const std::vector<int>& actions, bool is_last_accepted) {
  Truth goal;
  for (std::size_t at = 0; at < actions.size(); ++at) {
    const auto action = static_cast<std::size_t>(actions[at]);
    const bool is_accepted = is_last_accepted || at + 1 < actions.size();
    goal = goal && stages[at].tries(action) && equivalent(stages[at].takes(action), is_accepted);
  }
  return goal;
}

struct SpotPlan {
  std::vector<int> actions;
  std::vector<int> owners;
  bool is_last_accepted = true;
  bool trades = false;
};

TEST(Runs, InASpotMarketEndAsPredicted) {
  using namespace spot;
  const std::vector<SpotPlan> plans{
      {{deposit, transfer, withdraw, transfer}, {0, 0, 1, 1}},
      {{buy, sell, cancel_buy, withdraw}, {0, 1, 0, 1}, true, true},
      {{sell, buy, cancel_sell, deposit}, {0, 1, 0, 1}, true, true},
      {{buy, sell, cancel_buy}, {2, 0, 2}, true, true},
      {{sell, buy, cancel_sell}, {2, 1, 2}, true, true},
      {{deposit, sell, buy, cancel_buy}, {1, 1, 2, 2}, true, true},
      {{deposit, buy, sell, cancel_sell}, {1, 1, 1, 1}, true, true},
      {{buy, sell, cancel_sell, cancel_buy}, {0, 2, 2, 0}},
      {{buy, withdraw}, {0, 0}, false},
      {{sell, transfer}, {1, 1}, false},
      {{deposit}, {0}, false},
      {{deposit}, {2}, false},
      {{withdraw, buy}, {0, 0}, false},
      {{sell}, {2}, false},
      {{buy, cancel_buy}, {0, 1}, false},
  };
  for (const SpotPlan& plan : plans) {
    for (const Decimal& maker_rate : {"-0.0001"_decimal, "0.0007"_decimal}) {
      SCOPED_TRACE(testing::PrintToString(plan.actions));
      Statement given;
      const spot::Run run = any_run(given, static_cast<int>(plan.actions.size()));
      Pins pins = pin_actions(run.stages, plan.actions);
      pins.push_back({run.rates.maker, maker_rate});
      for (std::size_t at = 0; at < plan.owners.size(); ++at) {
        pins.push_back({run.stages[at].step.owner, plan.owners[at]});
      }
      const Truth has_traded = run.stages.back().after.books[quote].auction != 0;
      replay_one(given, run,
                 follows(run.stages, plan.actions, plan.is_last_accepted) &&
                     implies(plan.trades, has_traded),
                 pins);
    }
  }
}

TEST(Runs, InAPerpetualMarketEndAsPredicted) {
  using namespace perpetual;
  const std::vector<std::pair<std::vector<int>, bool>> plans{
      {{open, fund, open, add_to_short}, true},
      {{open, fund, take_from_long, take_from_short}, true},
      {{open, add_to_long, move_price, take_from_long}, true},
      {{open, move_price, liquidate_short}, true},
      {{open, fund, move_price, liquidate_long}, true},
      {{open, fund, fund, liquidate_long, open}, true},
      {{open}, false},
      {{add_to_long}, false},
      {{open, take_from_short}, false},
      {{open, move_price, liquidate_long}, false},
  };
  for (const auto& [plan, is_last_accepted] : plans) {
    SCOPED_TRACE(testing::PrintToString(plan));
    Statement given;
    const perpetual::Run run = any_run(given, static_cast<int>(plan.size()));
    replay_one(given, run, follows(run, plan, is_last_accepted), pin_actions(run, plan));
  }
}

/// From each status that a run can reach with an order placed first, every step is tried.
TEST(Runs, OfStatusChangesEndAsPredictedUnderEachRuleSet) {
  using namespace status;
  int replayed = 0;
  for (const std::string_view rules : trace::rule_set_names) {
    Statement given;
    const status::Run run = any_run(given, 4, trace::parse_rules(rules));
    const auto& last = run.back();
    for (int from = 1; from <= 5; ++from) {
      for (int move = 0; move < 8; ++move) {
        Pins pins = pin_actions(run, {place, update, update, move < 5 ? update : move - 4});
        pins.push_back({last.step.proposed.number, move % 5 + 1});
        const auto values = Witness::find("run", given, last.before.status.number == from, pins);
        if (!values) continue;
        SCOPED_TRACE(std::string{rules} + ": " + values->inputs());
        expect_as_predicted(script_of(run, *values, "", std::string{rules}));
        ++replayed;
      }
    }
  }
  EXPECT_EQ(replayed, std::ssize(rule_sets) * 4 * 8);
}

TEST(Runs, AWrongPredictionIsMissed) {
  Script script{"planted"};
  script.endow(Trader{}, {quote_denom, 5});
  script.predict_deposit(Trader{}.subaccount(), quote_denom, {5, 6});
  ref::Model model;
  EXPECT_THAT(script.replay(model).misses, testing::ElementsAre(testing::HasSubstr("total quote")));
}

TEST(Refutations, ReplayOnTheModelAndTheEngine) {
  for (const Refutation& refutation : all_refutations()) {
    SCOPED_TRACE(refutation.name);
    const auto counterexample = refutation.search(refutation, {});
    ASSERT_TRUE(counterexample);
    expect_as_predicted(counterexample->script);
  }
}

TEST(Boundaries, OfTheMarginTestsAreWhereTheSolverPutsThem) {
  using namespace perpetual;
  const Terms terms;
  for (const bool is_inside : {true, false}) {
    const Symbol miss = is_inside ? Decimal{0} : unit;
    const auto replay = [&](const std::vector<int>& plan, const auto& boundary) {
      Statement given;
      const perpetual::Run run = any_run(given, static_cast<int>(plan.size()));
      const Step& first = run.front().step;
      Pins pins = pin_actions(run, plan);
      pins.insert(pins.end(), {{first.quantity, 2}, {first.amount}, {first.short_margin, 5}});
      replay_one(given, run, follows(run, plan, is_inside) && boundary(run), pins);
    };
    replay({open}, [&](const perpetual::Run& run) {
      const Step& step = run.front().step;
      return step.price < run.front().before.mark &&
             step.amount + miss == terms.initial_ratio * (step.price * step.quantity);
    });
    replay({open}, [&](const perpetual::Run& run) {
      const auto passes = [&](const Symbol& change) {
        auto order = run.front().step.order(true).terms();
        order.margin = order.margin + change;
        return ref::has_margin_at_mark<Symbol>(order, terms.initial_ratio, run.front().before.mark);
      };
      return run.front().step.price > run.front().before.mark && passes(miss) &&
             !passes(miss - unit);
    });
    replay({open, move_price, liquidate_long}, [&](const perpetual::Run& run) {
      const State& state = run.back().before;
      return ref::liquidation_price<Holding, Symbol>(state.funded(true), terms.maintenance_ratio) +
                 miss ==
             state.mark;
    });
  }
}

/// The last decimal that takes the engine's fast path: 2^128 - 1 units.
const Decimal last_ordinary{Sign::plus, {~std::uint64_t{0}, ~std::uint64_t{0}}};

struct Operands {
  Decimal left;
  Decimal right;
  Decimal product;
};

/// Ties on both sides of the switch to the wide path and near zero, rounding up and down.
std::vector<Operands> tied_products() {
  std::vector<Operands> found;
  for (const Symbol& start :
       {Symbol{0}, last_ordinary - Symbol{"0.00000000000000002"_decimal}, Symbol{last_ordinary}}) {
    for (const Decimal& error : {"0.5"_decimal, "-0.5"_decimal}) {
      Statement given;
      const Symbol left =
          start + given.input("offset", {"0.000000000000000001", "0.00000000000000002"});
      const Symbol right = given.input("right", positive, {"0.5", "1.3"});
      const auto values =
          Witness::find("tie", given, left * right - exact(left) * right == units(error));
      if (values) found.push_back({(*values)[left], (*values)[right], (*values)[left * right]});
    }
  }
  return found;
}

TEST(Boundaries, TiesRoundAlikeInBothDecimals) {
  const std::vector<Operands> ties = tied_products();
  ASSERT_EQ(ties.size(), 6U);
  for (const auto& [left, right, product] : ties) {
    EXPECT_EQ((engine::Dec{left} * engine::Dec{right}).decimal(), product) << to_string(left);
    EXPECT_EQ((-engine::Dec{left} * engine::Dec{right}).decimal(), ref::operator-(product));
  }
}

TEST(Boundaries, TiesRoundAlikeInAnOrdersHold) {
  for (const auto& [price, quantity, notional] : tied_products()) {
    Script script{"A notional on a rounding tie."};
    SpotMarket market = spot_market(1);
    market.min_price_tick_size = unit;
    script.list(market);
    const Decimal funds = ref::power_of_ten(30);
    script.endow(Trader{}, coins_of(quote_denom, funds));
    script.add_block({{spot_order(Trader{}, {OrderType::BUY_PO, price, quantity})}});
    script.predict_deposit(Trader{}.subaccount(), quote_denom,
                           {ref::operator-(funds, ref::to_chain(notional, 1)), funds});
    expect_as_predicted(script);
  }
}

TEST(Boundaries, QuotientsThatRoundTwiceAgree) {
  // The first divisor makes true ties. The second makes one only once the quotient is cut.
  for (const char* const sample : {"2", "1.999999999999999999"}) {
    Statement given;
    const Symbol dividend = given.input("dividend", {"0", "0.00000000000000001"});
    const Symbol divisor = given.input("divisor", positive, {sample});
    const Symbol quotient = dividend / divisor;
    const auto values =
        Witness::find("tie", given, 2 * (dividend - exact(quotient) * divisor) >= units(divisor));
    ASSERT_TRUE(values) << sample;
    EXPECT_EQ((engine::Dec{(*values)[dividend]} / engine::Dec{(*values)[divisor]}).decimal(),
              (*values)[quotient]);
  }
}

TEST(Boundaries, TheLargestProductAgreesAndTheNextOverflows) {
  Statement given;
  const Symbol left = given.input("left", positive);
  const Symbol right = given.input("right", positive, {"3"});
  const Real limit =
      exact(last_ordinary + Symbol{unit}) * (last_ordinary + Symbol{unit}) * ref::power_of_ten(36);
  const auto values = Witness::find(
      "largest", given, exact(left) * right < limit && exact(left + unit) * right >= limit);
  ASSERT_TRUE(values);
  const Witness& value = *values;
  EXPECT_EQ((engine::Dec{value[left]} * engine::Dec{value[right]}).decimal(), value[left * right]);
  EXPECT_THROW(engine::Dec{value[left + unit]} * engine::Dec{value[right]}, Panic);
  EXPECT_THROW(ref::operator*(value[left + unit], value[right]), Panic);
}

}  // namespace
}  // namespace dexspec::proofs
