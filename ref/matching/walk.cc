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
    batch.group(entry.origin, queue.side).cancelled.push_back(entry.order);
    note_faulty_cancellation(batch, queue, entry, outcome);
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

void keep_orders_to_account(Queue& queue) {
  queue.resting.resize(queue.drawn);
  std::erase_if(queue.resting, std::mem_fn(&Entry::is_cancelled));
  std::erase_if(queue.incoming, std::mem_fn(&Entry::is_cancelled));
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
    fill(batch, one, quantity);
    fill(batch, other, quantity);
    steps.push_back({quantity, one.price(), other.price()});
  }
  halt_if_cancelled_too_often(state, batch, first);
  halt_if_cancelled_too_often(state, batch, second);
  keep_orders_to_account(first);
  keep_orders_to_account(second);
  return steps;
}

}  // namespace dexspec::ref
