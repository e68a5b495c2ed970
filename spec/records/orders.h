// Orders as the exchange keeps them. Prices, quantities and margins are in human units.
#pragma once

#include "spec/record.h"

namespace dexspec {

/// `STOP` and `TAKE` orders are conditional; `PO` stands for post-only.
enum class OrderType : std::int32_t {
  UNSPECIFIED,
  BUY,
  SELL,
  STOP_BUY,
  STOP_SELL,
  TAKE_BUY,
  TAKE_SELL,
  BUY_PO,
  SELL_PO,
  BUY_ATOMIC,
  SELL_ATOMIC
};
BOOST_DESCRIBE_ENUM(OrderType, UNSPECIFIED, BUY, SELL, STOP_BUY, STOP_SELL, TAKE_BUY, TAKE_SELL,
                    BUY_PO, SELL_PO, BUY_ATOMIC, SELL_ATOMIC)

enum class Side : std::uint8_t { buy, sell };
BOOST_DESCRIBE_ENUM(Side, buy, sell)

/// `cid` is the client's own name for the order.
struct OrderInfo {
  SubaccountId subaccount_id;
  std::string fee_recipient;
  Decimal price;
  Decimal quantity;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(OrderInfo, (), (subaccount_id, fee_recipient, price, quantity, cid))

/// `fillable` is the quantity not yet filled.
struct SpotLimitOrder {
  OrderInfo order_info;
  OrderType order_type{};
  Decimal fillable;
  std::optional<Decimal> trigger_price;
  OrderHash order_hash;
  std::int64_t expiration_block = 0;
};
BOOST_DESCRIBE_STRUCT(SpotLimitOrder, (),
                      (order_info, order_type, fillable, trigger_price, order_hash,
                       expiration_block))

/// An order without margin is reduce-only. Binary options use this record too.
struct DerivativeLimitOrder {
  OrderInfo order_info;
  OrderType order_type{};
  Decimal margin;
  Decimal fillable;
  std::optional<Decimal> trigger_price;
  OrderHash order_hash;
  std::int64_t expiration_block = 0;
};
BOOST_DESCRIBE_STRUCT(DerivativeLimitOrder, (),
                      (order_info, order_type, margin, fillable, trigger_price, order_hash,
                       expiration_block))

struct DerivativeMarketOrder {
  OrderInfo order_info;
  OrderType order_type{};
  Decimal margin;
  Decimal margin_hold;
  std::optional<Decimal> trigger_price;
  OrderHash order_hash;
};
BOOST_DESCRIBE_STRUCT(DerivativeMarketOrder, (),
                      (order_info, order_type, margin, margin_hold, trigger_price, order_hash))

struct ConditionalDerivativeOrderBook {
  MarketId market_id;
  std::vector<DerivativeLimitOrder> limit_buy_orders;
  std::vector<DerivativeMarketOrder> market_buy_orders;
  std::vector<DerivativeLimitOrder> limit_sell_orders;
  std::vector<DerivativeMarketOrder> market_sell_orders;
};
BOOST_DESCRIBE_STRUCT(ConditionalDerivativeOrderBook, (),
                      (market_id, limit_buy_orders, market_buy_orders, limit_sell_orders,
                       market_sell_orders))

}  // namespace dexspec
