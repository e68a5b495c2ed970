// The EIP-712 hash of an order, computed for many orders at once.
#pragma once

#include <span>

namespace dexspec::engine {

struct Order;

/// Sets the `hash` of each order, for its `hashed_nonce`.
void hash_orders(std::span<Order* const> orders);

}  // namespace dexspec::engine
