// The parameters of the exchange module.
#pragma once

#include "spec/record.h"

namespace dexspec {

/// Who may send an atomic market order.
enum class AtomicMarketOrderAccessLevel : std::int32_t {
  Nobody,
  BeginBlockerSmartContractsOnly,
  SmartContractsOnly,
  Everyone
};
BOOST_DESCRIBE_ENUM(AtomicMarketOrderAccessLevel, Nobody, BeginBlockerSmartContractsOnly,
                    SmartContractsOnly, Everyone)

struct EnforcedRestrictionsContract {
  std::string contract_address;
  std::string pause_event_signature;
};
BOOST_DESCRIBE_STRUCT(EnforcedRestrictionsContract, (), (contract_address, pause_event_signature))

struct CrossMarginParams {
  Decimal positive_upnl_haircut_rate;
  Decimal fees_buffer;
  std::vector<Denom> enabled_quote_denoms;
  bool perpetual_enabled = false;
  bool expiry_enabled = false;
  std::uint32_t max_active_derivative_markets_per_pool = 0;
  bool emergency_paused = false;
};
BOOST_DESCRIBE_STRUCT(CrossMarginParams, (),
                      (positive_upnl_haircut_rate, fees_buffer, enabled_quote_denoms,
                       perpetual_enabled, expiry_enabled, max_active_derivative_markets_per_pool,
                       emergency_paused))

struct Params {
  Coin spot_market_instant_listing_fee;
  Coin derivative_market_instant_listing_fee;
  Decimal default_spot_maker_fee_rate;
  Decimal default_spot_taker_fee_rate;
  Decimal default_derivative_maker_fee_rate;
  Decimal default_derivative_taker_fee_rate;
  Decimal default_initial_margin_ratio;
  Decimal default_maintenance_margin_ratio;
  std::int64_t default_funding_interval = 0;
  std::int64_t funding_multiple = 0;
  Decimal relayer_fee_share_rate;
  Decimal default_hourly_funding_rate_cap;
  Decimal default_hourly_interest_rate;
  std::uint32_t max_derivative_order_side_count = 0;
  Integer inj_reward_staked_requirement_threshold;
  std::int64_t trading_rewards_vesting_duration = 0;
  Decimal liquidator_reward_share_rate;
  Coin binary_options_market_instant_listing_fee;
  AtomicMarketOrderAccessLevel atomic_market_order_access_level{};
  Decimal spot_atomic_market_order_fee_multiplier;
  Decimal derivative_atomic_market_order_fee_multiplier;
  Decimal binary_options_atomic_market_order_fee_multiplier;
  Decimal minimal_protocol_fee_rate;
  bool is_instant_derivative_market_launch_enabled = false;
  std::int64_t post_only_mode_height_threshold = 0;
  std::int64_t margin_decrease_price_timestamp_threshold_seconds = 0;
  std::vector<std::string> exchange_admins;
  Integer inj_auction_max_cap;
  bool fixed_gas_enabled = false;
  bool emit_legacy_version_events = false;
  Decimal default_reduce_margin_ratio;
  std::uint64_t post_only_mode_blocks_amount = 0;
  std::string min_post_only_mode_downtime_duration;
  std::uint64_t post_only_mode_blocks_amount_after_downtime = 0;
  std::vector<EnforcedRestrictionsContract> deprecated_enforced_restrictions_contracts;
  std::vector<std::string> white_knight_liquidators;
  Decimal white_knight_liquidator_reward_share_rate;
  CrossMarginParams cross_margin_params;
};
BOOST_DESCRIBE_STRUCT(
    Params, (),
    (spot_market_instant_listing_fee, derivative_market_instant_listing_fee,
     default_spot_maker_fee_rate, default_spot_taker_fee_rate, default_derivative_maker_fee_rate,
     default_derivative_taker_fee_rate, default_initial_margin_ratio,
     default_maintenance_margin_ratio, default_funding_interval, funding_multiple,
     relayer_fee_share_rate, default_hourly_funding_rate_cap, default_hourly_interest_rate,
     max_derivative_order_side_count, inj_reward_staked_requirement_threshold,
     trading_rewards_vesting_duration, liquidator_reward_share_rate,
     binary_options_market_instant_listing_fee, atomic_market_order_access_level,
     spot_atomic_market_order_fee_multiplier, derivative_atomic_market_order_fee_multiplier,
     binary_options_atomic_market_order_fee_multiplier, minimal_protocol_fee_rate,
     is_instant_derivative_market_launch_enabled, post_only_mode_height_threshold,
     margin_decrease_price_timestamp_threshold_seconds, exchange_admins, inj_auction_max_cap,
     fixed_gas_enabled, emit_legacy_version_events, default_reduce_margin_ratio,
     post_only_mode_blocks_amount, min_post_only_mode_downtime_duration,
     post_only_mode_blocks_amount_after_downtime, deprecated_enforced_restrictions_contracts,
     white_knight_liquidators, white_knight_liquidator_reward_share_rate, cross_margin_params))

/// The parameters of a chain of the current dialect whose genesis names none.
Params default_params();

}  // namespace dexspec
