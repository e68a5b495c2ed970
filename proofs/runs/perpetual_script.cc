// A run in a perpetual market as a trace: one block for each step.
#include "proofs/runs/scripts.h"

namespace dexspec::proofs::perpetual {
namespace {

/// One owner holds both sides, so that it can sign both orders of a transaction.
Trader trader(bool is_long) { return {0, is_long ? 1U : 2U}; }

Transaction transaction_of(const Stage<State, Step>& stage, const Witness& values) {
  const Step& step = stage.step;
  const int action = values.choice(step.action);
  const Trader own =
      trader(action == add_to_long || action == take_from_long || action == liquidate_long);
  const std::string market = to_string(perpetual_id());
  const Decimal price = values[step.price];
  const Decimal amount = values[step.amount];
  switch (action) {
    case open:
      return {
          derivative_order(trader(true), {OrderType::BUY, price, values[step.quantity], amount}),
          derivative_order(trader(false), {OrderType::SELL, price, values[step.quantity],
                                           values[step.short_margin]})};
    case move_price:
      return {mark_price_message(price)};
    case add_to_long:
    case add_to_short:
      return {MsgIncreasePositionMargin{own.sender(), own.id(), own.id(), market, amount}};
    case take_from_long:
    case take_from_short:
      return {MsgDecreasePositionMargin{own.sender(), own.id(), own.id(), market, amount}};
    default:
      const bool is_long = action == liquidate_long;
      const OrderType offer = is_long ? OrderType::BUY_PO : OrderType::SELL_PO;
      return {derivative_order(trader(!is_long), {offer, price, values[stage.before.quantity]}),
              MsgLiquidatePosition{own.sender(), own.id(), market}};
  }
}

void predict_position(Script& script, const Holding& position, const Witness& values) {
  const auto predict = [&](const std::string& name, const Symbol& value, Decimal Position::*field) {
    const PositionKey key{perpetual_id(), trader(position.isLong).subaccount()};
    script.predict((position.isLong ? "the long's " : "the short's ") + name, values[value],
                   [=](const ObservedState& state) { return row_of(state.positions, key).*field; });
  };
  predict("quantity", position.quantity, &Position::quantity);
  predict("entry price", position.entry_price, &Position::entry_price);
  predict("margin", position.margin, &Position::margin);
  predict("funding entry", position.cumulative_funding_entry, &Position::cumulative_funding_entry);
}

void predict_market(Script& script, const State& last, const Witness& values) {
  script.predict(
      "the market balance", ref::to_chain(values[last.market_balance], decimals),
      [](const ObservedState& state) { return row_of(state.market_balances, perpetual_id()); });
  script.predict("the insurance fund", values[last.insurance], [](const ObservedState& state) {
    return ref::to_decimal(row_of(state.insurance_funds, perpetual_id()).balance);
  });
  script.predict(
      "the cumulative funding", values[last.cumulative_funding], [](const ObservedState& state) {
        return row_of(state.perpetual_market_funding_state, perpetual_id()).cumulative_funding;
      });
}

}  // namespace

Script script_of(const Run& run, const Witness& values) {
  Script script{"A run in a perpetual market, chosen by the solver."};
  const DerivativeMarket market = perpetual_market(decimals);
  script.list(market, Terms{}.funding_cap, Terms{}.interest_rate);
  const State& first = run.front().before;
  script.add_block(
      {{mark_price_message(values[first.mark])},
       {MsgCreateInsuranceFund{Trader{operator_owner}.sender(), market.ticker, quote_denom,
                               market.oracle_base, market.oracle_quote, market.oracle_type, -1,
                               coins_of(quote_denom, values[first.insurance])}}});
  for (const bool is_long : {true, false}) {
    script.endow(trader(is_long), coins_of(quote_denom, ref::power_of_ten(30)));
    predict_position(script, run.back().after.position(is_long), values);
  }
  for (const auto& stage : run) {
    const auto action = static_cast<std::size_t>(values.choice(stage.step.action));
    if (action == fund) {
      script.add_block({}, std::chrono::hours{1});
    } else if (values.holds(stage.tries(action))) {
      script.add_block({transaction_of(stage, values)});
    }
  }
  predict_market(script, run.back().after, values);
  return script;
}

}  // namespace dexspec::proofs::perpetual
