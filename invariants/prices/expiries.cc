// An order leaves the book at the start of its expiration block, and not before.
#include <algorithm>

#include "invariants/prices/orders.h"

namespace dexspec::invariants::prices {
namespace {

bool allows_cancels(const Step& step, const MarketId& id) {
  const Market& market = row(step.before.markets, id);
  const MarketStatus status = market.status;
  if (!step.before.lists(id) || status < MarketStatus::Active) return false;
  if (market.is_spot() && step.rules.suspended_status) {
    return status != MarketStatus::Paused && status <= MarketStatus::Suspended;
  }
  const bool needs_active = step.rules.derivative_cancel_needs_active && !market.is_spot() &&
                            market.kind != MarketKind::binary;
  return status <= (needs_active ? MarketStatus::Active : MarketStatus::Expired);
}

void check_expiration(const Step& step, const Ticket& ticket, Verdict& verdict) {
  if (ticket.expiration_block == 0) return;
  if (verdict.holds(!ticket.is_market && ticket.expiration_block > step.block.height)) return;
  verdict.report(about(ticket.key(), step), "a ", ticket.is_market ? "market" : "limit",
                 " order that expires in block ", ticket.expiration_block,
                 " was accepted in block ", step.block.height);
}

}  // namespace

void Expiries::examine(const Moment& moment) {
  const Step& step = moment.step;
  if (!step.is_opening) {
    Verdict& verdict = moment.verdicts[orders_expire_on_time];
    for (const Ticket& ticket : moment.tickets.all) check_expiration(step, ticket, verdict);
    check_due(step, row(entries_, step.block.height), verdict);
  }
  add_new(step);
  entries_.erase(entries_.begin(), entries_.upper_bound(step.block.height));
}

template <class Stored>
void Expiries::add(const MarketId& market, const Stored& order) {
  if (order.expiration_block == 0) return;
  const OrderInfo& info = order.order_info;
  entries_[order.expiration_block].push_back(
      {{market, side_of(order.order_type), order.order_hash}, info.subaccount_id, info.cid});
}

void Expiries::add_new(const Step& step) {
  const auto add_stored = [&](const auto& before, const auto& changes) {
    for (const auto& [key, order] : changes) {
      if (order && order->expiration_block != 0 && !before.contains(key)) add(key.market, *order);
    }
  };
  add_stored(step.before.spot_orderbook, step.changes.spot_orderbook);
  add_stored(step.before.derivative_orderbook, step.changes.derivative_orderbook);

  // An order that rests for less than a block leaves its entry too.
  const auto add_passing = [&](const auto& event) {
    for (const auto* orders : {&event.buy_orders, &event.sell_orders}) {
      for (const auto& order : *orders) {
        if (!order.order_info.cid.empty()) add(event.market_id, order);
      }
    }
  };
  for_each_later_event<EventNewSpotOrders>(step.result, add_passing);
  for_each_later_event<EventNewDerivativeOrders>(step.result, add_passing);
  for (const Deed& deed : step.activity.deeds) {
    const auto* message = deed.as<MsgLiquidatePosition>();
    if (!message || !message->order) continue;
    const auto& info = message->order->order_info;
    entries_[message->order->expiration_block].push_back(
        {{market_named(message->market_id)},
         subaccount_named(message->sender, info.subaccount_id),
         info.cid});
  }
}

void Expiries::check_due(const Step& step, const std::vector<Entry>& due, Verdict& verdict) {
  const std::int64_t height = step.block.height;
  std::set<std::tuple<MarketId, SubaccountId, std::string_view>> client_ids;
  for (const Entry& entry : due) {
    if (!entry.cid.empty()) client_ids.emplace(entry.order.market, entry.subaccount, entry.cid);
  }
  std::set<OrderHash> cancelled;
  const auto note = [&](const MarketId& market, const auto& order) {
    cancelled.insert(order.order_hash);
    if (step.activity.closed_early.contains(market)) return;
    const OrderInfo& info = order.order_info;
    const bool is_named = client_ids.contains({market, info.subaccount_id, info.cid});
    if (verdict.holds(order.expiration_block == height || is_named)) return;
    verdict.report(about(OrderKey{market, side_of(order.order_type), order.order_hash}, step),
                   "it was cancelled at the start of block ", height,
                   ", in which it does not expire");
  };
  const std::vector<Event>& events = step.result.begin_events;
  for_each_event<EventCancelSpotOrder>(
      events, [&](const auto& event) { note(event.market_id, event.order); });
  for_each_event<EventCancelDerivativeOrder>(events, [&](const auto& event) {
    if (event.limit_order) note(event.market_id, *event.limit_order);
  });

  for (const auto& [key, subaccount, cid] : due) {
    const bool rests = row(step.before.spot_orderbook, key).expiration_block == height ||
                       row(step.before.derivative_orderbook, key).expiration_block == height;
    if (!rests || !allows_cancels(step, key.market)) continue;
    // An order with a client id has two entries, and is reported once.
    if (verdict.holds(!cancelled.insert(key.hash).second)) continue;
    Subject subject = about(key, step);
    subject.owner = owner_of(subaccount);
    verdict.report(std::move(subject), "it expires in block ", height,
                   ", but was not cancelled at its start");
  }
}

}  // namespace dexspec::invariants::prices
