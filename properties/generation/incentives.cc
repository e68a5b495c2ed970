// The moves of trading rewards, fee discounts, stakes and stake grants.
#include <algorithm>

#include "properties/generation/proposals.h"
#include "spec/chain.h"

namespace dexspec::properties {
namespace {

/// Stakes, grants and tiers are multiples of this, so that they often tie.
Decimal stake_unit() { return ten_to(18) * Decimal{5}; }

std::vector<MarketId> market_ids(const Scene& scene) {
  std::vector<MarketId> ids;
  for (const Venue& venue : scene.venues) ids.push_back(venue.id);
  return ids;
}

std::vector<std::string> draw_some(Setting& setting, const std::vector<MarketId>& markets,
                                   std::uint64_t percent) {
  std::vector<std::string> some;
  for (const MarketId& market : markets) {
    if (setting.choices.percent(percent)) some.push_back(to_string(market));
  }
  return some;
}

std::vector<PointsMultiplier> draw_multipliers(Setting& setting, std::size_t count) {
  std::vector<PointsMultiplier> multipliers;
  while (multipliers.size() < count) {
    multipliers.push_back({setting.roughen(draw_decimal(setting.choices, {"2", "0.5", "1"})),
                           setting.roughen(draw_decimal(setting.choices, {"3", "0.1", "1"}))});
  }
  return multipliers;
}

std::vector<Coin> draw_rewards(Setting& setting) {
  std::vector<Coin> coins;
  for (const Token& token : tokens().first(3)) {
    if (!coins.empty() && setting.choices.one_in(2)) continue;
    // The largest exceeds the community pool, and the stake that a large reward of inj needs.
    const Decimal dollars =
        setting.dare(30) ? 50'000 : draw_decimal(setting.choices, {"100", "0.00007", "777"});
    coins.push_back({token.denom, chain_units(token, setting.roughen(dollars))});
  }
  return coins;
}

void run_campaign(Scene& scene) {
  if (!whole(scene.state.trading_reward_pool_campaign_schedule).empty() &&
      !scene.choices.one_in(10)) {
    if (!scene.choices.one_in(3)) return;
    if (auto update = draw_campaign_update(scene)) propose(scene, std::move(*update));
    return;
  }
  const TradingRewardCampaignInfo campaign = draw_campaign(scene, market_ids(scene));
  const std::int64_t start = scene.now + scene.seconds_for(2, 6);
  propose(scene, TradingRewardCampaignLaunchProposal{
                     .campaign_info = campaign,
                     .campaign_reward_pools =
                         draw_pools(scene, start, campaign.campaign_duration_seconds)});
}

void cut_pending_points(Scene& scene) {
  const auto& pending = scene.state.pending_trading_reward_campaign_account_points;
  if (pending.empty()) return;
  const auto& [timestamp, holders] = scene.choices.among(pending);
  if (holders.empty()) return;
  const auto& [account, points] = scene.choices.among(holders);
  // A pool that is left without points strands its rewards.
  const std::int64_t least = holders.size() > 2 || scene.profile.reckless ? 0 : 10;
  const Decimal new_points =
      percent_of(points, scene.choices.among<std::int64_t>({50, least, 100, 150}));
  propose(scene, TradingRewardPendingPointsUpdateProposal{
                     .pending_pool_timestamp = timestamp,
                     .reward_point_updates = {{to_string(account), new_points}}});
}

void opt_out(Scene& scene) {
  if (scene.choices.one_in(2)) {
    scene.send(MsgRewardsOptOut{accounts()[scene.choices.below(2)].text});
  }
}

void propose_discounts(Scene& scene) {
  if (scene.state.fee_discount_schedule.empty() || scene.choices.one_in(8)) {
    propose(scene, draw_discount_proposal(scene));
  }
}

Decimal draw_stake(Scene& scene) {
  const Decimal amount = stake_unit() * Decimal{scene.choices.between(1, 3)};
  return scene.edge() ? draw_around(scene.choices, amount, 1) : amount;
}

void delegate(Scene& scene) {
  const Account& account = scene.any_account();
  const Decimal amount = draw_stake(scene);
  Decimal& stake = scene.notebook.stakes[account.address];
  stake = stake + amount;
  scene.send(MsgDelegate{account.text, validator_text(), {native_token(), whole_part(amount)}});
}

void undelegate(Scene& scene) {
  const Account& account = scene.any_account();
  Decimal& stake = scene.notebook.stakes[account.address];
  if (stake.is_zero() && !scene.edge()) return;
  const Decimal amount = scene.choices.one_in(2) && !stake.is_zero() ? stake : draw_stake(scene);
  if (amount <= stake) stake = stake - amount;
  scene.send(MsgUndelegate{account.text, validator_text(), {native_token(), whole_part(amount)}});
}

void authorize_grants(Scene& scene) {
  const Account& granter = scene.any_account();
  const Decimal stake = scene.notebook.stakes[granter.address];
  if (stake.is_zero() && !scene.edge()) return delegate(scene);
  MsgAuthorizeStakeGrants message{granter.text};
  for (auto count = scene.choices.between(1, 2); count > 0; --count) {
    const std::string& grantee = scene.any_account().text;
    // A grantee who is named twice lets the grants exceed the stake.
    if (!message.grants.empty() && message.grants[0].grantee == grantee &&
        !scene.profile.reckless && !scene.profile.rules.distinct_grantees) {
      break;
    }
    const Decimal amount = scene.edge() ? draw_around(scene.choices, stake, 1)
                                        : stake_unit() * Decimal{scene.choices.among({1, 1, 0, 2})};
    message.grants.push_back({grantee, whole_part(amount)});
  }
  scene.send(std::move(message));
}

void activate_grant(Scene& scene) {
  if (scene.state.grant_authorizations.empty()) return;
  const auto& [granter, record] = scene.choices.among(scene.state.grant_authorizations);
  const std::string* grantee = &scene.any_account().text;
  if (!record.grants.empty() && !scene.choices.one_in(5)) {
    const std::string& named = scene.choices.among(record.grants).grantee;
    for (const Account& account : accounts().first(scene.profile.accounts)) {
      if (account.text == named) grantee = &account.text;
    }
  }
  scene.send(MsgActivateStakeGrant{*grantee, to_string(granter)});
}

std::vector<FeeDiscountTierInfo> draw_tiers(Setting& setting) {
  // Fewer tiers than before halt the chain, and a full discount locks a fee.
  const auto count = setting.dare(15) ? 1 : static_cast<std::int64_t>(setting.profile.tiers);
  const Decimal maker_step = setting.roughen(draw_decimal(setting.choices, {"0.1", "0.15", "0"}));
  const Decimal taker_step = setting.roughen(draw_decimal(setting.choices, {"0.15", "0.075"}));
  const Decimal volume_step = draw_decimal(setting.choices, {"100", "1", "1000", "3000"});
  std::vector<FeeDiscountTierInfo> tiers;
  for (std::int64_t tier = 1; tier <= count; ++tier) {
    tiers.push_back({maker_step * Decimal{tier}, taker_step * Decimal{tier},
                     whole_part(stake_unit() * Decimal{tier}), volume_step * Decimal{tier}});
  }
  if (setting.dare(15)) tiers.back().maker_discount_rate = 1;
  if (setting.dare(10)) tiers.back().taker_discount_rate = 1;
  return tiers;
}

}  // namespace

TradingRewardCampaignInfo draw_campaign(Setting& setting, const std::vector<MarketId>& markets) {
  TradingRewardCampaignInfo campaign{
      .campaign_duration_seconds = setting.seconds_for(12, 30),
      .quote_denoms = {tokens()[0].denom, tokens()[1].denom, tokens()[4].denom}};
  if (setting.dare(30)) campaign.quote_denoms.resize(1);
  if (setting.choices.percent(60)) {
    auto& boost = campaign.trading_reward_boost_info.emplace();
    boost.boosted_spot_market_ids = draw_some(setting, markets, 35);
    boost.spot_market_multipliers = draw_multipliers(setting, boost.boosted_spot_market_ids.size());
    boost.boosted_derivative_market_ids = draw_some(setting, markets, 35);
    boost.derivative_market_multipliers =
        draw_multipliers(setting, boost.boosted_derivative_market_ids.size());
  }
  if (markets.size() > 2 || setting.profile.reckless) {
    campaign.disqualified_market_ids = draw_some(setting, markets, 15);
  }
  return campaign;
}

std::vector<CampaignRewardPool> draw_pools(Setting& setting, std::int64_t start,
                                           std::int64_t duration) {
  std::vector<CampaignRewardPool> pools;
  for (auto count = setting.choices.between(1, 3); count > 0; --count, start += duration) {
    pools.push_back({start, draw_rewards(setting)});
  }
  return pools;
}

std::optional<TradingRewardCampaignUpdateProposal> draw_campaign_update(Scene& scene) {
  const auto& pools = whole(scene.state.trading_reward_pool_campaign_schedule);
  if (pools.empty()) return std::nullopt;
  const std::int64_t duration =
      whole(scene.state.trading_reward_campaign_info).campaign_duration_seconds;
  TradingRewardCampaignUpdateProposal update{.campaign_info =
                                                 draw_campaign(scene, market_ids(scene))};
  update.campaign_info->campaign_duration_seconds = duration;
  if (pools.size() < 4 && scene.choices.one_in(2)) {
    update.campaign_reward_pools_additions =
        draw_pools(scene, pools.back().start_timestamp + duration, duration);
  }
  for (std::size_t index = scene.edge() ? 0 : 1; index < pools.size() && scene.choices.one_in(2);
       ++index) {
    // A pool without coins is deleted.
    update.campaign_reward_pools_updates.push_back(
        {pools[index].start_timestamp,
         scene.choices.one_in(3) ? std::vector<Coin>{} : draw_rewards(scene)});
  }
  return update;
}

FeeDiscountSchedule draw_schedule(Setting& setting, const std::vector<MarketId>& markets) {
  FeeDiscountSchedule schedule{.bucket_count = 2 + setting.choices.below(2),
                               .bucket_duration = 10 + setting.seconds_for(0, 6),
                               .quote_denoms = {tokens()[0].denom},
                               .tier_infos = draw_tiers(setting),
                               .disqualified_market_ids = draw_some(setting, markets, 12)};
  if (setting.choices.one_in(2)) schedule.quote_denoms.push_back(tokens()[4].denom);
  return schedule;
}

FeeDiscountProposal draw_discount_proposal(Scene& scene) {
  FeeDiscountSchedule schedule = draw_schedule(scene, market_ids(scene));
  if (!scene.state.fee_discount_schedule.empty() && scene.choices.percent(60)) {
    // With these three unchanged, the cycle of buckets goes on.
    const FeeDiscountSchedule& old = whole(scene.state.fee_discount_schedule);
    schedule.bucket_count = old.bucket_count;
    schedule.bucket_duration = old.bucket_duration;
    schedule.quote_denoms.assign(old.quote_denoms.rbegin(), old.quote_denoms.rend());
  }
  return {.schedule = schedule};
}

std::vector<Move> incentive_moves() {
  return {
      {Area::rewards, 8, run_campaign,
       carriers<TradingRewardCampaignLaunchProposal, TradingRewardCampaignUpdateProposal>()},
      {Area::rewards, 5, cut_pending_points, carriers<TradingRewardPendingPointsUpdateProposal>()},
      {Area::rewards, 1, opt_out, types<MsgRewardsOptOut>()},
      {Area::rewards, 1, delegate, {}},
      {Area::fee_discounts, 10, propose_discounts, carriers<FeeDiscountProposal>()},
      {Area::fee_discounts, 5, delegate, types<MsgDelegate>()},
      {Area::fee_discounts, 3, undelegate, types<MsgUndelegate>()},
      {Area::stake_grants, 8, authorize_grants, types<MsgAuthorizeStakeGrants>()},
      {Area::stake_grants, 3, activate_grant, types<MsgActivateStakeGrant>()},
      {Area::stake_grants, 2, undelegate, {}},
  };
}

}  // namespace dexspec::properties
