// No order that adds to a position trades in a market that it would take past its cap.
#include "invariants/dust.h"
#include "invariants/oracle.h"
#include "invariants/refusals/causes.h"

namespace dexspec::invariants::refusals {

namespace {

/// The quantity with which an order took its first cap test in a match.
Exact tested_quantity(const Step& step, const Match& match, const Fill& fill,
                      const std::map<OrderHash, Exact>& filled) {
  // A reduce-only order can have shrunk, and is screened with what is left of it.
  if (fill.order->margin.is_zero()) return fill.quantity;
  if (!step.rules.cap_tests_unfilled) return fill.order->quantity;
  const auto* stored =
      find(step.before.derivative_orderbook, OrderKey{match.market->id, fill.side, fill.hash});
  return Exact{stored ? stored->fillable : fill.order->quantity} - row(filled, fill.hash);
}

}  // namespace

void check_caps(Moment& moment, Verdict& verdict) {
  const Step& step = moment.step;
  // The most by which the block's trades so far can have lowered each market's open interest.
  std::map<MarketId, Exact> closed;
  std::map<OrderHash, Exact> filled;
  for (const Match& match : step.activity.matches) {
    const Terms* terms = moment.market(match.market->id, Product::derivative);
    if (!terms || !terms->cap) continue;
    Exact& relief = closed[terms->id];
    const Fill* largest = nullptr;
    Exact added;
    for (const Fill& fill : match.fills) {
      if (directed(fill.side == Side::buy, fill.size_before).sign() < 0) {
        relief += abs(fill.size_before);
      } else if (fill.order && tested_quantity(step, match, fill, filled) > added) {
        largest = &fill;
        added = tested_quantity(step, match, fill, filled);
      }
      filled[fill.hash] += fill.quantity;
    }
    const auto mark = step.oracle.mark(*terms, step.activity.deeds.size());
    if (match.transaction || !largest || !mark) continue;
    const Exact notional = (row(step.before.open_interest, terms->id) - relief + added) * *mark;
    const auto roundings = static_cast<std::int64_t>(match.fills.size()) + 3;
    if (verdict.holds(notional <= *terms->cap + dust::last_places(roundings))) continue;
    verdict.report(about(*largest, match), "it traded, although it takes the open notional to ",
                   notional, " or more, past the cap of ", *terms->cap);
  }
}

}  // namespace dexspec::invariants::refusals
