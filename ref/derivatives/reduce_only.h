// Keeping reduce-only orders within the position that they close.
#pragma once

#include "ref/derivatives/book.h"

namespace dexspec::ref {

/// For a new order against a position of `size`. Shrinks it if it is reduce-only and too large, and
/// cancels the reduce-only orders behind it that it leaves nothing to close. The counts are
/// those of `market`, and the orders those of `named_market`.
void make_room_for(State& state, const Market& market, const MarketId& named_market,
                   DerivativeLimitOrder& order, const Decimal& size);

/// The incoming reduce-only orders that market orders of this block have left too little to close.
std::set<OrderHash> outgrown_reduce_only_orders(const State& state, const MarketId& market,
                                                Side side);

}  // namespace dexspec::ref
