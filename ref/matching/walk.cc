#include "ref/matching/walk.h"

#include "ref/matching/screening.h"
#include "ref/matching/walk_faults.h"

namespace dexspec::ref {
namespace {

/// A market order that fails a test is passed over, and keeps the fills that it has.
bool find_market_head(State& state, Batch& batch, Queue& queue) {
  for (; queue.next < queue.market_orders.size(); ++queue.next) {
    const Entry& entry = candidate(queue);
    if (screen(state, batch, entry) == Screening::passed && entry.is_open()) return true;
  }
  return false;
}

/// A limit order that fails a test is cancelled.
bool find_limit_head(State& state, Batch& batch, Queue& queue) {
  while (advance(queue)) {
    Entry& entry = candidate(queue);
    const Screening outcome = screen(state, batch, entry);
    if (outcome == Screening::passed) return true;
    state.rule("matching.cancel");
    entry.is_cancelled = true;
    if (state.rules.screening_follows_walk) {
      batch.group(entry.origin, queue.side).cancelled.push_back(entry.rest());
    } else {
      cancel_faultily(batch, queue, entry, outcome);
    }
  }
  return false;
}

/// Whether the queue has an order that may trade. If so, that is now its candidate.
bool find_head(State& state, Batch& batch, Queue& queue) {
  if (!queue.market_orders.empty()) return find_market_head(state, batch, queue);
  while (true) {
    const bool has_head = find_limit_head(state, batch, queue);
    if (!cancel_one_again(state, batch, queue, has_head)) return has_head;
  }
}

void keep_orders_to_account(const Context& context, Queue& queue) {
  const auto is_dropped = [&](const Entry& entry) {
    return entry.is_cancelled && (entry.filled == 0 || !context.rules.screening_follows_walk);
  };
  queue.resting.resize(queue.drawn);
  std::erase_if(queue.resting, is_dropped);
  std::erase_if(queue.incoming, is_dropped);
}

}  // namespace

std::vector<Step> walk(State& state, Batch& batch, Queue& first, Queue& second) {
  batch.growth = {};
  std::vector<Step> steps;
  while (!is_empty(first) && !is_empty(second)) {
    state.rule("matching.walk");
    const bool first_has_head = find_head(state, batch, first);
    const bool second_has_head = find_head(state, batch, second);
    if (!first_has_head || !second_has_head) break;
    Entry& one = candidate(first);
    Entry& other = candidate(second);
    if (!reaches(first.side, one.price(), other.price())) break;

    const Decimal quantity = min(one.unfilled(), other.unfilled());
    fill(state, batch, one, quantity);
    fill(state, batch, other, quantity);
    steps.push_back({quantity, one.price(), other.price()});
  }
  halt_if_cancelled_too_often(state, batch, first);
  halt_if_cancelled_too_often(state, batch, second);
  keep_orders_to_account(state, first);
  keep_orders_to_account(state, second);
  return steps;
}

}  // namespace dexspec::ref
