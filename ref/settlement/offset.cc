// `MsgOffsetPosition`: what the book cannot close is closed against other traders' positions.

#include "ref/core/checks.h"
#include "ref/derivatives/cancel.h"
#include "ref/derivatives/positions.h"
#include "ref/formulas/position.h"
#include "ref/governance/params.h"
#include "ref/matching/market_orders.h"
#include "ref/settlement/direct_offset.h"
#include "ref/settlement/liquidation.h"
#include "ref/settlement/settle.h"

namespace dexspec::ref {
namespace {

/// Returns false if the match paused the market.
bool close_against_book(State& state, const Target& target) {
  state.rule("liquidation.offset-book");
  const HeldOrder closing =
      prepare_closing(state, target, bankruptcy_price(target.position, Decimal{0}));
  const Funds before = funds_of(state, target);
  Activity activity;
  const Batch batch = match_liquidation_order(state, activity, target.market, closing);
  if (batch.average.quantity > 0 && !commit_at_once(state, activity, batch)) return false;

  const Decimal payout = payout_since(state, target, before);
  require(state.positions.contains({target.market.id, target.trader}), error::cannot_offset);
  require(!is_shortfall(state, target, payout), error::cannot_offset);
  return settle_payout(state, target, before, payout);
}

DerivativeTradeLog close_at_mark(State& state, const Market& market, const SubaccountId& holder,
                                 const Decimal& quantity) {
  Position position = state.positions.at({market.id, holder});
  if (state.rules.offset_keeps_books) position = with_funding(state, market, position);
  return close_position(state, market, holder, position, quantity, *market.mark, 0);
}

std::vector<DerivativeTradeLog> close_counterparties(State& state, const Target& target,
                                                     const std::vector<std::string>& listed,
                                                     Decimal& rest) {
  const Market& market = target.market;
  std::vector<DerivativeTradeLog> trades;
  for (const std::string& text : listed) {
    if (rest == 0) break;
    const SubaccountId holder = subaccount_from(text);
    cancel_own_resting_orders(state, market, holder);
    const Position position = state.positions.get({market.id, holder});
    if (position.quantity == 0) continue;
    require(position.isLong != target.position.isLong, error::cannot_offset);
    if (!state.rules.offset_keeps_books && with_funding(state, market, position) != position) {
      mark_fault(state, Fault::offset_drops_funding, market);
    }

    trades.push_back(close_at_mark(state, market, holder, min(rest, position.quantity)));
    require(trades.back().payout >= 0, error::cannot_offset);
    rest -= trades.back().position_delta.execution_quantity;
  }
  return trades;
}

void pay_out(State& state, const Market& market, const OffsetTrades& trades) {
  std::map<SubaccountId, Decimal> payouts;
  for (const Side side : both_sides) {
    for (const auto& trade : trades[side]) {
      payouts[trade.subaccount_id] += market.in_chain_units(trade.payout);
    }
  }
  for (const auto& [holder, payout] : payouts) {
    change_market_balance(state, market.id, -positive_part(payout));
    adjust(state, holder, market.quote_denom, {payout, payout}, BankPull::forbidden);
  }
}

}  // namespace

void execute(State& state, const MsgOffsetPosition& message) {
  require(is_exchange_admin(state, message.sender), error::sdk::unauthorized);
  const Target target =
      failing_position(state, message.sender, message.market_id, message.subaccount_id);
  if (state.rules.offset_without_book)
    return offset_directly(state, target, message.offsetting_subaccount_ids);
  if (!close_against_book(state, target)) return;

  state.rule("liquidation.offset");
  const Market& market = target.market;
  const Side closing_side = target.closing_side();
  const Decimal open = state.positions.at({market.id, target.trader}).quantity;
  Decimal rest = open;
  OffsetTrades trades;
  trades[opposite(closing_side)] =
      close_counterparties(state, target, message.offsetting_subaccount_ids, rest);
  require(rest < open, error::nothing_to_offset);
  trades[closing_side] = {close_at_mark(state, market, target.trader, open - rest)};
  announce_offset(state, target, trades);

  const Funds before = funds_of(state, target);
  pay_out(state, market, trades);
  const Decimal payout = market.in_chain_units(trades[closing_side].front().payout);
  if (is_shortfall(state, target, payout)) {
    require(settle_payout(state, target, before, payout), error::cannot_offset);
  } else if (payout > 0) {
    split_surplus(state, target, payout);
  } else if (payout < 0) {
    collect_loss(state, target, -payout, Decimal::unset());
  }
}

}  // namespace dexspec::ref
