// Positions follow from trades, balance each other, and have money behind them.
#include "invariants/claims/claims.h"

namespace dexspec::invariants {
namespace {

void check_size(const Step& step, const PositionKey& key, const Exact& expected, Verdict& verdict) {
  if (verdict.holds(step.after.size(key) == expected)) return;
  verdict.report(about(key), "the position went from ", step.before.size(key), " to ",
                 step.after.size(key), ", but its trades lead to ", expected);
}

void check_reduce_only(const Step& step, const PositionKey& trader, Verdict& verdict) {
  const Exact size = step.after.size(trader);
  bool is_covered = true;
  for (const Side side : {Side::buy, Side::sell}) {
    const Exact* quantity = find(step.ledger.reduce_only, {trader, side});
    if (!quantity || step.ledger.overtaken.contains({trader, side})) continue;
    const Exact excess = *quantity - max(directed(side == Side::sell, size), 0);
    if (verdict.holds(excess <= 0)) continue;
    is_covered = false;
    verdict.report_lasting(about(trader), excess, 0, "reduce-only orders to ", name_of(side), " ",
                           *quantity, " rest against a position of ", size);
  }
  if (is_covered) verdict.mend(trader);
}

}  // namespace

void positions_have_quantity(const Step& step, Verdict& verdict) {
  for (const auto& [key, position] : step.changes.positions) {
    if (!position || verdict.holds(position->quantity.or_zero() > 0)) continue;
    verdict.report(about(key), "the quantity is ", position->quantity);
  }
}

void positions_follow_trades(const Step& step, Verdict& verdict) {
  for (const auto& [key, size] : step.activity.sizes) check_size(step, key, size, verdict);
  for (const auto& [key, position] : step.changes.positions) {
    if (step.activity.sizes.contains(key)) continue;
    const bool was_closed =
        row(step.activity.settlements, key.market).closings.contains(key.subaccount);
    check_size(step, key, was_closed ? 0 : step.before.size(key), verdict);
  }
}

void longs_equal_shorts(const Step& step, Verdict& verdict) {
  for (const auto& [id, move] : step.ledger.moves) {
    const MarketTotals& totals = move.after;
    if (totals.gross_quantity.sign() == 0) continue;
    // A difference that was there before has been reported.
    if (verdict.holds(totals.net_quantity == 0 || totals.net_quantity == move.before.net_quantity))
      continue;
    verdict.report(about("positions", id), "longs hold ",
                   (totals.gross_quantity + totals.net_quantity).over(2), " and shorts ",
                   (totals.gross_quantity - totals.net_quantity).over(2));
  }
}

void open_interest_counts_positions(const Step& step, Verdict& verdict) {
  // An import starts it at 0 whatever the positions are, so only its changes can be compared.
  for (const auto& [id, move] : step.ledger.moves) {
    if (move.market->is_spot()) continue;
    const Exact before = row(step.before.open_interest, id);
    const Exact after = row(step.after.open_interest, id);
    const Exact growth = move.after.gross_quantity - move.before.gross_quantity;
    const Exact expected = step.activity.settlements.contains(id) ? 0 : before + growth;
    if (verdict.holds(after == expected)) continue;
    verdict.report(about("open_interest", id), "it went from ", before, " to ", after,
                   ", but the positions changed by ", growth);
  }
}

void market_balance_backs_positions(const Step& step, Verdict& verdict) {
  for (const auto& [id, move] : step.ledger.moves) {
    if (move.market->is_spot()) continue;
    const Exact surplus_before = move.written_off ? 0 : move.before.funds - move.before.worth;
    const Exact surplus = move.after.funds - move.after.worth - surplus_before;
    // Each draw on the insurance fund is rounded up to a whole unit.
    const Exact rounded_up = row(step.activity.draws, id);
    if (verdict.holds(surplus >= -move.dust &&
                      (surplus <= move.dust || surplus < move.dust + rounded_up))) {
      continue;
    }
    verdict.report(about("market_balances", id), "the balance changed by ",
                   rise(step.before.market_balances, step.after.market_balances, id),
                   " and the positions' margins, profit and funding by ",
                   move.after.worth - move.before.worth, ": ", abs(surplus),
                   surplus < 0 ? " is missing" : " is left to nobody", " (dust: ", move.dust, ")");
  }
}

void reduce_only_within_position(const Step& step, Verdict& verdict) {
  for (const PositionKey& trader : step.ledger.reduce_only_changes) {
    check_reduce_only(step, trader, verdict);
  }
  for (const auto& entry : step.changes.positions) check_reduce_only(step, entry.first, verdict);
}

void reduce_only_never_opens(const Step& step, Verdict& verdict) {
  for (const Match& match : step.activity.matches) {
    if (match.market->is_spot()) continue;
    for (const Fill& fill : match.fills) {
      const bool only_reduces = fill.order ? fill.order->margin.is_zero() : fill.margin == 0;
      if (!only_reduces || verdict.holds(!fill.opens())) continue;
      verdict.report(about(fill, match), "a reduce-only ", name_of(fill.side), " of ",
                     fill.quantity, " met a position of ", fill.size_before);
    }
  }
}

void funding_is_zero_sum(const Step& step, Verdict& verdict) {
  std::map<MarketId, Exact> payments;
  for (const auto* event : step.activity.fundings) {
    payments[event->market_id] += event->funding_rate.value_or(0);
  }
  for (const auto& entry : step.changes.perpetual_market_funding_state) payments[entry.first];
  for (const auto& [id, payment] : payments) {
    const Exact growth =
        Exact{step.after.cumulative_funding(id)} - step.before.cumulative_funding(id);
    if (verdict.holds(growth == payment)) continue;
    verdict.report(about("perpetual_market_funding_state", id),
                   "the cumulative funding changed by ", growth, ", but the payment is ", payment);
  }

  for (const auto& [key, position] : step.changes.positions) {
    if (!position || !step.after.perpetual_market_funding_state.contains(key.market)) continue;
    const Decimal& entry = position->cumulative_funding_entry;
    const Decimal current = step.after.cumulative_funding(key.market);
    const bool may_wait = !step.activity.sizes.contains(key) &&
                          entry == row(step.before.positions, key).cumulative_funding_entry;
    if (verdict.holds(may_wait || entry == current)) continue;
    verdict.report(about(key), "it has paid its funding up to ", entry, ", but the market is at ",
                   current);
  }
}

}  // namespace dexspec::invariants
