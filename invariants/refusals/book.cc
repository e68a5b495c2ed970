#include "invariants/refusals/book.h"

#include "invariants/stoppages.h"

namespace dexspec::invariants::refusals {
namespace {

Book::Orders conditional_orders(const Snapshot& state, const MarketId& market) {
  Book::Orders orders;
  const auto add = [&](const auto& list, OpenOrder::Stage stage) {
    for (const auto& stored : list) orders.insert(entry_of(market, stored, stage));
  };
  const auto& book = row(state.conditional_derivative_orderbooks, market);
  add(book.limit_buy_orders, OpenOrder::Stage::stop_limit);
  add(book.limit_sell_orders, OpenOrder::Stage::stop_limit);
  add(book.market_buy_orders, OpenOrder::Stage::stop_market);
  add(book.market_sell_orders, OpenOrder::Stage::stop_market);
  return orders;
}

}  // namespace

void Book::advance(const Step& step) {
  note_closed_markets(step);
  note_unmatched(step);
  for (auto& [id, order] : at_start_) replace(id, std::move(order));
  at_start_.clear();
  follow(step.before.spot_orderbook, step.changes.spot_orderbook);
  follow(step.before.derivative_orderbook, step.changes.derivative_orderbook);
  for (const auto& [market, book] : step.changes.conditional_derivative_orderbooks) {
    for (const auto& [id, order] : conditional_orders(step.before, market)) replace(id, {});
    for (const auto& [id, order] : conditional_orders(step.after, market)) replace(id, order);
  }
  note_faults(step);
}

template <class Stored>
void Book::follow(const Rows<OrderKey, Stored>& before,
                  const ChangedRows<OrderKey, Stored>& changes) {
  for (const auto& [key, stored] : changes) {
    if (const Stored* old = find(before, key)) {
      replace({{key.market, old->order_info.subaccount_id}, old->order_hash}, {});
    }
    if (!stored) continue;
    auto [id, order] = entry_of(key.market, *stored, OpenOrder::Stage::resting);
    replace(id, std::move(order));
  }
}

void Book::note_closed_markets(const Step& step) {
  for (const auto& [market, record] : step.changes.derivative_markets) {
    if (!record || record->status != MarketStatus::Active) closed_markets_.insert(market);
    if (record) continue;
    for (auto entry = orders_.lower_bound({{market}});
         entry != orders_.end() && entry->first.trader.market == market; ++entry) {
      const auto& [id, order] = *entry;
      if (!order.cid.empty()) hidden_cids_.emplace(id.trader.subaccount, order.cid);
    }
  }
}

/// An incoming order that neither gets an auction nor is cancelled stays on its owner's count.
void Book::note_unmatched(const Step& step) {
  for (const Event& event : step.result.end_events) {
    if (const auto* failure = std::get_if<EventOrderCancelFail>(&event.body)) {
      miscount({failure->market_id, failure->subaccount_id});
    }
  }
  if (step.rules.unmatched_orders_cancelled) return;
  std::set<MarketId> markets;
  for (const auto& [hash, order] : step.activity.placed) markets.insert(order.market);
  for (const MarketId& market : markets) {
    if (may_lack_batch(step, market, Turn::auction)) closed_markets_.insert(market);
  }
}

void Book::note_faults(const Step& step) {
  if (step.is_opening) {
    for (const auto& [id, order] : orders_) miscount(id.trader);
  }
  std::set<OrderHash> cancelled;
  for (const Notice& notice : step.activity.notices) {
    if (notice.what != Notice::What::cancelled) continue;
    const OrderId id{{notice.order.market, notice.subaccount}, notice.hash};
    cancelled.insert(id.hash);
    if (!orders_.contains(id)) continue;
    lost_.insert(id);
    miscount(id.trader);
  }
  // An order that is displaced after its match was worked out is taken off the count twice.
  for (const Match& match : step.activity.matches) {
    for (const Fill& fill : match.fills) {
      if (match.transaction || !fill.is_maker()) continue;
      if (cancelled.contains(fill.hash) && fill.margin.sign() == 0) {
        miscount({match.market->id, fill.subaccount});
      }
    }
  }
}

void Book::put(const OrderId& id, std::optional<OpenOrder> order, Journal& journal) {
  std::optional<OpenOrder> old = replace(id, std::move(order));
  at_start_.try_emplace(id, old);
  journal.note([this, id, old = std::move(old)] { replace(id, old); });
}

std::optional<OpenOrder> Book::replace(const OrderId& id, std::optional<OpenOrder> order) {
  const auto& [market, owner] = id.trader;
  std::optional<OpenOrder> old;
  if (auto node = orders_.extract(id)) {
    old = std::move(node.mapped());
    if (!old->cid.empty()) cids_.erase({owner, old->cid, id});
    if (old->stage == OpenOrder::Stage::resting) {
      queues_[{market, old->side()}].erase({old->price, id});
    }
  }
  if (order) {
    if (!order->cid.empty()) cids_.emplace(owner, order->cid, id);
    if (order->stage == OpenOrder::Stage::resting) {
      queues_[{market, order->side()}].emplace(order->price, id);
    }
    orders_.emplace(id, std::move(*order));
  }
  return old;
}

Slice<Book::Orders::const_iterator> Book::orders_of(const PositionKey& trader) const {
  OrderId greatest{trader};
  greatest.hash.bytes.fill(0xff);
  return {orders_.lower_bound({trader}), orders_.upper_bound(greatest)};
}

std::vector<OrderId> Book::with_cid(const SubaccountId& owner, std::string_view cid) const {
  std::vector<OrderId> ids;
  if (cid.empty()) return ids;
  for (auto entry = cids_.lower_bound({owner, std::string{cid}, {}}); entry != cids_.end();
       ++entry) {
    const auto& [subaccount, name, id] = *entry;
    if (subaccount != owner || name != cid) break;
    ids.push_back(id);
  }
  return ids;
}

}  // namespace dexspec::invariants::refusals
