// The parameters and the other settings are what messages made them.
#include "invariants/effects/expected.h"

namespace dexspec::invariants::effects {
namespace {

struct SettingsReader {
  const Step& step;
  Expected<Whole, Params> params{DEXSPEC_TABLE(step, params)};
  Expected<Whole, bool> spot{DEXSPEC_TABLE(step, is_spot_exchange_enabled)};
  Expected<Whole, bool> derivatives{DEXSPEC_TABLE(step, is_derivatives_exchange_enabled)};
  Expected<Whole, std::vector<DenomDecimals>> auction_denoms{
      DEXSPEC_TABLE(step, auction_exchange_transfer_denom_decimals)};
  Expected<Whole, std::vector<DenomMinNotional>> minimums{DEXSPEC_TABLE(step, denom_min_notionals)};
  Expected<Whole, std::vector<MarketFeeMultiplier>> multipliers{
      DEXSPEC_TABLE(step, market_fee_multipliers)};

  void note(const MsgUpdateParams& message) {
    std::vector<std::string> knights = params[{}].value_or(Params{}).white_knight_liquidators;
    Params& expected = params[{}].emplace(message.params);
    if (expected.white_knight_liquidators.empty()) {
      expected.white_knight_liquidators = std::move(knights);
    }
    CrossMarginParams& cross = expected.cross_margin_params;
    for (Decimal* number : {&expected.default_reduce_margin_ratio,
                            &cross.positive_upnl_haircut_rate, &cross.fees_buffer}) {
      *number = number->or_zero();
    }
    expected.inj_auction_max_cap = expected.inj_auction_max_cap.or_zero();
  }

  void expect_threshold(std::int64_t threshold) {
    const std::int64_t old = row(step.before.params, Whole{}).post_only_mode_height_threshold;
    if (threshold == old && step.changes.params.empty() && step.activity.new_params.empty()) return;
    if (auto& expected = params[{}]) expected->post_only_mode_height_threshold = threshold;
  }

  void note(const ExchangeEnableProposal& proposal) {
    (proposal.exchangeType == ExchangeType::SPOT ? spot : derivatives)[{}] = true;
  }

  void note(const UpdateAuctionExchangeTransferDenomDecimalsProposal& proposal) {
    for (const auto& entry : proposal.denom_decimals) {
      put(auction_denoms[{}], entry, &DenomDecimals::denom);
    }
  }

  void note(const DenomMinNotionalProposal& proposal) {
    for (DenomMinNotional entry : proposal.denom_min_notionals) {
      entry.min_notional.sign = Sign::plus;
      put(minimums[{}], entry, &DenomMinNotional::denom);
      drop(minimums[{}], [](const auto& each) { return each.min_notional.is_zero(); });
    }
  }

  void note(const AtomicMarketOrderFeeMultiplierScheduleProposal& proposal) {
    for (const auto& entry : proposal.market_fee_multipliers) {
      put(multipliers[{}], entry, [](const auto& each) { return market_named(each.market_id); });
    }
  }
};

struct IncentiveReader {
  const Step& step;
  Expected<Whole, TradingRewardCampaignInfo> campaign{
      DEXSPEC_TABLE(step, trading_reward_campaign_info)};
  Expected<Whole, std::vector<CampaignRewardPool>> pools{
      DEXSPEC_TABLE(step, trading_reward_pool_campaign_schedule)};
  Expected<Whole, std::vector<Address>> opt_outs{DEXSPEC_TABLE(step, rewards_opt_out_addresses)};
  Expected<Whole, FeeDiscountSchedule> discounts{DEXSPEC_TABLE(step, fee_discount_schedule)};
  Expected<Address, FullGrantAuthorizations> grants{DEXSPEC_TABLE(step, grant_authorizations)};
  Expected<Address, ActiveGrant> active_grants{DEXSPEC_TABLE(step, active_grants)};
  std::set<Address> checked;
  std::map<std::pair<std::int64_t, Address>, Exact> point_limits;

  /// The start of a block can end the first pool, and then a campaign that has no more.
  void begin() {
    const auto& old = row(step.before.trading_reward_pool_campaign_schedule, Whole{});
    const auto& shown = row(step.after.trading_reward_pool_campaign_schedule, Whole{});
    const bool has_ended = !old.empty() && old.front().start_timestamp <= step.now &&
                           (shown.empty() || shown.front() != old.front());
    if (has_ended) drop(pools[{}], [&](const auto& pool) { return pool == old.front(); });
    if (old.size() == (has_ended ? 1U : 0U) && step.after.trading_reward_campaign_info.empty()) {
      campaign[{}].reset();
    }
  }

  void add_pool(const CampaignRewardPool& pool) {
    put(pools[{}], pool, &CampaignRewardPool::start_timestamp);
  }

  void note(const TradingRewardCampaignLaunchProposal& proposal) {
    campaign[{}] = proposal.campaign_info;
    for (const auto& pool : proposal.campaign_reward_pools) add_pool(pool);
  }

