// Rewards, stake grants and the volume records.
#include <algorithm>

#include "invariants/claims/claims.h"

namespace dexspec::invariants {
namespace {

/// The pools that can have been paid: those that stopped pending, and one that has just ended.
std::vector<const CampaignRewardPool*> pools_that_left(const Step& step) {
  std::vector<const CampaignRewardPool*> pools;
  const auto& pending = row(step.after.pending_trading_reward_pool_campaign_schedule, Whole{});
  for (const auto& pool : row(step.before.pending_trading_reward_pool_campaign_schedule, Whole{})) {
    if (std::find(pending.begin(), pending.end(), pool) == pending.end()) pools.push_back(&pool);
  }
  const auto& before = row(step.before.trading_reward_pool_campaign_schedule, Whole{});
  const auto& after = row(step.after.trading_reward_pool_campaign_schedule, Whole{});
  if (!before.empty() && (after.empty() || after.front() != before.front())) {
    pools.push_back(&before.front());
  }
  return pools;
}

Exact authorized(const FullGrantAuthorizations& granter, const Address& grantee) {
  for (const GrantAuthorization& grant : granter.grants) {
    if (parse_address(grant.grantee) == grantee) return grant.amount;
  }
  return 0;
}

void check_active_grant(const Step& step, const Address& grantee, Verdict& verdict) {
  const ActiveGrant* active = find(step.after.active_grants, grantee);
  if (!active) return;
  const Exact amount = authorized(row(step.after.grant_authorizations, active->granter), grantee);
  if (verdict.holds(amount == active->amount)) return verdict.mend("active_grants", grantee);
  verdict.report_lasting(about("active_grants", grantee), abs(amount - active->amount), 0,
                         "the grant is ", active->amount, ", but ", to_string(active->granter),
                         " authorizes ", amount);
}

}  // namespace

void rewards_within_pool(const Step& step, Verdict& verdict) {
  if (step.activity.rewards.empty()) return;
  std::map<Denom, Exact> paid;
  for (const AccountRewards* account : step.activity.rewards) {
    for (const Coin& coin : account->rewards) paid[coin.denom] += coin.amount;
  }
  std::map<Denom, Exact> limits;
  for (const CampaignRewardPool* pool : pools_that_left(step)) {
    for (const Coin& coin : pool->max_campaign_rewards) {
      limits[coin.denom] = max(limits[coin.denom], coin.amount);
    }
  }
  for (const auto& [denom, amount] : paid) {
    if (verdict.holds(amount <= row(limits, denom))) continue;
    verdict.report({.key = "community_pool/" + denom, .denom = denom}, "rewards of ", amount,
                   " were paid from a pool of ", row(limits, denom));
  }
}

void grants_within_stake(const Step& step, Verdict& verdict) {
  for (const auto& [granter, total, stake] : step.ledger.authorizations) {
    if (verdict.holds(total <= stake)) continue;
    verdict.report(about("grant_authorizations", granter), "grants of ", total,
                   " were authorized on a stake of ", stake);
  }
}

void grants_add_up(const Step& step, Verdict& verdict) {
  for (const auto& [granter, record] : step.changes.grant_authorizations) {
    for (const auto& grant : row(step.before.grant_authorizations, granter).grants) {
      check_active_grant(step, parse_address(grant.grantee).value_or(Address{}), verdict);
    }
    if (!record) continue;
    Exact sum;
    for (const GrantAuthorization& grant : record->grants) {
      check_active_grant(step, parse_address(grant.grantee).value_or(Address{}), verdict);
      sum += grant.amount;
    }
    if (verdict.holds(sum == record->total_grant_amount)) continue;
    verdict.report_lasting(about("grant_authorizations", granter),
                           abs(sum - record->total_grant_amount), 0, "the grants add up to ", sum,
                           ", but their total is ", record->total_grant_amount);
  }
  for (const auto& entry : step.changes.active_grants) {
    check_active_grant(step, entry.first, verdict);
  }
}

void volumes_add_up(const Step& step, Verdict& verdict) {
  for (const auto role : {&VolumeRecord::maker_volume, &VolumeRecord::taker_volume}) {
    std::map<MarketId, Exact> sums;
    for (const auto& [key, volume] : step.changes.subaccount_volumes) {
      Exact& sum = sums[key.market];
      if (volume) sum += (*volume).*role;
      sum -= row(step.before.subaccount_volumes, key).*role;
    }
    for (const auto& entry : step.changes.market_volumes) sums[entry.first];
    for (const auto& [market, sum] : sums) {
      const Exact volume = Exact{row(step.after.market_volumes, market).*role} -
                           row(step.before.market_volumes, market).*role;
      if (verdict.holds(volume == sum)) continue;
      verdict.report(about("market_volumes", market), "the ",
                     role == &VolumeRecord::maker_volume ? "maker" : "taker", " volume ",
                     is_or_changed_by(step), volume, ", but the sum over subaccounts ",
                     is_or_changed_by(step), sum);
    }
  }
}

}  // namespace dexspec::invariants
