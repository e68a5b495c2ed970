#include "ref/incentives/rewards.h"

#include "ref/core/checks.h"
#include "ref/formulas/rewards.h"
#include "ref/neighbours/bank.h"
#include "spec/chain.h"

namespace dexspec::ref {
namespace {

void end_pool(State& state, std::int64_t end) {
  state.rule("rewards.end-pool");
  const CampaignRewardPool pool = state.reward_pools.begin()->second;
  state.reward_pools.erase(pool.start_timestamp);
  state.pending_pools.set(end, {end, pool.max_campaign_rewards});
  for (const auto& [account, points] : state.points) {
    state.pending_points.set({end, account}, points);
  }
  state.points.clear();
  state.pool_end.set({});
}

/// Moves as much of the pool as the community pool has to the zero address, from where it is paid.
std::map<Denom, Decimal> set_aside(State& state, const CampaignRewardPool& pool) {
  std::map<Denom, Decimal> funds;
  std::vector<Coin> coins;
  for (const auto& [denom, most] : pool.max_campaign_rewards) {
    if (most < 0) throw Panic{"a reward is negative"};
    coins.push_back({denom, to_integer(min(to_decimal(most), state.community_pool.get(denom)))});
  }
  for (const Coin& coin : coins) {
    // Only a denom that a genesis has listed twice can find the community pool short.
    if (coin.amount == 0 || to_decimal(coin.amount) > state.community_pool.get(coin.denom)) {
      continue;
    }
    spend_community_pool(state, well_known(zero_address), coin);
    funds[coin.denom] = to_decimal(coin.amount);
  }
  return funds;
}

Decimal capped(State& state, const Address& account, const Denom& denom, const Decimal& reward) {
  if (denom != native_denom) return reward;  // Even on a fork with another native token.
  state.rule("rewards.stake-cap");
  const Decimal paid =
      capped_by_stake(reward, to_decimal(state.params->inj_reward_staked_requirement_threshold),
                      to_decimal(state.stakes.get(account)));
  if (paid < reward) state.fault(Fault::rewards_stranded, {}, denom);
  return paid;
}

void pay_pool(State& state, const CampaignRewardPool& pool) {
  state.rule("rewards.pay");
  state.pending_pools.erase(pool.start_timestamp);
  const std::map<Denom, Decimal> funds = set_aside(state, pool);
  const auto rows = state.pending_points.under(pool.start_timestamp);
  Decimal total_points;
  for (const auto& [key, points] : rows) total_points += points;
  if (total_points == 0) {
    for (const auto& [denom, amount] : funds) state.fault(Fault::rewards_stranded, {}, denom);
    return;
  }

  EventTradingRewardDistribution event;
  for (const auto& [key, points] : std::vector(rows.begin(), rows.end())) {
    AccountRewards paid{std::get<Address>(key)};
    for (const auto& [denom, amount] : funds) {
      const Decimal reward =
          capped(state, paid.account, denom, reward_share(points, total_points, amount));
      const Decimal times = std::ranges::count(pool.max_campaign_rewards, denom, &Coin::denom);
      if (reward > 0) paid.rewards.push_back({denom, to_integer(reward * times)});
    }
    // A transfer that fails is still announced.
    atomically(state, [&] {
      for (const Coin& coin : paid.rewards) {
        send(state, well_known(zero_address), paid.account, coin);
      }
    });
    state.pending_points.erase(key);
    event.account_rewards.push_back(paid);
  }
  state.emit(std::move(event));
}

}  // namespace

Decimal points_multiplier(const State& state, const MarketId& market, Role role) {
  // A boost counts even in a market that is disqualified.
  if (const PointsMultiplier* boost = state.boosts.find(market)) {
    return role == Role::maker ? boost->maker_points_multiplier : boost->taker_points_multiplier;
  }
  return state.qualifies_for_rewards.get(market) ? 1 : 0;
}

void execute(State& state, const MsgRewardsOptOut& message) {
  state.rule("rewards.opt-out");
  const Address sender = address_from(message.sender);
  require(!state.opted_out.contains(sender), error::already_opted_out);
  state.opted_out.insert(sender);
}

void advance_rewards(State& state) {
  if (const std::optional<std::int64_t> end = *state.pool_end; end && state.now() >= *end) {
    if (state.reward_pools.empty()) return;
    end_pool(state, *end);
  }

  const bool was_any_pending = !state.pending_pools.empty();
  if (was_any_pending) {
    const CampaignRewardPool pool = state.pending_pools.begin()->second;
    const std::int64_t vesting =
        state.rules.rewards_at_campaign_end ? 0 : state.params->trading_rewards_vesting_duration;
    if (state.now() >= pool.start_timestamp + vesting) pay_pool(state, pool);
  }

  if (!*state.campaign) return;
  if (state.reward_pools.empty() && !was_any_pending) {
    state.rule("rewards.clean-up");
    state.campaign.set({});
    state.qualifies_for_rewards.clear();
    state.boosts.clear();
  } else if (!state.reward_pools.empty() && state.reward_pools.begin()->first <= state.now()) {
    state.rule("rewards.start-pool");
    state.pool_end.set(state.reward_pools.begin()->first +
                       state.campaign->value().campaign_duration_seconds);
  }
}

}  // namespace dexspec::ref
