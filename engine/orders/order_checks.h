// The checks of orders that more than one kind of message needs.
#pragma once

#include "engine/orders/cancellation.h"

namespace dexspec::engine {

/// The stateless checks of one order.
void check_order(Chain& chain, const Party& sender, const DerivativeOrder& order, Venue venue);
bool has_items(const MsgBatchUpdateOrders& message, Venue venue);
/// Refuses only under the switch `enabled_flags_gate`.
void require_enabled(const Chain& chain, Venue venue);

}  // namespace dexspec::engine
