#include "ref/settlement/forced_close.h"

#include "ref/core/checks.h"
#include "ref/derivatives/admission.h"
#include "ref/derivatives/cancel.h"
#include "ref/derivatives/positions.h"
#include "ref/formulas/losses.h"
#include "ref/neighbours/insurance.h"
#include "ref/orders/admission.h"

namespace dexspec::ref {
namespace {

void cancel_limit_orders(State& state, const Target& target, bool only_reduce_only) {
  const Choice choice = [&](const DerivativeLimitOrder& order) {
    return order.order_info.subaccount_id == target.trader &&
           (is_reduce_only(order) || !only_reduce_only);
  };
  cancel_incoming_orders(state, target.market, choice);
  cancel_own_resting_orders(state, target.market, target.trader, choice);
}

Decimal debt_of(const State& state, const Target& target) {
  return positive_part(-available(state, target.trader, target.market.quote_denom));
}

Decimal insured_part(const State& state, const Target& target, const Decimal& surplus) {
  const Params& params = *state.params;
  if (state.rules.half_of_surplus) return insurance_share(surplus, "0.5"_decimal);
  return insurance_share(surplus, target.is_white_knight
                                      ? params.white_knight_liquidator_reward_share_rate
                                      : params.liquidator_reward_share_rate);
}

/// The trader's free deposit pays first, then what cancelling orders frees, then the fund.
bool cover_shortfall(State& state, const Target& target, const Funds& before) {
  state.rule("liquidation.shortfall");
  const Market& market = target.market;
  const Decimal first_debt = debt_of(state, target);
  const Deposit deposit = state.deposits.get({target.trader, market.quote_denom});
  // Any order is left to cancel only under the switch `narrow_liquidation_cancels`.
  if (deposit.available_balance < deposit.total_balance) cancel_limit_orders(state, target, false);
  const Decimal debt = debt_of(state, target);

  state.emit(
      EventLostFundsFromLiquidation{market.id, target.trader, before.available, first_debt - debt});
  change_market_balance(state, market.id, before.available + first_debt - debt);
  adjust(state, target.trader, market.quote_denom, {debt, debt}, BankPull::forbidden);
  return draw_insurance(state, market.id, debt) <= 0;
}

}  // namespace

Target failing_position(const State& state, const std::string& sender, const std::string& market_id,
                        const std::string& subaccount) {
  state.rule("liquidation.threshold");
  const Market market = found(open_market(state, Family::derivative, market_id_from(market_id)),
                              error::derivative_market_not_found);
  const SubaccountId trader = subaccount_from(subaccount);
  const Position position = with_funding(
      state, market, found(state.positions.find({market.id, trader}), error::position_not_found));
  require(is_liquidatable(position, market.maintenance_margin_ratio, *market.mark),
          error::position_is_healthy);
  return {market, trader, position, sender};
}

void clear_the_way(State& state, const Target& target) {
  state.rule("liquidation.prepare");
  const Market& market = target.market;
  const bool spares_others = state.rules.narrow_liquidation_cancels;
  cancel_limit_orders(state, target, spares_others);
  write_position(state, market, target.trader, target.position);
  cancel_queued_orders(state, market, orders_of(target.trader));
  if (!spares_others) cancel_own_conditional_orders(state, market, target.trader);
}

HeldOrder prepare_closing(State& state, const Target& target, const Decimal& worst_price) {
  clear_the_way(state, target);
  const std::string owner = to_string(owner_of(target.trader));
  const DerivativeOrder order{
      .market_id = to_string(target.market.id),
      .order_info = {to_string(target.trader), target.sender, worst_price,
                     target.position.quantity},
      .order_type = target.position.isLong ? OrderType::SELL : OrderType::BUY};
  return unchecked_order({owner, order, next_order_hash(state, owner, order), Style::market});
}

Funds funds_of(const State& state, const Target& target) {
  const Denom& denom = target.market.quote_denom;
  return {available(state, target.trader, denom), spendable(state, target.trader, denom)};
}

Decimal payout_since(const State& state, const Target& target, const Funds& before) {
  return funds_of(state, target).spendable - positive_part(before.spendable);
}

void split_surplus(State& state, const Target& target, const Decimal& surplus) {
  state.rule("liquidation.surplus");
  const Denom& denom = target.market.quote_denom;
  credit(state, subaccount_of(address_from(target.sender), 0), denom,
         surplus - insured_part(state, target, surplus));
  credit(state, target.trader, denom, -surplus);
  insure_surplus(state, target, surplus);
}

Decimal insure_surplus(State& state, const Target& target, const Decimal& surplus) {
  const Decimal insured = insured_part(state, target, surplus);
  if (insured > 0) pay_into_insurance(state, target.market.id, insured);
  return surplus - insured;
}

bool is_shortfall(const State& state, const Target& target, const Decimal& payout) {
  return payout < 0 && debt_of(state, target) > 0;
}

void collect_loss(State& state, const Target& target, const Decimal& loss,
                  const Decimal& from_cancels) {
  state.rule("liquidation.loss");
  state.emit(EventLostFundsFromLiquidation{target.market.id, target.trader, loss, from_cancels});
  change_market_balance(state, target.market.id, loss);
}

bool settle_payout(State& state, const Target& target, const Funds& before, const Decimal& payout) {
  if (is_shortfall(state, target, payout)) return cover_shortfall(state, target, before);
  if (payout > 0) split_surplus(state, target, payout);
  collect_loss(state, target, positive_part(-payout));
  return true;
}

}  // namespace dexspec::ref
