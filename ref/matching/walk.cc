#include "ref/matching/walk.h"

#include "ref/derivatives/positions.h"
#include "ref/formulas/position.h"

namespace dexspec::ref {
namespace {

/// What one side has added to the open notional in this walk, and what its head would add.
struct Growth {
  Decimal filled;
  Decimal pending;
};

/// The three tests that an order must pass each time it comes up. All of them take its original
/// quantity and margin, however much of it is filled.
class Screen {
 public:
  Screen(State& state, Batch& batch) : state_{state}, batch_{batch}, market_{batch.market} {}

  bool passes_closing_test(const Entry& entry) {
    const Position& position = working_position(state_, batch_, entry, true);
    const bool is_liquidation =
        batch_.kind == BatchKind::liquidation && entry.origin == Origin::market;
    if (market_.is_binary() || is_liquidation || !is_closed_by(position, side_of(entry.order))) {
      return true;
    }
    state_.rule("matching.closing-test");
    const Terms terms = terms_of(entry.order);
    const Decimal closing_margin =
        pro_rata(terms.margin, min(terms.quantity, position.quantity), terms.quantity);
    return can_close_at(position, terms.price, closing_margin, batch_.fee_rate(entry.origin));
  }

  bool passes_margin_test(const Entry& entry) {
    if (market_.is_binary() || is_reduce_only(entry.order)) return true;
    state_.rule("matching.margin-test");
    return has_margin_at_mark(terms_of(entry.order), market_.initial_margin_ratio, *market_.mark);
  }

  bool passes_cap_test(const Entry& entry) {
    const Position& position = working_position(state_, batch_, entry, true);
    batch_.sizes.try_emplace(entry.owner(), for_side(position.isLong, position.quantity));
    const OpenNotionalCap& cap = market_.open_notional_cap;
    if (cap.uncapped && !cap.capped) return true;

    state_.rule("matching.cap-test");
    const Side side = side_of(entry.order);
    const Decimal growth = interest_change(entry, entry.order.order_info.quantity) * mark();
    const bool passes = growth < 0 || notional_so_far(side) + growth <= cap_value();
    growth_[side].pending = passes ? growth : 0;
    return passes;
  }

  void fill(Entry& entry, const Decimal& quantity) {
    const Side side = side_of(entry.order);
    const Decimal change = interest_change(entry, quantity);
    batch_.open_interest_change += change;
    batch_.sizes[entry.owner()] += for_side(side == Side::buy, quantity);
    growth_[side] = {growth_[side].filled + change * mark(), 0};
    entry.filled += quantity;
  }

 private:
  [[nodiscard]] Decimal mark() const { return market_.mark.value_or(0); }

  Decimal interest_change(const Entry& entry, const Decimal& quantity) {
    return open_interest_change(batch_.sizes[entry.owner()], side_of(entry.order) == Side::buy,
                                quantity);
  }

  [[nodiscard]] Decimal notional_so_far(Side side) const {
    return state_.open_interest.get(market_.id) * mark() + growth_.buy.filled +
           growth_.sell.filled + growth_[opposite(side)].pending;
  }

  Decimal cap_value() {
    if (market_.open_notional_cap.capped) return market_.open_notional_cap.capped->value;
    halt(state_, Fault::cap_without_variant, market_);
  }

  State& state_;
  Batch& batch_;
  const Market& market_;
  BySide<Growth> growth_;
};

/// Hands out the next order of a queue that may trade.
class Cursor {
 public:
  Cursor(State& state, Batch& batch, Screen& screen, Queue& queue)
      : state_{state}, batch_{batch}, screen_{screen}, queue_{queue} {}

  /// Null when the side is exhausted.
  Entry* head() { return queue_.market_orders.empty() ? limit_head() : market_head(); }

  /// Leaves the queue with the orders to be accounted.
  void finish() {
    if (!queue_.market_orders.empty()) return;
    const bool overflows = cancel_list(Origin::resting).size() > drawn_ ||
                           cancel_list(Origin::incoming).size() > queue_.incoming.size();
    if (overflows) halt(state_, Fault::order_cancelled_twice, batch_.market);
    queue_.resting.resize(drawn_);
    std::erase_if(queue_.resting, std::mem_fn(&Entry::is_cancelled));
    std::erase_if(queue_.incoming, std::mem_fn(&Entry::is_cancelled));
  }

 private:
  static bool is_open(const Entry& entry) {
    return !entry.is_cancelled && !entry.is_passed_over && entry.unfilled() > 0;
  }

  /// A market order that fails a test is passed over, and keeps the fills that it has.
  Entry* market_head() {
    for (; next_ < queue_.market_orders.size(); ++next_) {
      Entry& entry = queue_.market_orders[next_];
      if (screen_.passes_closing_test(entry) && screen_.passes_margin_test(entry) &&
          screen_.passes_cap_test(entry) && is_open(entry)) {
        return &entry;
      }
    }
    return nullptr;
  }