  void note(const TradingRewardCampaignUpdateProposal& proposal) {
    campaign[{}] = proposal.campaign_info;
    for (const auto& pool : proposal.campaign_reward_pools_updates) {
      add_pool(pool);
      if (!pool.max_campaign_rewards.empty()) continue;
      // A pool without coins is deleted, and the changes after it are ignored.
      drop(pools[{}], [&](const auto& each) { return each == pool; });
      break;
    }
    for (const auto& pool : proposal.campaign_reward_pools_additions) add_pool(pool);
  }

  void note(const TradingRewardPendingPointsUpdateProposal& proposal) {
    for (const auto& [account, points] : proposal.reward_point_updates) {
      const std::pair key{proposal.pending_pool_timestamp, account_named(account)};
      Exact& limit = point_limits.try_emplace(key, points).first->second;
      limit = min(limit, points);
    }
  }

  void note(const FeeDiscountProposal& proposal) { discounts[{}] = proposal.schedule; }

  void note(const MsgRewardsOptOut& message) {
    put(opt_outs[{}], account_named(message.sender), std::identity{});
  }

  void note(const MsgAuthorizeStakeGrants& message) {
    const Address granter = account_named(message.sender);
    checked.insert(granter);
    std::optional list = grants[granter].value_or(FullGrantAuthorizations{}).grants;
    for (const auto& [text, amount] : message.grants) {
      const Address grantee = account_named(text);
      put(list, {to_string(grantee), amount},
          [](const auto& grant) { return account_named(grant.grantee); });
      const std::optional<ActiveGrant>& active = active_grants[grantee];
      if (!active || active->granter == granter) activate(grantee, granter, amount);
    }
    drop(list, [](const auto& grant) { return grant.amount.is_zero(); });
    grants[granter].reset();
    if (list) grants[granter] = {.granter = granter, .grants = *list};
  }

  void note(const MsgActivateStakeGrant& message) {
    const Address grantee = account_named(message.sender);
    const Address granter = account_named(message.granter);
    const auto list = grants[granter].value_or(FullGrantAuthorizations{}).grants;
    const auto grant = std::ranges::find(list, to_string(grantee), &GrantAuthorization::grantee);
    activate(grantee, granter, grant == list.end() ? 0 : grant->amount);
  }

  void activate(const Address& grantee, const Address& granter, const Integer& amount) {
    active_grants[grantee].reset();
    if (!amount.is_zero()) active_grants[grantee] = {granter, amount};
  }
};

Exact pending_points(const Snapshot& state, std::int64_t pool, const Address& account) {
  const auto& list = row(state.pending_trading_reward_campaign_account_points, pool);
  const auto entry = std::ranges::find(list, account, &TradingRewardCampaignAccountPoints::account);
  return entry == list.end() ? 0 : entry->points;
}

void check_lowered_points(const Step& step, std::int64_t pool, const Address& account,
                          const Exact& limit, Verdict& verdict) {
  const Exact shown = pending_points(step.after, pool, account);
  // The pool can have become pending in this very block.
  const Exact current = row(step.before.trading_reward_campaign_account_points, account);
  const bool is_new = !step.changes.trading_reward_pool_campaign_schedule.empty();
  const Exact expected = min(limit, pending_points(step.before, pool, account));
  if (verdict.holds(shown == expected || (is_new && shown == min(limit, current)))) return;
  verdict.report(about("pending_trading_reward_campaign_account_points", account), "it has ", shown,
                 " points after a proposal that lowers them to ", limit);
}

}  // namespace

void check_settings(const Step& step, const PostOnlyMode& mode, Verdict& verdict) {
  SettingsReader reader{step};
  read_deeds(step, reader);
  reader.expect_threshold(mode.threshold(step.activity.deeds.size()));
  reader.params.check(verdict);
  reader.spot.check(verdict);
  reader.derivatives.check(verdict);
  reader.auction_denoms.check(verdict);
  reader.minimums.check(verdict);
  reader.multipliers.check(verdict);
}

void check_incentives(const Step& step, Verdict& verdict) {
  IncentiveReader reader{step};
  reader.begin();
  read_deeds(step, reader);
  reader.campaign.check(verdict);
  reader.pools.check(verdict);
  reader.opt_outs.check(verdict);
  reader.discounts.check(verdict);
  reader.active_grants.check(verdict);
  reader.grants.check(verdict, [&](const Address& granter, const auto* shown, auto& record) {
    if (!shown || !record) return;
    record->total_grant_amount = shown->total_grant_amount;
    record->last_delegations_checked_time =
        reader.checked.contains(granter) ? step.now : shown->last_delegations_checked_time;
  });
  for (const auto& [key, limit] : reader.point_limits) {
    check_lowered_points(step, key.first, key.second, limit, verdict);
  }
}

}  // namespace dexspec::invariants::effects
