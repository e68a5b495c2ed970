// Events about orders and trades.
#pragma once

#include "spec/messages/orders.h"
#include "spec/records/accounts.h"

namespace dexspec {

/// How a trade came about.
enum class ExecutionType : std::int32_t {
  UnspecifiedExecutionType,
  Market,
  LimitFill,
  LimitMatchRestingOrder,
  LimitMatchNewOrder,
  MarketLiquidation,
  ExpiryMarketSettlement,
  OffsettingPosition,
  Synthetic
};
BOOST_DESCRIBE_ENUM(ExecutionType, UnspecifiedExecutionType, Market, LimitFill,
                    LimitMatchRestingOrder, LimitMatchNewOrder, MarketLiquidation,
                    ExpiryMarketSettlement, OffsettingPosition, Synthetic)

struct EventNewSpotOrders {
  static constexpr std::string_view type = "/injective.exchange.v2.EventNewSpotOrders";
  MarketId market_id;
  std::vector<SpotLimitOrder> buy_orders;
  std::vector<SpotLimitOrder> sell_orders;
};
BOOST_DESCRIBE_STRUCT(EventNewSpotOrders, (), (market_id, buy_orders, sell_orders))

struct EventCancelSpotOrder {
  static constexpr std::string_view type = "/injective.exchange.v2.EventCancelSpotOrder";
  MarketId market_id;
  SpotLimitOrder order;
};
BOOST_DESCRIBE_STRUCT(EventCancelSpotOrder, (), (market_id, order))

struct TradeLog {
  Decimal quantity;
  Decimal price;
  AsBytes<SubaccountId> subaccount_id;
  Decimal fee;
  OrderHash order_hash;
  Bytes20 fee_recipient_address{};
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(TradeLog, (),
                      (quantity, price, subaccount_id, fee, order_hash, fee_recipient_address, cid))

struct EventBatchSpotExecution {
  static constexpr std::string_view type = "/injective.exchange.v2.EventBatchSpotExecution";
  MarketId market_id;
  bool is_buy = false;
  ExecutionType executionType{};
  std::vector<TradeLog> trades;
};
BOOST_DESCRIBE_STRUCT(EventBatchSpotExecution, (), (market_id, is_buy, executionType, trades))

struct EventNewDerivativeOrders {
  static constexpr std::string_view type = "/injective.exchange.v2.EventNewDerivativeOrders";
  MarketId market_id;
  std::vector<DerivativeLimitOrder> buy_orders;
  std::vector<DerivativeLimitOrder> sell_orders;
};
BOOST_DESCRIBE_STRUCT(EventNewDerivativeOrders, (), (market_id, buy_orders, sell_orders))

struct DerivativeMarketOrderCancel {
  DerivativeMarketOrder market_order;
  Decimal cancel_quantity;
};
BOOST_DESCRIBE_STRUCT(DerivativeMarketOrderCancel, (), (market_order, cancel_quantity))

struct EventCancelDerivativeOrder {
  static constexpr std::string_view type = "/injective.exchange.v2.EventCancelDerivativeOrder";
  MarketId market_id;
  bool isLimitCancel = false;
  std::optional<DerivativeLimitOrder> limit_order;
  std::optional<DerivativeMarketOrderCancel> market_order_cancel;
};
BOOST_DESCRIBE_STRUCT(EventCancelDerivativeOrder, (),
                      (market_id, isLimitCancel, limit_order, market_order_cancel))

struct DerivativeTradeLog {
  AsBytes<SubaccountId> subaccount_id;
  PositionDelta position_delta;
  Decimal payout;
  Decimal fee;
  OrderHash order_hash;
  Bytes20 fee_recipient_address{};
  std::string cid;
  Decimal pnl;
};
BOOST_DESCRIBE_STRUCT(DerivativeTradeLog, (),
                      (subaccount_id, position_delta, payout, fee, order_hash,
                       fee_recipient_address, cid, pnl))

/// Without funding, `cumulative_funding` is absent in a match and unset in a settlement.
struct EventBatchDerivativeExecution {
  static constexpr std::string_view type = "/injective.exchange.v2.EventBatchDerivativeExecution";
  MarketId market_id;
  bool is_buy = false;
  bool is_liquidation = false;
  std::optional<Decimal> cumulative_funding;
  ExecutionType executionType{};
  std::vector<DerivativeTradeLog> trades;
};
BOOST_DESCRIBE_STRUCT(EventBatchDerivativeExecution, (),
                      (market_id, is_buy, is_liquidation, cumulative_funding, executionType,
                       trades))

struct EventNewConditionalDerivativeOrder {
  static constexpr std::string_view type =
      "/injective.exchange.v2.EventNewConditionalDerivativeOrder";
  MarketId market_id;
  DerivativeOrder order;
  OrderHash hash;
  bool is_market = false;
};
BOOST_DESCRIBE_STRUCT(EventNewConditionalDerivativeOrder, (), (market_id, order, hash, is_market))

struct EventCancelConditionalDerivativeOrder {
  static constexpr std::string_view type =
      "/injective.exchange.v2.EventCancelConditionalDerivativeOrder";
  MarketId market_id;
  bool isLimitCancel = false;
  std::optional<DerivativeLimitOrder> limit_order;
  std::optional<DerivativeMarketOrder> market_order;
};
BOOST_DESCRIBE_STRUCT(EventCancelConditionalDerivativeOrder, (),
                      (market_id, isLimitCancel, limit_order, market_order))

struct EventConditionalDerivativeOrderTrigger {
  static constexpr std::string_view type =
      "/injective.exchange.v2.EventConditionalDerivativeOrderTrigger";
  AsBytes<MarketId> market_id;
  bool isLimitTrigger = false;
  OrderHash triggered_order_hash;
  OrderHash placed_order_hash;
  std::string triggered_order_cid;
};
BOOST_DESCRIBE_STRUCT(EventConditionalDerivativeOrderTrigger, (),
                      (market_id, isLimitTrigger, triggered_order_hash, placed_order_hash,
                       triggered_order_cid))

struct EventTriggerConditionalMarketOrderFailed {
  static constexpr std::string_view type =
      "/injective.exchange.v2.EventTriggerConditionalMarketOrderFailed";
  MarketId market_id;
  SubaccountId subaccount_id;
  Decimal mark_price;
  OrderHash order_hash;
  std::string trigger_err;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(EventTriggerConditionalMarketOrderFailed, (),
                      (market_id, subaccount_id, mark_price, order_hash, trigger_err, cid))

struct EventTriggerConditionalLimitOrderFailed {
  static constexpr std::string_view type =
      "/injective.exchange.v2.EventTriggerConditionalLimitOrderFailed";
  MarketId market_id;
  SubaccountId subaccount_id;
  Decimal mark_price;
  OrderHash order_hash;
  std::string trigger_err;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(EventTriggerConditionalLimitOrderFailed, (),
                      (market_id, subaccount_id, mark_price, order_hash, trigger_err, cid))

/// The failed orders of a batch message. `flags` are their error codes.
struct EventOrderFail {
  static constexpr std::string_view type = "/injective.exchange.v2.EventOrderFail";
  Bytes20 account{};
  std::vector<OrderHash> hashes;
  std::vector<std::uint32_t> flags;
  std::vector<std::string> cids;
};
BOOST_DESCRIBE_STRUCT(EventOrderFail, (), (account, hashes, flags, cids))

struct EventOrderCancelFail {
  static constexpr std::string_view type = "/injective.exchange.v2.EventOrderCancelFail";
  MarketId market_id;
  SubaccountId subaccount_id;
  std::string order_hash;
  std::string cid;
  std::string description;
};
BOOST_DESCRIBE_STRUCT(EventOrderCancelFail, (),
                      (market_id, subaccount_id, order_hash, cid, description))

/// The resting quantity `q` at the price `p`.
struct Level {
  Decimal p;
  Decimal q;
};
BOOST_DESCRIBE_STRUCT(Level, (), (p, q))

struct Orderbook {
  AsBytes<MarketId> market_id;
  std::vector<Level> buy_levels;
  std::vector<Level> sell_levels;
};
BOOST_DESCRIBE_STRUCT(Orderbook, (), (market_id, buy_levels, sell_levels))

struct OrderbookUpdate {
  std::uint64_t seq = 0;
  Orderbook orderbook;
};
BOOST_DESCRIBE_STRUCT(OrderbookUpdate, (), (seq, orderbook))

struct EventOrderbookUpdate {
  static constexpr std::string_view type = "/injective.exchange.v2.EventOrderbookUpdate";
  std::vector<OrderbookUpdate> spot_updates;
  std::vector<OrderbookUpdate> derivative_updates;
};
BOOST_DESCRIBE_STRUCT(EventOrderbookUpdate, (), (spot_updates, derivative_updates))

}  // namespace dexspec
