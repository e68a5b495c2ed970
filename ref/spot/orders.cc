#include "ref/spot/orders.h"

#include "ref/accounts/deposits.h"
#include "ref/core/checks.h"
#include "ref/formulas/spot.h"
#include "ref/formulas/status.h"
#include "ref/governance/params.h"
#include "ref/incentives/discounts.h"
#include "ref/orders/registers.h"
#include "ref/spot/matching.h"

namespace dexspec::ref {
namespace {

SpotMarket active_market(const State& state, const SpotOrder& order) {
  SpotMarket market = state.spot_markets.get(market_id_from(order.market_id));
  require(allows_orders(market.status), error::spot_market_not_found);
  return market;
}

SpotLimitOrder accepted(const std::string& sender, const SpotOrder& order, const OrderHash& hash) {
  return {.order_info = resolved(sender, order.order_info),
          .order_type = order.order_type,
          .fillable = order.order_info.quantity,
          .trigger_price = order.trigger_price,
          .order_hash = hash,
          .expiration_block = order.expiration_block};
}

void admit(const State& state, const std::string& sender, const SpotOrder& order) {
  state.rule("spot.admission");
  const SpotMarket market = active_market(state, order);
  const OrderInfo info = resolved(sender, order.order_info);
  require_ticks_and_notional(market, info);
  require_unexpired(state, Style::limit, order.expiration_block);
  if (is_post_only(order.order_type) || is_post_only_mode(state)) {
    state.rule("spot.post-only");
    require(!crosses(state.spot_orders, market.market_id, side_of(order.order_type), info.price),
            error::post_only_order_crosses);
  }
  require_unused_cid(state, info);
}

/// A sell holds what it sells, and a buy `cost`.
void hold_funds(State& state, const SpotMarket& market, const SpotLimitOrder& order,
                const Decimal& cost) {
  const OrderInfo& info = order.order_info;
  if (side_of(order.order_type) == Side::buy) {
    hold(state, info.subaccount_id, market.quote_denom, to_chain(cost, market.quote_decimals));
  } else {
    hold(state, info.subaccount_id, market.base_denom,
         to_chain(info.quantity, market.base_decimals));
  }
}

}  // namespace

void check_spot_order(const Context& context, const std::string& sender, const SpotOrder& order) {
  context.rule("spot.order-form");
  market_id_from(order.market_id);
  const OrderType type = order.order_type;
  require(type >= OrderType::BUY && type <= OrderType::SELL_ATOMIC && !is_conditional(type),
          error::unknown_order_type);
  check_trigger_price(order.trigger_price);
  require(context.api == Api::v2 || order.trigger_price.value_or(0) == 0, error::bad_trigger_price);
  check_order_info(context, sender, order.order_info, Family::spot);
}

void place_spot_limit_order(State& state, const std::string& sender, const SpotOrder& submitted,
                            const OrderHash& hash) {
  admit(state, sender, submitted);
  state.rule("spot.limit-order");
  const SpotMarket market = active_market(state, submitted);
  const MarketId& id = market.market_id;
  const SpotLimitOrder order = accepted(sender, submitted, hash);
  const bool rests_at_once = is_post_only(order.order_type);
  const Decimal& price = order.order_info.price;
  hold_funds(state, market, order,
             rests_at_once ? limit_buy_hold(order.fillable, price, market.maker_fee_rate)
                           : incoming_buy_hold(order.fillable, price, market.taker_fee_rate));

  if (rests_at_once) {
    start_resting(state, state.spot_orders, id, order);
    EventNewSpotOrders event{id};
    (side_of(order.order_type) == Side::buy ? event.buy_orders : event.sell_orders) = {order};
    state.emit(std::move(event));
  } else {
    state.block->incoming_spot_orders.set(key_of(id, order), order);
    reserve_cid(state.block->cids, order.order_info, hash);
    state.block->spot_auctions.insert(id);
    mark_active(state, id, order.order_info.subaccount_id);
  }
}

void admit_spot_market_order(const State& state, const std::string& sender,
                             const SpotOrder& order) {
  state.rule("spot.market-order");
  require(!is_post_only_mode(state), error::post_only_mode);
  require_unexpired(state, Style::market, order.expiration_block);
  admit(state, sender, order);
  if (is_atomic(order.order_type)) require(admits_atomic_orders(state), error::access_denied);
}

std::optional<SpotMarketOrderResults> place_spot_market_order(State& state,
                                                              const std::string& sender,
                                                              const SpotOrder& submitted,
                                                              const OrderHash& hash) {
  state.rule("spot.market-order");
  const SpotMarket market = active_market(state, submitted);
  const MarketId& id = market.market_id;
  const SpotLimitOrder order = accepted(sender, submitted, hash);
  const OrderInfo& info = order.order_info;
  const Decimal best = found(best_price(state.spot_orders, id, opposite(side_of(order.order_type))),
                             error::no_liquidity);
  require(accepts_price(state, order, best), error::worst_price_not_reached);

  const bool atomic = is_atomic(order.order_type);
  const Decimal rate = atomic ? atomic_fee_rate(state, Family::spot, id, market.taker_fee_rate)
                              : market.taker_fee_rate;
  hold_funds(state, market, order, market_buy_hold(info.quantity, info.price, rate));
  mark_active(state, id, info.subaccount_id);
  if (atomic) return match_atomic_spot_order(state, market, order, rate);

  state.block->queued_spot_orders.set(key_of(id, order), order);
  reserve_cid(state.block->cids, info, hash);
  return {};
}

void check(const Context& context, const MsgCreateSpotLimitOrder& message) {
  address_from(message.sender);
  check_spot_order(context, message.sender, message.order);
}

LimitOrderResponse execute(State& state, const MsgCreateSpotLimitOrder& message) {
  const OrderHash hash = next_order_hash(state, message.sender, message.order);
  place_spot_limit_order(state, message.sender, message.order, hash);
  return {to_string(hash), message.order.order_info.cid};
}

void check(const Context& context, const MsgCreateSpotMarketOrder& message) {
  address_from(message.sender);
  require(!is_post_only(message.order.order_type), error::wrong_order_type);
  check_spot_order(context, message.sender, message.order);
}

SpotMarketOrderResponse execute(State& state, const MsgCreateSpotMarketOrder& message) {
  admit_spot_market_order(state, message.sender, message.order);
  const OrderHash hash = next_order_hash(state, message.sender, message.order);
  const auto results = place_spot_market_order(state, message.sender, message.order, hash);
  return {to_string(hash), results, message.order.order_info.cid};
}

}  // namespace dexspec::ref
