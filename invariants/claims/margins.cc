// Orders and fills bring their margin, and the mark price limits funding and liquidation.
#include "invariants/claims/claims.h"
#include "invariants/liquidations.h"
#include "invariants/oracle.h"

namespace dexspec::invariants {
namespace {

struct Range {
  Exact least;
  Exact greatest;

  void include(const Exact& value) {
    least = min(least, value);
    greatest = max(greatest, value);
  }
};

/// An admin can change a margin ratio between two transactions.
Range ratio_in_block(const Step& step, const Market& market, Decimal Market::*ratio) {
  Range range{market.*ratio, market.*ratio};
  const auto [first, last] = step.activity.announced.equal_range(market.id);
  for (auto update = first; update != last; ++update) range.include(update->second.*ratio);
  return range;
}

/// All that a binary option can lose.
Exact stake_in_option(const Market& market, Side side, const Exact& price, const Exact& quantity) {
  return quantity * (side == Side::buy ? price : market.prize() - price);
}

void check_fill_margin(const Fill& fill, const Match& match, Verdict& verdict) {
  const Order& order = *fill.order;
  const bool is_option = match.market->kind == MarketKind::binary;
  const Exact share = is_option
                          ? stake_in_option(*match.market, fill.side, fill.price, fill.quantity)
                          : (fill.quantity * order.margin).over(order.quantity);
  const Exact bound = is_option ? dust::last_places(1) : dust::of_share(order.quantity);
  // A closing fill whose margin rounds to 0 pays its fee twice, which is more than dust.
  const bool closes = directed(fill.side == Side::sell, fill.size_before) > 0;
  const bool vanishes = closes && fill.margin == 0 && fill.fee != 0;
  if (verdict.holds(agree(fill.margin, share, bound) && !vanishes)) return;
  verdict.report(about(fill, match), "a fill of ", fill.quantity, " brings a margin of ",
                 fill.margin, ", but its share of the order's is ", share);
}

/// Under `narrow_liquidation_cancels`, an offset's trader can first meet its own resting order, and
/// so is offset with another position than the one that failed the test.
bool has_refilled(const Step& step, const Fill& offset, const Match& match) {
  if (offset.type != ExecutionType::OffsettingPosition) return false;
  for (const Match& other : step.activity.matches) {
    if (!other.is_liquidation || other.transaction != match.transaction) continue;
    for (const Fill& fill : other.fills) {
      if (fill.is_maker() && fill.subaccount == offset.subaccount) return true;
    }
  }
  return false;
}

void check_liquidation(const Step& step, const Fill& fill, const Match& match, const Exact& mark,
                       Verdict& verdict) {
  if (has_refilled(step, fill, match)) return;
  const bool was_long = fill.side == Side::sell;
  // The payout is what the closed part was worth at the trade's price, and no fee comes out of it.
  const Exact equity = fill.payout + directed(was_long, fill.quantity * (mark - fill.price));
  const Exact ratio =
      ratio_in_block(step, *match.market, &Market::maintenance_margin_ratio).greatest;
  const Exact needed = ratio * mark * fill.quantity;
  if (verdict.holds(equity <= needed + dust::of_position(fill))) return;
  verdict.report(about(fill, match), "at the mark price ", mark, " the ", fill.quantity,
                 " liquidated were worth ", equity, ", above the maintenance margin of ", needed);
}

}  // namespace

void orders_bring_initial_margin(const Step& step, Verdict& verdict) {
  for (const auto& [hash, order] : step.activity.placed) {
    if (order.margin.is_zero()) continue;
    const Market* market = step.activity.terms(order.market, step.before);
    if (!market) continue;
    const Exact needed = market->kind == MarketKind::binary
                             ? stake_in_option(*market, order.side, order.price, order.quantity)
                             : ratio_in_block(step, *market, &Market::initial_margin_ratio).least *
                                   order.price * order.quantity;
    if (verdict.holds(order.margin >= needed - dust::last_places(1))) continue;
    verdict.report(about(OrderKey{order.market, order.side, hash}, step), "an order of ",
                   order.quantity, " at ", order.price, " was accepted with a margin of ",
                   order.margin, ", but needs ", needed);
  }
}

void fills_bring_margin(const Step& step, Verdict& verdict) {
  for (const Match& match : step.activity.matches) {
    for (const Fill& fill : match.fills) {
      if (fill.order && !fill.order->margin.is_zero()) check_fill_margin(fill, match, verdict);
    }
  }
}

void only_unsafe_positions_are_liquidated(const Step& step, Verdict& verdict) {
  for (const auto& [match, deed] : liquidating_deeds(step.activity)) {
    const std::optional<Exact> mark = step.oracle.mark(*match->market, deed);
    for (const Fill& fill : match->fills) {
      if (mark && fill.is_liquidation) check_liquidation(step, fill, *match, *mark, verdict);
    }
  }
}

void funding_within_cap(const Step& step, Verdict& verdict) {
  for (const auto* event : step.activity.fundings) {
    const MarketId& id = event->market_id;
    const Exact mark = step.oracle.mark(row(step.before.markets, id), 0).value_or(0);
    const Exact cap = row(step.before.perpetual_market_info, id).hourly_funding_rate_cap;
    const Exact payment = event->funding_rate.value_or(0);
    if (verdict.holds(abs(payment) <= abs(cap) * mark + dust::last_places(1))) continue;
    verdict.report(about("perpetual_market_funding_state", id), "the payment is ", payment,
                   " a contract, but the cap ", cap, " at the mark price ", mark, " allows ",
                   cap * mark);
  }
}

}  // namespace dexspec::invariants
