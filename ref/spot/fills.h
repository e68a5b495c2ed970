// Settling spot fills: what each order pays, gets and has released.
#pragma once

#include "ref/orders/book.h"
#include "ref/orders/ledger.h"

namespace dexspec::ref {

/// An order, and how much of it this round of matching fills.
struct SpotFill {
  SpotLimitOrder order;
  bool is_resting = false;
  Decimal quantity;

  [[nodiscard]] Decimal unfilled() const { return order.fillable - quantity; }
};

/// One round of matching in one market. Each order is settled once, on its whole fill.
struct SpotRound {
  State& state;
  Activity& activity;
  const SpotMarket& market;
  Ledger base;
  Ledger quote;
};

TradeLog settle_limit_order(SpotRound& round, const SpotFill& fill, const Decimal& price);
TradeLog settle_market_order(SpotRound& round, const SpotFill& fill, const Decimal& price,
                             const Decimal& fee_rate);

void post_deposits(SpotRound& round);

}  // namespace dexspec::ref
