// The stateless checks of `MsgBatchUpdateOrders`.
#pragma once

#include "ref/core/context.h"
#include "spec/messages/orders.h"

namespace dexspec::ref {

/// Whether the message has any item for spot markets, or for perpetuals and futures.
bool has_spot_items(const MsgBatchUpdateOrders& message);
bool has_derivative_items(const MsgBatchUpdateOrders& message);

void check(const Context& context, const MsgBatchUpdateOrders& message);

}  // namespace dexspec::ref
