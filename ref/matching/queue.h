// One side of a walk, and which of its orders comes up next.
#pragma once

#include "ref/matching/batch.h"

namespace dexspec::ref {

/// Orders of one origin and side, by priority.
using Entries = std::vector<Entry>;

/// A side has either limit orders or market orders.
struct Queue {
  Side side;
  Entries resting;
  Entries incoming;
  Entries market_orders;
  std::size_t drawn = 0;    ///< How many resting orders have been read.
  std::size_t next = 0;     ///< The current incoming order, or market order.
  Entries short_of_margin;  ///< For the fault `order_cancelled_twice` alone.
};

inline Entries resting_entries(const State& state, const MarketId& market, Side side) {
  Entries entries;
  for (const auto& order : best_first(state.derivative_orders.under(market, side))) {
    entries.push_back({{order}, Origin::resting});
  }
  return entries;
}

inline bool is_empty(const Queue& queue) {
  return queue.resting.empty() && queue.incoming.empty() && queue.market_orders.empty();
}

inline bool offers_resting(const Queue& queue) {
  return queue.drawn > 0 && queue.resting[queue.drawn - 1].is_open();
}

inline bool offers_incoming(const Queue& queue) { return queue.next < queue.incoming.size(); }

/// Moves past finished limit orders, and says whether there is a candidate. The next resting order
/// is drawn from the book even when an incoming one is better.
inline bool advance(Queue& queue) {
  if (!offers_resting(queue) && queue.drawn < queue.resting.size()) ++queue.drawn;
  while (offers_incoming(queue) && !queue.incoming[queue.next].is_open()) ++queue.next;
  return offers_resting(queue) || offers_incoming(queue);
}

/// The order that has come up, of which there must be one. A resting order wins a tie.
inline Entry& candidate(Queue& queue) {
  if (!queue.market_orders.empty()) return queue.market_orders[queue.next];
  if (!offers_resting(queue)) return queue.incoming[queue.next];
  Entry& older = queue.resting[queue.drawn - 1];
  if (!offers_incoming(queue)) return older;
  Entry& newer = queue.incoming[queue.next];
  return is_better(queue.side, newer.price(), older.price()) ? newer : older;
}

}  // namespace dexspec::ref
