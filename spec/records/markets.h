// The four kinds of market, and what is kept about each.
#pragma once

#include "spec/records/oracle.h"

namespace dexspec {

/// `Suspended` exists only under the switch `suspended_status`. From 1.18 on the node has a status
/// with the same number, which only a contract can set.
enum class MarketStatus : std::int32_t {
  Unspecified,
  Active,
  Paused,
  Demolished,
  Expired,
  Suspended,
  ForcePaused = Suspended
};
BOOST_DESCRIBE_ENUM(MarketStatus, Unspecified, Active, Paused, Demolished, Expired, Suspended)

struct OpenNotionalCapUncapped {};
BOOST_DESCRIBE_STRUCT(OpenNotionalCapUncapped, (), ())

struct OpenNotionalCapCapped {
  Decimal value;
};
BOOST_DESCRIBE_STRUCT(OpenNotionalCapCapped, (), (value))

/// At most one arm is set. An event shows only that arm.
struct OpenNotionalCap {
  std::optional<OpenNotionalCapUncapped> uncapped;
  std::optional<OpenNotionalCapCapped> capped;
};
BOOST_DESCRIBE_STRUCT(OpenNotionalCap, (), (uncapped, capped))

enum class ForcePausedReason : std::int32_t { QuoteDenomPaused };
BOOST_DESCRIBE_ENUM(ForcePausedReason, QuoteDenomPaused)

struct ForcePausedInfo {
  ForcePausedReason reason{};
  std::optional<Decimal> mark_price_at_pausing;
};
BOOST_DESCRIBE_STRUCT(ForcePausedInfo, (), (reason, mark_price_at_pausing))

/// In an update, the first keeps what the market has.
enum class CrossMarginEligibility : std::int32_t {
  CM_ELIGIBILITY_UNSPECIFIED,
  CM_ELIGIBILITY_ELIGIBLE,
  CM_ELIGIBILITY_INELIGIBLE
};
BOOST_DESCRIBE_ENUM(CrossMarginEligibility, CM_ELIGIBILITY_UNSPECIFIED, CM_ELIGIBILITY_ELIGIBLE,
                    CM_ELIGIBILITY_INELIGIBLE)

struct SpotMarket {
  std::string ticker;
  Denom base_denom;
  Denom quote_denom;
  Decimal maker_fee_rate;
  Decimal taker_fee_rate;
  Decimal relayer_fee_share_rate;
  MarketId market_id;
  MarketStatus status{};
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  Decimal min_notional;
  std::string admin;
  std::uint32_t admin_permissions = 0;
  std::uint32_t base_decimals = 0;
  std::uint32_t quote_decimals = 0;
  bool has_disabled_minimal_protocol_fee = false;
};
BOOST_DESCRIBE_STRUCT(SpotMarket, (),
                      (ticker, base_denom, quote_denom, maker_fee_rate, taker_fee_rate,
                       relayer_fee_share_rate, market_id, status, min_price_tick_size,
                       min_quantity_tick_size, min_notional, admin, admin_permissions,
                       base_decimals, quote_decimals, has_disabled_minimal_protocol_fee))

/// A perpetual or an expiry futures market.
struct DerivativeMarket {
  std::string ticker;
  std::string oracle_base;
  std::string oracle_quote;
  OracleType oracle_type{};
  std::uint32_t oracle_scale_factor = 0;
  Denom quote_denom;
  MarketId market_id;
  Decimal initial_margin_ratio;
  Decimal maintenance_margin_ratio;
  Decimal maker_fee_rate;
  Decimal taker_fee_rate;
  Decimal relayer_fee_share_rate;
  bool isPerpetual = false;
  MarketStatus status{};
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  Decimal min_notional;
  std::string admin;
  std::uint32_t admin_permissions = 0;
  std::uint32_t quote_decimals = 0;
  Decimal reduce_margin_ratio;
  OpenNotionalCap open_notional_cap;
  bool has_disabled_minimal_protocol_fee = false;
  std::optional<ForcePausedInfo> force_paused_info;
  bool cross_margin_eligible = false;
};
BOOST_DESCRIBE_STRUCT(DerivativeMarket, (),
                      (ticker, oracle_base, oracle_quote, oracle_type, oracle_scale_factor,
                       quote_denom, market_id, initial_margin_ratio, maintenance_margin_ratio,
                       maker_fee_rate, taker_fee_rate, relayer_fee_share_rate, isPerpetual, status,
                       min_price_tick_size, min_quantity_tick_size, min_notional, admin,
                       admin_permissions, quote_decimals, reduce_margin_ratio, open_notional_cap,
                       has_disabled_minimal_protocol_fee, force_paused_info, cross_margin_eligible))

struct BinaryOptionsMarket {
  std::string ticker;
  std::string oracle_symbol;
  std::string oracle_provider;
  OracleType oracle_type{};
  std::uint32_t oracle_scale_factor = 0;
  std::int64_t expiration_timestamp = 0;
  std::int64_t settlement_timestamp = 0;
  std::string admin;
  Denom quote_denom;
  MarketId market_id;
  Decimal maker_fee_rate;
  Decimal taker_fee_rate;
  Decimal relayer_fee_share_rate;
  MarketStatus status{};
  Decimal min_price_tick_size;
  Decimal min_quantity_tick_size;
  std::optional<Decimal> settlement_price;
  Decimal min_notional;
  std::uint32_t admin_permissions = 0;
  std::uint32_t quote_decimals = 0;
  OpenNotionalCap open_notional_cap;
  bool has_disabled_minimal_protocol_fee = false;
  std::optional<ForcePausedInfo> force_paused_info;
};
BOOST_DESCRIBE_STRUCT(BinaryOptionsMarket, (),
                      (ticker, oracle_symbol, oracle_provider, oracle_type, oracle_scale_factor,
                       expiration_timestamp, settlement_timestamp, admin, quote_denom, market_id,
                       maker_fee_rate, taker_fee_rate, relayer_fee_share_rate, status,
                       min_price_tick_size, min_quantity_tick_size, settlement_price, min_notional,
                       admin_permissions, quote_decimals, open_notional_cap,
                       has_disabled_minimal_protocol_fee, force_paused_info))

struct PerpetualMarketInfo {
  MarketId market_id;
  Decimal hourly_funding_rate_cap;
  Decimal hourly_interest_rate;
  std::int64_t next_funding_timestamp = 0;
  std::int64_t funding_interval = 0;
};
BOOST_DESCRIBE_STRUCT(PerpetualMarketInfo, (),
                      (market_id, hourly_funding_rate_cap, hourly_interest_rate,
                       next_funding_timestamp, funding_interval))

/// `cumulative_price` sums the premium over the mark price, times seconds, since the last funding.
struct PerpetualMarketFunding {
  Decimal cumulative_funding;
  Decimal cumulative_price;
  std::int64_t last_timestamp = 0;
};
BOOST_DESCRIBE_STRUCT(PerpetualMarketFunding, (),
                      (cumulative_funding, cumulative_price, last_timestamp))

/// The decimals are unset in the event of a launch, and zero once stored.
struct ExpiryFuturesMarketInfo {
  MarketId market_id;
  std::int64_t expiration_timestamp = 0;
  std::int64_t twap_start_timestamp = 0;
  Decimal expiration_twap_start_price_cumulative;
  Decimal settlement_price;
  Decimal expiration_twap_start_base_cumulative_price;
  Decimal expiration_twap_start_quote_cumulative_price;
};
BOOST_DESCRIBE_STRUCT(ExpiryFuturesMarketInfo, (),
                      (market_id, expiration_timestamp, twap_start_timestamp,
                       expiration_twap_start_price_cumulative, settlement_price,
                       expiration_twap_start_base_cumulative_price,
                       expiration_twap_start_quote_cumulative_price))

/// A settlement due at the start of the next block.
struct DerivativeMarketSettlementInfo {
  MarketId market_id;
  Decimal settlement_price;
  bool is_forced_settlement = false;
};
BOOST_DESCRIBE_STRUCT(DerivativeMarketSettlementInfo, (),
                      (market_id, settlement_price, is_forced_settlement))

/// The id keeps the spelling of the proposal that set it.
struct MarketFeeMultiplier {
  std::string market_id;
  Decimal fee_multiplier;
};
BOOST_DESCRIBE_STRUCT(MarketFeeMultiplier, (), (market_id, fee_multiplier))

struct DenomDecimals {
  Denom denom;
  std::uint64_t decimals = 0;
};
BOOST_DESCRIBE_STRUCT(DenomDecimals, (), (denom, decimals))

struct DenomMinNotional {
  Denom denom;
  Decimal min_notional;
};
BOOST_DESCRIBE_STRUCT(DenomMinNotional, (), (denom, min_notional))

struct TradeRecord {
  std::int64_t timestamp = 0;
  Decimal price;
  Decimal quantity;
};
BOOST_DESCRIBE_STRUCT(TradeRecord, (), (timestamp, price, quantity))

struct VolumeRecord {
  Decimal maker_volume;
  Decimal taker_volume;
};
BOOST_DESCRIBE_STRUCT(VolumeRecord, (), (maker_volume, taker_volume))

}  // namespace dexspec
