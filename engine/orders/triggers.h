// Firing conditional orders at the end of a block.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

/// The conditional orders that the mark prices fire, by market, buys before sells.
Orders firing_orders(Chain& chain, bool is_market);

/// Cancels the orders and places them anew. After a panic all are placed again, each alone; one
/// that panics is then lost without an event.
void fire(Chain& chain, const Orders& orders);

}  // namespace dexspec::engine
