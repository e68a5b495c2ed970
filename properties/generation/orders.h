// Draws single orders that a market is likely to accept, or to refuse by a hair.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

inline bool is_market(OrderStyle style) {
  return style == OrderStyle::market || style == OrderStyle::atomic ||
         style == OrderStyle::conditional_market;
}

struct OrderRequest {
  const Venue& venue;
  SubaccountId trader;
  Side side{};
  OrderStyle style{};
};

/// What a trader has open in a market, with the orders of the block in the making.
struct Commitments {
  bool queued_market = false;
  bool conditional_market = false;
  bool conditional_limit = false;
  bool reduce_only_limit = false;  ///< Conditional or not.
  bool limit_buy = false;
  bool limit_sell = false;
};

Commitments commitments_of(const Scene& scene, const Venue& venue, const SubaccountId& trader);

/// Picks a side and a style that suit the book, the trader's position and the block so far.
OrderRequest draw_request(Scene& scene, const Venue& venue, const SubaccountId& trader,
                          bool wants_market);

/// Also notes the order in `scene.placed`. A spot order has no margin; see `as_spot`.
DerivativeOrder draw_order(Scene& scene, const OrderRequest& request);

/// A well-margined derivative order for this block alone, at this price and quantity, on the ticks.
DerivativeOrder order_at(Scene& scene, const OrderRequest& request, const Decimal& price,
                         const Decimal& quantity);

/// Draws a request and its order, and sends that.
void place(Scene& scene, const Venue& venue, const SubaccountId& trader, bool wants_market);
Message order_message(const OrderRequest& request, const DerivativeOrder& order);

SpotOrder as_spot(const DerivativeOrder& order);

/// The gap between the prices at which orders gather, so that many share a price.
Decimal rung_of(const Venue& venue);
/// A quantity that is worth some tens of dollars.
Decimal lot_of(const Venue& venue);

}  // namespace dexspec::properties
