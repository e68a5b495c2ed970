#include "ref/orders/book.h"

#include "ref/core/checks.h"
#include "ref/formulas/prices.h"

namespace dexspec::ref {

using enum OrderType;

Side side_of(OrderType type) {
  const bool is_buy =
      type == BUY || type == STOP_BUY || type == TAKE_BUY || type == BUY_PO || type == BUY_ATOMIC;
  return is_buy ? Side::buy : Side::sell;
}

bool is_post_only(OrderType type) { return type == BUY_PO || type == SELL_PO; }

bool is_atomic(OrderType type) { return type == BUY_ATOMIC || type == SELL_ATOMIC; }

bool is_conditional(OrderType type) {
  return type == STOP_BUY || type == STOP_SELL || type == TAKE_BUY || type == TAKE_SELL;
}

bool is_better(Side side, const Decimal& price, const Decimal& other) {
  return side == Side::buy ? price > other : price < other;
}

bool reaches(Side side, const Decimal& price, const Decimal& opposite_price) {
  return side == Side::buy ? price >= opposite_price : price <= opposite_price;
}

Decimal sort_key(const Decimal& price) {
  // The node compares text, padded to 32 digits before the point. The largest price has 33, and
  // lands just below 10^31 + 1.
  return price == largest_amount() ? power_of_ten(31) + 1 - power_of_ten(-18) : price;
}

std::optional<Decimal> middle_of(const std::optional<Decimal>& buy,
                                 const std::optional<Decimal>& sell) {
  if (buy && sell) return midpoint(*buy, *sell);
  return buy ? buy : sell;
}

}  // namespace dexspec::ref
