// The orders that a block's messages placed, and when.
#pragma once

#include "invariants/step.h"

namespace dexspec::invariants::prices {

struct Ticket {
  OrderHash hash;
  Order order;
  OrderType type{};
  bool is_market = false;
  Decimal trigger_price;
  std::int64_t expiration_block = 0;
  std::size_t deed = 0;
  std::size_t arrival = 0;  ///< Counts from 1, in the order in which the exchange took them.

  [[nodiscard]] OrderKey key() const { return {order.market, order.side, hash}; }
};

struct Tickets {
  std::vector<Ticket> all;
  std::map<OrderHash, std::size_t> indexes;

  explicit Tickets(const Activity& activity);
  /// Null for an order of an earlier block, a fired one and a liquidator's.
  [[nodiscard]] const Ticket* of(const OrderHash& hash) const;
};

inline bool is_post_only(OrderType type) {
  return type == OrderType::BUY_PO || type == OrderType::SELL_PO;
}

inline bool is_conditional(OrderType type) {
  return type >= OrderType::STOP_BUY && type <= OrderType::TAKE_SELL;
}

}  // namespace dexspec::invariants::prices
