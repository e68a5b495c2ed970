#include "ref/matching/accounting.h"

#include "ref/derivatives/cancel.h"
#include "ref/derivatives/positions.h"
#include "ref/formulas/position.h"
#include "ref/matching/screening.h"
#include "ref/matching/trade.h"

namespace dexspec::ref {
namespace {

/// A liquidation pays no rebate.
Decimal charged_rate(const Batch& batch, Origin origin) {
  const Decimal& rate = batch.fee_rate(origin);
  return batch.kind == BatchKind::liquidation ? positive_part(rate) : rate;
}

Decimal execution_margin(const Market& market, const Entry& entry, const Decimal& price) {
  const Terms terms = terms_of(entry.order);
  if (!market.is_binary() || is_reduce_only(entry.order)) {
    return pro_rata(terms.margin, entry.filled, terms.quantity);
  }
  return binary_margin(terms.is_buy, price, entry.filled, market.payout);
}

/// A market order does not rest, and a binary option needs less margin at a better price.
Decimal unused_margin(const Entry& entry, const Decimal& used) {
  const Terms terms = terms_of(entry.order);
  if (entry.origin == Origin::market) return terms.margin - used;
  return positive_part(pro_rata(terms.margin, entry.filled, terms.quantity) - used);
}

/// What comes back of the fee that was held. The rest of an incoming order stays at the maker rate.
Decimal fee_refund(const Batch& batch, const Entry& entry, const Decimal& price,
                   const Charge& charged) {
  const Decimal rate = charged_rate(batch, entry.origin);
  const Decimal still_held =
      entry.origin == Origin::market ? 0 : positive_part(batch.market.maker_fee_rate);
  return unspent_fee(entry.filled, entry.price(), price, rate, charged.rate) +
         (entry.unfilled() * entry.price()) * (positive_part(rate) - still_held) +
         positive_part(-charged.fee.trader);
}

/// What a fill costs beyond its hold comes out of the position. Without `shortfall_from_position`
/// that is only for a trader who cannot pay, and the market balance moves outside the batch.
void cover_shortfall(State& state, Batch& batch, const Entry& entry, Position& position,
                     Deposit& change) {
  const Market& market = batch.market;
  const Decimal shortfall = -change.available_balance;
  const Decimal needed = market.in_chain_units(shortfall);
  const bool can_pay = spendable(state, entry.owner(), market.quote_denom) >= needed;
  const bool is_liquidated = batch.is_forced(entry);
  const bool always = state.rules.shortfall_from_position;

  if (!market.is_binary() &&
      (always ? position.quantity > 0 : !can_pay && position.margin > shortfall)) {
    state.rule("matching.shortfall");
    position.margin -= shortfall;
    change = {0, change.total_balance + shortfall};
    if (always) {
      batch.market_balance_change -= shortfall;
    } else {
      change_market_balance(state, market.id, -needed);
      batch.took_shortfall_from_margin = true;
    }
    if (is_liquidated) batch.faults.push_back(Fault::margin_charge_strands_funds);
    return;
  }
  const bool is_cut_off_from_bank = batch.kind == BatchKind::liquidation &&
                                    available(state, entry.owner(), market.quote_denom) < needed;
  if (!is_liquidated && (!can_pay || is_cut_off_from_bank)) {
    batch.faults.push_back(Fault::negative_deposit);
  }
}

void note_faults(const State& state, Batch& batch, const Entry& entry, const Position& position,
                 const DerivativeTradeLog& trade, const Effect& effect) {
  const auto note = [&](Fault fault, bool applies) {
    if (applies) batch.faults.push_back(fault);
  };
  const bool is_vanilla = !is_reduce_only(entry.order);
  const bool has_closed = effect.opened < entry.filled;
  note(Fault::position_without_margin, !is_vanilla && effect.opened > 0);
  note(Fault::fee_charged_twice,
       is_vanilla && has_closed && trade.position_delta.execution_margin == 0);
  note(Fault::negative_payout_leaves_books, effect.payout < 0 && !batch.is_forced(entry));
  note(Fault::funding_skipped,
       position.cumulative_funding_entry != cumulative_funding(state, batch.market).value_or(0));
}

/// Accounting has already lowered the hold of a partly filled incoming order to the maker rate.
Decimal refund_of(const Context& context, Batch& batch, Origin origin,
                  const DerivativeLimitOrder& order) {
  const Decimal refund = unfilled_hold(context, order, batch.fee_rate(origin));
  if (origin == Origin::resting || order.fillable == order.order_info.quantity) return refund;
  const Decimal held = unfilled_hold(context, order, batch.market.maker_fee_rate);
  if (context.rules.rest_refunded_at_maker_rate) return held;
  if (refund != held) batch.faults.push_back(Fault::rest_refunded_at_taker_rate);
  return refund;
}

}  // namespace

void account(State& state, Activity& activity, Batch& batch, const Entry& entry,
             const Decimal& price) {
  const Market& market = batch.market;
  const OrderInfo& info = entry.order.order_info;
  const FeeTerms terms{market.id, market.relayer_fee_share_rate,
                       entry.origin == Origin::resting ? Role::maker : Role::taker,
                       charged_rate(batch, entry.origin)};
  const Charge charged =
      charge_fee(state, activity, batch.ledger, terms, info, entry.filled * price);
  const Decimal& fee = charged.fee.trader;

  state.rule("matching.account");
  Position& position = working_position(state, batch, entry, false);
  const PositionDelta delta{entry.side() == Side::buy, entry.filled,
                            execution_margin(market, entry, price), price};
  const Effect effect = entry.filled > 0 ? apply_trade(state, position, delta, fee) : Effect{};

  Deposit change{effect.payout + effect.released + unused_margin(entry, delta.execution_margin),
                 effect.payout - effect.locked};
  batch.market_balance_change += effect.locked - positive_part(effect.payout);
  if (is_reduce_only(entry.order)) {
    batch.market_balance_change -= fee;
  } else {
    change.available_balance += fee_refund(batch, entry, price, charged);
    change.total_balance -= fee;
  }
  if (change.available_balance < 0) cover_shortfall(state, batch, entry, position, change);
  batch.ledger.add(entry.owner(), change);

  Group& group = batch.group(entry.origin, entry.side());
  group.accounted.push_back(entry);
  if (entry.filled == 0) return;
  group.trades.push_back({entry.owner(), delta, effect.payout, charged.reported_fee,
                          entry.order.order_hash, charged.recipient, info.cid, effect.pnl});
  note_faults(state, batch, entry, position, group.trades.back(), effect);
}

void refund_cancelled(const Context& context, Batch& batch) {
  for (const Origin origin : {Origin::resting, Origin::incoming}) {
    for (const Side side : both_sides) {
      for (const auto& order : batch.group(origin, side).cancelled) {
        batch.ledger.add(order.order_info.subaccount_id,
                         {refund_of(context, batch, origin, order), 0});
      }
    }
  }
}

}  // namespace dexspec::ref
