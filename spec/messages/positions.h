// Messages that act on a position.
#pragma once

#include "spec/messages/orders.h"

namespace dexspec {

struct MsgIncreasePositionMargin {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgIncreasePositionMargin";
  std::string sender;
  std::string source_subaccount_id;
  std::string destination_subaccount_id;
  std::string market_id;
  Decimal amount;
};
BOOST_DESCRIBE_STRUCT(MsgIncreasePositionMargin, (),
                      (sender, source_subaccount_id, destination_subaccount_id, market_id, amount))

struct MsgDecreasePositionMargin {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgDecreasePositionMargin";
  std::string sender;
  std::string source_subaccount_id;
  std::string destination_subaccount_id;
  std::string market_id;
  Decimal amount;
};
BOOST_DESCRIBE_STRUCT(MsgDecreasePositionMargin, (),
                      (sender, source_subaccount_id, destination_subaccount_id, market_id, amount))

struct MsgLiquidatePosition {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgLiquidatePosition";
  std::string sender;
  std::string subaccount_id;
  std::string market_id;
  std::optional<DerivativeOrder> order;
};
BOOST_DESCRIBE_STRUCT(MsgLiquidatePosition, (), (sender, subaccount_id, market_id, order))

struct LiquidatePositionData {
  std::string subaccount_id;
  std::string market_id;
  std::optional<DerivativeOrder> order;
};
BOOST_DESCRIBE_STRUCT(LiquidatePositionData, (), (subaccount_id, market_id, order))

struct MsgBatchLiquidatePositions {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgBatchLiquidatePositions";
  std::string sender;
  std::vector<LiquidatePositionData> liquidations;
};
BOOST_DESCRIBE_STRUCT(MsgBatchLiquidatePositions, (), (sender, liquidations))

struct MsgLiquidateCrossMarginPool {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgLiquidateCrossMarginPool";
  std::string sender;
  std::string subaccount_id;
  Denom quote_denom;
};
BOOST_DESCRIBE_STRUCT(MsgLiquidateCrossMarginPool, (), (sender, subaccount_id, quote_denom))

struct MsgEmergencySettleMarket {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgEmergencySettleMarket";
  std::string sender;
  std::string subaccount_id;
  std::string market_id;
};
BOOST_DESCRIBE_STRUCT(MsgEmergencySettleMarket, (), (sender, subaccount_id, market_id))

struct MsgOffsetPosition {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgOffsetPosition";
  std::string sender;
  std::string subaccount_id;
  std::string market_id;
  std::vector<std::string> offsetting_subaccount_ids;
};
BOOST_DESCRIBE_STRUCT(MsgOffsetPosition, (),
                      (sender, subaccount_id, market_id, offsetting_subaccount_ids))

}  // namespace dexspec
