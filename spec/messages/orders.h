// Messages that place and cancel orders. Ids are text here: a malformed one is a refusal like any
// other, and the spelling enters the order hash.
#pragma once

#include "spec/records/orders.h"

namespace dexspec {

struct SubmittedOrderInfo {
  std::string subaccount_id;
  std::string fee_recipient;
  Decimal price;
  Decimal quantity;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(SubmittedOrderInfo, (), (subaccount_id, fee_recipient, price, quantity, cid))

struct SpotOrder {
  std::string market_id;
  SubmittedOrderInfo order_info;
  OrderType order_type{};
  std::optional<Decimal> trigger_price;
  std::int64_t expiration_block = 0;
};
BOOST_DESCRIBE_STRUCT(SpotOrder, (),
                      (market_id, order_info, order_type, trigger_price, expiration_block))

struct DerivativeOrder {
  std::string market_id;
  SubmittedOrderInfo order_info;
  OrderType order_type{};
  Decimal margin;
  std::optional<Decimal> trigger_price;
  std::int64_t expiration_block = 0;
};
BOOST_DESCRIBE_STRUCT(DerivativeOrder, (),
                      (market_id, order_info, order_type, margin, trigger_price, expiration_block))

/// Names an order to cancel.
struct OrderData {
  std::string market_id;
  std::string subaccount_id;
  std::string order_hash;
  std::int32_t order_mask = 0;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(OrderData, (), (market_id, subaccount_id, order_hash, order_mask, cid))

struct MsgCreateSpotLimitOrder {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgCreateSpotLimitOrder";
  std::string sender;
  SpotOrder order;
};
BOOST_DESCRIBE_STRUCT(MsgCreateSpotLimitOrder, (), (sender, order))

struct MsgBatchCreateSpotLimitOrders {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgBatchCreateSpotLimitOrders";
  std::string sender;
  std::vector<SpotOrder> orders;
};
BOOST_DESCRIBE_STRUCT(MsgBatchCreateSpotLimitOrders, (), (sender, orders))

struct MsgCreateSpotMarketOrder {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgCreateSpotMarketOrder";
  std::string sender;
  SpotOrder order;
};
BOOST_DESCRIBE_STRUCT(MsgCreateSpotMarketOrder, (), (sender, order))

struct MsgCancelSpotOrder {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgCancelSpotOrder";
  std::string sender;
  std::string market_id;
  std::string subaccount_id;
  std::string order_hash;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(MsgCancelSpotOrder, (), (sender, market_id, subaccount_id, order_hash, cid))

struct MsgBatchCancelSpotOrders {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgBatchCancelSpotOrders";
  std::string sender;
  std::vector<OrderData> data;
};
BOOST_DESCRIBE_STRUCT(MsgBatchCancelSpotOrders, (), (sender, data))

struct MsgCreateDerivativeLimitOrder {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgCreateDerivativeLimitOrder";
  std::string sender;
  DerivativeOrder order;
};
BOOST_DESCRIBE_STRUCT(MsgCreateDerivativeLimitOrder, (), (sender, order))

struct MsgBatchCreateDerivativeLimitOrders {
  static constexpr std::string_view type =
      "/injective.exchange.v2.MsgBatchCreateDerivativeLimitOrders";
  std::string sender;
  std::vector<DerivativeOrder> orders;
};
BOOST_DESCRIBE_STRUCT(MsgBatchCreateDerivativeLimitOrders, (), (sender, orders))

struct MsgCreateDerivativeMarketOrder {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgCreateDerivativeMarketOrder";
  std::string sender;
  DerivativeOrder order;
};
BOOST_DESCRIBE_STRUCT(MsgCreateDerivativeMarketOrder, (), (sender, order))

struct MsgCancelDerivativeOrder {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgCancelDerivativeOrder";
  std::string sender;
  std::string market_id;
  std::string subaccount_id;
  std::string order_hash;
  std::int32_t order_mask = 0;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(MsgCancelDerivativeOrder, (),
                      (sender, market_id, subaccount_id, order_hash, order_mask, cid))

struct MsgBatchCancelDerivativeOrders {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgBatchCancelDerivativeOrders";
  std::string sender;
  std::vector<OrderData> data;
};
BOOST_DESCRIBE_STRUCT(MsgBatchCancelDerivativeOrders, (), (sender, data))

struct MsgCreateBinaryOptionsLimitOrder {
  static constexpr std::string_view type =
      "/injective.exchange.v2.MsgCreateBinaryOptionsLimitOrder";
  std::string sender;
  DerivativeOrder order;
};
BOOST_DESCRIBE_STRUCT(MsgCreateBinaryOptionsLimitOrder, (), (sender, order))

struct MsgCreateBinaryOptionsMarketOrder {
  static constexpr std::string_view type =
      "/injective.exchange.v2.MsgCreateBinaryOptionsMarketOrder";
  std::string sender;
  DerivativeOrder order;
};
BOOST_DESCRIBE_STRUCT(MsgCreateBinaryOptionsMarketOrder, (), (sender, order))

struct MsgCancelBinaryOptionsOrder {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgCancelBinaryOptionsOrder";
  std::string sender;
  std::string market_id;
  std::string subaccount_id;
  std::string order_hash;
  std::int32_t order_mask = 0;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(MsgCancelBinaryOptionsOrder, (),
                      (sender, market_id, subaccount_id, order_hash, order_mask, cid))

struct MsgBatchCancelBinaryOptionsOrders {
  static constexpr std::string_view type =
      "/injective.exchange.v2.MsgBatchCancelBinaryOptionsOrders";
  std::string sender;
  std::vector<OrderData> data;
};
BOOST_DESCRIBE_STRUCT(MsgBatchCancelBinaryOptionsOrders, (), (sender, data))

struct MsgBatchUpdateOrders {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgBatchUpdateOrders";
  std::string sender;
  std::string subaccount_id;
  std::vector<std::string> spot_market_ids_to_cancel_all;
  std::vector<std::string> derivative_market_ids_to_cancel_all;
  std::vector<OrderData> spot_orders_to_cancel;
  std::vector<OrderData> derivative_orders_to_cancel;
  std::vector<SpotOrder> spot_orders_to_create;
  std::vector<DerivativeOrder> derivative_orders_to_create;
  std::vector<OrderData> binary_options_orders_to_cancel;
  std::vector<std::string> binary_options_market_ids_to_cancel_all;
  std::vector<DerivativeOrder> binary_options_orders_to_create;
  std::vector<SpotOrder> spot_market_orders_to_create;
  std::vector<DerivativeOrder> derivative_market_orders_to_create;
  std::vector<DerivativeOrder> binary_options_market_orders_to_create;
};
BOOST_DESCRIBE_STRUCT(MsgBatchUpdateOrders, (),
                      (sender, subaccount_id, spot_market_ids_to_cancel_all,
                       derivative_market_ids_to_cancel_all, spot_orders_to_cancel,
                       derivative_orders_to_cancel, spot_orders_to_create,
                       derivative_orders_to_create, binary_options_orders_to_cancel,
                       binary_options_market_ids_to_cancel_all, binary_options_orders_to_create,
                       spot_market_orders_to_create, derivative_market_orders_to_create,
                       binary_options_market_orders_to_create))

}  // namespace dexspec
