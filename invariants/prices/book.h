// The resting orders by priority, at each moment of a block.
#pragma once

#include <limits>

#include "invariants/ledger.h"

namespace dexspec::invariants::prices {

/// An order's place in its queue. On one side of one market, the lesser goes first.
struct Rank {
  MarketId market;
  Side side{};
  Decimal price;
  bool is_incoming = false;
  OrderHash hash;

  [[nodiscard]] OrderKey key() const { return {market, side, hash}; }
  bool operator<(const Rank& other) const;
};

template <class Stored>
Rank rank_of(const MarketId& market, Side side, const Stored& order) {
  return {market, side, order.order_info.price.or_zero(), false, order.order_hash};
}

inline Side opposite(Side side) { return side == Side::buy ? Side::sell : Side::buy; }

/// Whether an order with this limit can trade at `price`.
template <class Number>
bool reaches(Side side, const Number& limit, const Number& price) {
  return side == Side::buy ? limit >= price : limit <= price;
}

class Book {
 public:
  /// `arrival` numbers the orders that a block accepts, from 1.
  void add(const Rank& rank, const Decimal& quantity, std::size_t arrival);
  void reduce(const Rank& rank, const Exact& quantity);
  void remove(const Rank& rank);
  /// Returns to the recorded book, whatever the events made of it.
  void finish(const Transition& transition);

  /// The first order of a side among those that came before `arrival`, or null.
  [[nodiscard]] const Rank* best(
      const MarketId& market, Side side,
      std::size_t arrival = std::numeric_limits<std::size_t>::max()) const;

  /// The node sorts its largest price, 10^32, below the others above 10^31. A market that has seen
  /// one of those others has no order that a claim could rely on.
  void note_price(const MarketId& market, const Decimal& price);
  [[nodiscard]] bool is_sorted(const MarketId& market) const { return !unsorted_.contains(market); }

 private:
  struct Resting {
    Exact quantity;
    std::size_t arrival = 0;
  };

  template <class Stored>
  void restore(const OrderKey& key, const Stored* old, const Stored* order);

  std::map<Rank, Resting> orders_;
  std::vector<Rank> touched_;
  std::set<MarketId> unsorted_;
};

}  // namespace dexspec::invariants::prices
