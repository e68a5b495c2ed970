#include "ref/derivatives/cancel.h"

#include "ref/accounts/deposits.h"
#include "ref/formulas/status.h"
#include "ref/orders/registers.h"

namespace dexspec::ref {
namespace {

/// Three pairs of bits. A pair restricts the search only if exactly one of its bits is set.
struct Mask {
  enum Bit {
    regular = 2,
    conditional = 4,
    buy_or_rise = 8,
    sell_or_fall = 16,
    market = 32,
    limit = 64
  };
  std::int32_t bits;

  [[nodiscard]] bool admits(bool is_first, Bit first, Bit second) const {
    return (bits & (first | second)) != (is_first ? second : first);
  }

  [[nodiscard]] bool admits(const DerivativeLimitOrder& order) const {
    return admits(true, regular, conditional) &&
           admits(side_of(order) == Side::buy, buy_or_rise, sell_or_fall);
  }

  [[nodiscard]] bool admits(const ConditionalOrder& order) const {
    return admits(false, regular, conditional) &&
           admits(order.waits_for_rise, buy_or_rise, sell_or_fall) &&
           admits(order.style == Style::market, market, limit);
  }
};

std::optional<Market> cancellable_market(const State& state, Family family, const MarketId& id) {
  const auto market = find_market(state, family, id);
  if (!market) return {};
  const bool needs_active = state.rules.derivative_cancel_needs_active && !market->is_binary();
  const bool allows =
      needs_active ? allows_orders(market->status) : allows_derivative_cancels(market->status);
  return allows ? market : std::nullopt;
}

void refund(State& state, const Market& market, const DerivativeLimitOrder& order,
            const Decimal& amount) {
  state.rule("derivatives.refund");
  release(state, order.order_info.subaccount_id, market.quote_denom, market.in_chain_units(amount));
}

/// Cancels incoming orders. Only a trader's own cancel-all reports a hash with its `0x`.
void cancel_or_report(State& state, const Market& market, const Choice& choice,
                      const std::string& hash_prefix) {
  for (const auto& order : whole_book(state.block->incoming_derivative_orders, market.id)) {
    if (choice(order) && attempt([&] { cancel_incoming(state, market, order); })) {
      state.emit(EventOrderCancelFail{market.id, order.order_info.subaccount_id,
                                      hash_prefix + to_hex(order.order_hash.bytes),
                                      order.order_info.cid, "a reduce-only order has no position"});
    }
  }
}

}  // namespace

void cancel_derivative_order(State& state, Family family, const MarketId& id,
                             const SubaccountId& subaccount, const OrderHash& hash,
                             std::int32_t mask_bits) {
  state.rule("derivatives.cancel");
  const Market market =
      found(cancellable_market(state, family, id), error::derivative_market_not_found);
  const Mask mask{mask_bits};
  const auto resting = find_resting(state, id, subaccount, hash);
  const auto incoming = find_order(state.block->incoming_derivative_orders, id, subaccount, hash);
  if (resting && mask.admits(*resting)) {
    cancel_resting(state, market, *resting);
  } else if (incoming && mask.admits(*incoming)) {
    cancel_incoming(state, market, *incoming);
  } else {
    const auto order = found(state.conditional_orders.find({id, hash}), error::order_not_found);
    require(order.order_info.subaccount_id == subaccount && mask.admits(order),
            error::order_not_found);
    cancel_conditional(state, market, order);
  }
}

void cancel_all_derivative_orders(State& state, Family family, const MarketId& id,
                                  const SubaccountId& subaccount) {
  state.rule("derivatives.cancel-all");
  const auto market = cancellable_market(state, family, id);
  if (!market) return;
  cancel_own_resting_orders(state, *market, subaccount);
  cancel_or_report(state, *market, orders_of(subaccount), "0x");
  cancel_own_conditional_orders(state, *market, subaccount);
}

Decimal unfilled_hold(const Context& context, const DerivativeLimitOrder& order,
                      const Decimal& fee_rate) {
  if (is_reduce_only(order)) return 0;
  return context.rules.refund_rounds_apart
             ? refund_in_parts(terms_of(order), order.fillable, fee_rate)
             : cancellation_refund(terms_of(order), order.fillable, fee_rate);
}

void cancel_resting(State& state, const Market& market, const DerivativeLimitOrder& order) {
  refund(state, market, order, unfilled_hold(state, order, market.maker_fee_rate));
  reduce_resting(state, state.derivative_orders, market.id, order, order.fillable);
  reduce_own_order(state, market.id, order, order.fillable);
  state.emit(EventCancelDerivativeOrder{market.id, true, order});
}

void cancel_incoming(State& state, const Market& market, const DerivativeLimitOrder& order) {
  const bool has_position = state.positions.contains({market.id, order.order_info.subaccount_id});
  require(has_position || !is_reduce_only(order), error::position_not_found);
  refund(state, market, order, unfilled_hold(state, order, market.taker_fee_rate));
  state.block->incoming_derivative_orders.erase(key_of(market.id, order));
  free_cid(state.block->cids, order.order_info);
  reduce_own_order(state, market.id, order, order.fillable);
  state.emit(EventCancelDerivativeOrder{market.id, true, order});
}

void cancel_conditional(State& state, const Market& market, const ConditionalOrder& order) {
  remove_conditional(state, market.id, order);
  if (order.style == Style::limit) {
    refund(state, market, order, unfilled_hold(state, order, market.taker_fee_rate));
    state.emit(EventCancelConditionalDerivativeOrder{market.id, true, order});
  } else {
    refund(state, market, order, order.margin_hold);
    state.emit(EventCancelConditionalDerivativeOrder{market.id, false, {}, as_market_order(order)});
  }
}

Choice every_order() {
  return [](const DerivativeLimitOrder&) { return true; };
}

Choice orders_of(const SubaccountId& subaccount) {
  return [=](const DerivativeLimitOrder& order) {
    return order.order_info.subaccount_id == subaccount;
  };
}

void cancel_incoming_orders(State& state, const Market& market, const Choice& choice) {
  cancel_or_report(state, market, choice, "");
}

void cancel_queued_orders(State& state, const Market& market, const Choice& choice) {
  for (const HeldOrder& order : whole_book(state.block->queued_derivative_orders, market.id)) {
    if (!choice(order)) continue;
    refund(state, market, order, order.margin_hold);
    state.block->queued_derivative_orders.erase(key_of(market.id, order));
    free_cid(state.block->cids, order.order_info);
    const DerivativeMarketOrderCancel cancel{as_market_order(order), order.order_info.quantity};
    state.emit(EventCancelDerivativeOrder{market.id, false, {}, cancel});
  }
}

void cancel_own_resting_orders(State& state, const Market& market, const SubaccountId& subaccount,
                               const Choice& choice) {
  for (const auto& order : orders_by_hash(state.derivative_orders, market.id, subaccount)) {
    if (choice(order) && !state.orders_lost_to_owner.contains(order.order_hash)) {
      cancel_resting(state, market, order);
    }
  }
}

void cancel_own_conditional_orders(State& state, const Market& market,
                                   const SubaccountId& subaccount) {
  std::vector<ConditionalOrder> orders;
  for (const auto& [key, order] : state.conditional_orders.under(market.id)) {
    if (order.order_info.subaccount_id == subaccount) orders.push_back(order);
  }
  std::ranges::sort(orders, [](const ConditionalOrder& order, const ConditionalOrder& other) {
    if (order.style != other.style) return order.style == Style::market;
    if (order.waits_for_rise != other.waits_for_rise) return order.waits_for_rise;
    return order.waits_for_rise ? order.order_hash < other.order_hash
                                : order.order_hash > other.order_hash;
  });
  for (const ConditionalOrder& order : orders) cancel_conditional(state, market, order);
}

void empty_book(State& state, const Market& market) {
  state.rule("derivatives.empty-book");
  for (const auto& order : whole_book(state.derivative_orders, market.id)) {
    cancel_resting(state, market, order);
  }
  for (const Style style : {Style::limit, Style::market}) {
    for (const auto& order : conditional_orders(state, market.id, style)) {
      cancel_conditional(state, market, order);
    }
  }
}

}  // namespace dexspec::ref
