// Works out from a market's positions what its settlement owes, and what it leaves behind.
#include "invariants/dust.h"
#include "invariants/ledger.h"

namespace dexspec::invariants {
namespace {

/// Binary options are refunded at the price -1, and a refund with a surplus announces no price.
bool is_refund(const Market& market, const Settlement& settlement) {
  return market.kind == MarketKind::binary &&
         (!settlement.deficit || Exact{settlement.deficit->settle_price} == -1);
}

/// Only a future that reaches its expiry pays a closing fee.
Exact closing_fee_rate(const Market& market, const Transition& transition) {
  for (const auto& entry : row(transition.before.derivative_market_settlement_scheduled, Whole{})) {
    if (entry.market_id == market.id) return 0;
  }
  return market.kind == MarketKind::future ? Exact{market.taker_rate} : 0;
}

/// Returns the divisor of a haircut of margins.
Exact list_claims(MarketMove& move, const Market& market, const Settlement& settlement,
                  const Transition& transition) {
  const Exact price = settlement.deficit ? Exact{settlement.deficit->settle_price} : 0;
  const Exact fee_rate = closing_fee_rate(market, transition);
  const Exact funding = transition.after.cumulative_funding(market.id);
  Exact payouts;
  for (const auto& [key, position] : rows_of(transition.before.positions, market.id)) {
    const Exact size = directed(position.isLong, position.quantity);
    const Exact margin = position.margin - size * (funding - position.cumulative_funding_entry);
    const Exact gain = size * (price - position.entry_price);
    const Exact fee = price * position.quantity * fee_rate;
    Claim claim{.payout = margin + gain - fee, .fee = fee, .profit = max(gain, 0)};
    if (gain > 0) move.profits += gain - fee + min(margin, 0);
    payouts += max(claim.payout, 0);
    move.claims[key.subaccount] = std::move(claim);
  }
  return payouts - move.profits;
}

/// A refund returns the margins. Its haircut treats all that the market holds as profit.
Exact list_refunds(MarketMove& move, const Market& market, const Transition& transition) {
  for (const auto& [key, position] : rows_of(transition.before.positions, market.id)) {
    move.claims[key.subaccount] = {.payout = position.margin, .profit = position.margin};
  }
  move.profits = (move.before.gross_quantity * market.prize()).over(2);
  return -move.profits;
}

}  // namespace

void account_for_settlement(MarketMove& move, const Settlement& settlement,
                            const Transition& transition) {
  // A settlement starts the block, so a proposal's new terms come too late for it.
  const Market* old_terms = find(transition.before.markets, move.market->id);
  const Market& market = old_terms ? *old_terms : *move.market;
  const Exact margins = is_refund(market, settlement)
                            ? list_refunds(move, market, transition)
                            : list_claims(move, market, settlement, transition);

  std::vector<Exact> cut_from;
  if (settlement.deficit && Exact{settlement.deficit->total_missing_funds} > 0) {
    cut_from.push_back(move.profits);
  }
  if (settlement.cuts_margins) cut_from.push_back(margins);
  // A refund's deficit is measured against the contracts, which earlier roundings do not change.
  if (is_refund(market, settlement)) move.dust += move.before.dust;
  Exact owed;
  for (auto& [subaccount, claim] : move.claims) {
    const Position& position = row(transition.before.positions, {market.id, subaccount});
    claim.dust =
        dust::of_closing(position.quantity, cut_from) + dust::last_places(abs(market.taker_rate));
    move.dust += market.on_chain(claim.dust);
    owed += claim.payout;
  }

  // The market balance still counts the closing fees and the surplus of a refund after they leave.
  for (const auto& [subaccount, trade] : settlement.closings) {
    move.paid_to_auction += market.on_chain(trade->fee);
  }
  if (!settlement.deficit && !settlement.surplus_to_fund) {
    move.paid_to_auction += market.on_chain(max(move.profits - owed, 0));
  }
  const Exact balance = settlement.balance_left.value_or(0);
  move.written_off = balance + move.before.unrecorded - move.paid_to_auction -
                     settlement.surplus_to_fund.value_or(0);
  move.after.unrecorded = -balance;
}

}  // namespace dexspec::invariants
