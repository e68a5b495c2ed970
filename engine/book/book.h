// Where orders are kept, and the counts, levels and ids that follow them. No funds move here.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

/// An empty order that is nowhere yet.
Order& new_order(Chain& chain, Trader& trader, OrderType type);

/// Changes only where the order is kept.
void move_order(Chain& chain, Order& order, Place place);
/// Takes a deleted market's orders out of what a trace shows, or brings them back.
void show_orders_anew(Chain& chain, Market& market);
/// Keeps a new order as incoming, pending, resting or conditional, with all that follows from that.
void enter_order(Chain& chain, Order& order, Place place);
/// The reverse of `enter_order`.
void remove_order(Chain& chain, Order& order);
/// Takes `quantity` off a limit order that a match read as resting, wherever it is by now.
void reduce_resting(Chain& chain, Order& order, const Dec& quantity);
/// Takes `quantity` off a limit order that a match read as incoming. What is left starts to rest.
void reduce_incoming(Chain& chain, Order& order, const Dec& quantity);
/// The same, but what is left stays incoming, to be cancelled.
void shrink_incoming(Chain& chain, Order& order, const Dec& quantity);
/// Stores a side's counts anew, which may flag its conditional orders for review.
void store_counts(Chain& chain, Trader& trader, bool is_buy, const OrderCounts& counts);

/// Null if no order rests on that side.
const Dec* best_price(const Market& market, bool is_buy);
/// Whether an order of this side and price reaches the best resting order of the other.
bool crosses(const Market& market, bool is_buy, const Dec& price);

inline bool is_better(bool is_buy, const Dec& price, const Dec& other) {
  return is_buy ? price > other : price < other;
}

/// Reads one side's resting orders, best first. The book must not change meanwhile.
class BookReader {
 public:
  BookReader(Market& market, bool is_buy) : levels_{market.book[is_buy].levels}, is_buy_{is_buy} {}
  /// Null after the last.
  Order* next();

 private:
  Tree<PriceLevel, ByPrice>& levels_;
  bool is_buy_;
  bool started_ = false;
  Order* last_ = nullptr;
};

void sort_by_hash(Orders& orders, bool descending);
/// Sorts orders of one side by price, then by hash: descending for buys, ascending for sells.
void sort_best_first(Orders& orders);
/// One side's resting, incoming or pending orders, best first.
Orders orders_of(Market& market, bool is_buy, Place place);
/// A trader's limit orders of one side and place: buys by descending hash, sells by ascending.
Orders orders_of(Trader& trader, bool is_buy, Place place);
/// One side's conditional limit or market orders, nearest trigger first, those that await a rise
/// ahead of the others. With `mark`, only those that it fires.
Orders conditionals_of(Market& market, bool is_buy, bool is_market, const Dec* mark = nullptr);

SpotLimitOrder spot_record(const Order& order);
DerivativeLimitOrder limit_record(const Order& order);
DerivativeMarketOrder market_record(const Order& order);

}  // namespace dexspec::engine
