#include "ref/derivatives/book.h"

#include "ref/orders/registers.h"

namespace dexspec::ref {
namespace {

TraderSideKey counts_key(const MarketId& market, const DerivativeLimitOrder& order) {
  return {market, order.order_info.subaccount_id, side_of(order)};
}

tuple<MarketId, SubaccountId, Side, OrderHash> list_key(const MarketId& market,
                                                        const DerivativeLimitOrder& order) {
  return {market, order.order_info.subaccount_id, side_of(order), order.order_hash};
}

/// Each write notes whether the side is left with reduce-only conditional orders and no margin.
void write_counts(State& state, const TraderSideKey& key, const OrderCounts& counts) {
  state.order_counts.set(key, counts);
  const bool is_unbacked = counts.vanilla_limit == 0 && counts.vanilla_conditional == 0 &&
                           counts.reduce_only_conditional > 0;
  state.block->unbacked_conditional_orders.set_or_erase(key, is_unbacked);
}

void count_limit(State& state, const MarketId& market, const DerivativeLimitOrder& order,
                 int orders, const Decimal& quantity) {
  OrderCounts counts = state.order_counts.get(counts_key(market, order));
  (is_reduce_only(order) ? counts.reduce_only_limit : counts.vanilla_limit) += orders;
  (is_reduce_only(order) ? counts.reduce_only_quantity : counts.vanilla_quantity) += quantity;
  write_counts(state, counts_key(market, order), counts);
}

void count_conditional(State& state, const MarketId& market, const ConditionalOrder& order,
                       int orders) {
  OrderCounts counts = state.order_counts.get(counts_key(market, order));
  (is_reduce_only(order) ? counts.reduce_only_conditional : counts.vanilla_conditional) += orders;
  write_counts(state, counts_key(market, order), counts);
}

bool fires_before(const ConditionalOrder& order, const ConditionalOrder& other) {
  if (side_of(order) != side_of(other)) return side_of(order) == Side::buy;
  if (order.waits_for_rise != other.waits_for_rise) return order.waits_for_rise;
  const auto rank = tuple{sort_key(*order.trigger_price), order.order_hash} <=>
                    tuple{sort_key(*other.trigger_price), other.order_hash};
  return order.waits_for_rise ? std::is_lt(rank) : std::is_gt(rank);
}

}  // namespace

Terms<Decimal> terms_of(const DerivativeLimitOrder& order) {
  return {side_of(order) == Side::buy, order.order_info.price, order.order_info.quantity,
          order.margin};
}

DerivativeMarketOrder as_market_order(const HeldOrder& order) {
  return {order.order_info,  order.order_type,    order.margin,
          order.margin_hold, order.trigger_price, order.order_hash};
}

bool has_vanilla_orders(const State& state, const MarketId& market, const SubaccountId& subaccount,
                        Side side) {
  const OrderCounts counts = state.order_counts.get({market, subaccount, side});
  return counts.vanilla_limit > 0 || counts.vanilla_conditional > 0;
}

bool has_vanilla_orders(const State& state, const MarketId& market,
                        const SubaccountId& subaccount) {
  return has_vanilla_orders(state, market, subaccount, Side::buy) ||
         has_vanilla_orders(state, market, subaccount, Side::sell);
}

void add_own_order(State& state, const MarketId& market, const DerivativeLimitOrder& order) {
  count_limit(state, market, order, +1, order.fillable);
  state.own_orders.set(list_key(market, order), order);
}

void reduce_own_order(State& state, const MarketId& market, DerivativeLimitOrder order,
                      const Decimal& quantity) {
  order.fillable -= quantity;
  count_limit(state, market, order, order.fillable > 0 ? 0 : -1, -quantity);
  if (order.fillable > 0) {
    state.own_orders.set(list_key(market, order), order);
  } else {
    state.own_orders.erase(list_key(market, order));
  }
}

std::optional<DerivativeLimitOrder> find_resting(const State& state, const MarketId& market,
                                                 const SubaccountId& subaccount,
                                                 const OrderHash& hash) {
  if (state.orders_lost_to_owner.contains(hash)) return {};
  return find_order(state.derivative_orders, market, subaccount, hash);
}

void add_conditional(State& state, const MarketId& market, const ConditionalOrder& order) {
  state.conditional_orders.set({market, order.order_hash}, order);
  reserve_cid(state.cids, order.order_info, order.order_hash);
  count_conditional(state, market, order, +1);
}

void remove_conditional(State& state, const MarketId& market, const ConditionalOrder& order) {
  state.conditional_orders.erase({market, order.order_hash});
  free_cid(state.cids, order.order_info);
  count_conditional(state, market, order, -1);
}

std::vector<ConditionalOrder> conditional_orders(const State& state, const MarketId& market,
                                                 Style style) {
  std::vector<ConditionalOrder> orders;
  for (const auto& [key, order] : state.conditional_orders.under(market)) {
    if (order.style == style) orders.push_back(order);
  }
  std::ranges::sort(orders, fires_before);
  return orders;
}

}  // namespace dexspec::ref
