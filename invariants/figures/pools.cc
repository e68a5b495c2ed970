#include "invariants/figures/pools.h"

#include <algorithm>

#include "invariants/figures/stakes.h"
#include "spec/chain.h"

namespace dexspec::invariants::figures {
namespace {

using Points = std::map<Address, Exact>;

bool has_pool(const std::vector<CampaignRewardPool>& pools, std::int64_t time) {
  return std::ranges::count(pools, time, &CampaignRewardPool::start_timestamp) > 0;
}

const std::vector<CampaignRewardPool>& pending_pools(const Snapshot& state) {
  return row(state.pending_trading_reward_pool_campaign_schedule, Whole{});
}

Points pending_points(const Snapshot& state, std::int64_t time) {
  Points points;
  for (const auto& entry : row(state.pending_trading_reward_campaign_account_points, time)) {
    points[entry.account] = entry.points;
  }
  return points;
}

/// Those of a pending pool, once a pool that ended in this block has passed its own on.
Points points_in_pool(const Step& step, const PoolMoves& moves, std::int64_t time) {
  Points points = pending_points(step.before, time);
  if (!moves.ended || moves.ended->start_timestamp != time) return points;
  for (const auto& [account, earned] : step.before.trading_reward_campaign_account_points) {
    points[account] = earned;
  }
  return points;
}

/// A genesis with unsorted pools has its own idea of the first end, so the state is asked first.
std::int64_t end_of(const Step& step, const CampaignRewardPool& pool) {
  for (const CampaignRewardPool& pending : pending_pools(step.after)) {
    if (!has_pool(pending_pools(step.before), pending.start_timestamp)) {
      return pending.start_timestamp;
    }
  }
  const auto& campaign = row(step.before.trading_reward_campaign_info, Whole{});
  return seconds_after(pool.start_timestamp, campaign.campaign_duration_seconds);
}

/// What a pool can pay in one denom. Only a genesis can list a denom more than once.
struct Funds {
  Exact amount;
  Exact taken;
  std::int64_t listings = 0;
};

std::map<Denom, Funds> funds_of(const Step& step, const CampaignRewardPool& pool) {
  std::map<Denom, Funds> all;
  for (const Coin& coin : pool.max_campaign_rewards) {
    Funds& funds = all[coin.denom];
    const Exact held = row(step.before.community_pool, coin.denom);
    const Exact amount = min(coin.amount, held).floor();
    ++funds.listings;
    if (amount == 0 || funds.taken + amount > held) continue;
    funds.amount = amount;
    funds.taken += amount;
  }
  return all;
}

std::map<BankKey, Range> rewards_due(const Step& step, const PoolMoves& moves) {
  std::map<BankKey, Range> due;
  if (!moves.paid) return due;
  const Points points = points_in_pool(step, moves, moves.paid->start_timestamp);
  Exact total;
  for (const auto& [account, own] : points) total += own;
  const Exact threshold = row(step.before.params, Whole{}).inj_reward_staked_requirement_threshold;
  for (const auto& entry : funds_of(step, *moves.paid)) {
    const Funds& funds = entry.second;
    for (const auto& [account, own] : points) {
      const Range share = rounded_quotient(own * funds.amount, total);
      const Exact cap =
          entry.first == native_denom ? max(threshold, stake_at_start(step, account)) : boundless();
      const auto paid = [&](const Exact& part) {
        return max(min(part.floor(), cap), 0) * funds.listings;
      };
      due[{account, entry.first}] = {paid(share.least), paid(share.most)};
    }
  }
  return due;
}

}  // namespace

PoolMoves pool_moves(const Step& step) {
  PoolMoves moves;
  const auto& scheduled = row(step.before.trading_reward_pool_campaign_schedule, Whole{});
  const auto& left = row(step.after.trading_reward_pool_campaign_schedule, Whole{});
  if (!scheduled.empty() && !has_pool(left, scheduled.front().start_timestamp)) {
    moves.ended = {end_of(step, scheduled.front()), scheduled.front().max_campaign_rewards};
  }
  const auto& pending = pending_pools(step.before);
  const CampaignRewardPool* earliest = pending.empty() ? nullptr : &pending.front();
  if (moves.ended && (!earliest || moves.ended->start_timestamp <= earliest->start_timestamp)) {
    earliest = &*moves.ended;
  }
  if (earliest && !has_pool(pending_pools(step.after), earliest->start_timestamp)) {
    moves.paid = *earliest;
  }
  return moves;
}

void check_pending_points(const Step& step, const PoolMoves& moves, Verdict& verdict) {
  std::map<std::int64_t, Points> due;
  const auto pool = [&](std::int64_t time) -> Points& {
    const auto [entry, is_new] = due.try_emplace(time);
    if (is_new) entry->second = points_in_pool(step, moves, time);
    return entry->second;
  };
  for (const auto& entry : step.changes.pending_trading_reward_campaign_account_points) {
    pool(entry.first);
  }
  if (moves.ended) pool(moves.ended->start_timestamp);
  if (moves.paid) pool(moves.paid->start_timestamp).clear();
  for (const Deed& deed : step.activity.deeds) {
    const auto* proposal = deed.carried<TradingRewardPendingPointsUpdateProposal>();
    if (!proposal) continue;
    for (const auto& [account, lowered] : proposal->reward_point_updates) {
      Exact& points = pool(proposal->pending_pool_timestamp)[account_named(account)];
      points = min(points, lowered);
    }
  }

  for (auto& [time, points] : due) {
    const Points stored = pending_points(step.after, time);
    for (const auto& entry : stored) points[entry.first];
    for (const auto& [account, own] : points) {
      if (verdict.holds(row(stored, account) == own)) continue;
      verdict.report(
          about("pending_trading_reward_campaign_account_points/" + std::to_string(time), account),
          "the pool has ", row(stored, account), " of its points, not ", own);
    }
  }
}

void rewards_follow_points(const Step& step, const PoolMoves& moves, Verdict& verdict) {
  std::map<BankKey, Range> due = rewards_due(step, moves);
  std::map<BankKey, Exact> paid;
  for (const AccountRewards* account : step.activity.rewards) {
    for (const Coin& coin : account->rewards) paid[{account->account, coin.denom}] += coin.amount;
  }
  for (const auto& entry : paid) due[entry.first];
  for (const auto& [key, reward] : due) {
    if (verdict.holds(reward.contains(row(paid, key)))) continue;
    verdict.report(about(key), "the reward is ", row(paid, key), ", but the points earn ",
                   reward.text());
  }
}

}  // namespace dexspec::invariants::figures
