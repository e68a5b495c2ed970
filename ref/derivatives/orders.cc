#include "ref/derivatives/orders.h"

#include "ref/core/checks.h"
#include "ref/incentives/discounts.h"
#include "ref/matching/market_orders.h"
#include "ref/orders/registers.h"

namespace dexspec::ref {
namespace {

void store_conditional(State& state, const Market& market, const HeldOrder& order, Style style) {
  add_conditional(state, market.id, {order, style, waits_for_rise(order.order_type)});
  const OrderInfo& info = order.order_info;
  const DerivativeOrder shown{.market_id = to_string(market.id),
                              .order_info = {to_string(info.subaccount_id), info.fee_recipient,
                                             info.price, info.quantity, info.cid},
                              .order_type = order.order_type,
                              .margin = order.margin,
                              .trigger_price = order.trigger_price};
  state.emit(EventNewConditionalDerivativeOrder{market.id, shown, order.order_hash,
                                                style == Style::market});
}

void store_limit_order(State& state, const Market& market, const DerivativeLimitOrder& order) {
  state.rule("derivatives.limit-order");
  add_own_order(state, market.id, order);
  if (is_post_only(order.order_type)) {
    start_resting(state, state.derivative_orders, market.id, order);
    EventNewDerivativeOrders event{market.id};
    (side_of(order) == Side::buy ? event.buy_orders : event.sell_orders) = {order};
    state.emit(std::move(event));
    return;
  }
  state.block->incoming_derivative_orders.set(key_of(market.id, order), order);
  reserve_cid(state.block->cids, order.order_info, order.order_hash);
  state.block->derivative_auctions.insert(market.id);
  mark_active(state, market.id, order.order_info.subaccount_id);
}

void queue_market_order(State& state, const Market& market, const HeldOrder& order) {
  state.block->queued_derivative_orders.set(key_of(market.id, order), order);
  reserve_cid(state.block->cids, order.order_info, order.order_hash);
  state.block->market_order_senders.insert({market.id, order.order_info.subaccount_id});
  mark_active(state, market.id, order.order_info.subaccount_id);
}

DerivativeMarketOrderResults run_atomic_order(State& state, const Market& market,
                                              const HeldOrder& order) {
  const bool is_admitted = admits_atomic_orders(state);
  if (market.is_binary() && state.rules.atomic_option_panics &&
      state.params->atomic_market_order_access_level ==
          AtomicMarketOrderAccessLevel::SmartContractsOnly) {
    throw Panic{"the access check of an atomic binary option"};
  }
  const auto results = is_admitted ? match_atomic_order(state, market, order) : std::nullopt;
  // The hold is taken by now, and a batch message undoes nothing.
  if (!results && order.margin_hold > 0) {
    mark_fault(state, Fault::refused_atomic_order_keeps_hold, market);
  }
  require(is_admitted, error::access_denied);
  require(results.has_value(), error::insufficient_market_balance);
  mark_active(state, market.id, order.order_info.subaccount_id);
  return *results;
}

DerivativeMarketOrderResponse create(State& state, Family family, Style style,
                                     const std::string& sender, const DerivativeOrder& submitted) {
  const Market market = found(open_market(state, family, market_id_from(submitted.market_id)),
                              family == Family::binary ? error::binary_options_market_not_found
                                                       : error::derivative_market_not_found);
  const DerivativeOrder order = without_excess_margin(state, market, submitted);
  const OrderHash hash = next_order_hash(state, sender, order);
  const auto results = place_derivative_order(state, market, {sender, order, hash, style});
  return {to_string(hash), results, order.order_info.cid};
}

LimitOrderResponse without_results(const DerivativeMarketOrderResponse& response) {
  return {response.order_hash, response.cid};
}

}  // namespace

void check_derivative_order(const Context& context, const std::string& sender,
                            const DerivativeOrder& order, Family family) {
  context.rule("derivatives.order-form");
  market_id_from(order.market_id);
  require(order.order_type >= OrderType::BUY && order.order_type <= OrderType::SELL_ATOMIC,
          error::unknown_order_type);
  require(order.margin.is_set() && order.margin >= 0, error::insufficient_margin);
  require(order.margin <= largest_amount(), error::margin_too_large);
  check_trigger_price(order.trigger_price);
  require(!is_conditional(order.order_type) || order.trigger_price > 0, error::bad_trigger_price);
  check_order_info(context, sender, order.order_info, family);
}

DerivativeOrder without_excess_margin(const Context& context, const Market& market,
                                      DerivativeOrder order) {
  if (!market.is_binary()) return order;
  context.rule("binary.margin");
  const bool is_buy = side_of(order.order_type) == Side::buy;
  order.margin = min(order.margin, binary_margin(is_buy, order.order_info.price,
                                                 order.order_info.quantity, market.payout));
  return order;
}

std::optional<DerivativeMarketOrderResults> place_derivative_order(State& state,
                                                                   const Market& market,
                                                                   const Submission& submission) {
  const HeldOrder order = admit(state, market, submission);
  if (!state.rules.unmatched_orders_cancelled && !open_market(state, market.id)) {
    mark_fault(state, Fault::order_in_paused_market, market);
  }

  if (is_conditional(order.order_type)) {
    store_conditional(state, market, order, submission.style);
  } else if (submission.style == Style::limit) {
    store_limit_order(state, market, order);
  } else if (is_atomic(order.order_type)) {
    return run_atomic_order(state, market, order);
  } else {
    queue_market_order(state, market, order);
  }
  return {};
}

void check(const Context& context, const MsgCreateDerivativeLimitOrder& message) {
  address_from(message.sender);
  require(!is_atomic(message.order.order_type), error::wrong_order_type);
  check_derivative_order(context, message.sender, message.order, Family::derivative);
}

LimitOrderResponse execute(State& state, const MsgCreateDerivativeLimitOrder& message) {
  return without_results(
      create(state, Family::derivative, Style::limit, message.sender, message.order));
}

void check(const Context& context, const MsgCreateDerivativeMarketOrder& message) {
  address_from(message.sender);
  require(!is_post_only(message.order.order_type), error::wrong_order_type);
  check_derivative_order(context, message.sender, message.order, Family::derivative);
}

DerivativeMarketOrderResponse execute(State& state, const MsgCreateDerivativeMarketOrder& message) {
  return create(state, Family::derivative, Style::market, message.sender, message.order);
}

void check(const Context& context, const MsgCreateBinaryOptionsLimitOrder& message) {
  context.rule("binary.order-form");
  address_from(message.sender);
  require(!is_conditional(message.order.order_type), error::unknown_order_type);
  check_derivative_order(context, message.sender, message.order, Family::binary);
}

LimitOrderResponse execute(State& state, const MsgCreateBinaryOptionsLimitOrder& message) {
  return without_results(
      create(state, Family::binary, Style::limit, message.sender, message.order));
}

void check(const Context& context, const MsgCreateBinaryOptionsMarketOrder& message) {
  context.rule("binary.order-form");
  address_from(message.sender);
  require(!is_post_only(message.order.order_type), error::wrong_order_type);
  require(!is_conditional(message.order.order_type), error::unknown_order_type);
  check_derivative_order(context, message.sender, message.order, Family::binary);
}

DerivativeMarketOrderResponse execute(State& state,
                                      const MsgCreateBinaryOptionsMarketOrder& message) {
  return create(state, Family::binary, Style::market, message.sender, message.order);
}

}  // namespace dexspec::ref
