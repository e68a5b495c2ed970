// Books trading rewards, which go from the community pool through the zero address to the traders.
#include <algorithm>

#include "invariants/flows/flows.h"

namespace dexspec::invariants::flows {
namespace {

/// What paying this pool takes from the community pool. A genesis can list a denom twice.
Exact set_aside_by(const Step& step, const CampaignRewardPool& pool, const Denom& denom) {
  const Exact coins = Exact{row(step.before.community_pool, denom)}.floor();
  Exact total;
  for (const Coin& most : pool.max_campaign_rewards) {
    const Exact part = min(most.amount, coins);
    if (most.denom == denom && total + part <= coins) total += part;
  }
  return total;
}

/// A pool without points is paid with no event, so the community pool's loss is the only sign.
bool is_a_pool(const Step& step, const Denom& denom, const Exact& amount) {
  const auto is_paid = [&](const auto& before, const auto& changes) {
    const std::vector<CampaignRewardPool>& pools = row(before, Whole{});
    return !changes.empty() && !pools.empty() && set_aside_by(step, pools.front(), denom) == amount;
  };
  return is_paid(step.before.pending_trading_reward_pool_campaign_schedule,
                 step.changes.pending_trading_reward_pool_campaign_schedule) ||
         is_paid(step.before.trading_reward_pool_campaign_schedule,
                 step.changes.trading_reward_pool_campaign_schedule);
}

}  // namespace

void book_rewards(Flows& flows) {
  const Step& step = flows.step;
  const Address& source = modules().rewards;
  std::set<Denom> denoms;
  for (const auto& [denom, amount] : step.changes.community_pool) denoms.insert(denom);
  for (const AccountRewards* account : step.activity.rewards) {
    for (const Coin& coin : account->rewards) denoms.insert(coin.denom);
  }

  std::map<Denom, Exact> at_hand;
  for (const Denom& denom : denoms) {
    at_hand[denom] = row(step.before.bank, {source, denom});
    const Exact taken = flows.purses.missing_from_pool(denom);
    if (!is_a_pool(step, denom, taken)) continue;
    flows.purses.add_to_pool(denom, -taken);
    flows.purses.add(BankKey{source, denom}, {taken});
    at_hand[denom] += taken;
  }

  for (const AccountRewards* account : step.activity.rewards) {
    // A transfer that fails is still announced.
    const auto is_there = [&](const Coin& coin) { return at_hand[coin.denom] >= coin.amount; };
    if (!std::ranges::all_of(account->rewards, is_there)) continue;
    for (const Coin& coin : account->rewards) {
      if (account->account != source) at_hand[coin.denom] -= coin.amount;
      flows.purses.move(BankKey{source, coin.denom}, BankKey{account->account, coin.denom},
                        {coin.amount});
    }
  }
}

}  // namespace dexspec::invariants::flows
