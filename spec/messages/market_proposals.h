// Proposals that launch, change or close a market. `type` names a proposal as legacy content, and
// `message_type` the authority message that carries it.
#pragma once

#include "spec/records/markets.h"

namespace dexspec {

struct AdminInfo {
  std::string admin;
  std::uint32_t admin_permissions = 0;
};
BOOST_DESCRIBE_STRUCT(AdminInfo, (), (admin, admin_permissions))

struct OracleParams {
  std::string oracle_base;
  std::string oracle_quote;
  std::uint32_t oracle_scale_factor = 0;
  OracleType oracle_type{};
};
BOOST_DESCRIBE_STRUCT(OracleParams, (),
                      (oracle_base, oracle_quote, oracle_scale_factor, oracle_type))

struct ProviderOracleParams {
  std::string symbol;
  std::string provider;
  std::uint32_t oracle_scale_factor = 0;
  OracleType oracle_type{};
};
BOOST_DESCRIBE_STRUCT(ProviderOracleParams, (),
                      (symbol, provider, oracle_scale_factor, oracle_type))

enum class DisableMinimalProtocolFeeUpdate : std::int32_t { NoUpdate, False, True };
BOOST_DESCRIBE_ENUM(DisableMinimalProtocolFeeUpdate, NoUpdate, False, True)

struct SpotMarketLaunchProposal {
  static constexpr std::string_view type = "/injective.exchange.v2.SpotMarketLaunchProposal";
  static constexpr std::string_view message_type = "/injective.exchange.v2.MsgSpotMarketLaunch";
  std::string title;
  std::string description;
  std::string ticker;
  Denom base_denom;
  Denom quote_denom;
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  std::optional<Decimal> maker_fee_rate;
  std::optional<Decimal> taker_fee_rate;
  Decimal min_notional;
  std::optional<AdminInfo> admin_info;
  std::uint32_t base_decimals = 0;
  std::uint32_t quote_decimals = 0;
};
BOOST_DESCRIBE_STRUCT(SpotMarketLaunchProposal, (),
                      (title, description, ticker, base_denom, quote_denom, min_price_tick_size,
                       min_quantity_tick_size, maker_fee_rate, taker_fee_rate, min_notional,
                       admin_info, base_decimals, quote_decimals))

struct PerpetualMarketLaunchProposal {
  static constexpr std::string_view type = "/injective.exchange.v2.PerpetualMarketLaunchProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgPerpetualMarketLaunch";
  std::string title;
  std::string description;
  std::string ticker;
  Denom quote_denom;
  std::string oracle_base;
  std::string oracle_quote;
  std::uint32_t oracle_scale_factor = 0;
  OracleType oracle_type{};
  Decimal initial_margin_ratio;
  Decimal maintenance_margin_ratio;
  Decimal maker_fee_rate;
  Decimal taker_fee_rate;
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  Decimal min_notional;
  std::optional<AdminInfo> admin_info;
  Decimal reduce_margin_ratio;
  OpenNotionalCap open_notional_cap;
  bool cross_margin_eligible = false;
};
BOOST_DESCRIBE_STRUCT(PerpetualMarketLaunchProposal, (),
                      (title, description, ticker, quote_denom, oracle_base, oracle_quote,
                       oracle_scale_factor, oracle_type, initial_margin_ratio,
                       maintenance_margin_ratio, maker_fee_rate, taker_fee_rate,
                       min_price_tick_size, min_quantity_tick_size, min_notional, admin_info,
                       reduce_margin_ratio, open_notional_cap, cross_margin_eligible))

struct ExpiryFuturesMarketLaunchProposal {
  static constexpr std::string_view type =
      "/injective.exchange.v2.ExpiryFuturesMarketLaunchProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgExpiryFuturesMarketLaunch";
  std::string title;
  std::string description;
  std::string ticker;
  Denom quote_denom;
  std::string oracle_base;
  std::string oracle_quote;
  std::uint32_t oracle_scale_factor = 0;
  OracleType oracle_type{};
  std::int64_t expiry = 0;
  Decimal initial_margin_ratio;
  Decimal maintenance_margin_ratio;
  Decimal maker_fee_rate;
  Decimal taker_fee_rate;
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  Decimal min_notional;
  std::optional<AdminInfo> admin_info;
  Decimal reduce_margin_ratio;
  OpenNotionalCap open_notional_cap;
  bool cross_margin_eligible = false;
};
BOOST_DESCRIBE_STRUCT(ExpiryFuturesMarketLaunchProposal, (),
                      (title, description, ticker, quote_denom, oracle_base, oracle_quote,
                       oracle_scale_factor, oracle_type, expiry, initial_margin_ratio,
                       maintenance_margin_ratio, maker_fee_rate, taker_fee_rate,
                       min_price_tick_size, min_quantity_tick_size, min_notional, admin_info,
                       reduce_margin_ratio, open_notional_cap, cross_margin_eligible))

struct BinaryOptionsMarketLaunchProposal {
  static constexpr std::string_view type =
      "/injective.exchange.v2.BinaryOptionsMarketLaunchProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgBinaryOptionsMarketLaunch";
  std::string title;
  std::string description;
  std::string ticker;
  std::string oracle_symbol;
  std::string oracle_provider;
  OracleType oracle_type{};
  std::uint32_t oracle_scale_factor = 0;
  std::int64_t expiration_timestamp = 0;
  std::int64_t settlement_timestamp = 0;
  std::string admin;
  Denom quote_denom;
  Decimal maker_fee_rate;
  Decimal taker_fee_rate;
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  Decimal min_notional;
  std::uint32_t admin_permissions = 0;
  OpenNotionalCap open_notional_cap;
};
BOOST_DESCRIBE_STRUCT(BinaryOptionsMarketLaunchProposal, (),
                      (title, description, ticker, oracle_symbol, oracle_provider, oracle_type,
                       oracle_scale_factor, expiration_timestamp, settlement_timestamp, admin,
                       quote_denom, maker_fee_rate, taker_fee_rate, min_price_tick_size,
                       min_quantity_tick_size, min_notional, admin_permissions, open_notional_cap))

struct SpotMarketParamUpdateProposal {
  static constexpr std::string_view type = "/injective.exchange.v2.SpotMarketParamUpdateProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgSpotMarketParamUpdate";
  std::string title;
  std::string description;
  std::string market_id;
  std::optional<Decimal> maker_fee_rate;
  std::optional<Decimal> taker_fee_rate;
  std::optional<Decimal> relayer_fee_share_rate;
  std::optional<Decimal> min_price_tick_size;
  std::optional<Decimal> min_quantity_tick_size;
  MarketStatus status{};
  std::string ticker;
  std::optional<Decimal> min_notional;
  std::optional<AdminInfo> admin_info;
  std::uint32_t base_decimals = 0;
  std::uint32_t quote_decimals = 0;
  DisableMinimalProtocolFeeUpdate has_disabled_minimal_protocol_fee{};
};
BOOST_DESCRIBE_STRUCT(SpotMarketParamUpdateProposal, (),
                      (title, description, market_id, maker_fee_rate, taker_fee_rate,
                       relayer_fee_share_rate, min_price_tick_size, min_quantity_tick_size, status,
                       ticker, min_notional, admin_info, base_decimals, quote_decimals,
                       has_disabled_minimal_protocol_fee))

struct DerivativeMarketParamUpdateProposal {
  static constexpr std::string_view type =
      "/injective.exchange.v2.DerivativeMarketParamUpdateProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgDerivativeMarketParamUpdate";
  std::string title;
  std::string description;
  std::string market_id;
  std::optional<Decimal> initial_margin_ratio;
  std::optional<Decimal> maintenance_margin_ratio;
  std::optional<Decimal> maker_fee_rate;
  std::optional<Decimal> taker_fee_rate;
  std::optional<Decimal> relayer_fee_share_rate;
  std::optional<Decimal> min_price_tick_size;
  std::optional<Decimal> min_quantity_tick_size;
  std::optional<Decimal> HourlyInterestRate;
  std::optional<Decimal> HourlyFundingRateCap;
  MarketStatus status{};
  std::optional<OracleParams> oracle_params;
  std::string ticker;
  std::optional<Decimal> min_notional;
  std::optional<AdminInfo> admin_info;
  std::optional<Decimal> reduce_margin_ratio;
  std::optional<OpenNotionalCap> open_notional_cap;
  DisableMinimalProtocolFeeUpdate has_disabled_minimal_protocol_fee{};
  CrossMarginEligibility cross_margin_eligibility{};
};
BOOST_DESCRIBE_STRUCT(DerivativeMarketParamUpdateProposal, (),
                      (title, description, market_id, initial_margin_ratio,
                       maintenance_margin_ratio, maker_fee_rate, taker_fee_rate,
                       relayer_fee_share_rate, min_price_tick_size, min_quantity_tick_size,
                       HourlyInterestRate, HourlyFundingRateCap, status, oracle_params, ticker,
                       min_notional, admin_info, reduce_margin_ratio, open_notional_cap,
                       has_disabled_minimal_protocol_fee, cross_margin_eligibility))

struct BinaryOptionsMarketParamUpdateProposal {
  static constexpr std::string_view type =
      "/injective.exchange.v2.BinaryOptionsMarketParamUpdateProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgBinaryOptionsMarketParamUpdate";
  std::string title;
  std::string description;
  std::string market_id;
  std::optional<Decimal> maker_fee_rate;
  std::optional<Decimal> taker_fee_rate;
  std::optional<Decimal> relayer_fee_share_rate;
  std::optional<Decimal> min_price_tick_size;
  std::optional<Decimal> min_quantity_tick_size;
  std::int64_t expiration_timestamp = 0;
  std::int64_t settlement_timestamp = 0;
  std::optional<Decimal> settlement_price;
  std::string admin;
  MarketStatus status{};
  std::optional<ProviderOracleParams> oracle_params;
  std::string ticker;
  std::optional<Decimal> min_notional;
  std::optional<OpenNotionalCap> open_notional_cap;
  DisableMinimalProtocolFeeUpdate has_disabled_minimal_protocol_fee{};
};
BOOST_DESCRIBE_STRUCT(BinaryOptionsMarketParamUpdateProposal, (),
                      (title, description, market_id, maker_fee_rate, taker_fee_rate,
                       relayer_fee_share_rate, min_price_tick_size, min_quantity_tick_size,
                       expiration_timestamp, settlement_timestamp, settlement_price, admin, status,
                       oracle_params, ticker, min_notional, open_notional_cap,
                       has_disabled_minimal_protocol_fee))

struct MarketForcedSettlementProposal {
  static constexpr std::string_view type = "/injective.exchange.v2.MarketForcedSettlementProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgMarketForcedSettlement";
  std::string title;
  std::string description;
  std::string market_id;
  std::optional<Decimal> settlement_price;
};
BOOST_DESCRIBE_STRUCT(MarketForcedSettlementProposal, (),
                      (title, description, market_id, settlement_price))

}  // namespace dexspec
