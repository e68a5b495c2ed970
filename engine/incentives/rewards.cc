// Trading reward campaigns: their proposals, their pools and their payouts.
#include "engine/accounts/funds.h"
#include "engine/handlers.h"
#include "engine/incentives/incentives.h"
#include "engine/orders/checks.h"
#include "spec/chain.h"
#include "spec/genesis.h"

namespace dexspec::engine {
namespace {

void require_campaign(bool condition) { require(condition, error::bad_campaign); }

void check_market_ids(Chain& chain, const std::vector<std::string>& ids) {
  for (const std::string& id : ids) checked_market(chain, id);
}

void check_boosts(Chain& chain, const TradingRewardCampaignBoostInfo& boosts) {
  const auto& [spot_ids, spot_multipliers, derivative_ids, derivative_multipliers] = boosts;
  require_campaign(spot_ids.size() == spot_multipliers.size() &&
                   derivative_ids.size() == derivative_multipliers.size());
  check_market_ids(chain, spot_ids);
  check_market_ids(chain, derivative_ids);
  require_campaign(!has_duplicates(spot_ids) && !has_duplicates(derivative_ids));
  for (const auto* multipliers : {&spot_multipliers, &derivative_multipliers}) {
    for (const auto& [maker, taker] : *multipliers) {
      require_campaign(is_positive(maker) && is_positive(taker));
    }
  }
}

void check_campaign(Chain& chain, const std::optional<TradingRewardCampaignInfo>& info) {
  require_campaign(info && info->campaign_duration_seconds > 0 && !info->quote_denoms.empty());
  if (info->trading_reward_boost_info) check_boosts(chain, *info->trading_reward_boost_info);
  check_market_ids(chain, info->disqualified_market_ids);
  require_campaign(!has_duplicates(info->disqualified_market_ids));
}

void check_pools(const std::vector<CampaignRewardPool>& pools, std::int64_t duration) {
  std::optional<std::int64_t> expected_start;
  for (const auto& [start, coins] : pools) {
    require_campaign(expected_start ? start == *expected_start : start > 0);
    expected_start = wrapping_sum(start, duration);
    std::vector<std::string_view> denoms;
    for (const Coin& coin : coins) denoms.emplace_back(coin.denom);
    require_campaign(!has_duplicates(denoms));
    for (const Coin& coin : coins) {
      require(is_valid_denom(coin.denom) && coin.amount.sign == Sign::plus, error::sdk::bad_coins);
      require_campaign(!coin.amount.is_zero());
    }
  }
}

void require_supplies(Chain& chain, const std::vector<Denom>& denoms) {
  for (const Denom& denom : denoms) require(has_supply(chain, denom), error::bad_base_denom);
}

/// Earlier qualifications and boosts stay, unless the campaign overwrites them.
void store_campaign(Chain& chain, const TradingRewardCampaignInfo& info,
                    const std::vector<CampaignRewardPool>& pools) {
  RewardTables& tables = chain.rewards;
  for (const CampaignRewardPool& pool : pools) tables.pools.set(pool.start_timestamp, pool);
  tables.campaign.set({}, info);
  qualify_markets(chain, tables.qualified, info.quote_denoms, info.disqualified_market_ids);
  const auto boost = [&](const auto& ids, const auto& multipliers) {
    if (multipliers.size() < ids.size()) panic("a boosted market has no multiplier");
    for (std::size_t at = 0; at < ids.size(); ++at) {
      tables.boosts.set({lenient_hex(ids[at])}, multipliers[at]);
    }
  };
  if (const auto& boosts = info.trading_reward_boost_info) {
    boost(boosts->boosted_spot_market_ids, boosts->spot_market_multipliers);
    boost(boosts->boosted_derivative_market_ids, boosts->derivative_market_multipliers);
  }
}

void announce_campaign(Chain& chain) {
  EventTradingRewardCampaignUpdate event{chain.rewards.campaign.get({})};
  for (const auto& row : chain.rewards.pools.rows()) {
    event.campaign_reward_pools.push_back(row.second);
  }
  chain.emit(std::move(event));
}

void end_pool(RewardTables& tables) {
  const std::int64_t end = *std::exchange(tables.pool_end, std::nullopt);
  const auto [start, pool] = *tables.pools.rows().begin();
  tables.pools.erase(start);
  tables.pending_pools.set(end, {end, pool.max_campaign_rewards});
  for (const auto& [account, points] : tables.points.rows()) {
    tables.pending_points.set({end, account}, points);
  }
  tables.points.clear();
}

/// A reward in the native token above the threshold is limited by the account's stake.
Dec capped_reward(Chain& chain, const Address& account, const Denom& denom, const Dec& reward) {
  const Dec threshold{chain.params().inj_reward_staked_requirement_threshold};
  if (denom != native_denom || reward <= threshold) return reward;
  const Dec capped = max(threshold, min(reward, chain.stakes.get(account)));
  if (capped < reward) chain.mark(Fault::rewards_stranded, denom);
  return capped;
}

/// Rewards pass through the zero address, and what nobody gets stays there.
void pay_pool(Chain& chain, const CampaignRewardPool& pool) {
  Account& passage = module_account(chain, zero_address);
  const auto earners = rows_at(chain.rewards.pending_points, pool.start_timestamp);
  Dec all_points;
  for (const auto& earner : earners) all_points += Dec{earner.second};
  // A genesis can list a denom twice. Each listing then pays the last amount that was moved.
  struct Listed {
    Dec available;
    Dec times;
  };
  std::map<Denom, Listed> listed;
  for (const auto& [denom, most] : pool.max_campaign_rewards) {
    if (most < 0) panic("a reward is negative");
    listed[denom].available = Dec{chain.community_pool.get(denom)};
    listed[denom].times += 1;
  }
  std::map<Denom, Dec> amounts;
  for (const auto& [denom, most] : pool.max_campaign_rewards) {
    const Dec amount = min(Dec{most}, listed[denom].available).trunc();
    if (!amount.is_positive() || amount > Dec{chain.community_pool.get(denom)}) continue;
    spend_community_pool(chain, passage, {denom, amount.integer()});
    amounts[denom] = amount;
    if (all_points.is_zero()) chain.mark(Fault::rewards_stranded, denom);
  }
  if (all_points.is_zero()) return;

  EventTradingRewardDistribution event;
  for (const auto& [address, points] : earners) {
    std::vector<Coin> coins;
    for (const auto& [denom, amount] : amounts) {
      const Dec share = (Dec{points} * amount / all_points).trunc();
      const Dec reward = capped_reward(chain, address, denom, share) * listed[denom].times;
      if (reward.is_positive()) coins.push_back({denom, reward.integer()});
    }
    Account& earner = chain.registry.account(address);
    atomically(chain, [&] {
      for (const Coin& coin : coins) send(chain, passage, earner, coin);
    });
    chain.rewards.pending_points.erase({pool.start_timestamp, address});
    event.account_rewards.push_back({address, coins});
  }
  chain.emit(std::move(event));
}

}  // namespace

Dec points_multiplier(const Chain& chain, const Market& market, bool is_maker) {
  if (const PointsMultiplier* boost = chain.rewards.boosts.find(market.id)) {
    return Dec{is_maker ? boost->maker_points_multiplier : boost->taker_points_multiplier};
  }
  return chain.rewards.qualified.get(market.id) ? 1 : 0;
}

void qualify_market(Table<MarketId, bool>& qualified, const Market& market,
                    const std::vector<Denom>& denoms,
                    const std::vector<std::string>& disqualified) {
  if (contains(denoms, market.terms.quote->name)) qualified.set(market.id, true);
  for (const std::string& id : disqualified) {
    if (lenient_hex(id) == market.id.bytes) qualified.set(market.id, false);
  }
}

void qualify_markets(Chain& chain, Table<MarketId, bool>& qualified,
                     const std::vector<Denom>& denoms,
                     const std::vector<std::string>& disqualified) {
  const auto add = [&](const auto& table) {
    for (const auto& [id, record] : table.rows()) {
      if (contains(denoms, record.quote_denom)) qualified.set(id, true);
    }
  };
  add(chain.markets.spot);
  add(chain.markets.derivative);
  add(chain.markets.binary);
  for (const std::string& id : disqualified) qualified.set({lenient_hex(id)}, false);
}

std::vector<std::pair<Address, Decimal>> rows_at(const Table<DatedAccount, Decimal>& table,
                                                 std::int64_t start) {
  std::vector<std::pair<Address, Decimal>> group;
  for (auto row = table.rows().lower_bound({start, Address{}});
       row != table.rows().end() && row->first.first == start; ++row) {
    group.emplace_back(row->first.second, row->second);
  }
  return group;
}

void advance_rewards(Chain& chain) {
  RewardTables& tables = chain.rewards;
  const auto& pools = tables.pools.rows();
  if (tables.pool_end && chain.now >= *tables.pool_end) {
    if (pools.empty()) return;
    end_pool(tables);
  }
  const bool has_pending = !tables.pending_pools.rows().empty();
  if (has_pending) {
    const auto& [end, pool] = *tables.pending_pools.rows().begin();
    const std::int64_t vesting =
        chain.rules.rewards_at_campaign_end ? 0 : chain.params().trading_rewards_vesting_duration;
    if (chain.now >= wrapping_sum(end, vesting)) {
      pay_pool(chain, pool);
      tables.pending_pools.erase(end);
    }
  }
  const TradingRewardCampaignInfo* const campaign = tables.campaign.find({});
  if (campaign != nullptr && !pools.empty() && pools.begin()->first <= chain.now) {
    tables.pool_end = wrapping_sum(pools.begin()->first, campaign->campaign_duration_seconds);
  }
  if (pools.empty() && !has_pending) {
    tables.campaign.clear();
    tables.qualified.clear();
    tables.boosts.clear();
  }
}

void import_rewards(Chain& chain, const ExchangeGenesis& genesis) {
  RewardTables& tables = chain.rewards;
  const auto& pools = genesis.trading_reward_pool_campaign_schedule;
  for (const CampaignRewardPool& pool : pools) tables.pools.set(pool.start_timestamp, pool);
  if (const auto& campaign = genesis.trading_reward_campaign_info) {
    if (pools.empty()) panic("a reward campaign has no pool");
    store_campaign(chain, *campaign, {});
    tables.pool_end =
        wrapping_sum(pools.front().start_timestamp, campaign->campaign_duration_seconds);
  }
  for (const auto& [account, points] : genesis.trading_reward_campaign_account_points) {
    tables.points.set(account, Dec{points}.abs().decimal());
  }
  for (const CampaignRewardPool& pool : genesis.pending_trading_reward_pool_campaign_schedule) {
    tables.pending_pools.set(pool.start_timestamp, pool);
  }
  for (const auto& [end, earners] : genesis.pending_trading_reward_campaign_account_points) {
    for (const auto& [account, points] : earners) {
      tables.pending_points.set({end, account}, Dec{points}.abs().decimal());
    }
  }
  for (const Address& account : genesis.rewards_opt_out_addresses) {
    tables.opted_out.set(account, account);
  }
}

void execute(Chain& chain, const MsgRewardsOptOut& message) {
  const Address& sender = checked_account(chain, message.sender).address;
  require(!chain.rewards.opted_out.contains(sender), error::already_opted_out);
  chain.rewards.opted_out.set(sender, sender);
}

void validate(Chain& chain, const TradingRewardCampaignLaunchProposal& proposal) {
  require_campaign(!proposal.campaign_reward_pools.empty());
  check_campaign(chain, proposal.campaign_info);
  check_pools(proposal.campaign_reward_pools, proposal.campaign_info->campaign_duration_seconds);
}

void execute(Chain& chain, const TradingRewardCampaignLaunchProposal& proposal) {
  require_campaign(chain.rewards.pools.rows().empty());
  require_campaign(!chain.rules.one_campaign_at_a_time || !chain.rewards.campaign.contains({}));
  require_campaign(proposal.campaign_reward_pools.front().start_timestamp > chain.now);
  require_supplies(chain, proposal.campaign_info->quote_denoms);
  store_campaign(chain, *proposal.campaign_info, proposal.campaign_reward_pools);
  announce_campaign(chain);
}

void validate(Chain& chain, const TradingRewardCampaignUpdateProposal& proposal) {
  check_campaign(chain, proposal.campaign_info);
  const std::int64_t duration = proposal.campaign_info->campaign_duration_seconds;
  check_pools(proposal.campaign_reward_pools_additions, duration);
  check_pools(proposal.campaign_reward_pools_updates, duration);
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const TradingRewardCampaignUpdateProposal& proposal) {
  RewardTables& tables = chain.rewards;
  const auto& pools = tables.pools.rows();
  const std::int64_t duration = proposal.campaign_info->campaign_duration_seconds;
  require_campaign(!pools.empty());
  if (!tables.campaign.contains({})) panic("the genesis has pools but no campaign");
  require_campaign(duration == tables.campaign.get({}).campaign_duration_seconds);
  require_supplies(chain, proposal.campaign_info->quote_denoms);
  const std::int64_t next_start = wrapping_sum(pools.rbegin()->first, duration);
  for (const CampaignRewardPool& pool : proposal.campaign_reward_pools_updates) {
    require_campaign(pool.start_timestamp != pools.begin()->first &&
                     pools.contains(pool.start_timestamp));
    if (pool.max_campaign_rewards.empty()) {
      tables.pools.erase(pool.start_timestamp);
      break;  // The node ignores the updates after a deletion.
    }
    tables.pools.set(pool.start_timestamp, pool);
  }
  const auto& additions = proposal.campaign_reward_pools_additions;
  if (!additions.empty()) {
    require_campaign(additions.front().start_timestamp == next_start);
    require_campaign(!chain.rules.added_pools_in_future || next_start > chain.now);
  }
  tables.qualified.clear();
  tables.boosts.clear();
  store_campaign(chain, *proposal.campaign_info, additions);
  announce_campaign(chain);
}

void validate(Chain& chain, const TradingRewardPendingPointsUpdateProposal& proposal) {
  require(!proposal.reward_point_updates.empty() && proposal.pending_pool_timestamp > 0,
          error::bad_points_update);
  std::vector<std::string_view> accounts;
  for (const auto& [account, points] : proposal.reward_point_updates) {
    checked_party(chain, account);
    require(points.sign == Sign::plus, error::bad_points_update);
    accounts.emplace_back(account);
  }
  require(!has_duplicates(accounts), error::bad_points_update);
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const TradingRewardPendingPointsUpdateProposal& proposal) {
  RewardTables& tables = chain.rewards;
  require(tables.pending_pools.contains(proposal.pending_pool_timestamp), error::bad_points_update);
  for (const auto& [account, points] : proposal.reward_point_updates) {
    const DatedAccount key{proposal.pending_pool_timestamp,
                           checked_account(chain, account).address};
    if (points < tables.pending_points.get(key)) tables.pending_points.set(key, points);
  }
}

}  // namespace dexspec::engine
