// The walk along two sides of a derivative book. It screens each order that it reaches, and only
// assigns quantities: positions and balances change afterwards, in accounting.
#pragma once

#include "ref/matching/queue.h"

namespace dexspec::ref {

/// Fills the queues against each other. Orders that fail screening join the batch's cancel lists.
/// Afterwards a queue keeps only the orders to be accounted.
std::vector<Step> walk(State& state, Batch& batch, Queue& first, Queue& second);

}  // namespace dexspec::ref
