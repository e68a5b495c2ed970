// What the node notes about an order beside the order itself: its client id, its price level and
// its expiry.
#pragma once

#include "ref/orders/book.h"

namespace dexspec::ref {

std::optional<OrderHash> order_with_cid(const State& state, const SubaccountId& subaccount,
                                        const std::string& cid);
/// `cids` is the state's table for a stored order, and the block's for any other.
void reserve_cid(Table<CidKey, OrderHash>& cids, const OrderInfo& info, const OrderHash& hash);
void free_cid(Table<CidKey, OrderHash>& cids, const OrderInfo& info);

void change_level(State& state, const LevelKey& level, const Decimal& change);

template <class Order>
LevelKey level_of(const MarketId& market, const Order& order) {
  return {market, side_of(order.order_type), order.order_info.price};
}

template <class Order>
void start_resting(State& state, Book<Order>& book, const MarketId& market, const Order& order) {
  state.rule("orders.rest");
  const OrderInfo& info = order.order_info;
  book.set(key_of(market, order), order);
  reserve_cid(state.cids, info, order.order_hash);
  change_level(state, level_of(market, order), order.fillable);
  if (order.expiration_block > 0) {
    state.expiries.set({order.expiration_block, market, order.order_hash},
                       {info.subaccount_id, info.cid});
  }
}

/// Takes a filled or cancelled quantity off a resting order. Its expiry entry outlives it.
template <class Order>
void reduce_resting(State& state, Book<Order>& book, const MarketId& market, Order order,
                    const Decimal& quantity) {
  change_level(state, level_of(market, order), -quantity);
  order.fillable -= quantity;
  if (order.fillable > 0) {
    book.set(key_of(market, order), order);
  } else {
    book.erase(key_of(market, order));
    free_cid(state.cids, order.order_info);
  }
}

void emit_orderbook_updates(State& state);

}  // namespace dexspec::ref