  Entry* limit_head() {
    Entry* head = first_to_pass();
    // The node goes on to test the cap for orders that it has already cancelled for their margin.
    while (!short_of_margin_.empty()) {
      const Entry& cancelled = *short_of_margin_.back();
      short_of_margin_.pop_back();
      if (screen_.passes_cap_test(cancelled)) continue;
      cancel_again(cancelled, head);
      head = first_to_pass();
    }
    return head;
  }

  Entry* first_to_pass() {
    while (Entry* entry = best_open_order()) {
      if (screen_.passes_closing_test(*entry)) {
        if (!screen_.passes_margin_test(*entry)) {
          short_of_margin_.push_back(entry);
        } else if (screen_.passes_cap_test(*entry)) {
          return entry;
        }
      }
      cancel(*entry);
    }
    return nullptr;
  }

  /// The next resting order is drawn from the book even when an incoming one is better.
  Entry* best_open_order() {
    Entries& resting = queue_.resting;
    Entries& incoming = queue_.incoming;
    if (drawn_ < resting.size() && (drawn_ == 0 || !is_open(resting[drawn_ - 1]))) ++drawn_;
    while (next_ < incoming.size() && !is_open(incoming[next_])) ++next_;

    Entry* older = drawn_ > 0 && is_open(resting[drawn_ - 1]) ? &resting[drawn_ - 1] : nullptr;
    Entry* newer = next_ < incoming.size() ? &incoming[next_] : nullptr;
    if (!older || !newer) return older ? older : newer;
    return is_better(queue_.side, newer->price(), older->price()) ? newer : older;
  }

  std::vector<DerivativeLimitOrder>& cancel_list(Origin origin) {
    return batch_.group(origin, queue_.side).cancelled;
  }

  void cancel(Entry& entry) {
    state_.rule("matching.cancel");
    // Its fills are dropped, while its counterparties keep theirs.
    if (entry.filled > 0) batch_.faults.push_back(Fault::one_sided_fill);
    entry.is_cancelled = true;
    cancel_list(entry.origin).push_back(entry.order);
  }

  /// The second cancellation goes by the origin of the head, not of the order.
  void cancel_again(const Entry& entry, Entry* head) {
    if (!head && batch_.kind == BatchKind::auction) {
      halt(state_, Fault::order_cancelled_twice, batch_.market);
    }
    if (!head) return;
    batch_.faults.push_back(Fault::order_cancelled_twice);
    cancel_list(head->origin).push_back(entry.order);
    head->is_passed_over = head->origin == Origin::incoming;
  }

  State& state_;
  Batch& batch_;
  Screen& screen_;
  Queue& queue_;
  std::size_t drawn_ = 0;  ///< How many resting orders have been read.
  std::size_t next_ = 0;   ///< The current incoming order, or market order.
  std::vector<const Entry*> short_of_margin_;
};

}  // namespace

Entries resting_entries(const State& state, const MarketId& market, Side side) {
  Entries entries;
  for (const auto& order : best_first(state.derivative_orders.under(market, side))) {
    entries.push_back({{order}, Origin::resting});
  }
  return entries;
}

std::vector<Step> walk(State& state, Batch& batch, Queue& first_queue, Queue& second_queue) {
  Screen screen{state, batch};
  Cursor first_side{state, batch, screen, first_queue};
  Cursor second_side{state, batch, screen, second_queue};
  std::vector<Step> steps;
  while (!first_queue.empty() && !second_queue.empty()) {
    state.rule("matching.walk");
    Entry* first = first_side.head();
    Entry* second = second_side.head();
    if (!first || !second || !reaches(first_queue.side, first->price(), second->price())) break;
    const Decimal quantity = min(first->unfilled(), second->unfilled());
    screen.fill(*first, quantity);
    screen.fill(*second, quantity);
    steps.push_back({quantity, first->price(), second->price()});
  }
  first_side.finish();
  second_side.finish();
  return steps;
}

Position& working_position(const State& state, Batch& batch, const Entry& entry,
                           bool is_screening) {
  if (!batch.positions.contains(entry.owner())) {
    const Position* stored = state.positions.find({batch.market.id, entry.owner()});
    const Position empty{
        .isLong = side_of(entry.order) == Side::buy,
        .cumulative_funding_entry = cumulative_funding(state, batch.market).value_or(0)};
    const Position& position = stored ? *stored : empty;
    batch.positions[entry.owner()] =
        is_screening ? with_funding(state, batch.market, position) : position;
  }
  return batch.positions[entry.owner()];
}

}  // namespace dexspec::ref
