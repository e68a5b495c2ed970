// What can cancel an order besides its owner.

#include "invariants/dust.h"
#include "invariants/effects/follower.h"

namespace dexspec::invariants::effects {

namespace {

using dust::last_places;

/// The largest price stands out of order among these.
bool sorts_oddly(const Decimal& price) { return Exact{price} > Exact{1}.shifted(31); }

/// A binary option's mark is its provider's price, not scaled.
Market as_priced(const Step& step, Market market) {
  if (market.kind != MarketKind::binary) return market;
  const auto* old = find(step.before.binary_options_markets, market.id);
  const BinaryOptionsMarket& record =
      old ? *old : row(step.after.binary_options_markets, market.id);
  market.oracle_type = OracleType::Provider;
  market.oracle_base = record.oracle_symbol;
  market.oracle_quote = record.oracle_provider;
  market.oracle_scale = 0;
  return market;
}

}  // namespace

bool Follower::has_cause(const OpenOrder& order) {
  const MarketId& market = order.id.trader.market;
  if (occasion_.phase == Occasion::Phase::begin) {
    return step_.activity.closed_early.contains(market) ||
           orders_.expires(order, step_.block.height);
  }
  if (is_displaced(order)) return true;
  if (occasion_.phase == Occasion::Phase::end) return has_cause_at_end(order);
  if (occasion_.pausing == market || is_cleared_away(order)) return true;
  if (occasion_.matching != market) return false;
  if (order.stage == Stage::queued) return is_atomic(order.terms);
  return order.stage == Stage::resting && can_be_screened_out(order);
}

bool Follower::has_cause_at_end(const OpenOrder& order) {
  const Market& market = market_of(order.id.trader);
  const Amendment& update = row(amendments_, market.id);
  if (order.stage == Stage::queued) return true;
  if (update.empties_book && (order.stage == Stage::resting || order.stage == Stage::waiting))
    return true;
  const bool holds_fee = market.is_spot() ? order.side() == Side::buy : !order.is_reduce_only();
  if (holds_fee && ((order.stage == Stage::resting && update.raises_maker_hold) ||
                    (order.stage == Stage::waiting && update.raises_taker_hold))) {
    return true;
  }
  const auto is_screened = [&](Side side) {
    return has_unanswered_ || screened_.contains({market.id, side});
  };
  if ((is_screened(Side::buy) || is_screened(Side::sell)) &&
      was_paused(step_, amendments_, market.id)) {
    return true;
  }
  if (order.is_limit() && is_screened(order.side()) &&
      (can_be_outgrown(order) || can_be_screened_out(order))) {
    return true;
  }
  return order.stage == Stage::incoming &&
         (market.is_spot() || step_.rules.unmatched_orders_cancelled) &&
         may_lack_batch(step_, market.id, Turn::auction);
}

/// With the newcomer, the owner offers more than the position at this order's price or better.
bool Follower::is_displaced(const OpenOrder& order) {
  const std::optional<OpenOrder>& newcomer = occasion_.newcomer;
  if (!newcomer || newcomer->id.trader != order.id.trader || newcomer->side() != order.side()) {
    return false;
  }
  const bool sells = order.side() == Side::sell;
  const Decimal& price = order.terms.price;
  const bool is_ahead = sells ? price < newcomer->terms.price : price > newcomer->terms.price;
  const Exact size = directed(sells, holder(order.id.trader).size);
  return order.is_limit() && order.is_reduce_only() && !is_ahead && size.sign() > 0 &&
         orders_.offered(order.id.trader, order.side(), price) + newcomer->unfilled > size;
}

/// By a liquidation: the failing trader's orders, the liquidator's, and those of an offset's
/// counterparties.
bool Follower::is_cleared_away(const OpenOrder& order) const {
  const Liquidation* liquidation = occasion_.liquidation;
  const PositionKey& trader = order.id.trader;
  if (!liquidation || trader.market != liquidation->trader.market) return false;
  if (trader == liquidation->trader) {
    return order.stage != Stage::waiting || !step_.rules.narrow_liquidation_cancels;
  }
  return order.id == occasion_.passing ||
         (order.stage == Stage::resting && occasion_.counterparties.contains(trader.subaccount));
}

/// A match tests a limit order only when no better one is left.
bool Follower::can_be_screened_out(const OpenOrder& order) {
  const Decimal& price = order.terms.price;
  const Decimal best = orders_.best(order.id.trader.market, order.side()).value_or(price);
  const bool is_behind = order.side() == Side::buy ? best > price : best < price;
  return (!is_behind || sorts_oddly(best)) && can_fail_in_matching(order);
}

bool Follower::can_fail_in_matching(const OpenOrder& order) {
  const Market& market = market_of(order.id.trader);
  if (market.is_spot()) return false;
  const Exact mark = step_.oracle.mark(as_priced(step_, market), occasion_.deeds).value_or(0);
  return can_fail_reduce_only_test(order) || can_fail_cap_test(order, mark) ||
         (market.kind != MarketKind::binary &&
          (can_fail_margin_test(order, mark) || can_fail_closing_test(order)));
}

/// The position can have been smaller than what is left of the order.
bool Follower::can_fail_reduce_only_test(const OpenOrder& order) {
  if (!step_.rules.screening_follows_walk || !order.is_reduce_only()) return false;
  const Holder& so_far = holder(order.id.trader);
  return (order.side() == Side::sell ? so_far.least : -so_far.greatest) < order.unfilled;
}

/// Closing at the order's price would cost more than the position's margin and its own.
bool Follower::can_fail_closing_test(const OpenOrder& order) {
  const PositionKey& trader = order.id.trader;
  const Holder& so_far = holder(trader);
  const bool sells = order.side() == Side::sell;
  const bool follows_walk = step_.rules.screening_follows_walk;
  const bool can_close = follows_walk ? (sells ? so_far.greatest : -so_far.least).sign() > 0
                         : sells      ? so_far.was_long
                                      : so_far.was_short;
  if (!can_close) return false;
  if (so_far.has_changed) return true;
  const Position& position = row(step_.before.positions, trader);
  const Market& market = market_of(trader);
  const Terms& terms = order.terms;
  const Exact size = position.quantity;
  const Exact funding = directed(sells, size) * (Exact{step_.after.cumulative_funding(market.id)} -
                                                 position.cumulative_funding_entry);
  const Exact rate = max(order.stage == Stage::resting ? market.maker_rate : market.taker_rate, 0);
  const Exact tested = follows_walk ? order.unfilled : terms.quantity;
  const Exact brought = (min(size, tested) * terms.margin).over(terms.quantity);
  const Exact left = position.margin - max(funding, 0) + brought - size * terms.price * rate +
                     directed(sells, size) * (Exact{terms.price} - position.entry_price);
  return left < last_places(2 + 2 * size + Exact{1}.over(terms.quantity));
}

/// An admin can change the initial margin ratio at once.
Exact Follower::highest_ratio(const Market& market) const {
  Exact ratio = market.initial_margin_ratio;
  const auto [first, last] = step_.activity.announced.equal_range(market.id);
  for (const auto& [id, update] : Slice<decltype(first)>{first, last}) {
    ratio = max(ratio, update.initial_margin_ratio);
  }
  return ratio;
}

/// The order's margin, less its loss at the mark price, is below the initial margin there.
bool Follower::can_fail_margin_test(const OpenOrder& order, const Exact& mark) const {
  if (order.is_reduce_only()) return false;
  const Market& market = market_of(order.id.trader);
  const Exact ratio = highest_ratio(market);
  const Exact quantity = order.terms.quantity;
  const Exact worth = order.terms.margin +
                      directed(order.side() == Side::buy, quantity) * (mark - order.terms.price);
  const Exact dust = last_places(1 + abs(mark) + quantity);
  return worth < ratio * mark * quantity + dust;
}

/// The open interest can reach the cap with this order and the largest that can face it.
bool Follower::can_fail_cap_test(const OpenOrder& order, const Exact& mark) const {
  if (occasion_.liquidation && step_.rules.liquidation_ignores_cap) return false;
  const MarketId& market = order.id.trader.market;
  const Exact tested = step_.rules.cap_tests_unfilled ? order.unfilled : order.terms.quantity;
  const auto& derivative_cap = row(step_.before.derivative_markets, market).open_notional_cap;
  const auto& binary_cap = row(step_.before.binary_options_markets, market).open_notional_cap;
  const Exact interest = row(step_.before.open_interest, market) + 2 * row(traded_, market) +
                         tested + orders_.largest(market);
  const Exact notional = interest * abs(mark);
  const auto reaches = [&](const Decimal& cap) {
    return notional + last_places(std::ssize(happenings_) + 3) > cap;
  };
  const std::optional<Decimal>& new_cap = row(amendments_, market).least_cap;
  return (derivative_cap.capped && reaches(derivative_cap.capped->value)) ||
         (binary_cap.capped && reaches(binary_cap.capped->value)) || (new_cap && reaches(*new_cap));
}

/// After a market order, an incoming reduce-only order goes if its position no longer has room.
bool Follower::can_be_outgrown(const OpenOrder& order) {
  const PositionKey& trader = order.id.trader;
  if (order.stage != Stage::incoming || !order.is_reduce_only() || market_of(trader).is_spot())
    return false;
  if (!had_market_order_.contains(trader.market) && !has_unanswered_) return false;
  const Holder& so_far = holder(trader);
  return so_far.has_changed || so_far.lost_order ||
         orders_.offered(trader, order.side(), {}) >
             directed(order.side() == Side::sell, so_far.size);
}

bool Follower::is_triggered(const OpenOrder& order) const {
  const Market& market = market_of(order.id.trader);
  const auto mark = step_.oracle.mark(market, occasion_.deeds);
  const std::int64_t post_only_until =
      row(step_.after.params, Whole{}).post_only_mode_height_threshold;
  return mark && post_only_until <= step_.block.height &&
         directed(order.waits_for_rise, *mark - order.terms.trigger_price) >= 0;
}

/// Without a position or an order with margin, the trader's conditional orders have nothing to
/// reduce.
bool Follower::is_unbacked(const PositionKey& trader) {
  for (const auto& [id, order] : orders_.of(trader)) {
    if (!order.is_reduce_only() && (order.is_limit() || order.stage == Stage::waiting))
      return false;
  }
  return holder(trader).size.sign() == 0;
}

}  // namespace dexspec::invariants::effects
