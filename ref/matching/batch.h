// A batch is one round of matching in one derivative market. It is worked out on copies, and then
// committed whole, or discarded if the market could not pay for it.
#pragma once

#include "ref/derivatives/book.h"
#include "ref/orders/ledger.h"

namespace dexspec::ref {

enum class Origin : std::uint8_t { resting, incoming, market };

/// An order, and what the walk has made of it.
struct Entry {
  HeldOrder order;
  Origin origin;
  Decimal filled;
  bool is_cancelled = false;
  bool is_passed_over = false;

  [[nodiscard]] const SubaccountId& owner() const { return order.order_info.subaccount_id; }
  [[nodiscard]] const Decimal& price() const { return order.order_info.price; }
  [[nodiscard]] Decimal unfilled() const { return order.fillable - filled; }
  [[nodiscard]] DerivativeLimitOrder rest() const {
    DerivativeLimitOrder left = order;
    left.fillable = unfilled();
    return left;
  }
  [[nodiscard]] Side side() const { return side_of(order); }
  [[nodiscard]] bool is_open() const { return !is_cancelled && !is_passed_over && unfilled() > 0; }
};

/// What one side has added to the open notional in a walk, and what its head would add.
struct Growth {
  Decimal filled;
  Decimal pending;
};

/// The outcome for the orders of one origin and side.
struct Group {
  std::vector<Entry> accounted;
  std::vector<DerivativeTradeLog> trades;
  std::vector<DerivativeLimitOrder> cancelled;
};

enum class BatchKind : std::uint8_t { market_orders, atomic_order, liquidation, auction };

struct Batch {
  Market market;
  BatchKind kind;
  Decimal taker_fee_rate = market.taker_fee_rate;

  /// Each is loaded once, and written back whether or not it traded.
  std::map<SubaccountId, Position> positions;
  /// Signed sizes, long being positive. Unlike the positions, they follow the walk fill by fill.
  std::map<SubaccountId, Decimal> sizes;
  /// Under `screening_follows_walk`, copies that take each fill at once. They are never stored.
  std::map<SubaccountId, Position> walk_positions;
  BySide<Growth> growth;  ///< In the present walk.

  BySide<Group> resting;
  BySide<Group> incoming;
  BySide<Group> market_orders;

  Ledger ledger;
  Decimal market_balance_change;  ///< In human units.
  Decimal open_interest_change;
  Lot average;
  bool took_shortfall_from_margin = false;
  std::vector<Fault> faults;  ///< Marked only if the batch is committed.

  Group& group(Origin origin, Side side) {
    if (origin == Origin::market) return market_orders[side];
    return origin == Origin::resting ? resting[side] : incoming[side];
  }

  /// Whether this is the order that closes a position by force.
  [[nodiscard]] bool is_forced(const Entry& entry) const {
    return kind == BatchKind::liquidation && entry.origin == Origin::market;
  }

  /// Before any discount.
  [[nodiscard]] const Decimal& fee_rate(Origin origin) const {
    return origin == Origin::resting ? market.maker_fee_rate : taker_fee_rate;
  }
};

/// Applies the batch and returns true, or else pauses the market and returns false.
bool commit(State& state, Activity& activity, const Batch& batch);

/// Commits inside a transaction, and writes the batch's `activity` at once.
bool commit_at_once(State& state, Activity& activity, const Batch& batch);

/// Cancels every order and schedules the market's settlement at the mark price.
void pause(State& state, const Market& market);

}  // namespace dexspec::ref
