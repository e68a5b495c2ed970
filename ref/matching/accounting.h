// What a walk's result means for each order's position, deposit and fees.
#pragma once

#include "ref/matching/batch.h"

namespace dexspec::ref {

/// Once for each order, with its whole fill, even if that is nothing, at one price.
void account(State& state, Activity& activity, Batch& batch, const Entry& entry,
             const Decimal& price);

/// Returns the holds of the orders on the batch's cancel lists.
void refund_cancelled(const Context& context, Batch& batch);

}  // namespace dexspec::ref
