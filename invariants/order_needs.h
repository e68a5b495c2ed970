// What open orders need their deposits to hold back.
#pragma once

#include "invariants/snapshot.h"

namespace dexspec::invariants {

/// Sums what orders need, in chain units. Orders of the state before the block count negatively.
class OrderNeeds {
 public:
  void count(const Market& market, const OrderKey& key, const SpotLimitOrder& order, bool is_new) {
    const SubaccountId& owner = order.order_info.subaccount_id;
    if (key.side == Side::sell) {
      add({owner, market.base}, Exact{order.fillable}.shifted(market.base_decimals), is_new);
    } else {
      const Exact notional = Exact{order.fillable} * order.order_info.price;
      add({owner, market.quote}, market.on_chain(notional * (max(market.maker_rate, 0) + 1)),
          is_new);
    }
  }

  void count(const Market& market, const OrderKey& /*key*/, const DerivativeLimitOrder& order,
             bool is_new) {
    count_at_rate(market, order, market.maker_rate, is_new);
  }

  void count(const Market& market, const MarketId& /*key*/,
             const ConditionalDerivativeOrderBook& book, bool is_new) {
    for (const auto* orders : {&book.limit_buy_orders, &book.limit_sell_orders}) {
      for (const auto& order : *orders) count_at_rate(market, order, market.taker_rate, is_new);
    }
    for (const auto* orders : {&book.market_buy_orders, &book.market_sell_orders}) {
      for (const auto& order : *orders) {
        add({order.order_info.subaccount_id, market.quote}, market.on_chain(order.margin_hold),
            is_new);
      }
    }
  }

  std::map<BalanceKey, Exact> sums;

 private:
  void count_at_rate(const Market& market, const DerivativeLimitOrder& order, const Exact& rate,
                     bool is_new) {
    if (order.margin.is_zero()) return;
    const OrderInfo& info = order.order_info;
    const Exact margin = order.fillable == info.quantity
                             ? Exact{order.margin}
                             : (Exact{order.margin} * order.fillable).over(info.quantity);
    const Exact fee = Exact{order.fillable} * info.price * max(rate, 0);
    add({info.subaccount_id, market.quote}, market.on_chain(margin + fee), is_new);
  }

  void add(const BalanceKey& key, const Exact& amount, bool is_new) {
    sums[key] += directed(is_new, amount);
  }
};

}  // namespace dexspec::invariants
