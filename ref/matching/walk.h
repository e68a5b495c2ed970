// The walk along two sides of a derivative book. It screens each order that it reaches, and only
// assigns quantities: positions and balances change afterwards, in accounting.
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

  [[nodiscard]] bool empty() const {
    return resting.empty() && incoming.empty() && market_orders.empty();
  }
};

Entries resting_entries(const State& state, const MarketId& market, Side side);

struct Step {
  Decimal quantity;
  Decimal first_price;  ///< The limits of the two orders, in the order of the queues.
  Decimal second_price;
};

/// Fills the queues against each other. Orders that fail screening join the batch's cancel lists.
/// Afterwards a queue keeps only the orders to be accounted.
std::vector<Step> walk(State& state, Batch& batch, Queue& first, Queue& second);

/// The batch's copy of the order's position. `is_screening` brings funding to it, if this loads it.
Position& working_position(const State& state, Batch& batch, const Entry& entry, bool is_screening);

}  // namespace dexspec::ref
