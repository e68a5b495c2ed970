#include "engine/matching/derivative_accounts.h"

#include "engine/markets/markets.h"

namespace dexspec::engine {
namespace {

/// A change of the trader's deposit, in human units.
struct Change {
  Dec available;
  Dec total;
};

/// The margin that a fill brings to the position, and what else of the order's margin it frees.
struct FillMargin {
  Dec executed;
  Dec unused;
};

FillMargin margin_of(const Order& order, const Dec& filled, const Dec& price) {
  if (order.is_reduce_only()) return {};
  const Market& market = *order.trader->market;
  const Dec share = order.margin * filled / order.quantity;
  const Dec executed =
      market.is_binary() ? (order.is_buy ? price : market.payoff() - price) * filled : share;
  return {executed, order.is_market ? order.margin - executed : (share - executed).positive_part()};
}

/// What is freed of the fee held for the unfilled part.
Dec unfilled_fee(const Fill& fill, const Dec& rate) {
  const Order& order = *fill.order;
  if (fill.rests || order.is_reduce_only()) return 0;
  const Dec freed_rate =
      order.is_market ? rate : rate - order.trader->market->terms.maker_rate.positive_part();
  return fill.unfilled * order.price * freed_rate;
}

/// What is freed of the fee held for the filled part. It is negative if the price was higher.
Dec filled_fee(const Order& order, const Dec& filled, const Dec& price, const Dec& rate,
               const Fees& fees) {
  const Dec paid_rate = fees.rate.positive_part();
  return filled * (order.price - price) * paid_rate +
         filled * order.price * (rate.positive_part() - paid_rate) + (-fees.trader).positive_part();
}

/// Takes what a fill costs beyond its hold out of the position's margin. Without the switch
/// `shortfall_from_position` that is only if the deposit cannot pay and the margin can, and the
/// market's balance then changes at once, even if the match is discarded.
void cover_shortfall(MatchAccounts& accounts, const Order& order, Exposure& position,
                     Change& change) {
  MatchContext& context = accounts.context;
  Chain& chain = context.chain;
  Wallet& wallet = quote_wallet(chain, *order.trader);
  const Dec shortfall = context.market.to_chain(change.available);
  const bool is_liquidated = context.is_liquidation && order.is_market;
  const bool is_short = (spendable(chain, wallet) + shortfall).is_negative();
  const bool is_part_of_match = chain.rules.shortfall_from_position;
  const bool margin_pays =
      is_part_of_match ? position.is_open() : is_short && position.margin > -change.available;
  if (margin_pays && !context.market.is_binary()) {
    if (is_liquidated) chain.mark(Fault::margin_charge_strands_funds, context.market);
    position.margin += change.available;
    if (is_part_of_match) {
      accounts.balance_change += change.available;
    } else {
      add_market_balance(chain, context.market, shortfall);
      accounts.took_shortfall = true;
    }
    change = {0, change.total - change.available};
  } else if (context.is_liquidation ? !is_liquidated && wallet.funds->available < -shortfall
                                    : is_short) {
    chain.mark(Fault::negative_deposit, context.market);
  }
}

TradeOutcome trade(MatchContext& context, const Order& order, Exposure& position,
                   const PositionDelta& delta, const Dec& fee) {
  const Dec filled{delta.execution_quantity};
  const Dec margin{delta.execution_margin};
  const bool closes = position.opposes(order.is_buy);
  const auto mark_if = [&](bool condition, Fault fault) {
    if (condition) context.chain.mark(fault, context.market);
  };
  mark_if(order.is_reduce_only() && (!closes || filled > position.quantity),
          Fault::position_without_margin);
  mark_if(closes && !order.is_reduce_only() && margin.is_zero(), Fault::fee_charged_twice);
  mark_if(position.is_open() && context.funding && *context.funding != position.funding_entry,
          Fault::funding_skipped);
  const TradeOutcome outcome = position.trade(context.chain.rules, order.is_buy, filled,
                                              Dec{delta.execution_price}, margin, fee);
  mark_if(outcome.payout.is_negative() && !(context.is_liquidation && order.is_market),
          Fault::negative_payout_leaves_books);
  return outcome;
}

}  // namespace

void MatchAccounts::account(const Fill& fill, const Dec& price,
                            std::vector<DerivativeTradeLog>& trades) {
  const Order& order = *fill.order;
  const Dec filled = fill.filled();
  // A liquidation pays no rebate.
  const Dec rate =
      context.is_liquidation ? context.fee_rate(fill).positive_part() : context.fee_rate(fill);
  const Fees fees = ledger.charge(order, filled, price, rate, fill.rests, points);
  Exposure& position = context.position_of(order, false);
  Change change{unfilled_fee(fill, rate)};
  if (filled.is_zero()) {
    if (order.is_market) change.available += order.margin;
  } else {
    const FillMargin margin = margin_of(order, filled, price);
    const PositionDelta delta{order.is_buy, filled.decimal(), margin.executed.decimal(),
                              price.decimal()};
    const TradeOutcome outcome = trade(context, order, position, delta, fees.trader);
    change.available += outcome.payout + outcome.released + margin.unused;
    change.total = outcome.payout - outcome.locked;
    balance_change += outcome.locked - outcome.payout.positive_part();
    if (order.is_reduce_only()) {
      balance_change -= fees.trader;  // Its fee is in its payout.
    } else {
      change.available += filled_fee(order, filled, price, rate, fees);
      change.total -= fees.trader;
    }
    deposits.add_fees(context.chain, order, fees);
    trades.push_back({order.trader->subaccount->id, delta, outcome.payout.decimal(),
                      fees.logged(order).decimal(), order.hash, order.recipient->bytes,
                      order.cid.text(), outcome.pnl.decimal()});
  }
  if (change.available.is_negative()) cover_shortfall(*this, order, position, change);
  deposits.add(quote_wallet(context.chain, *order.trader),
               context.market.to_chain(change.available), context.market.to_chain(change.total));
}

void MatchAccounts::refund(const Order& order, const Dec& amount) {
  deposits.add(quote_wallet(context.chain, *order.trader), context.market.to_chain(amount), 0);
}

}  // namespace dexspec::engine
