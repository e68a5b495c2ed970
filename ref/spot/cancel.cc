#include "ref/spot/cancel.h"

#include "ref/accounts/deposits.h"
#include "ref/formulas/spot.h"
#include "ref/formulas/status.h"
#include "ref/orders/registers.h"

namespace dexspec::ref {
namespace {

/// A hold is not stored. It is worked out anew, from the market as it is now.
void release_hold(State& state, const SpotMarket& market, const SpotLimitOrder& order,
                  const Decimal& buy_hold) {
  state.rule("spot.refund");
  const OrderInfo& info = order.order_info;
  if (side_of(order.order_type) == Side::buy) {
    release(state, info.subaccount_id, market.quote_denom,
            to_chain(buy_hold, market.quote_decimals));
  } else {
    release(state, info.subaccount_id, market.base_denom,
            to_chain(order.fillable, market.base_decimals));
  }
}

void refund(State& state, const SpotMarket& market, const SpotLimitOrder& order,
            const Decimal& buy_hold) {
  release_hold(state, market, order, buy_hold);
  state.emit(EventCancelSpotOrder{market.market_id, order});
}

void cancel_incoming(State& state, const SpotMarket& market, const SpotLimitOrder& order) {
  refund(state, market, order,
         incoming_buy_hold(order.fillable, order.order_info.price, market.taker_fee_rate));
  state.block->incoming_spot_orders.erase(key_of(market.market_id, order));
  free_cid(state.block->cids, order.order_info);
}

}  // namespace

void cancel_spot_order(State& state, const MarketId& id, const SubaccountId& subaccount,
                       const OrderHash& hash) {
  state.rule("spot.cancel");
  const SpotMarket market = state.spot_markets.get(id);
  require(allows_spot_cancels(market.status, state.rules), error::spot_market_not_found);
  if (const auto resting = find_order(state.spot_orders, id, subaccount, hash)) {
    cancel_resting(state, market, *resting);
  } else {
    const auto incoming = find_order(state.block->incoming_spot_orders, id, subaccount, hash);
    cancel_incoming(state, market, found(incoming, error::order_not_found));
  }
}

void cancel_all_spot_orders(State& state, const MarketId& id, const SubaccountId& subaccount) {
  state.rule("spot.cancel-all");
  const SpotMarket market = state.spot_markets.get(id);
  if (!allows_spot_cancels(market.status, state.rules)) return;
  for (const auto& order : orders_by_hash(state.spot_orders, id, subaccount)) {
    cancel_resting(state, market, order);
  }
  for (const auto& order : orders_by_hash(state.block->incoming_spot_orders, id, subaccount)) {
    cancel_incoming(state, market, order);
  }
}

void cancel_resting(State& state, const SpotMarket& market, const SpotLimitOrder& order) {
  refund(state, market, order,
         limit_buy_hold(order.fillable, order.order_info.price, market.maker_fee_rate));
  reduce_resting(state, state.spot_orders, market.market_id, order, order.fillable);
}

void empty_book(State& state, const SpotMarket& market) {
  for (const auto& order : whole_book(state.spot_orders, market.market_id)) {
    cancel_resting(state, market, order);
  }
}

void cancel_incoming_orders(State& state, const SpotMarket& market) {
  for (const auto& order : whole_book(state.block->incoming_spot_orders, market.market_id)) {
    cancel_incoming(state, market, order);
  }
}

void refund_market_orders(State& state, const SpotMarket& market,
                          const std::vector<SpotLimitOrder>& orders) {
  for (const SpotLimitOrder& order : orders) {
    const OrderInfo& info = order.order_info;
    release_hold(state, market, order,
                 market_buy_hold(info.quantity, info.price, market.taker_fee_rate));
  }
}

void close_scheduled_spot_markets(State& state) {
  for (const MarketId& id : state.spot_closures.keys()) {
    state.rule("spot.forced-closure");
    state.spot_closures.erase(id);
    if (!state.spot_markets.contains(id)) continue;  // Only a genesis can schedule such an id.
    SpotMarket market = state.spot_markets.at(id);
    empty_book(state, market);
    market.status = status_after_forced_closure(market.status, state.rules);
    state.spot_markets.set(id, market);
    state.emit(EventSpotMarketUpdate{market});
  }
}

}  // namespace dexspec::ref
