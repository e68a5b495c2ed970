// What every run in a perpetual market keeps true of the margins.
#include "proofs/bounded/checks.h"
#include "proofs/bounded/perpetual_run.h"

namespace dexspec::proofs::perpetual {
namespace {

using PerpetualStage = Run::value_type;

Truth is_well_formed(const State& state) {
  const Terms terms;
  return state.mark >= terms.least_price &&
         ((state.quantity == 0 && state.long_side.margin == 0 && state.short_side.margin == 0) ||
          between(terms.least_quantity, state.quantity, terms.most_quantity));
}

/// What the two positions are worth together, after funding. The price drops out of this sum.
Real worth(const State& state) {
  Real sum;
  for (const bool is_long : {true, false}) {
    const Holding position = state.position(is_long);
    sum = sum + equity(position, position.cumulative_funding_entry);
  }
  return sum;
}

/// A margin that is multiplied and divided by one quantity stays nearly what it was.
Truth show_whole_share(Statement& given, const Symbol& margin, const Symbol& quantity) {
  return given.general_lemma(
      {margin, quantity}, quantity >= Terms{}.least_quantity,
      {{within(units(501), ref::pro_rata(margin, quantity, quantity), margin),
        {.times = {quantity}}}});
}

void margins_back_the_market(Statement& given, int depth) {
  const Run run = any_run(given, depth);
  const auto invariant = [](const State& state) {
    return is_well_formed(state) && within(units(state.dust), state.market_balance, worth(state));
  };
  show_invariant(given, run, invariant, [&](const PerpetualStage& stage, std::size_t action) {
    if (action != liquidate_long && action != liquidate_short) return Truth{};
    return show_whole_share(given, stage.before.funded(true).margin, stage.before.quantity) &&
           show_whole_share(given, stage.before.funded(false).margin, stage.before.quantity);
  });
  given.control("they are equal", run.back().after.market_balance == worth(run.back().after),
                pin_actions(run, {open, fund, take_from_long, fund}));
}

Truth is_healthy(const State& state, bool is_long) {
  return state.quantity == 0 || !ref::is_liquidatable<Holding, Symbol>(
                                    state.funded(is_long), Terms{}.maintenance_ratio, state.mark);
}

std::vector<Symbol> symbols_in(const Holding& position, const Symbol& mark) {
  return {position.quantity, position.entry_price, position.margin, mark};
}

Truth show_liquidation_test(Statement& given, const State& state, bool is_long) {
  const Holding position = state.funded(is_long);
  return given.general_lemma(
      symbols_in(position, state.mark), position.quantity > 0,
      {liquidation_test_follows_equity(position, Terms{}.maintenance_ratio, state.mark)});
}

/// What passes the test at the mark price has more than dust to spare above the maintenance margin.
Truth show_cushion(Statement& given, const Holding& tested, const Symbol& ratio,
                   const Symbol& mark) {
  const Terms terms;
  const Real notional = exact(tested.quantity) * mark;
  const Real spare = spare_equity(tested, terms.maintenance_ratio, mark);
  return given.general_lemma(symbols_in(tested, mark),
                             tested.quantity >= terms.least_quantity && mark >= terms.least_price,
                             {mark_test_follows_equity(tested, ratio, mark),
                              {notional >= exact(mark) * terms.least_quantity &&
                                   notional >= exact(tested.quantity) * terms.least_price,
                               {.times = {mark, tested.quantity}}},
                              {implies(ref::has_margin_at_mark(tested.terms(), ratio, mark),
                                       spare >= "0.00000002"_decimal)}});
}

Truth show_empty_position(Statement& given, const State& state, bool is_long) {
  const Holding position = state.position(is_long);
  const Symbol owed = state.cumulative_funding - position.cumulative_funding_entry;
  return given.general_lemma(
      symbols_of(state), position.quantity == 0 && position.margin == 0,
      {{spare_equity(state.funded(is_long), Terms{}.maintenance_ratio, state.mark) == 0,
        {.times = {state.mark, position.entry_price, owed}}}});
}

void show_stays_healthy(Statement& given, const PerpetualStage& stage, std::size_t action,
                        bool is_long) {
  const State& before = stage.before;
  const State& after = stage.transitions[action].after;
  const Terms terms;
  Truth known = given.assumptions() && is_well_formed(before) && stage.takes(action) &&
                is_healthy(before, is_long);
  if (action == open) {
    const Holding order = stage.step.order(is_long);
    known = known && show_cushion(given, order, terms.initial_ratio, before.mark) &&
            show_whole_share(given, order.margin, order.quantity) &&
            show_empty_position(given, before, is_long);
  } else if (action == (is_long ? take_from_long : take_from_short)) {
    known = known && show_cushion(given, after.position(is_long), terms.reduce_ratio, before.mark);
  } else if (action != (is_long ? add_to_long : add_to_short)) {
    given.general_lemma(symbols_of(before), known, {{is_healthy(after, is_long)}});
    return;
  }
  known = known && show_liquidation_test(given, before, is_long) &&
          show_liquidation_test(given, after, is_long);
  given.general_lemma(symbols_of(before), known, {{is_healthy(after, is_long)}});
}

void only_the_market_endangers_a_position(Statement& given, int depth) {
  const Run run = any_run(given, depth);
  show_invariant(given, run, is_well_formed, nullptr);
  for (const PerpetualStage& stage : run) {
    for (std::size_t action = open; action < actions; ++action) {
      if (action == move_price || action == fund) continue;
      show_stays_healthy(given, stage, action, true);
      show_stays_healthy(given, stage, action, false);
    }
  }
  given.lemma(is_well_formed(run.back().after));
  given.forget(symbols_of(run.back().after));
  given.control("only a price move does", is_healthy(run.back().after, true),
                pin_actions(run, {open, fund, fund, fund}));
}

}  // namespace

Proofs margin_checks() {
  return {
      bounded_check(
          "margins_back_the_market",
          "Over trades, price moves, funding, margin changes and liquidations, the market's "
          "balance is what its positions are worth, within 1,005 units a step plus 2 a contract.",
          margins_back_the_market),
      bounded_check(
          "only_the_market_endangers_a_position",
          "Over the same steps, only a price move or funding makes a position liquidatable.",
          only_the_market_endangers_a_position),
  };
}

}  // namespace dexspec::proofs::perpetual
