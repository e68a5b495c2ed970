// Order types, sides, and the priority of orders in a book.
#pragma once

#include "ref/core/state.h"

namespace dexspec::ref {

/// Which messages can see a market.
enum class Family : std::uint8_t { spot, derivative, binary };

inline constexpr std::array both_sides{Side::buy, Side::sell};

inline Side opposite(Side side) { return side == Side::buy ? Side::sell : Side::buy; }

/// One value for the buy side and one for the sell side.
template <class Value>
struct BySide {
  Value buy;
  Value sell;

  Value& operator[](Side side) { return side == Side::buy ? buy : sell; }
  const Value& operator[](Side side) const { return side == Side::buy ? buy : sell; }
};

Side side_of(OrderType type);
bool is_post_only(OrderType type);
bool is_atomic(OrderType type);
bool is_conditional(OrderType type);

/// Whether `price` is strictly better than `other` for that side's counterparty.
bool is_better(Side side, const Decimal& price, const Decimal& other);
/// Whether an order at `price` would trade with an opposite order at `opposite_price`.
bool reaches(Side side, const Decimal& price, const Decimal& opposite_price);

/// One fill between two queues of orders.
struct Step {
  Decimal quantity;
  Decimal first_price;  ///< The limits of the two orders, in the order of the queues.
  Decimal second_price;
};

/// A price as the node sorts it.
Decimal sort_key(const Decimal& price);

/// Priority: the better price, then the higher hash among buys and the lower among sells. The time
/// of arrival plays no part.
template <class Order>
bool comes_before(const Order& order, const Order& other) {
  const auto rank = tuple{sort_key(order.order_info.price), order.order_hash} <=>
                    tuple{sort_key(other.order_info.price), other.order_hash};
  return side_of(order.order_type) == Side::buy ? std::is_gt(rank) : std::is_lt(rank);
}

/// The orders among the rows of a table, by priority.
template <class Rows>
auto best_first(const Rows& rows) {
  using Order = decltype(rows.begin()->second);
  std::vector<Order> orders;
  for (const auto& [key, order] : rows) orders.push_back(order);
  std::ranges::sort(orders, comes_before<Order>);
  return orders;
}

template <class Order>
std::optional<Decimal> best_price(const Book<Order>& book, const MarketId& market, Side side) {
  const Order* best = nullptr;
  for (const auto& [key, order] : book.under(market, side)) {
    if (!best || comes_before(order, *best)) best = &order;
  }
  return best ? std::optional{best->order_info.price} : std::nullopt;
}

/// Whether an order on `side` at `price` reaches the best opposite order of the book.
template <class Order>
bool crosses(const Book<Order>& book, const MarketId& market, Side side, const Decimal& price) {
  const auto best = best_price(book, market, opposite(side));
  return best && reaches(side, price, *best);
}

/// Halfway between the best buy and the best sell, or the one of them that exists.
std::optional<Decimal> middle_of(const std::optional<Decimal>& buy,
                                 const std::optional<Decimal>& sell);

template <class Order>
std::optional<Decimal> mid_price(const Book<Order>& book, const MarketId& market) {
  return middle_of(best_price(book, market, Side::buy), best_price(book, market, Side::sell));
}

/// A subaccount's buys by descending hash, then its sells by ascending hash.
template <class Order>
std::vector<Order> orders_by_hash(const Book<Order>& book, const MarketId& market,
                                  const SubaccountId& subaccount) {
  std::vector<Order> orders;
  for (const auto& [key, order] : book.under(market)) {
    if (order.order_info.subaccount_id != subaccount) continue;
    orders.insert(side_of(order.order_type) == Side::buy ? orders.begin() : orders.end(), order);
  }
  return orders;
}

/// The buys and then the sells of a market, each by priority.
template <class Order>
std::vector<Order> whole_book(const Book<Order>& book, const MarketId& market) {
  std::vector<Order> orders = best_first(book.under(market, Side::buy));
  for (Order& sell : best_first(book.under(market, Side::sell))) orders.push_back(std::move(sell));
  return orders;
}

template <class Order>
tuple<MarketId, Side, OrderHash> key_of(const MarketId& market, const Order& order) {
  return {market, side_of(order.order_type), order.order_hash};
}

/// The subaccount's order with this hash, on either side.
template <class Order>
std::optional<Order> find_order(const Book<Order>& book, const MarketId& market,
                                const SubaccountId& subaccount, const OrderHash& hash) {
  for (const Side side : both_sides) {
    const Order* order = book.find({market, side, hash});
    if (order && order->order_info.subaccount_id == subaccount) return *order;
  }
  return {};
}

}  // namespace dexspec::ref
