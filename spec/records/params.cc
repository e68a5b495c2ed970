#include "spec/records/params.h"

#include "spec/chain.h"

namespace dexspec {
namespace {

Params defaults_of_1_17() {
  return {
      .spot_market_instant_listing_fee = {native_token(), "20000000000000000000"_integer},
      .derivative_market_instant_listing_fee = {native_token(), "20000000000000000000"_integer},
      .default_spot_maker_fee_rate = "-0.0001"_decimal,
      .default_spot_taker_fee_rate = "0.001"_decimal,
      .default_derivative_maker_fee_rate = "-0.0001"_decimal,
      .default_derivative_taker_fee_rate = "0.001"_decimal,
      .default_initial_margin_ratio = "0.05"_decimal,
      .default_maintenance_margin_ratio = "0.02"_decimal,
      .default_funding_interval = 3600,
      .funding_multiple = 3600,
      .relayer_fee_share_rate = "0.4"_decimal,
      .default_hourly_funding_rate_cap = "0.000625"_decimal,
      .default_hourly_interest_rate = "0.00000416666"_decimal,
      .max_derivative_order_side_count = 100,
      .inj_reward_staked_requirement_threshold = "100000000000000000000"_integer,
      .trading_rewards_vesting_duration = 604800,
      .liquidator_reward_share_rate = "0.05"_decimal,
      .binary_options_market_instant_listing_fee = {native_token(),
                                                    "100000000000000000000"_integer},
      .atomic_market_order_access_level = AtomicMarketOrderAccessLevel::SmartContractsOnly,
      .spot_atomic_market_order_fee_multiplier = "2.5"_decimal,
      .derivative_atomic_market_order_fee_multiplier = "2.5"_decimal,
      .binary_options_atomic_market_order_fee_multiplier = "2.5"_decimal,
      .minimal_protocol_fee_rate = "0.00005"_decimal,
      .is_instant_derivative_market_launch_enabled = false,
      .post_only_mode_height_threshold = 0,
      .margin_decrease_price_timestamp_threshold_seconds = 60,
      .exchange_admins = {},
      .inj_auction_max_cap = "10000000000000000000000"_integer,
      .fixed_gas_enabled = false,
      // The node's own default is true, but the chain of a trace starts without v1beta1 events.
      .emit_legacy_version_events = false,
      .default_reduce_margin_ratio = "0.08"_decimal,
      .post_only_mode_blocks_amount = 2000,
      .min_post_only_mode_downtime_duration = "DURATION_10M",
      .post_only_mode_blocks_amount_after_downtime = 1000,
  };
}

}  // namespace

Params default_params() {
  Params params = defaults_of_1_17();
  if (dialect().release < Release::v1_20) return params;
  params.inj_auction_max_cap = 0;
  params.white_knight_liquidator_reward_share_rate = "0.5"_decimal;
  params.cross_margin_params = {.positive_upnl_haircut_rate = "0.5"_decimal,
                                .perpetual_enabled = true,
                                .expiry_enabled = true,
                                .max_active_derivative_markets_per_pool = 100};
  return params;
}

}  // namespace dexspec
