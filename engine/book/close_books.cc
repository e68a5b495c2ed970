// The closing events of a block, and the changes of the state that lives in entities.
#include <algorithm>

#include "engine/block_end.h"
#include "engine/book/book.h"

namespace dexspec::engine {
namespace {

/// The written cells of a column, in the order of their entities.
template <class Entity, class Value, Cell<Value> Entity::*Member, class Visit>
void take_in_order(Column<Entity, Value, Member>& column, Visit visit) {
  struct Written {
    Entity* entity;
    const Value* before;
  };
  std::vector<Written> cells;
  cells.reserve(column.written().size());
  for (const auto& [entity, before] : column.written()) cells.push_back({entity, &before});
  std::sort(cells.begin(), cells.end(), [](const Written& left, const Written& right) {
    return precedes(*left.entity, *right.entity);
  });
  for (const auto& [entity, before] : cells) visit(*entity, *before, (entity->*Member).value);
  column.forget_written();
}

template <class Value>
std::optional<Value> present_if(bool present, const Value& value) {
  return present ? std::optional{value} : std::nullopt;
}

/// The event groups deposits by denom, in the order in which the denoms first appear.
void close_wallets(Chain& chain, StateChanges& changes) {
  std::vector<DepositUpdate> updates;
  take_in_order(chain.wallets, [&](const Wallet& wallet, const Funds& before, Funds& funds) {
    if (!std::exchange(funds.touched, false)) return;
    const Denom& denom = wallet.token->name;
    auto update = std::find_if(updates.begin(), updates.end(),
                               [&](const DepositUpdate& other) { return other.denom == denom; });
    if (update == updates.end()) update = updates.insert(update, DepositUpdate{denom});
    const Deposit deposit{funds.available.decimal(), funds.total.decimal()};
    update->deposits.push_back({wallet.subaccount->id, deposit});
    if (funds.available == before.available && funds.total == before.total) return;
    changes.balances.emplace_back(
        BalanceKey{wallet.subaccount->id, denom},
        present_if(!funds.available.is_zero() || !funds.total.is_zero(), deposit));
  });
  if (!updates.empty()) chain.emit(EventBatchDepositUpdate{std::move(updates)});
}

void close_positions(Chain& chain, StateChanges& changes) {
  std::vector<EventBatchDerivativePosition> events;
  take_in_order(chain.positions,
                [&](const Trader& trader, const Exposure& before, StoredPosition& now) {
                  if (!std::exchange(now.written, false)) return;
                  const PositionKey key{trader.market->id, trader.subaccount->id};
                  if (events.empty() || events.back().market_id != key.market) {
                    events.push_back({key.market});
                  }
                  events.back().positions.push_back({now.record(), key.subaccount});
                  if (now.is_open() ? now != before : before.is_open()) {
                    changes.positions.emplace_back(key, present_if(now.is_open(), now.record()));
                  }
                });
  for (EventBatchDerivativePosition& event : events) chain.emit(std::move(event));
}

void close_counters(Chain& chain, StateChanges& changes) {
  take_in_order(chain.nonces, [&](const Subaccount& subaccount, auto before, auto nonce) {
    if (nonce == before) return;
    changes.subaccount_trade_nonces.emplace_back(subaccount.id, SubaccountTradeNonce{*nonce});
  });
  auto& volumes = changes.subaccount_volumes;
  take_in_order(chain.volumes, [&](const Trader& trader, const auto& before, const auto& volume) {
    if (volume == before) return;
    volumes.emplace_back(VolumeKey{trader.subaccount->id, trader.market->id},
                         VolumeRecord{volume->maker.decimal(), volume->taker.decimal()});
  });
  std::sort(volumes.begin(), volumes.end(),
            [](const auto& left, const auto& right) { return left.first < right.first; });
}

/// The touched levels of one side, by ascending price. Empty levels go back to their pool.
std::vector<Level> close_levels(Chain& chain, BookSide& side) {
  std::sort(
      side.used_levels.begin(), side.used_levels.end(),
      [](const PriceLevel* left, const PriceLevel* right) { return ByPrice{}(*left, *right); });
  std::vector<Level> touched;
  touched.reserve(side.used_levels.size());
  for (PriceLevel* level : side.used_levels) {
    level->listed = false;
    if (std::exchange(level->total.touched, false)) {
      touched.push_back({level->price.decimal(), level->total.quantity.decimal()});
    }
    if (level->orders.empty() && level->total.quantity.is_zero()) {
      chain.registry.forget_level(side, level->price);
      chain.levels.give_back(*level);
    }
  }
  side.used_levels.clear();
  return touched;
}

/// The orders of one side whose rows differ, by ascending hash. Orders that are gone go back to
/// their pool, but can be read until the next one is made.
std::vector<std::pair<std::uint64_t, const Order*>> close_orders(Chain& chain, BookSide& side) {
  std::vector<std::pair<std::uint64_t, const Order*>> differing;
  differing.reserve(side.changed_orders.size());
  for (const auto& [order, rested] : side.changed_orders) {
    if (order->place == Place::incoming) move_order(chain, *order, Place::vanished);
    order->listed = false;
    const bool rests = order->place == Place::resting;
    order->shown = rests && order->trader->market->terms.kind != MarketKind::none;
    if (order->shown ? rested != order->fillable : rested.has_value()) {
      differing.emplace_back(leading_word(order->hash), order);
    }
    if (!rests) order->level = nullptr;
    if (order->place == Place::nowhere || order->place == Place::pending) {
      chain.orders.give_back(*order);
    }
  }
  side.changed_orders.clear();
  side.incoming.clear();
  side.pending.clear();
  std::sort(differing.begin(), differing.end(), [](const auto& left, const auto& right) {
    return left.first != right.first ? left.first < right.first
                                     : left.second->hash < right.second->hash;
  });
  return differing;
}

template <class Record>
void publish_orders(Chain& chain, Market& market, ChangedRows<OrderKey, Record>& rows,
                    Record (&record_of)(const Order&)) {
  for (const bool is_buy : buys_then_sells) {
    for (const auto& [prefix, order] : close_orders(chain, market.book[is_buy])) {
      auto& row = rows.emplace_back(
          OrderKey{market.id, is_buy ? Side::buy : Side::sell, order->hash}, std::nullopt);
      if (order->shown) row.second.emplace(record_of(*order));
    }
  }
}

void show_conditionals(Chain& chain, Market& market) {
  const auto records = [&](bool is_buy, bool is_market, auto record_of) {
    std::vector<decltype(record_of(Order{}))> all;
    for (const Order* order : conditionals_of(market, is_buy, is_market)) {
      all.push_back(record_of(*order));
    }
    return all;
  };
  ConditionalDerivativeOrderBook book{
      market.id, records(true, false, limit_record), records(true, true, market_record),
      records(false, false, limit_record), records(false, true, market_record)};
  if (book == ConditionalDerivativeOrderBook{market.id}) {
    chain.conditional_markets.erase(market.id);
    chain.markets.conditional_books.erase(market.id);
  } else if (market.is_derivative()) {
    chain.markets.conditional_books.set(market.id, std::move(book));
  } else {
    chain.markets.conditional_books.erase(market.id);
  }
}

void reserve_order_rows(const Chain& chain, StateChanges& changes) {
  std::size_t spot = 0;
  std::size_t derivative = 0;
  for (const Market* market : chain.used_markets) {
    (market->is_spot() ? spot : derivative) +=
        market->book.buy.changed_orders.size() + market->book.sell.changed_orders.size();
  }
  changes.spot_orderbook.reserve(spot);
  changes.derivative_orderbook.reserve(derivative);
}

void close_markets(Chain& chain, StateChanges& changes) {
  EventOrderbookUpdate event;
  reserve_order_rows(chain, changes);
  for (Market* market : chain.markets_used()) {
    if (market->is_spot()) {
      publish_orders(chain, *market, changes.spot_orderbook, spot_record);
    } else {
      publish_orders(chain, *market, changes.derivative_orderbook, limit_record);
    }
    Orderbook book{market->id, close_levels(chain, market->book.buy),
                   close_levels(chain, market->book.sell)};
    if (!book.buy_levels.empty() || !book.sell_levels.empty()) {
      const std::uint64_t sequence = chain.markets.sequences.get(market->id) + 1;
      chain.markets.sequences.set(market->id, sequence);
      (market->is_spot() ? event.spot_updates : event.derivative_updates)
          .push_back({sequence, std::move(book)});
    }
    if (market->activity.conditionals_changed) show_conditionals(chain, *market);
    if (market->activity.records_changed) {
      changes.historical_trade_records.emplace_back(market->id, market->trade_records);
    }
    market->activity = {};
    market->block_average = {};
    market->listed = false;
  }
  chain.used_markets.clear();
  if (!event.spot_updates.empty() || !event.derivative_updates.empty()) {
    chain.emit(std::move(event));
  }
}

}  // namespace

void close_books(Chain& chain, StateChanges& changes) {
  close_wallets(chain, changes);
  close_positions(chain, changes);
  close_counters(chain, changes);
  close_markets(chain, changes);
  chain.block_cids.clear();
}

void close_bank(Chain& chain, StateChanges& changes) {
  take_in_order(chain.holdings, [&](const Holding& holding, const Dec& before, const Dec& amount) {
    if (amount == before) return;
    changes.bank.emplace_back(BankKey{holding.account->address, holding.token->name},
                              present_if(!amount.is_zero(), amount.integer()));
  });
}

}  // namespace dexspec::engine
