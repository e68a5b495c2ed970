#include "invariants/effects/open_orders.h"

#include <utility>

namespace dexspec::invariants::effects {
namespace {

using Outcomes = std::map<OrderId, OpenOrders::Outcome>;

template <class Stored>
void show(Outcomes& outcomes, const MarketId& market, const Stored& order, Stage stage,
          bool is_there) {
  auto& stored = outcomes[{{market, order.order_info.subaccount_id}, order.order_hash}].stored;
  stored = is_there ? std::optional{open_order(market, order, stage)} : std::nullopt;
}

template <class Stored>
void show(Outcomes& outcomes, const OrderKey& key, const Stored& order, bool is_there) {
  show(outcomes, key.market, order, Stage::resting, is_there);
}

void show(Outcomes& outcomes, const MarketId& market, const ConditionalDerivativeOrderBook& book,
          bool is_there) {
  const auto show_all = [&](const auto& orders) {
    for (const auto& order : orders) show(outcomes, market, order, Stage::waiting, is_there);
  };
  show_all(book.limit_buy_orders);
  show_all(book.limit_sell_orders);
  show_all(book.market_buy_orders);
  show_all(book.market_sell_orders);
}

template <class Key, class Value>
void show_changes(Outcomes& outcomes, const Rows<Key, Value>& before,
                  const ChangedRows<Key, Value>& changes) {
  for (const auto& [key, value] : changes) {
    if (const Value* old = find(before, key)) show(outcomes, key, *old, false);
  }
  for (const auto& [key, value] : changes) {
    if (value) show(outcomes, key, *value, true);
  }
}

/// An import takes the direction from the mark price, whatever the order's type.
bool imported_for_rise(const Step& step, const OpenOrder& order) {
  const auto mark = step.oracle.mark(row(step.after.markets, order.id.trader.market), 0);
  return mark && Exact{order.terms.trigger_price} > *mark;
}

}  // namespace

Subject about(const OrderId& id) {
  return {"order " + to_string(id.hash) + " of " + to_string(id.trader.subaccount),
          id.trader.market,
          {},
          owner_of(id.trader.subaccount)};
}

OpenOrders::OpenOrders(const Genesis& genesis) {
  const auto remember_all = [&](const auto& books) {
    for (const auto& book : books) {
      for (const auto& order : book.orders) {
        if (order.expiration_block != 0)
          remember(open_order(book.market_id, order, Stage::resting));
      }
    }
  };
  remember_all(genesis.exchange.spot_orderbook);
  remember_all(genesis.exchange.derivative_orderbook);
}

const OpenOrder* OpenOrders::get(const OrderId& id) const {
  const OpenOrder* order = find(orders_, id);
  return order && order->stage != Stage::lost ? order : nullptr;
}

OpenOrder* OpenOrders::edit(const OrderId& id) {
  const auto order = orders_.find(id);
  if (order == orders_.end() || order->second.stage == Stage::lost) return nullptr;
  const auto [entry, is_first] = touched_.try_emplace(id);
  if (is_first) entry->second.stored = order->second;
  return &order->second;
}

void OpenOrders::add(OpenOrder order) {
  const OrderId id = order.id;
  if (!edit(id)) touched_.try_emplace(id);
  insert(std::move(order));
}

void OpenOrders::remove(const OrderId& id) {
  if (edit(id)) erase(id);
}

void OpenOrders::insert(OpenOrder order) {
  const OrderId id = order.id;
  erase(id);
  remember(order);
  if (order.is_limit()) sides_[{id.trader.market, order.side()}].emplace(order.terms.price, id);
  orders_.emplace(id, std::move(order));
}

void OpenOrders::erase(const OrderId& id) {
  const auto gone = orders_.extract(id);
  if (gone.empty()) return;
  sides_[{id.trader.market, gone.mapped().side()}].erase({gone.mapped().terms.price, id});
}

std::optional<Decimal> OpenOrders::best(const MarketId& market, Side side) const {
  const auto first_resting = [&](auto entry, auto end) -> std::optional<Decimal> {
    while (entry != end && row(orders_, entry->second).stage != Stage::resting) ++entry;
    return entry == end ? std::nullopt : std::optional{entry->first};
  };
  const auto& orders = row(sides_, {market, side});
  return side == Side::buy ? first_resting(orders.rbegin(), orders.rend())
                           : first_resting(orders.begin(), orders.end());
}

void OpenOrders::remember(const OpenOrder& order) {
  const Terms& terms = order.terms;
  Decimal& largest = largest_[order.id.trader.market];
  largest = std::max(largest, terms.quantity);
  if (order.is_limit() && terms.expiration_block != 0 && !terms.cid.empty()) {
    expiring_cids_[terms.expiration_block].emplace(order.id.trader, terms.cid);
  }
}

OpenOrders::Range OpenOrders::of(const PositionKey& trader) const {
  OrderId last{trader};
  last.hash.bytes.fill(0xff);
  return {orders_.lower_bound({trader}), orders_.upper_bound(last)};
}

OpenOrders::Range OpenOrders::of(const MarketId& market) const {
  PositionKey last{market};
  last.subaccount.bytes.fill(0xff);
  return {orders_.lower_bound({{market}}), of(last).end()};
}

Exact OpenOrders::offered(const PositionKey& trader, Side side,
                          const std::optional<Decimal>& price) const {
  Exact total;
  for (const auto& [id, order] : of(trader)) {
    if (order.side() != side || !(order.is_limit() || order.stage == Stage::lost)) continue;
    const Decimal& own = order.terms.price;
    if (!price || (side == Side::buy ? own >= *price : own <= *price)) total += order.unfilled;
  }
  return total;
}

bool OpenOrders::expires(const OpenOrder& order, std::int64_t height) const {
  return (order.stage == Stage::resting && order.terms.expiration_block == height) ||
         row(expiring_cids_, height).contains({order.id.trader, order.terms.cid});
}

Outcomes OpenOrders::outcomes(const Step& step) {
  Outcomes all = std::exchange(touched_, {});
  show_changes(all, step.before.spot_orderbook, step.changes.spot_orderbook);
  show_changes(all, step.before.derivative_orderbook, step.changes.derivative_orderbook);
  show_changes(all, step.before.conditional_derivative_orderbooks,
               step.changes.conditional_derivative_orderbooks);
  for (auto& [id, outcome] : all) {
    if (const auto order = orders_.find(id); order != orders_.end()) {
      outcome.followed = &order->second;
    }
  }
  return all;
}

void OpenOrders::adopt(const Step& step, Outcomes outcomes) {
  for (auto& [id, outcome] : outcomes) {
    auto& [followed, stored] = outcome;
    if (!stored) {
      if (followed && followed->stage != Stage::lost) erase(id);
      continue;
    }
    if (followed) {
      stored->waits_for_rise = followed->waits_for_rise;
    } else if (stored->stage == Stage::waiting) {
      stored->waits_for_rise = step.is_opening ? imported_for_rise(step, *stored)
                                               : rises_to_trigger(stored->terms.order_type);
    }
    insert(std::move(*stored));
  }
  expiring_cids_.erase(step.block.height);
}

}  // namespace dexspec::invariants::effects
