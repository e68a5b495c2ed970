// The book holds exactly the orders that were placed and are neither filled nor cancelled.
#include "invariants/claims/claims.h"

namespace dexspec::invariants {
namespace {

/// What the events say of one limit order.
struct History {
  std::optional<Exact> rested_with;
  Exact filled_resting;
  std::optional<Exact> cancelled_with;
  std::int64_t cancellations = 0;
};

std::optional<Exact> fillable_in(const Snapshot& state, const OrderKey& key) {
  if (const auto* order = find(state.spot_orderbook, key)) return order->fillable;
  if (const auto* order = find(state.derivative_orderbook, key)) return order->fillable;
  return std::nullopt;
}

std::map<OrderKey, History> histories(const Step& step) {
  std::map<OrderKey, History> all;
  for (const auto& entry : step.changes.spot_orderbook) all[entry.first];
  for (const auto& entry : step.changes.derivative_orderbook) all[entry.first];
  for (const Notice& notice : step.activity.notices) {
    if (notice.what == Notice::What::other) continue;
    History& history = all[{notice.order.market, notice.order.side, notice.hash}];
    if (notice.what == Notice::What::rested) {
      history.rested_with = notice.fillable;
    } else {
      history.cancelled_with = notice.fillable;
      ++history.cancellations;
    }
  }
  for (const Match& match : step.activity.matches) {
    for (const Fill& fill : match.fills) {
      if (fill.is_maker()) {
        all[{match.market->id, fill.side, fill.hash}].filled_resting += fill.quantity;
      }
    }
  }
  return all;
}

void check_history(const Step& step, const OrderKey& key, const History& history,
                   Verdict& verdict) {
  if (!verdict.holds(history.cancellations <= 1)) {
    return verdict.report(about(key, step), "it was cancelled ", history.cancellations, " times");
  }
  const std::optional<Exact> start =
      history.rested_with ? history.rested_with : fillable_in(step.before, key);
  const std::optional<Exact> end = fillable_in(step.after, key);
  if (end && (!start || history.cancelled_with)) {
    return verdict.report(about(key, step), *end, " rests, although the order was ",
                          start ? "cancelled" : "never announced");
  }
  // A new order that was cancelled at once, and a liquidator's, never rest between blocks.
  if (!start) return;
  const Exact left = history.cancelled_with.value_or(end.value_or(0));
  if (*start - history.filled_resting == left) return;
  verdict.report(about(key, step), "of ", *start, ", fills took ", history.filled_resting, ", but ",
                 left, history.cancelled_with ? " was cancelled" : " rests");
}

template <class Stored>
void check_form(const Step& step, const ChangedRows<OrderKey, Stored>& orders, Verdict& verdict) {
  for (const auto& [key, stored] : orders) {
    if (!stored) continue;
    const Order order = summarize_order(key.market, *stored);
    const Decimal fillable = stored->fillable.or_zero();
    if (!verdict.holds(order.side == key.side && stored->order_hash == key.hash)) {
      verdict.report(about(key, step), "the order is a ", name_of(order.side), " with the hash ",
                     to_string(stored->order_hash));
    } else if (fillable <= 0 || fillable > order.quantity || order.price <= 0 || order.margin < 0) {
      verdict.report_lasting(about(key, step), 1, 0, fillable, " of ", order.quantity,
                             " rests at the price ", order.price, " with the margin ",
                             order.margin);
    }
  }
}

/// No fewer than the side can have had at any time in the block.
Exact most_open_orders(const Step& step, const FullSide& full) {
  const TraderSide key{full.trader, full.side};
  Exact count = row(step.ledger.open_orders, key) - row(step.ledger.open_order_changes, key);
  for (const auto& [hash, order] : step.activity.placed) {
    if (order.market == full.trader.market && order.side == full.side) count += 1;
  }
  return count;
}

}  // namespace

void orders_are_well_formed(const Step& step, Verdict& verdict) {
  check_form(step, step.changes.spot_orderbook, verdict);
  check_form(step, step.changes.derivative_orderbook, verdict);
}

void orders_follow_events(const Step& step, Verdict& verdict) {
  for (const auto& [key, history] : histories(step)) check_history(step, key, history, verdict);
  for (const Match& match : step.activity.matches) {
    for (const Fill& fill : match.fills) {
      if (!verdict.holds(fill.is_explained)) {
        verdict.report(about(fill, match), "no message placed this order, and no book held it");
      } else if (fill.order && fill.quantity > fill.order->quantity) {
        verdict.report(about(fill, match), fill.quantity, " were filled of an order for ",
                       fill.order->quantity);
      }
    }
  }
}

void only_full_sides_refuse(const Step& step, Verdict& verdict) {
  for (const FullSide& full : step.activity.full_sides) {
    std::uint32_t limit = row(step.before.params, Whole{}).max_derivative_order_side_count;
    for (const Params* params : step.activity.new_params) {
      limit = std::min(limit, params->max_derivative_order_side_count);
    }
    const Exact orders = most_open_orders(step, full);
    if (verdict.holds(orders >= limit)) continue;
    verdict.report(about(full.trader), "a ", name_of(full.side), " was refused as one too many, ",
                   "with at most ", orders, " open of the ", limit, " allowed");
  }
}

}  // namespace dexspec::invariants
