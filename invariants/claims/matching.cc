// Trades happen at fair prices, in the order of the book, and balance each other.
#include "invariants/claims/claims.h"

namespace dexspec::invariants {
namespace {

/// The node sorts its largest price, 10^32, just above 10^31, so only prices up to 10^31 are sure
/// to be in order.
Exact as_sorted(const Exact& price) {
  static const Exact last_in_order = Exact{1}.shifted(31);
  return min(price, last_in_order);
}

bool is_better(Side side, const Exact& price, const Exact& other) {
  if (side == Side::buy ? price <= other : price >= other) return false;
  return as_sorted(price) != as_sorted(other);
}

/// The quantity at a level that rested there from before the block until after it.
Exact rested_throughout(const Step& step, const LevelKey& level, const Exact& quantity) {
  Exact standing = quantity;
  const auto leave_out_new = [&](const auto& before, const auto& changes) {
    for (const auto& [key, order] : changes) {
      if (order && order->order_info.price == level.price && key.market == level.market &&
          key.side == level.side && !before.contains(key)) {
        standing -= order->fillable;
      }
    }
  };
  leave_out_new(step.before.spot_orderbook, step.changes.spot_orderbook);
  leave_out_new(step.before.derivative_orderbook, step.changes.derivative_orderbook);
  return standing;
}

/// Every order that rests after the block took part in its auction, but an earlier match met only
/// those that were there by then.
void check_priority(const Step& step, const Fill& fill, const Match& match, Verdict& verdict) {
  verdict.has_data = true;
  const LevelKey limit{match.market->id, fill.side, fill.order->price};
  const auto& levels = step.ledger.levels;
  // Buys sort before sells, so the better levels of either side lie between it and the middle.
  const auto middle = levels.lower_bound({limit.market, Side::sell, 0});
  using Levels = Slice<std::remove_const_t<decltype(middle)>>;
  const auto better = fill.side == Side::buy ? Levels{levels.upper_bound(limit), middle}
                                             : Levels{middle, levels.lower_bound(limit)};
  for (const auto& [level, quantity] : better) {
    if (!is_better(fill.side, level.price, limit.price)) continue;
    if (!is_auction(fill.type) && rested_throughout(step, level, quantity) <= 0) continue;
    return verdict.report(about(fill, match), "a ", name_of(fill.side), " at ", limit.price,
                          " was filled while one at ", level.price, " still rests");
  }
}

/// The filled limit order with the worst price on one side, or null.
const Fill* worst_limit_fill(const Match& match, Side side) {
  const Fill* worst = nullptr;
  for (const Fill& fill : match.fills) {
    if (fill.side != side || !fill.order || fill.type == ExecutionType::Market) continue;
    if (fill.order->price <= 0) continue;
    if (!worst || (side == Side::buy) == (fill.order->price < worst->order->price)) worst = &fill;
  }
  return worst;
}

}  // namespace

void one_price_per_auction(const Step& step, Verdict& verdict) {
  for (const Match& match : step.activity.matches) {
    const Fill* first = nullptr;
    for (const Fill& fill : match.fills) {
      if (fill.type == ExecutionType::LimitFill) continue;
      if (!first) first = &fill;
      if (verdict.holds(fill.price == first->price)) continue;
      verdict.report(about(fill, match), "it traded at ", fill.price,
                     ", but another order of the same match at ", first->price);
    }
  }
}

void fills_respect_limits(const Step& step, Verdict& verdict) {
  for (const Match& match : step.activity.matches) {
    for (const Fill& fill : match.fills) {
      if (!fill.order || fill.type == ExecutionType::Market) continue;
      const Exact limit = fill.order->price;
      // A maker that meets market orders trades at its own price, and at no better one.
      const bool is_fair = fill.type == ExecutionType::LimitFill
                               ? fill.price == limit
                               : !is_better(fill.side, fill.price, limit);
      if (verdict.holds(is_fair)) continue;
      verdict.report(about(fill, match), "a ", name_of(fill.side), " with the limit ", limit,
                     " traded at ", fill.price);
    }
  }
}

void best_prices_fill_first(const Step& step, Verdict& verdict) {
  for (const Match& match : step.activity.matches) {
    for (const Side side : {Side::buy, Side::sell}) {
      if (const Fill* fill = worst_limit_fill(match, side)) {
        check_priority(step, *fill, match, verdict);
      }
    }
  }
}

void bought_equals_sold(const Step& step, Verdict& verdict) {
  struct Total {
    Exact quantity;
    Exact notional;
  };
  for (const Match& match : step.activity.matches) {
    Total bought;
    Total sold;
    Exact bound;
    for (const Fill& fill : match.fills) {
      Total& total = fill.side == Side::buy ? bought : sold;
      total.quantity += fill.quantity;
      total.notional += fill.quantity * fill.price;
      bound += dust::of_notional(fill.quantity);
    }
    if (verdict.holds(bought.quantity == sold.quantity &&
                      agree(bought.notional, sold.notional, bound))) {
      continue;
    }
    verdict.report(about("trades", match.market->id), bought.quantity, " were bought for ",
                   bought.notional, ", but ", sold.quantity, " sold for ", sold.notional);
  }
}

void books_are_not_crossed(const Step& step, Verdict& verdict) {
  const MarketId* last = nullptr;
  for (const auto& [level, change] : step.ledger.level_changes) {
    if (last && *last == level.market) continue;
    last = &level.market;
    const LevelKey* bid = step.ledger.best(level.market, Side::buy);
    const LevelKey* ask = step.ledger.best(level.market, Side::sell);
    const bool is_crossed =
        bid && ask && bid->price >= ask->price && as_sorted(ask->price) == ask->price;
    if (verdict.holds(!is_crossed)) {
      verdict.mend("markets", level.market);
      continue;
    }
    verdict.report_lasting(about("markets", level.market), Exact{bid->price} - ask->price, 0,
                           "a buy rests at ", bid->price, " and a sell at ", ask->price);
  }
}

}  // namespace dexspec::invariants
