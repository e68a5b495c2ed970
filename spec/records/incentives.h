// Trading rewards, fee discounts and stake grants.
#pragma once

#include "spec/record.h"

namespace dexspec {

struct PointsMultiplier {
  Decimal maker_points_multiplier;
  Decimal taker_points_multiplier;
};
BOOST_DESCRIBE_STRUCT(PointsMultiplier, (), (maker_points_multiplier, taker_points_multiplier))

struct TradingRewardCampaignBoostInfo {
  std::vector<std::string> boosted_spot_market_ids;
  std::vector<PointsMultiplier> spot_market_multipliers;
  std::vector<std::string> boosted_derivative_market_ids;
  std::vector<PointsMultiplier> derivative_market_multipliers;
};
BOOST_DESCRIBE_STRUCT(TradingRewardCampaignBoostInfo, (),
                      (boosted_spot_market_ids, spot_market_multipliers,
                       boosted_derivative_market_ids, derivative_market_multipliers))

struct TradingRewardCampaignInfo {
  std::int64_t campaign_duration_seconds = 0;
  std::vector<Denom> quote_denoms;
  std::optional<TradingRewardCampaignBoostInfo> trading_reward_boost_info;
  std::vector<std::string> disqualified_market_ids;
};
BOOST_DESCRIBE_STRUCT(TradingRewardCampaignInfo, (),
                      (campaign_duration_seconds, quote_denoms, trading_reward_boost_info,
                       disqualified_market_ids))

/// A pending pool's `start_timestamp` is the time at which it ended.
struct CampaignRewardPool {
  std::int64_t start_timestamp = 0;
  std::vector<Coin> max_campaign_rewards;
};
BOOST_DESCRIBE_STRUCT(CampaignRewardPool, (), (start_timestamp, max_campaign_rewards))

struct TradingRewardCampaignAccountPoints {
  Address account;
  Decimal points;
};
BOOST_DESCRIBE_STRUCT(TradingRewardCampaignAccountPoints, (), (account, points))

struct FeeDiscountTierInfo {
  Decimal maker_discount_rate;
  Decimal taker_discount_rate;
  Integer staked_amount;
  Decimal volume;
};
BOOST_DESCRIBE_STRUCT(FeeDiscountTierInfo, (),
                      (maker_discount_rate, taker_discount_rate, staked_amount, volume))

struct FeeDiscountSchedule {
  std::uint64_t bucket_count = 0;
  std::int64_t bucket_duration = 0;
  std::vector<Denom> quote_denoms;
  std::vector<FeeDiscountTierInfo> tier_infos;
  std::vector<std::string> disqualified_market_ids;
};
BOOST_DESCRIBE_STRUCT(FeeDiscountSchedule, (),
                      (bucket_count, bucket_duration, quote_denoms, tier_infos,
                       disqualified_market_ids))

/// Tiers count from 1; tier 0 has no discount.
struct FeeDiscountTierTTL {
  std::uint64_t tier = 0;
  std::int64_t ttl_timestamp = 0;
};
BOOST_DESCRIBE_STRUCT(FeeDiscountTierTTL, (), (tier, ttl_timestamp))

struct AccountVolume {
  Address account;
  Decimal volume;
};
BOOST_DESCRIBE_STRUCT(AccountVolume, (), (account, volume))

struct GrantAuthorization {
  std::string grantee;
  Integer amount;
};
BOOST_DESCRIBE_STRUCT(GrantAuthorization, (), (grantee, amount))

struct FullGrantAuthorizations {
  Address granter;
  Integer total_grant_amount;
  std::int64_t last_delegations_checked_time = 0;
  std::vector<GrantAuthorization> grants;
};
BOOST_DESCRIBE_STRUCT(FullGrantAuthorizations, (),
                      (granter, total_grant_amount, last_delegations_checked_time, grants))

struct ActiveGrant {
  Address granter;
  Integer amount;
};
BOOST_DESCRIBE_STRUCT(ActiveGrant, (), (granter, amount))

}  // namespace dexspec
