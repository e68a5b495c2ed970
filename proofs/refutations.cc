#include "proofs/refutations.h"

#include "proofs/runs/scripts.h"

namespace dexspec::proofs {
namespace {

/// With 18 decimals, one unit of dust is a whole coin.
constexpr std::uint32_t decimals = 18;

Symbol to_chain(const Symbol& amount) { return amount * ref::power_of_ten(decimals); }

std::string about(const Refutation& refutation) {
  return "The solver's counterexample to this claim: " + refutation.claim;
}

std::optional<Counterexample> refund_above_the_hold(const Refutation& refutation,
                                                    const Settings& settings) {
  Statement given;
  const ref::Terms<Symbol> order{true, given.input("price", positive, {"10"}),
                                 given.input("quantity", positive, {"0.001"}),
                                 given.input("margin", {"1", "2"})};
  const Symbol no_fee = 0;
  const Symbol gain =
      ref::cancellation_refund(order, order.quantity, no_fee) - ref::margin_hold(order, no_fee);
  const auto values = Witness::find(refutation.name, given, gain > 0, {}, settings);
  if (!values) return std::nullopt;

  const Witness& value = *values;
  const Trader trader;
  const Symbol funds = to_chain(2);
  Script script{about(refutation)};
  script.list(perpetual_market(decimals), 0, 0);
  script.endow(trader, coins_of(quote_denom, value[funds]));
  script.add_block({{mark_price_message(value[order.price])}});
  script.add_block(
      {{derivative_order(trader, {OrderType::BUY_PO, value[order.price], value[order.quantity],
                                  value[order.margin], "order"})}});
  script.add_block({{MsgCancelDerivativeOrder{.sender = trader.sender(),
                                              .market_id = to_string(perpetual_id()),
                                              .subaccount_id = trader.id(),
                                              .cid = "order"}}});
  script.predict_deposit(trader.subaccount(), quote_denom,
                         {value[funds + to_chain(gain)], value[funds]});
  return Counterexample{value.inputs(), script};
}

std::optional<Counterexample> proceeds_above_the_cost(const Refutation& refutation,
                                                      const Settings& settings) {
  Statement given;
  const Range prices{"1", "10", "0.01"};
  const Symbol high = given.input("high bid", prices);
  const Symbol high_quantity = given.input("quantity at it", positive, {"2"});
  const Symbol low = given.input("low bid", prices);
  const Symbol low_quantity = given.input("quantity at that", positive, {"1"});
  const Symbol quantity = high_quantity + low_quantity;
  const Symbol cost = high_quantity * high + low_quantity * low;
  const Symbol proceeds = quantity * (cost / quantity);
  const auto values =
      Witness::find(refutation.name, given, low < high && proceeds > cost, {}, settings);
  if (!values) return std::nullopt;

  const Witness& value = *values;
  const Trader buyer{0};
  const Trader seller{1};
  Script script{about(refutation)};
  SpotMarket market = spot_market(decimals);
  market.maker_fee_rate = market.taker_fee_rate = 0;
  script.list(market);
  script.endow(buyer, coins_of(quote_denom, value[to_chain(cost)]));
  script.endow(seller, coins_of(base_denom, value[to_chain(quantity)]));
  script.add_block({{spot_order(buyer, {OrderType::BUY_PO, value[high], value[high_quantity]}),
                     spot_order(buyer, {OrderType::BUY_PO, value[low], value[low_quantity]})}});
  script.add_block({{spot_market_order(seller, {OrderType::SELL, value[low], value[quantity]})}});
  const Decimal received = value[to_chain(proceeds)];
  script.predict_deposit(buyer.subaccount(), quote_denom, {0, 0});
  script.predict_deposit(seller.subaccount(), quote_denom, {received, received});
  return Counterexample{value.inputs(), script};
}

std::optional<Counterexample> order_after_demolition(const Refutation& refutation,
                                                     const Settings& settings) {
  Statement given;
  const status::Run run = status::any_run(given, 3, RuleSet{});
  const Truth trades_again =
      run.front().after.status == MarketStatus::Demolished && run.back().takes(status::place);
  const auto values = Witness::find(refutation.name, given, trades_again, {}, settings);
  if (!values) return std::nullopt;
  return Counterexample{values->inputs(), script_of(run, *values, about(refutation), "")};
}

}  // namespace

std::vector<Refutation> all_refutations() {
  return {
      {"cancellation_is_exact",
       "Cancelling an untouched derivative order returns exactly its hold.",
       "cancellation_returns_the_hold", refund_above_the_hold},
      {"market_sell_conserves_quote",
       "A spot market sell without fees receives what the buyers pay.", "notional_dust_is_enough",
       proceeds_above_the_cost},
      {"demolition_is_final", "A demolished spot market never takes an order again.",
       "documents_make_demolition_final", order_after_demolition},
  };
}

}  // namespace dexspec::proofs
