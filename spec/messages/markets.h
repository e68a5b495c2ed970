// Messages that launch or change a market without a vote.
#pragma once

#include "spec/records/markets.h"

namespace dexspec {

struct MsgInstantSpotMarketLaunch {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgInstantSpotMarketLaunch";
  std::string sender;
  std::string ticker;
  Denom base_denom;
  Denom quote_denom;
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  Decimal min_notional;
  std::uint32_t base_decimals = 0;
  std::uint32_t quote_decimals = 0;
};
BOOST_DESCRIBE_STRUCT(MsgInstantSpotMarketLaunch, (),
                      (sender, ticker, base_denom, quote_denom, min_price_tick_size,
                       min_quantity_tick_size, min_notional, base_decimals, quote_decimals))

struct MsgInstantPerpetualMarketLaunch {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgInstantPerpetualMarketLaunch";
  std::string sender;
  std::string ticker;
  Denom quote_denom;
  std::string oracle_base;
  std::string oracle_quote;
  std::uint32_t oracle_scale_factor = 0;
  OracleType oracle_type{};
  Decimal maker_fee_rate;
  Decimal taker_fee_rate;
  Decimal initial_margin_ratio;
  Decimal maintenance_margin_ratio;
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  Decimal min_notional;
  Decimal reduce_margin_ratio;
  OpenNotionalCap open_notional_cap;
  bool cross_margin_eligible = false;
};
BOOST_DESCRIBE_STRUCT(MsgInstantPerpetualMarketLaunch, (),
                      (sender, ticker, quote_denom, oracle_base, oracle_quote, oracle_scale_factor,
                       oracle_type, maker_fee_rate, taker_fee_rate, initial_margin_ratio,
                       maintenance_margin_ratio, min_price_tick_size, min_quantity_tick_size,
                       min_notional, reduce_margin_ratio, open_notional_cap, cross_margin_eligible))

struct MsgInstantExpiryFuturesMarketLaunch {
  static constexpr std::string_view type =
      "/injective.exchange.v2.MsgInstantExpiryFuturesMarketLaunch";
  std::string sender;
  std::string ticker;
  Denom quote_denom;
  std::string oracle_base;
  std::string oracle_quote;
  OracleType oracle_type{};
  std::uint32_t oracle_scale_factor = 0;
  std::int64_t expiry = 0;
  Decimal maker_fee_rate;
  Decimal taker_fee_rate;
  Decimal initial_margin_ratio;
  Decimal maintenance_margin_ratio;
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  Decimal min_notional;
  Decimal reduce_margin_ratio;
  OpenNotionalCap open_notional_cap;
  bool cross_margin_eligible = false;
};
BOOST_DESCRIBE_STRUCT(MsgInstantExpiryFuturesMarketLaunch, (),
                      (sender, ticker, quote_denom, oracle_base, oracle_quote, oracle_type,
                       oracle_scale_factor, expiry, maker_fee_rate, taker_fee_rate,
                       initial_margin_ratio, maintenance_margin_ratio, min_price_tick_size,
                       min_quantity_tick_size, min_notional, reduce_margin_ratio, open_notional_cap,
                       cross_margin_eligible))

struct MsgInstantBinaryOptionsMarketLaunch {
  static constexpr std::string_view type =
      "/injective.exchange.v2.MsgInstantBinaryOptionsMarketLaunch";
  std::string sender;
  std::string ticker;
  std::string oracle_symbol;
  std::string oracle_provider;
  OracleType oracle_type{};
  std::uint32_t oracle_scale_factor = 0;
  Decimal maker_fee_rate;
  Decimal taker_fee_rate;
  std::int64_t expiration_timestamp = 0;
  std::int64_t settlement_timestamp = 0;
  std::string admin;
  Denom quote_denom;
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  Decimal min_notional;
  OpenNotionalCap open_notional_cap;
};
BOOST_DESCRIBE_STRUCT(MsgInstantBinaryOptionsMarketLaunch, (),
                      (sender, ticker, oracle_symbol, oracle_provider, oracle_type,
                       oracle_scale_factor, maker_fee_rate, taker_fee_rate, expiration_timestamp,
                       settlement_timestamp, admin, quote_denom, min_price_tick_size,
                       min_quantity_tick_size, min_notional, open_notional_cap))

struct MsgUpdateSpotMarket {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgUpdateSpotMarket";
  std::string admin;
  std::string market_id;
  std::string new_ticker;
  Decimal new_min_price_tick_size;
  Decimal new_min_quantity_tick_size;
  Decimal new_min_notional;
};
BOOST_DESCRIBE_STRUCT(MsgUpdateSpotMarket, (),
                      (admin, market_id, new_ticker, new_min_price_tick_size,
                       new_min_quantity_tick_size, new_min_notional))

struct MsgUpdateDerivativeMarket {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgUpdateDerivativeMarket";
  std::string admin;
  std::string market_id;
  std::string new_ticker;
  Decimal new_min_price_tick_size;
  Decimal new_min_quantity_tick_size;
  Decimal new_min_notional;
  Decimal new_initial_margin_ratio;
  Decimal new_maintenance_margin_ratio;
  Decimal new_reduce_margin_ratio;
  OpenNotionalCap new_open_notional_cap;
  CrossMarginEligibility cross_margin_eligibility{};
};
BOOST_DESCRIBE_STRUCT(MsgUpdateDerivativeMarket, (),
                      (admin, market_id, new_ticker, new_min_price_tick_size,
                       new_min_quantity_tick_size, new_min_notional, new_initial_margin_ratio,
                       new_maintenance_margin_ratio, new_reduce_margin_ratio, new_open_notional_cap,
                       cross_margin_eligibility))

struct MsgAdminUpdateBinaryOptionsMarket {
  static constexpr std::string_view type =
      "/injective.exchange.v2.MsgAdminUpdateBinaryOptionsMarket";
  std::string sender;
  std::string market_id;
  std::optional<Decimal> settlement_price;
  std::int64_t expiration_timestamp = 0;
  std::int64_t settlement_timestamp = 0;
  MarketStatus status{};
};
BOOST_DESCRIBE_STRUCT(MsgAdminUpdateBinaryOptionsMarket, (),
                      (sender, market_id, settlement_price, expiration_timestamp,
                       settlement_timestamp, status))

}  // namespace dexspec
