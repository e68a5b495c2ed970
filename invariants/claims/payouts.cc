// A settlement pays out what the market holds, and cuts no more than it must.
#include "invariants/claims/claims.h"

namespace dexspec::invariants {
namespace {

void check_closing(const Settlement& settlement, const MarketMove& move, const PositionKey& key,
                   const Claim& claim, const Exact& payout, Verdict& verdict) {
  const bool has_deficit = settlement.deficit && Exact{settlement.deficit->total_missing_funds} > 0;
  Exact least = claim.payout;
  Exact most = claim.payout;
  Exact bound = claim.dust;
  if (has_deficit) {
    // A haircut never leaves a debt that is new, and forgives a winner's old one.
    least = settlement.cuts_margins ? min(claim.payout, -claim.fee) : claim.payout - claim.profit;
    if (claim.profit > 0) most = max(claim.payout, 0);
    // A binary option's haircut recomputes its entry price, and so undoes the earlier roundings.
    bound += move.before.dust.shifted(-move.market->quote_decimals);
  }
  if (verdict.holds(payout >= least - bound && payout <= most + bound)) return;
  verdict.report(about(key), "the settlement pays ", payout, " on a claim of ", claim.payout,
                 ", of which ", claim.profit, " is profit (dust: ", bound, ")");
}

}  // namespace

void haircut_within_profit(const Step& step, Verdict& verdict) {
  for (const auto& [id, settlement] : step.activity.settlements) {
    const MarketMove& move = row(step.ledger.moves, id);
    for (const auto& [subaccount, claim] : move.claims) {
      if (const auto* trade = row(settlement.closings, subaccount)) {
        check_closing(settlement, move, {id, subaccount}, claim, trade->payout, verdict);
      }
    }
    if (!settlement.cuts_margins || !settlement.deficit) continue;
    const Exact missing = settlement.deficit->total_missing_funds;
    const auto positions = static_cast<std::int64_t>(move.claims.size());
    if (verdict.holds(missing >= move.profits - dust::last_places(4 * positions))) continue;
    verdict.report(about("positions", id), "margins were cut for a deficit of ", missing,
                   ", which profits of ", move.profits, " could have covered");
  }
}

void settlement_empties_the_market(const Step& step, Verdict& verdict) {
  for (const auto& [id, settlement] : step.activity.settlements) {
    const MarketMove* move = find(step.ledger.moves, id);
    if (!move) continue;
    const Exact& left = *move->written_off;
    // What earlier roundings left may stay, or be made good by the insurance fund.
    const Exact earlier = move->before.funds - move->before.worth;
    // A transfer to or from the fund is rounded to a whole unit, as is the test for a surplus.
    const Exact least = min(earlier, 0) - move->dust;
    const Exact most = max(earlier, 0) + move->dust + 1;
    if (verdict.holds(left >= least && left < most)) continue;
    verdict.report(about("market_balances", id), "the settlement ",
                   left < 0 ? "pays out an unbacked " : "leaves to nobody ", abs(left),
                   " (dust: from ", least, " to ", most, ")");
  }
}

}  // namespace dexspec::invariants
