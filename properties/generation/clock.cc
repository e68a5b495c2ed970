#include "properties/generation/clock.h"

#include <algorithm>

namespace dexspec::properties {
namespace {

using std::chrono::seconds;

constexpr std::int64_t trade_record_life = 300;
constexpr std::int64_t longest_leap = 4000;
/// Under the default parameters, ten minutes start a thousand blocks of post-only mode.
constexpr std::int64_t longest_default_gap = 599;

void add_market_deadlines(const ObservedState& state, std::set<std::int64_t>& deadlines) {
  for (const auto& [id, info] : state.perpetual_market_info) {
    deadlines.insert(info.next_funding_timestamp);
  }
  for (const auto& [id, info] : state.expiry_futures_market_info_state) {
    deadlines.insert({info.twap_start_timestamp, info.expiration_timestamp});
  }
  for (const auto& [id, market] : state.binary_options_markets) {
    deadlines.insert({market.expiration_timestamp, market.settlement_timestamp});
  }
  for (const auto& [id, records] : state.historical_trade_records) {
    if (!records.empty()) deadlines.insert(records.back().timestamp + trade_record_life);
  }
}

/// The sum, with a span from a message cut to a length that cannot overflow.
std::int64_t after(std::int64_t start, std::int64_t span) {
  constexpr std::int64_t far = std::int64_t{1} << 40;
  return std::clamp(start, -far, far) + std::clamp(span, -far, far);
}

std::optional<std::int64_t> end_of_pool(const ObservedState& state) {
  const auto& pools = whole(state.trading_reward_pool_campaign_schedule);
  if (pools.empty()) return std::nullopt;
  return after(pools[0].start_timestamp,
               whole(state.trading_reward_campaign_info).campaign_duration_seconds);
}

void add_incentive_deadlines(const ObservedState& state, std::set<std::int64_t>& deadlines) {
  if (const auto end = end_of_pool(state)) deadlines.insert(*end);
  for (const auto& pool : whole(state.pending_trading_reward_pool_campaign_schedule)) {
    deadlines.insert(
        after(pool.start_timestamp, whole(state.params).trading_rewards_vesting_duration));
  }
  const std::int64_t bucket = whole(state.fee_discount_schedule).bucket_duration;
  for (const auto& [address, tier] : state.fee_discount_account_tier_ttl) {
    deadlines.insert(tier.ttl_timestamp);
  }
  for (const auto& [address, grants] : state.grant_authorizations) {
    deadlines.insert(after(grants.last_delegations_checked_time, bucket));
  }
}

std::int64_t draw_second(Setting& setting, const ObservedState& state) {
  Choices& choices = setting.choices;
  const std::int64_t now = setting.now;
  const std::int64_t ordinary = now + choices.between(1, setting.profile.pace);
  if (choices.one_in(25)) return now;
  if (choices.one_in(120)) return now + choices.among({60, 59, 600, 599, 3600, 1900});
  // Long enough for an undelegation to complete.
  if (setting.profile.reckless && choices.one_in(600)) return now + std::int64_t{21} * 86'400;
  if (!choices.one_in(3)) return ordinary;

  std::set<std::int64_t> deadlines = setting.notebook.deadlines;
  add_market_deadlines(state, deadlines);
  add_incentive_deadlines(state, deadlines);
  const auto next = deadlines.upper_bound(now);
  const std::int64_t reach = choices.one_in(10) ? longest_leap : 3 * setting.profile.pace;
  if (next == deadlines.end() || *next > now + reach) return ordinary;
  return *next + choices.among({0, 0, 1, -1});
}

}  // namespace

Time draw_time(Setting& setting, const ObservedState& state, Time last) {
  std::int64_t second = draw_second(setting, state);
  // A pool that ends without points strands its rewards, so a careful chain waits for a trade.
  if (const auto end = end_of_pool(state); end && !setting.profile.reckless) {
    second = std::min(second,
                      state.trading_reward_campaign_account_points.empty() ? *end - 1 : *end + 1);
  }
  if (setting.profile.selection.is_limited() && !setting.profile.needs.varied_params) {
    second = std::min(second, setting.now + longest_default_gap);
  }
  const Duration fraction{setting.choices.one_in(6) ? setting.choices.between(0, 900'000'000) : 0};
  // The real node needs a millisecond between blocks.
  return std::max(Time{seconds{second}} + fraction, last + std::chrono::milliseconds{2});
}

}  // namespace dexspec::properties
