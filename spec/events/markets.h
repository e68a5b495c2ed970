// Events about a whole market: changes, funding, liquidation and settlement.
#pragma once

#include "spec/records/markets.h"

namespace dexspec {

struct EventSpotMarketUpdate {
  static constexpr std::string_view type = "/injective.exchange.v2.EventSpotMarketUpdate";
  SpotMarket market;
};
BOOST_DESCRIBE_STRUCT(EventSpotMarketUpdate, (), (market))

struct EventPerpetualMarketUpdate {
  static constexpr std::string_view type = "/injective.exchange.v2.EventPerpetualMarketUpdate";
  DerivativeMarket market;
  std::optional<PerpetualMarketInfo> perpetual_market_info;
  std::optional<PerpetualMarketFunding> funding;
};
BOOST_DESCRIBE_STRUCT(EventPerpetualMarketUpdate, (), (market, perpetual_market_info, funding))

struct EventExpiryFuturesMarketUpdate {
  static constexpr std::string_view type = "/injective.exchange.v2.EventExpiryFuturesMarketUpdate";
  DerivativeMarket market;
  std::optional<ExpiryFuturesMarketInfo> expiry_futures_market_info;
};
BOOST_DESCRIBE_STRUCT(EventExpiryFuturesMarketUpdate, (), (market, expiry_futures_market_info))

/// Announces a change of status.
struct EventDerivativeMarketUpdate {
  static constexpr std::string_view type = "/injective.exchange.v2.EventDerivativeMarketUpdate";
  DerivativeMarket market;
};
BOOST_DESCRIBE_STRUCT(EventDerivativeMarketUpdate, (), (market))

struct EventBinaryOptionsMarketUpdate {
  static constexpr std::string_view type = "/injective.exchange.v2.EventBinaryOptionsMarketUpdate";
  BinaryOptionsMarket market;
};
BOOST_DESCRIBE_STRUCT(EventBinaryOptionsMarketUpdate, (), (market))

struct EventAtomicMarketOrderFeeMultipliersUpdated {
  static constexpr std::string_view type =
      "/injective.exchange.v2.EventAtomicMarketOrderFeeMultipliersUpdated";
  std::vector<MarketFeeMultiplier> market_fee_multipliers;
};
BOOST_DESCRIBE_STRUCT(EventAtomicMarketOrderFeeMultipliersUpdated, (), (market_fee_multipliers))

/// `funding_rate` is the payment per contract, despite its name.
struct EventPerpetualMarketFundingUpdate {
  static constexpr std::string_view type =
      "/injective.exchange.v2.EventPerpetualMarketFundingUpdate";
  MarketId market_id;
  PerpetualMarketFunding funding;
  bool is_hourly_funding = false;
  std::optional<Decimal> funding_rate;
  std::optional<Decimal> mark_price;
};
BOOST_DESCRIBE_STRUCT(EventPerpetualMarketFundingUpdate, (),
                      (market_id, funding, is_hourly_funding, funding_rate, mark_price))

/// In chain units.
struct EventLostFundsFromLiquidation {
  static constexpr std::string_view type = "/injective.exchange.v2.EventLostFundsFromLiquidation";
  MarketId market_id;
  AsBytes<SubaccountId> subaccount_id;
  Decimal lost_funds_from_available_during_payout;
  Decimal lost_funds_from_order_cancels;
};
BOOST_DESCRIBE_STRUCT(EventLostFundsFromLiquidation, (),
                      (market_id, subaccount_id, lost_funds_from_available_during_payout,
                       lost_funds_from_order_cancels))

/// Announces a settlement, despite its name.
struct EventDerivativeMarketPaused {
  static constexpr std::string_view type = "/injective.exchange.v2.EventDerivativeMarketPaused";
  MarketId market_id;
  Decimal settle_price;
  Decimal total_missing_funds;
  Decimal missing_funds_rate;
};
BOOST_DESCRIBE_STRUCT(EventDerivativeMarketPaused, (),
                      (market_id, settle_price, total_missing_funds, missing_funds_rate))

struct EventAllPositionsHaircut {
  static constexpr std::string_view type = "/injective.exchange.v2.EventAllPositionsHaircut";
  MarketId market_id;
  Decimal settle_price;
  Decimal missing_funds_rate;
};
BOOST_DESCRIBE_STRUCT(EventAllPositionsHaircut, (), (market_id, settle_price, missing_funds_rate))

struct EventMarketBeyondBankruptcy {
  static constexpr std::string_view type = "/injective.exchange.v2.EventMarketBeyondBankruptcy";
  MarketId market_id;
  Decimal settle_price;
  Decimal missing_market_funds;
};
BOOST_DESCRIBE_STRUCT(EventMarketBeyondBankruptcy, (),
                      (market_id, settle_price, missing_market_funds))

struct EventSettledMarketBalance {
  static constexpr std::string_view type = "/injective.exchange.v2.EventSettledMarketBalance";
  MarketId market_id;
  Decimal amount;
};
BOOST_DESCRIBE_STRUCT(EventSettledMarketBalance, (), (market_id, amount))

struct EventNotSettledMarketBalance {
  static constexpr std::string_view type = "/injective.exchange.v2.EventNotSettledMarketBalance";
  MarketId market_id;
  Decimal amount;
};
BOOST_DESCRIBE_STRUCT(EventNotSettledMarketBalance, (), (market_id, amount))

}  // namespace dexspec
