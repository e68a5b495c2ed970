// A haircut takes what the market and its fund lack, from everybody at one rate.
#include "invariants/dust.h"
#include "invariants/figures/losses.h"
#include "invariants/figures/range.h"

namespace dexspec::invariants::figures {
namespace {

/// One settlement, in human units.
struct Loss {
  const Market& market;
  const MarketMove& move;
  Exact price;
  Exact missing;
  Exact payouts;   ///< The claims above 0.
  Exact forgiven;  ///< The debts of the losers.
  Exact dust;      ///< Of any sum over the claims.

  [[nodiscard]] bool is_refund() const { return market.kind == MarketKind::binary && price == -1; }
};

Loss loss_of(const Market& market, const MarketMove& move,
             const EventDerivativeMarketPaused& event) {
  Loss loss{market, move, event.settle_price, event.total_missing_funds};
  for (const auto& [subaccount, claim] : move.claims) {
    loss.payouts += loss.is_refund() ? claim.payout : max(claim.payout, 0);
    if (claim.profit == 0) loss.forgiven += max(-claim.payout, 0);
  }
  // Funding, profit, notional and fee round in each claim, and two conversions to human units.
  const auto claims = static_cast<std::int64_t>(move.claims.size());
  loss.dust = dust::last_places((abs(market.taker_rate) + 2) * claims + 1);
  return loss;
}

void check_missing(const Step& step, const Loss& loss, const Exact& rate, Verdict& verdict) {
  const MarketId& id = loss.market.id;
  const auto in_human_units = [&](const Exact& coins) {
    return coins.shifted(-loss.market.quote_decimals);
  };
  const Exact balance = in_human_units(row(step.before.market_balances, id));
  const Exact& profits = loss.move.profits;
  // A refund counts what backs the contracts as its profits.
  const Exact deficit = loss.is_refund()
                            ? max(loss.payouts - profits, max(loss.payouts, profits) - balance)
                            : max(loss.forgiven, loss.payouts - balance);
  const Exact fund = in_human_units(row(step.before.insurance_funds, id).balance);
  const Exact missing = max(loss.missing, 0);
  if (!verdict.holds(agree(missing, max(deficit - fund, 0), loss.dust))) {
    verdict.report(about("positions", id), "the haircut is to raise ", missing,
                   ", but the deficit is ", deficit, " and the fund has ", fund);
  }
  if (profits <= loss.dust) return;
  const Exact bound = (abs(rate) + 1) * loss.dust + dust::last_places(profits);
  if (verdict.holds(agree(rate * profits, missing, bound))) return;
  verdict.report(about("positions", id), "the haircut's rate is ", rate, ", but ", missing,
                 " is missing from profits of ", profits);
}

/// What is left of `amount` when `cut` is taken from `whole`. Dividing last keeps all its digits.
Exact left_of(const Exact& amount, const Exact& cut, const Exact& whole) {
  return (amount * (whole - min(cut, whole))).over(whole);
}

Range payout_due(const Loss& loss, const Position& position, const Claim& claim) {
  const Exact& profits = loss.move.profits;
  Exact gain = directed(position.isLong, position.quantity) * (loss.price - position.entry_price);
  if (loss.is_refund()) gain = 0;
  Exact margin = claim.payout + claim.fee - gain;
  // An error in a sum is one in the rate, and so grows with this claim's part of that sum.
  const Exact error = (abs(gain) + abs(margin)) * loss.dust * 2;
  Exact bound = claim.dust;

  if (profits > 0 && (gain > 0 || loss.is_refund())) {
    bound += error.over(profits);
    if (loss.market.kind == MarketKind::binary) {
      // An option's entry price follows its margin, so only a refund is any smaller for the cut.
      margin = left_of(margin, loss.missing, profits);
      const Exact worth = position.isLong ? loss.price : loss.market.prize() - loss.price;
      if (!loss.is_refund()) gain = worth * position.quantity - margin;
    } else {
      gain = left_of(gain, loss.missing, profits);
      margin = max(margin, -gain);
    }
  }
  const Exact cut = loss.missing - profits;
  if (cut <= 0 || margin + gain <= claim.fee) return around(margin + gain - claim.fee, bound);

  // A position that loses everything is not closed, and so pays no fee.
  const Exact rest = loss.payouts - profits;
  if (cut >= rest - loss.dust * 3) return {-claim.fee - bound, bound + loss.dust * 3};
  const Exact value = max(margin, -left_of(gain, cut, rest)) + gain;
  return around(left_of(value, cut, rest) - claim.fee, bound + error.over(rest) * 2);
}

}  // namespace

void haircut_is_shared_evenly(const Step& step, Verdict& verdict) {
  for (const auto& [id, settlement] : step.activity.settlements) {
    const Market* market = find(step.before.markets, id);
    const MarketMove* move = find(step.ledger.moves, id);
    if (!settlement.deficit || !market || !move) continue;
    const Loss loss = loss_of(*market, *move, *settlement.deficit);
    check_missing(step, loss, settlement.deficit->missing_funds_rate, verdict);
    if (loss.missing <= 0) continue;
    for (const auto& [subaccount, claim] : move->claims) {
      const DerivativeTradeLog* trade = row(settlement.closings, subaccount);
      if (!trade) continue;
      const PositionKey key{id, subaccount};
      const Range due = payout_due(loss, row(step.before.positions, key), claim);
      if (verdict.holds(due.contains(trade->payout))) continue;
      verdict.report(about(key), "the settlement pays ", trade->payout, " on a claim of ",
                     claim.payout, ", but the common rate leaves ", (due.least + due.most).over(2));
    }
  }
}

}  // namespace dexspec::invariants::figures
