// Placing spot orders.
#include "engine/accounts/funds.h"
#include "engine/book/book.h"
#include "engine/incentives/incentives.h"
#include "engine/markets/markets.h"
#include "engine/matching/matching.h"
#include "engine/orders/placement.h"

namespace dexspec::engine {
namespace {

/// Returns the order's notional.
Dec admit_spot_order(const Chain& chain, const Order& order) {
  const Market& market = *order.trader->market;
  require(market.is_spot() && market.is_active(), error::spot_market_not_found);
  const Dec notional = checked_notional(order);
  require(order.expiration_block == 0 || order.expiration_block > chain.height,
          error::bad_expiration_block);
  if (is_post_only(order.type) || chain.post_only_mode()) {
    require(!crosses(market, order.is_buy, order.price), error::post_only_order_crosses);
  }
  require_free_cid(chain, order);
  return notional;
}

/// A buy holds `order.hold` of the quote token, and a sell its quantity of the base token.
void hold_for(Chain& chain, const Order& order) {
  const Terms& terms = order.trader->market->terms;
  hold(chain,
       chain.registry.wallet(*order.trader->subaccount, order.is_buy ? *terms.quote : *terms.base),
       order.is_buy ? order.hold.shifted(terms.quote_decimals)
                    : order.quantity.shifted(terms.base_decimals));
}

}  // namespace

void place_spot_limit_order(Chain& chain, Order& order) {
  const Market& market = *order.trader->market;
  use_nonce(chain, order);
  const Dec notional = admit_spot_order(chain, order);
  if (order.is_buy) {
    const Terms& terms = market.terms;
    const Dec rate = is_post_only(order.type) ? terms.maker_rate.positive_part() : terms.taker_rate;
    order.hold = notional + notional * rate;
  }
  hold_for(chain, order);
  if (is_post_only(order.type)) {
    enter_order(chain, order, Place::resting);
    EventNewSpotOrders event{market.id};
    (order.is_buy ? event.buy_orders : event.sell_orders).push_back(spot_record(order));
    chain.emit(std::move(event));
  } else {
    enter_order(chain, order, Place::incoming);
    mark_active(chain, *order.trader);
  }
}

std::optional<SpotMarketOrderResults> place_spot_market_order(Chain& chain, Order& order) {
  const Market& market = *order.trader->market;
  // A batch reports a hash of zero for an order that fails before it uses its nonce.
  const OrderHash forecast_hash = std::exchange(order.hash, {});
  require(!chain.post_only_mode(), error::post_only_mode);
  require(order.expiration_block == 0, error::bad_expiration_block);
  const Dec notional = admit_spot_order(chain, order);
  if (is_atomic(order.type)) require_atomic_access(chain);
  order.hash = forecast_hash;
  use_nonce(chain, order);
  require(best_price(market, !order.is_buy) != nullptr, error::no_liquidity);
  require(takes_any_price(chain, order) || crosses(market, order.is_buy, order.price),
          error::worst_price_not_reached);
  if (order.is_buy) order.hold = notional * (1 + taker_rate(chain, market, order.type));
  hold_for(chain, order);

  std::optional<SpotMarketOrderResults> results;
  if (is_atomic(order.type)) {
    results = execute_spot_order(chain, order);
  } else {
    enter_order(chain, order, Place::pending);
  }
  mark_active(chain, *order.trader);
  return results;
}

}  // namespace dexspec::engine
