// A conditional order fires when the mark price reaches its trigger, and not before.
#include "invariants/prices/orders.h"

namespace dexspec::invariants::prices {
namespace {

bool type_awaits_rise(OrderType type) {
  return type == OrderType::STOP_BUY || type == OrderType::TAKE_SELL;
}

bool is_reached(bool awaits_rise, const Exact& trigger, const Exact& mark) {
  return awaits_rise ? mark >= trigger : mark <= trigger;
}

std::optional<Exact> mark_after(const Step& step, const MarketId& id, std::size_t deeds) {
  const Market* market = step.activity.terms(id, step.before);
  return market ? step.oracle.mark(*market, deeds) : std::nullopt;
}

/// Whether the market was surely active when the block's triggers were looked at.
bool was_active_throughout(const Step& step, const MarketId& id) {
  const Market* market = step.activity.terms(id, step.before);
  if (!market || market->status != MarketStatus::Active) return false;
  // A pause need not have an event, and a proposal can undo it before the block ends.
  const bool may_have_paused =
      (scheduled_settlement(step.after, id) && !rules_out_pause(step, id)) ||
      step.before.expiry_futures_market_info_state.contains(id);
  const bool is_updated = step.activity.any_proposal_passed && step.activity.announced.contains(id);
  if (may_have_paused && is_updated) return false;
  return is_updated || row(step.after.markets, id).status == MarketStatus::Active;
}

void check_placed(const Step& step, const Ticket& ticket, Verdict& verdict) {
  const std::optional<Exact> mark = mark_after(step, ticket.order.market, ticket.deed);
  if (!mark) return;
  if (verdict.holds(!is_reached(type_awaits_rise(ticket.type), ticket.trigger_price, *mark)))
    return;
  verdict.report(about(ticket.key(), step), "it was accepted with the trigger ",
                 ticket.trigger_price, ", which the mark price ", *mark, " had reached");
}

}  // namespace

template <class Stored>
bool Triggers::awaits_rise(const Stored& order) const {
  const bool* imported = find(imported_, order.order_hash);
  return imported ? *imported : type_awaits_rise(order.order_type);
}

void Triggers::examine(const Moment& moment) {
  const Step& step = moment.step;
  for (const auto& [id, orders] : step.changes.conditional_derivative_orderbooks) {
    nearest_.erase(id);
    if (orders) index(step, id, *orders);
  }
  if (step.is_opening) return;
  Verdict& verdict = moment.verdicts[triggers_follow_the_mark];
  for (const Ticket& ticket : moment.tickets.all) {
    if (is_conditional(ticket.type)) check_placed(step, ticket, verdict);
  }
  check_fired(moment, verdict);
  if (!moment.mode.is_on(step.activity.deeds.size())) check_waiting(step, verdict);
}

void Triggers::index(const Step& step, const MarketId& id,
                     const ConditionalDerivativeOrderBook& orders) {
  const auto add_all = [&](const auto& list) {
    for (const auto& order : list) {
      const Decimal trigger = order.trigger_price.value_or(0).or_zero();
      if (step.is_opening) {
        imported_[order.order_hash] =
            trigger > step.oracle.mark(row(step.after.markets, id), 0).value_or(0);
      }
      auto& [rise, fall] = nearest_[id];
      if (awaits_rise(order)) {
        rise = std::min(rise.value_or(trigger), trigger);
      } else {
        fall = std::max(fall.value_or(trigger), trigger);
      }
    }
  };
  add_all(orders.limit_buy_orders);
  add_all(orders.limit_sell_orders);
  add_all(orders.market_buy_orders);
  add_all(orders.market_sell_orders);
}

void Triggers::check_fired(const Moment& moment, Verdict& verdict) const {
  const Step& step = moment.step;
  const std::size_t deeds = step.activity.deeds.size();
  // An order is cancelled before it is placed anew, and only that event shows its trigger.
  std::map<OrderHash, std::pair<bool, Exact>> cancelled;
  const auto note = [&](const auto& order) {
    if (!order) return;
    cancelled[order->order_hash] = {awaits_rise(*order), order->trigger_price.value_or(0)};
  };
  const auto check = [&](const MarketId& id, const OrderHash& hash, const Decimal* stated_mark) {
    const auto* order = find(cancelled, hash);
    const std::optional<Exact> mark = mark_after(step, id, deeds);
    const auto report = [&](const auto&... parts) {
      verdict.report(about("conditional_derivative_orderbooks", id), "the order ", to_string(hash),
                     " fired ", parts...);
    };
    if (!verdict.holds(!moment.mode.is_on(deeds))) return report("in post-only mode");
    if (!order || !mark) return report("without a trigger or a mark price");
    if (!is_reached(order->first, order->second, *mark)) {
      return report("at the mark price ", *mark, ", short of its trigger ", order->second);
    }
    if (stated_mark && *stated_mark != *mark) {
      report("at the mark price ", *stated_mark, ", but the oracle's is ", *mark);
    }
  };
  const auto check_failed = [&](const auto& event) {
    check(event.market_id, event.order_hash, &event.mark_price);
  };
  const std::vector<Event>& events = step.result.end_events;
  for_each_event<EventCancelConditionalDerivativeOrder>(events, [&](const auto& event) {
    note(event.limit_order);
    note(event.market_order);
  });
  for_each_later_event<EventConditionalDerivativeOrderTrigger>(step.result, [&](const auto& event) {
    check(event.market_id, event.triggered_order_hash, nullptr);
  });
  for_each_event<EventTriggerConditionalLimitOrderFailed>(events, check_failed);
  for_each_event<EventTriggerConditionalMarketOrderFailed>(events, check_failed);
}

void Triggers::check_waiting(const Step& step, Verdict& verdict) const {
  for (const auto& [id, nearest] : nearest_) {
    const std::optional<Exact> mark = mark_after(step, id, step.activity.deeds.size());
    if (!mark || !was_active_throughout(step, id)) continue;
    for (const bool awaits_rise : {true, false}) {
      const std::optional<Decimal>& trigger = awaits_rise ? nearest.rise : nearest.fall;
      if (!trigger || verdict.holds(!is_reached(awaits_rise, *trigger, *mark))) continue;
      verdict.report(about("conditional_derivative_orderbooks", id), "an order still waits for a ",
                     awaits_rise ? "rise" : "fall", " to ", *trigger, " at the mark price ", *mark);
    }
  }
}

}  // namespace dexspec::invariants::prices
