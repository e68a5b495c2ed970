#include "invariants/prices/book.h"

namespace dexspec::invariants::prices {

bool Rank::operator<(const Rank& other) const {
  if (const auto order = market <=> other.market; std::is_neq(order)) return std::is_lt(order);
  if (side != other.side) return side < other.side;
  if (price != other.price) return reaches(side, price, other.price);
  if (is_incoming != other.is_incoming) return other.is_incoming;
  return side == Side::buy ? other.hash < hash : hash < other.hash;
}

void Book::add(const Rank& rank, const Decimal& quantity, std::size_t arrival) {
  orders_[rank] = {quantity, arrival};
  touched_.push_back(rank);
}

void Book::reduce(const Rank& rank, const Exact& quantity) {
  const auto order = orders_.find(rank);
  if (order == orders_.end()) return;
  touched_.push_back(rank);
  order->second.quantity -= quantity;
  if (order->second.quantity.sign() <= 0) orders_.erase(order);
}

void Book::remove(const Rank& rank) {
  if (orders_.erase(rank) > 0) touched_.push_back(rank);
}

template <class Stored>
void Book::restore(const OrderKey& key, const Stored* old, const Stored* order) {
  const auto rank = [&](const Stored& stored) {
    return Rank{key.market, key.side, stored.order_info.price.or_zero(), false, key.hash};
  };
  if (old) orders_.erase(rank(*old));
  if (!order) return;
  orders_[rank(*order)] = {order->fillable};
  note_price(key.market, order->order_info.price.or_zero());
}

void Book::finish(const Transition& transition) {
  for (const Rank& rank : touched_) orders_.erase(rank);
  const auto restore_table = [&](const auto& before, const auto& after, const auto& changes) {
    for (const auto& [key, order] : changes) {
      restore(key, find(before, key), order ? &*order : nullptr);
    }
    for (const Rank& rank : touched_) {
      if (const auto* order = find(after, rank.key())) restore(rank.key(), order, order);
    }
  };
  restore_table(transition.before.spot_orderbook, transition.after.spot_orderbook,
                transition.changes.spot_orderbook);
  restore_table(transition.before.derivative_orderbook, transition.after.derivative_orderbook,
                transition.changes.derivative_orderbook);
  touched_.clear();
}

const Rank* Book::best(const MarketId& market, Side side, std::size_t arrival) const {
  Magnitude greatest{};
  greatest.fill(std::numeric_limits<std::uint64_t>::max());
  const Decimal beyond_all{side == Side::buy ? Sign::plus : Sign::minus, greatest};
  for (auto order = orders_.lower_bound({market, side, beyond_all});
       order != orders_.end() && order->first.market == market && order->first.side == side;
       ++order) {
    if (order->second.arrival < arrival) return &order->first;
  }
  return nullptr;
}

void Book::note_price(const MarketId& market, const Decimal& price) {
  static const Decimal last_in_order = "10000000000000000000000000000000"_decimal;
  static const Decimal largest = "100000000000000000000000000000000"_decimal;
  if (price > last_in_order && price != largest) unsorted_.insert(market);
}

}  // namespace dexspec::invariants::prices
