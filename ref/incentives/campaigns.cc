#include "ref/incentives/campaigns.h"

#include "ref/core/checks.h"
#include "ref/incentives/qualification.h"
#include "ref/neighbours/bank.h"

namespace dexspec::ref {
namespace {

void require_of_campaign(bool condition) { require(condition, error::bad_campaign); }

void check_boosts(const TradingRewardCampaignBoostInfo& boosts) {
  const auto& [spot_ids, spot_multipliers, derivative_ids, derivative_multipliers] = boosts;
  require_of_campaign(spot_ids.size() == spot_multipliers.size() &&
                      derivative_ids.size() == derivative_multipliers.size());
  for (const auto& ids : {spot_ids, derivative_ids}) std::ranges::for_each(ids, market_id_from);
  require_of_campaign(are_distinct(spot_ids) && are_distinct(derivative_ids));
  for (const auto& multipliers : {spot_multipliers, derivative_multipliers}) {
    for (const auto& [maker, taker] : multipliers) {
      require_of_campaign(maker.or_zero() > 0 && taker.or_zero() > 0);
    }
  }
}

void check_campaign(const Context& context,
                    const std::optional<TradingRewardCampaignInfo>& campaign) {
  context.rule("rewards.campaign-form");
  require_of_campaign(campaign && campaign->campaign_duration_seconds > 0 &&
                      !campaign->quote_denoms.empty());
  if_given(campaign->trading_reward_boost_info, check_boosts);
  check_market_ids(campaign->disqualified_market_ids, error::bad_campaign);
}

/// Pools follow each other without a gap.
void check_pools(const std::vector<CampaignRewardPool>& pools, std::int64_t duration) {
  std::optional<std::int64_t> next_start;
  for (const auto& [start, coins] : pools) {
    require_of_campaign(next_start ? start == *next_start : start > 0);
    next_start = start + duration;
    std::set<Denom> denoms;
    for (const Coin& coin : coins) require_of_campaign(denoms.insert(coin.denom).second);
    for (const Coin& coin : coins) {
      require(is_denom(coin.denom) && coin.amount.is_set() && coin.amount >= 0,
              error::sdk::bad_coins);
      require_of_campaign(coin.amount != 0);
    }
  }
}

void require_quote_denoms(const State& state, const TradingRewardCampaignInfo& campaign) {
  for (const Denom& denom : campaign.quote_denoms) {
    require(has_supply(state, denom), error::bad_base_denom);
  }
}

void change_pools(State& state, const std::vector<CampaignRewardPool>& updates) {
  require_of_campaign(updates.empty() ||
                      updates.front().start_timestamp != state.reward_pools.begin()->first);
  for (const CampaignRewardPool& pool : updates) {
    require_of_campaign(state.reward_pools.contains(pool.start_timestamp));
    // A deletion also ends the list.
    if (pool.max_campaign_rewards.empty()) return state.reward_pools.erase(pool.start_timestamp);
    state.reward_pools.set(pool.start_timestamp, pool);
  }
}

void adopt(State& state, const TradingRewardCampaignInfo& campaign,
           const std::vector<CampaignRewardPool>& new_pools) {
  for (const CampaignRewardPool& pool : new_pools) {
    state.reward_pools.set(pool.start_timestamp, pool);
  }
  state.campaign.set(campaign);
  qualify_for_rewards(state, campaign);
  state.emit(EventTradingRewardCampaignUpdate{campaign, state.reward_pools.values()});
}

}  // namespace

void check(const Context& context, const TradingRewardCampaignLaunchProposal& proposal) {
  require_of_campaign(!proposal.campaign_reward_pools.empty());
  check_campaign(context, proposal.campaign_info);
  check_pools(proposal.campaign_reward_pools, proposal.campaign_info->campaign_duration_seconds);
}

void execute(State& state, const TradingRewardCampaignLaunchProposal& proposal) {
  state.rule("rewards.launch");
  require_of_campaign(state.reward_pools.empty() &&
                      !(state.rules.one_campaign_at_a_time && *state.campaign));
  require_of_campaign(proposal.campaign_reward_pools.front().start_timestamp > state.now());
  require_quote_denoms(state, *proposal.campaign_info);
  adopt(state, *proposal.campaign_info, proposal.campaign_reward_pools);
}

void check(const Context& context, const TradingRewardCampaignUpdateProposal& proposal) {
  check_campaign(context, proposal.campaign_info);
  check_pools(proposal.campaign_reward_pools_additions,
              proposal.campaign_info->campaign_duration_seconds);
  check_pools(proposal.campaign_reward_pools_updates,
              proposal.campaign_info->campaign_duration_seconds);
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const TradingRewardCampaignUpdateProposal& proposal) {
  state.rule("rewards.update");
  const TradingRewardCampaignInfo& campaign = *proposal.campaign_info;
  const std::int64_t duration = campaign.campaign_duration_seconds;
  require_of_campaign(!state.reward_pools.empty());
  if (!*state.campaign) throw Panic{"the genesis has pools but no campaign"};
  require_of_campaign(duration == state.campaign->value().campaign_duration_seconds);
  require_quote_denoms(state, campaign);

  const std::vector<CampaignRewardPool>& additions = proposal.campaign_reward_pools_additions;
  if (!additions.empty()) {
    const std::int64_t start = additions.front().start_timestamp;
    require_of_campaign(start == state.reward_pools.keys().back() + duration);
    require_of_campaign(!state.rules.added_pools_in_future || start > state.now());
  }
  change_pools(state, proposal.campaign_reward_pools_updates);
  state.qualifies_for_rewards.clear();
  state.boosts.clear();
  adopt(state, campaign, additions);
}

void check(const Context& context, const TradingRewardPendingPointsUpdateProposal& proposal) {
  context.rule("rewards.lower-points");
  require(!proposal.reward_point_updates.empty() && proposal.pending_pool_timestamp > 0,
          error::bad_points_update);
  std::vector<std::string> accounts;
  for (const auto& [account, points] : proposal.reward_point_updates) {
    address_from(account);
    require(points.is_set() && points >= 0, error::bad_points_update);
    accounts.push_back(account);
  }
  require(are_distinct(accounts), error::bad_points_update);
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const TradingRewardPendingPointsUpdateProposal& proposal) {
  state.rule("rewards.lower-points");
  require(state.pending_pools.contains(proposal.pending_pool_timestamp), error::bad_points_update);
  for (const auto& [account, points] : proposal.reward_point_updates) {
    const tuple key{proposal.pending_pool_timestamp, address_from(account)};
    if (points < state.pending_points.get(key)) state.pending_points.set(key, points);
  }
}

}  // namespace dexspec::ref
