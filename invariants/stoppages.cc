#include "invariants/stoppages.h"

#include <algorithm>

#include "invariants/oracle.h"

namespace dexspec::invariants {
namespace {

/// The extremes among a market's orders and positions.
struct Extremes {
  Exact price = 1;
  Exact quantity = 1;  ///< Their sum.
  Exact margin;        ///< Their sum.
  Exact least_quantity = 1;

  void add(const Exact& its_price, const Exact& its_quantity, const Exact& its_margin) {
    price = max(price, abs(its_price));
    quantity += its_quantity;
    margin += abs(its_margin);
    least_quantity = min(least_quantity, its_quantity);
  }
  void add(const Order& order) { add(order.price, order.quantity, order.margin); }
};

Extremes extremes_of(const Step& step, const Market& market) {
  Extremes all;
  all.add(step.oracle.mark(market, step.activity.deeds.size()).value_or(market.prize()), 1, 0);
  all.add(step.after.cumulative_funding(market.id), 1, 0);
  const auto add_resting = [&](const auto& book) {
    for (const auto& [key, order] : rows_of(book, market.id)) {
      all.add(summarize_order(market.id, order));
    }
  };
  add_resting(step.before.spot_orderbook);
  add_resting(step.before.derivative_orderbook);
  for (const auto& [hash, order] : step.activity.placed) {
    if (order.market == market.id) all.add(order);
  }
  for (const auto& [key, position] : rows_of(step.after.positions, market.id)) {
    all.add(position.entry_price, position.quantity, position.margin);
  }
  return all;
}

/// The margin test divides by the initial margin ratio less 1, which an admin can change at once.
Exact least_margin_factor(const Step& step, const Market& market) {
  Exact factor = abs(Exact{market.initial_margin_ratio} - 1);
  const auto [first, last] = step.activity.announced.equal_range(market.id);
  for (const auto& [id, update] : Slice<decltype(first)>{first, last}) {
    factor = min(factor, abs(Exact{update.initial_margin_ratio} - 1));
  }
  return factor;
}

/// Whether a product can reach 2^256, which is above 10^77, or a divisor can round to 0.
bool may_break_arithmetic(const Step& step, const Market& market) {
  const Extremes all = extremes_of(step, market);
  const Exact worth = all.price * all.quantity + all.margin;
  const Exact limit = Exact{1}.shifted(76);
  if (market.is_spot()) {
    return max(market.on_chain(worth), all.quantity.shifted(market.base_decimals)) >= limit;
  }
  const Exact divisor = least_margin_factor(step, market) * all.least_quantity;
  const Exact greatest =
      max(max(market.on_chain(worth), all.margin * all.quantity), worth.over(divisor));
  return greatest >= limit || divisor.shifted(decimal_places) < 1 || abs(market.taker_rate) == 1 ||
         abs(market.maker_rate) == 1;
}

/// The known faults that would otherwise halt the chain.
bool may_meet_fault(const Step& step, const Market& market) {
  const auto is_faulty = [&](const Snapshot& state) {
    const OpenNotionalCap& cap =
        market.kind == MarketKind::binary
            ? row(state.binary_options_markets, market.id).open_notional_cap
            : row(state.derivative_markets, market.id).open_notional_cap;
    return !market.is_spot() && state.lists(market.id) &&
           (cap.capped ? !step.rules.screening_follows_walk : !cap.uncapped);
  };
  return is_faulty(step.before) || is_faulty(step.after) ||
         (!step.rules.new_schedule_forgets_tiers && !step.after.fee_discount_schedule.empty());
}

bool shows_batch(const Step& step, const MarketId& market, Turn turn) {
  const auto is_post_only = [](const auto& order) {
    return order.order_type == OrderType::BUY_PO || order.order_type == OrderType::SELL_PO;
  };
  const auto is_its_own = [&](const auto& event) {
    if constexpr (requires { event.buy_orders; }) {
      // A proposal's post-only order rests among the same events.
      return turn == Turn::auction && event.market_id == market &&
             !(std::ranges::all_of(event.buy_orders, is_post_only) &&
               std::ranges::all_of(event.sell_orders, is_post_only));
    } else if constexpr (requires { event.executionType; }) {
      if (event.market_id != market) return false;
      if (turn == Turn::auction) return is_auction(event.executionType);
      // In spot each side's market orders have a batch of their own.
      if constexpr (requires { event.is_liquidation; }) {
        return event.executionType == ExecutionType::Market && !event.is_liquidation;
      }
    }
    return false;
  };
  return std::ranges::any_of(step.result.end_events, [&](const Event& event) {
    return std::visit(is_its_own, event.body);
  });
}

}  // namespace

bool rules_out_pause(const Step& step, const MarketId& market) {
  const Activity& activity = step.activity;
  const Market* terms = activity.terms(market, step.before);
  // A market that settles at the start of the block announces that, and is not paused afterwards.
  return step.rules.status_change_announced && terms && terms->kind != MarketKind::binary &&
         (!activity.new_statuses.contains(market) || activity.closed_early.contains(market));
}

bool may_have_stopped(const Step& step, const MarketId& market) {
  const bool is_lost = step.before.derivative_markets.contains(market) &&
                       !step.after.derivative_markets.contains(market);
  return row(step.after.markets, market).status != MarketStatus::Active ||
         step.activity.announced.contains(market) || is_lost;
}

bool may_lack_batch(const Step& step, const MarketId& market, Turn turn) {
  const Market* terms = step.activity.terms(market, step.before);
  if (!terms) return false;
  const bool needs_mark = !terms->is_spot() && terms->kind != MarketKind::binary;
  if (needs_mark && !step.oracle.mark(*terms, step.activity.deeds.size())) return true;
  return step.rules.panic_drops_batch && !shows_batch(step, market, turn) &&
         (may_meet_fault(step, *terms) || may_break_arithmetic(step, *terms));
}

}  // namespace dexspec::invariants
