// Where the walk goes wrong without `screening_follows_walk`: the faults `one_sided_fill` and
// `order_cancelled_twice`.
#pragma once

#include "ref/matching/queue.h"
#include "ref/matching/screening.h"

namespace dexspec::ref {

inline void cancel_faultily(Batch& batch, Queue& queue, const Entry& entry, Screening outcome) {
  batch.group(entry.origin, queue.side).cancelled.push_back(entry.order);
  // Its fills are dropped, while its counterparties keep theirs.
  if (entry.filled > 0) batch.faults.push_back(Fault::one_sided_fill);
  if (outcome == Screening::short_of_margin) queue.short_of_margin.push_back(entry);
}

/// The node goes on to test the cap for orders that it has cancelled for their margin. One that
/// fails is cancelled again, under the head's origin. Says whether the search must then resume.
inline bool cancel_one_again(State& state, Batch& batch, Queue& queue, bool has_head) {
  while (!queue.short_of_margin.empty()) {
    const Entry cancelled = queue.short_of_margin.back();
    queue.short_of_margin.pop_back();
    if (passes_cap_test(state, batch, cancelled)) continue;
    if (has_head) {
      Entry& head = candidate(queue);
      batch.faults.push_back(Fault::order_cancelled_twice);
      batch.group(head.origin, queue.side).cancelled.push_back(cancelled.order);
      head.is_passed_over = head.origin == Origin::incoming;
    } else if (batch.kind == BatchKind::auction) {
      halt(state, Fault::order_cancelled_twice, batch.market);
    }
    return true;
  }
  return false;
}

inline void halt_if_cancelled_too_often(State& state, const Batch& batch, const Queue& queue) {
  if (!queue.market_orders.empty()) return;
  if (batch.resting[queue.side].cancelled.size() > queue.drawn ||
      batch.incoming[queue.side].cancelled.size() > queue.incoming.size()) {
    halt(state, Fault::order_cancelled_twice, batch.market);
  }
}

}  // namespace dexspec::ref
