#include "ref/spot/fills.h"

#include "ref/formulas/spot.h"

namespace dexspec::ref {
namespace {

/// What is spent was held, so it lowers only the total. What is received is available at once.
Deposit change_with_refund(const Decimal& change, const Decimal& refund = 0) {
  return {refund + positive_part(change), change};
}

Charge charge(SpotRound& round, const SpotFill& fill, const Decimal& price, const Decimal& rate) {
  const FeeTerms terms{round.market.market_id, round.market.relayer_fee_share_rate,
                       fill.is_resting ? Role::maker : Role::taker, rate};
  return charge_fee(round.state, round.activity, round.quote, terms, fill.order.order_info,
                    fill.quantity * price);
}

TradeLog trade_log(const SpotFill& fill, const Decimal& price, const Charge& charged) {
  return {.quantity = fill.quantity,
          .price = price,
          .subaccount_id = fill.order.order_info.subaccount_id,
          .fee = charged.reported_fee,
          .order_hash = fill.order.order_hash,
          .fee_recipient_address = charged.recipient,
          .cid = fill.order.order_info.cid};
}

Deposit limit_buy_change(SpotRound& round, const SpotFill& fill, const Decimal& price,
                         const Charge& charged) {
  const SpotMarket& market = round.market;
  const BuyFill<Decimal> buy{fill.quantity, fill.order.order_info.price, price, charged.rate};
  const Decimal paid = fill.is_resting ? charged.fee.trader : charged.fee.total;
  const Decimal change = -(fill.quantity * price) - paid;
  if (!fill.is_resting) {
    round.state.rule("spot.settle-incoming-buy");
    return change_with_refund(
        change,
        incoming_buy_refund(buy, fill.unfilled(), market.maker_fee_rate, market.taker_fee_rate));
  }
  round.state.rule("spot.settle-resting-buy");
  if (fill.quantity > 0 && charged.fee.total == 0 && charged.rate < market.maker_fee_rate) {
    round.state.fault(Fault::full_discount_locks_fee, market.market_id, market.quote_denom);
  }
  return change_with_refund(change, resting_buy_refund(buy, charged.fee, market.maker_fee_rate));
}

}  // namespace

TradeLog settle_limit_order(SpotRound& round, const SpotFill& fill, const Decimal& price) {
  const SpotMarket& market = round.market;
  const SubaccountId& trader = fill.order.order_info.subaccount_id;
  const Charge charged =
      charge(round, fill, price, fill.is_resting ? market.maker_fee_rate : market.taker_fee_rate);

  if (side_of(fill.order.order_type) == Side::buy) {
    round.base.add(trader, change_with_refund(fill.quantity));
    round.quote.add(trader, limit_buy_change(round, fill, price, charged));
  } else {
    round.state.rule("spot.settle-limit-sell");
    round.base.add(trader, change_with_refund(-fill.quantity));
    round.quote.add(trader, change_with_refund(fill.quantity * price - charged.fee.trader));
  }
  return trade_log(fill, price, charged);
}

TradeLog settle_market_order(SpotRound& round, const SpotFill& fill, const Decimal& price,
                             const Decimal& fee_rate) {
  const OrderInfo& info = fill.order.order_info;
  const Charge charged = charge(round, fill, price, fee_rate);
  const Decimal notional = fill.quantity * price;

  round.state.rule("spot.settle-market-order");
  if (side_of(fill.order.order_type) == Side::buy) {
    const Decimal cost = notional + charged.fee.total;
    const Decimal held = market_buy_hold(info.quantity, info.price, fee_rate);
    round.base.add(info.subaccount_id, change_with_refund(fill.quantity));
    round.quote.add(info.subaccount_id, change_with_refund(-cost, held - cost));
  } else {
    const Decimal proceeds = notional - charged.fee.total;
    if (proceeds < 0) {
      round.state.fault(Fault::fee_above_notional, round.market.market_id,
                        round.market.quote_denom);
    }
    round.base.add(info.subaccount_id, change_with_refund(-fill.quantity, fill.unfilled()));
    round.quote.add(info.subaccount_id, change_with_refund(proceeds));
  }
  return trade_log(fill, price, charged);
}

void post_deposits(SpotRound& round) {
  const SpotMarket& market = round.market;
  post(round.state, round.activity, round.base, market.market_id, market.base_denom,
       market.base_decimals);
  post(round.state, round.activity, round.quote, market.market_id, market.quote_denom,
       market.quote_decimals);
}

}  // namespace dexspec::ref
