// One side of a book during a match. It reads only as many resting orders as the match needs.
#pragma once

#include "engine/book/book.h"

namespace dexspec::engine {

/// An order's part in a match.
struct Fill {
  explicit Fill(Order& order, bool rests = false)
      : order{&order}, unfilled{order.fillable}, rests{rests} {}

  Order* order;
  Dec unfilled;
  bool rests;  ///< It was read from the book.
  bool cancelled = false;

  [[nodiscard]] Dec filled() const { return order->fillable - unfilled; }
  [[nodiscard]] bool is_done() const { return cancelled || unfilled.is_zero(); }
  /// A cancelled order takes part only if it keeps some fills.
  [[nodiscard]] bool takes_part() const { return !cancelled || unfilled != order->fillable; }
};

inline std::vector<Fill> fills_of(const Orders& orders) {
  std::vector<Fill> fills;
  fills.reserve(orders.size());
  for (Order* order : orders) fills.emplace_back(*order);
  return fills;
}

/// Resting and incoming orders, merged by price. At one price the resting ones come first.
class LimitSide {
 public:
  /// `arrivals` are best first.
  LimitSide(Market& market, bool is_buy, const Orders& arrivals = {})
      : is_buy{is_buy},
        incoming{fills_of(arrivals)},
        reader_{market, is_buy},
        has_resting_{best_price(market, is_buy) != nullptr} {}

  [[nodiscard]] bool is_empty() const { return !has_resting_ && incoming.empty(); }

  /// The best order that is not done, or null. The pointer is good until the next call.
  Fill* candidate() {
    if (drawn.empty() || drawn.back().is_done()) {
      if (Order* const order = reader_.next()) drawn.emplace_back(*order, true);
    }
    while (next_ < incoming.size() && incoming[next_].is_done()) ++next_;
    Fill* const resting = drawn.empty() || drawn.back().is_done() ? nullptr : &drawn.back();
    return first_of(resting, next_ < incoming.size() ? &incoming[next_] : nullptr);
  }

  /// Goes on to the next incoming order, and leaves this one as it is.
  void pass_over_incoming() { ++next_; }

  /// Visits the drawn and the incoming orders that take part, in their merged order.
  template <class Visit>
  void for_each(Visit visit) {
    std::size_t old_at = 0;
    std::size_t new_at = 0;
    while (Fill* const fill = first_of(old_at < drawn.size() ? &drawn[old_at] : nullptr,
                                       new_at < incoming.size() ? &incoming[new_at] : nullptr)) {
      ++(fill->rests ? old_at : new_at);
      if (fill->takes_part()) visit(*fill);
    }
  }

  bool is_buy;
  std::vector<Fill> drawn;
  std::vector<Fill> incoming;

 private:
  Fill* first_of(Fill* resting, Fill* arrival) const {
    if (resting == nullptr || arrival == nullptr) return resting != nullptr ? resting : arrival;
    return is_better(is_buy, arrival->order->price, resting->order->price) ? arrival : resting;
  }

  BookReader reader_;
  std::size_t next_ = 0;
  bool has_resting_;
};

/// The middle of the resting book, or its only side's best price.
inline std::optional<Dec> resting_mid(const Market& market) {
  const Dec* const buy = best_price(market, true);
  const Dec* const sell = best_price(market, false);
  if (buy != nullptr && sell != nullptr) return (*buy + *sell) / 2;
  if (buy == nullptr && sell == nullptr) return std::nullopt;
  return buy != nullptr ? *buy : *sell;
}

}  // namespace dexspec::engine
