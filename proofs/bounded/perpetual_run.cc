#include "proofs/bounded/perpetual_run.h"

#include "ref/formulas/funding.h"
#include "ref/formulas/losses.h"

namespace dexspec::proofs::perpetual {
namespace {

Symbol to_chain(const Symbol& amount) { return amount * ref::power_of_ten(decimals); }

void store(State& state, const Holding& position) {
  (position.isLong ? state.long_side : state.short_side) = {position.entry_price, position.margin,
                                                            position.cumulative_funding_entry};
}

Truth has_margin(const Holding& position, const Symbol& ratio, const Symbol& mark) {
  return ref::has_margin_for_notional(position.terms(), ratio) &&
         ref::has_margin_at_mark(position.terms(), ratio, mark);
}

Transition<State> trade(const State& before, const Step& step) {
  State state = before;
  Truth is_accepted;
  for (const bool is_buy : {true, false}) {
    const Holding order = step.order(is_buy);
    is_accepted = is_accepted && has_margin(order, Terms{}.initial_ratio, before.mark);
    const Symbol margin = ref::pro_rata(order.margin, step.quantity, step.quantity);
    store(state, ref::increased(before.funded(is_buy), step.quantity, step.price, margin));
    state.market_balance = state.market_balance + margin;
  }
  state.quantity = before.quantity + step.quantity;
  state.dust = before.dust + 3 + 2 * state.quantity;
  return {state.quantity <= Terms{}.most_quantity, is_accepted, state};
}

Transition<State> set_mark(State state, const Step& step) {
  state.mark = step.price;
  return {true, true, state};
}

Transition<State> pay_funding(State state, const Step& step) {
  const Terms terms;
  const Symbol rate =
      ref::funding_rate<Symbol>(step.premium, terms.interest_rate, terms.funding_cap);
  state.cumulative_funding = state.cumulative_funding + ref::funding_payment(rate, state.mark);
  return {true, true, state};
}

Transition<State> add_margin(State state, const Step& step, bool is_long) {
  Side& side = is_long ? state.long_side : state.short_side;
  side.margin = side.margin + step.amount;
  state.market_balance = state.market_balance + step.amount;
  return {true, state.quantity > 0, state};
}

Transition<State> take_margin(State state, const Step& step, bool is_long) {
  Holding position = state.funded(is_long);
  position.margin = position.margin - step.amount;
  store(state, position);
  state.market_balance = state.market_balance - step.amount;
  state.dust = state.dust + 1;
  return {true,
          state.quantity > 0 && has_margin(position, Terms{}.reduce_ratio, state.mark) &&
              state.market_balance >= 0,
          state};
}

/// The other side offers to close at the step's price, in the same transaction.
Transition<State> liquidate(const State& before, const Step& step, bool is_long) {
  const Terms terms;
  const Symbol& quantity = before.quantity;
  const Holding trader = before.funded(is_long);
  const Holding maker = before.funded(!is_long);
  const Symbol average_price = (quantity * step.price) / quantity;
  const Symbol surplus = ref::closed(trader, quantity, average_price, Symbol{0}).payout;
  const Symbol payout = ref::closed(maker, quantity, step.price, Symbol{0}).payout;

  State state = before;
  state.quantity = 0;
  state.long_side = state.short_side = {};
  state.market_balance = before.market_balance - surplus - payout;
  state.insurance =
      before.insurance + ref::insurance_share<Symbol>(to_chain(surplus), terms.liquidator_share);
  state.dust = before.dust + 1005 + quantity;

  const Symbol bankrupt_at = ref::bankruptcy_price(trader, Symbol{0});
  const Truth leaves_no_debt = ref::for_side(is_long, step.price - bankrupt_at) >= 0 &&
                               surplus >= 0 && payout >= 0 &&
                               to_chain(state.market_balance) + before.insurance >= 0;
  return {quantity > 0 && leaves_no_debt,
          ref::is_liquidatable<Holding, Symbol>(trader, terms.maintenance_ratio, before.mark) &&
              ref::can_close_at(maker, step.price, Symbol{0}, Symbol{0}),
          state};
}

Step any_step(Statement& given, int index) {
  const std::string of_step = " " + std::to_string(index + 1);
  const Terms terms;
  const Range margin{.least = "0.000001"};
  return {
      given.choice("action" + of_step, actions),
      given.input("price" + of_step, {to_string(terms.least_price)},
                  {"10.000000000001", "9.5", "10.500000000007"}),
      given.input("quantity" + of_step, {to_string(terms.least_quantity)}, {"0.300000000000007"}),
      given.input("amount" + of_step, margin,
                  {"0.010000000000000001", "0.160000000000000005", "1.3"}),
      given.input("short margin" + of_step, margin, {"0.170000000000000015", "1.3"}),
      given.input("premium" + of_step, any_number, {"0"})};
}

}  // namespace

std::vector<Symbol*> State::fields() {
  std::vector<Symbol*> all{&mark,           &cumulative_funding, &quantity,
                           &market_balance, &insurance,          &dust};
  for (Side* side : {&long_side, &short_side}) {
    all.insert(all.end(), {&side->entry_price, &side->margin, &side->funding_entry});
  }
  return all;
}

Holding State::position(bool is_long) const {
  const Side& side = is_long ? long_side : short_side;
  return {is_long, quantity, side.entry_price, side.margin, side.funding_entry};
}

Holding State::funded(bool is_long) const {
  return ref::funded(position(is_long), cumulative_funding);
}

Run any_run(Statement& given, int depth) {
  State state{.mark = given.input("mark", {to_string(Terms{}.least_price)}, {"10.000000000003"}),
              .insurance = given.input("insurance", coins, {"1000"})};
  Run run;
  for (int index = 0; index < depth; ++index) {
    const Step step = any_step(given, index);
    run.push_back(
        make_stage<State>(state, step,
                          {trade(state, step), set_mark(state, step), pay_funding(state, step),
                           add_margin(state, step, true), add_margin(state, step, false),
                           take_margin(state, step, true), take_margin(state, step, false),
                           liquidate(state, step, true), liquidate(state, step, false)}));
    state = run.back().after;
  }
  given.describe_bounds(up_to(depth) +
                        "; 2 traders; 0.001 ≤ quantity ≤ 10^9; price ≥ 0.001; margin ≥ "
                        "0.000001; the default margin ratios");
  return run;
}

}  // namespace dexspec::proofs::perpetual
