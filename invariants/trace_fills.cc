// Finds the order behind each fill, and the position that the fill met.
#include <algorithm>

#include "invariants/activity.h"
#include "invariants/liquidations.h"
#include "invariants/names.h"

namespace dexspec::invariants {
namespace {

std::optional<Order> order_behind(const Fill& fill, const Market& market, const Activity& activity,
                                  const Snapshot& before) {
  if (const Order* order = find(activity.placed, fill.hash)) return *order;
  const OrderKey key{market.id, fill.side, fill.hash};
  if (const auto* order = find(before.spot_orderbook, key)) {
    return summarize_order(market.id, *order);
  }
  if (const auto* order = find(before.derivative_orderbook, key)) {
    return summarize_order(market.id, *order);
  }
  return std::nullopt;
}

void explain(Fill& fill, const Match& match, const MsgLiquidatePosition* liquidation,
             const Activity& activity, const Snapshot& before) {
  fill.is_explained = true;
  if (fill.is_liquidation || fill.type == ExecutionType::OffsettingPosition) return;
  fill.order = order_behind(fill, *match.market, activity, before);
  if (fill.order) return;

  // No response gives the hash of a liquidator's order.
  fill.is_explained = liquidation && liquidation->order;
  if (!fill.is_explained) return;
  fill.order = summarize_order(market_named(liquidation->order->market_id), *liquidation->order);
}

bool is_market_order_pass(const Match& match, Side side) {
  return !match.transaction && !match.fills.empty() &&
         match.fills.front().type == ExecutionType::Market && match.fills.front().side == side;
}

/// An auction takes its buys and then its sells, each by price, with resting orders first on a tie.
void sort_auction(std::vector<Fill>& fills) {
  const auto rank = [](const Fill& fill) {
    return directed(fill.side == Side::sell, fill.order ? Exact{fill.order->price} : fill.price);
  };
  std::stable_sort(fills.begin(), fills.end(), [&](const Fill& left, const Fill& right) {
    return left.side != right.side ? left.side == Side::buy : rank(left) < rank(right);
  });
}

/// The events of a derivative market are not in the order in which positions change.
void restore_accounting_order(std::vector<Match>& matches) {
  for (std::size_t index = 0; index < matches.size(); ++index) {
    Match& match = matches[index];
    if (match.market->is_spot() || match.fills.empty()) continue;
    if (is_auction(match.fills.front().type)) sort_auction(match.fills);
    // Market sells are matched before market buys, but announced after them.
    if (index > 0 && matches[index - 1].market == match.market &&
        is_market_order_pass(matches[index - 1], Side::buy) &&
        is_market_order_pass(match, Side::sell)) {
      std::swap(matches[index - 1], match);
    }
  }
}

}  // namespace

bool Fill::opens() const { return quantity > max(directed(side == Side::sell, size_before), 0); }

void trace_fills(Activity& activity, const Snapshot& before) {
  const std::map<const Match*, std::size_t> causes = liquidating_deeds(activity);
  for (Match& match : activity.matches) {
    const auto cause = causes.find(&match);
    const auto* liquidation =
        cause == causes.end() ? nullptr : activity.deeds[cause->second].as<MsgLiquidatePosition>();
    for (Fill& fill : match.fills) explain(fill, match, liquidation, activity, before);
  }
  restore_accounting_order(activity.matches);
  for (Match& match : activity.matches) {
    if (match.market->is_spot()) continue;
    for (Fill& fill : match.fills) {
      const PositionKey key{match.market->id, fill.subaccount};
      Exact& size = activity.sizes.try_emplace(key, before.size(key)).first->second;
      fill.size_before = size;
      size += directed(fill.side == Side::buy, fill.quantity);
    }
  }
}

}  // namespace dexspec::invariants
