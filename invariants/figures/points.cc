#include "invariants/figures/points.h"

#include <algorithm>

#include "invariants/figures/buckets.h"

namespace dexspec::invariants::figures {
namespace {

/// The accounts that opted out in this block, each with its transaction.
std::map<Address, std::size_t> leavers_of(const Step& step) {
  std::map<Address, std::size_t> leavers;
  for (const Deed& deed : step.activity.deeds) {
    if (const auto* message = deed.as<MsgRewardsOptOut>()) {
      leavers.emplace(account_named(message->sender), deed.transaction);
    }
  }
  return leavers;
}

}  // namespace

Earnings::Earnings(const Genesis& genesis)
    : opted_out_{genesis.exchange.rewards_opt_out_addresses.begin(),
                 genesis.exchange.rewards_opt_out_addresses.end()} {
  const ExchangeGenesis& exchange = genesis.exchange;
  const auto list = [&](const auto& markets) {
    for (const auto& market : markets) quotes_[market.market_id] = market.quote_denom;
  };
  list(exchange.spot_markets);
  list(exchange.derivative_markets);
  if (exchange.trading_reward_campaign_info) adopt(*exchange.trading_reward_campaign_info);
  // These are imported too late to qualify.
  list(exchange.binary_options_markets);
}

void Earnings::qualify(const MarketId& market, const Denom& quote) {
  if (!campaign_) return;
  if (std::ranges::count(campaign_->quote_denoms, quote) > 0) qualified_.insert(market);
  if (is_listed(campaign_->disqualified_market_ids, market)) qualified_.erase(market);
}

void Earnings::adopt(const TradingRewardCampaignInfo& campaign) {
  campaign_ = campaign;
  for (const auto& [market, quote] : quotes_) qualify(market, quote);
  const auto boost = [&](const auto& ids, const auto& multipliers) {
    for (std::size_t index = 0; index < std::min(ids.size(), multipliers.size()); ++index) {
      boosts_[market_named(ids[index])] = multipliers[index];
    }
  };
  if (const auto& boosts = campaign.trading_reward_boost_info) {
    boost(boosts->boosted_spot_market_ids, boosts->spot_market_multipliers);
    boost(boosts->boosted_derivative_market_ids, boosts->derivative_market_multipliers);
  }
}

void Earnings::forget_campaigns() {
  campaign_.reset();
  qualified_.clear();
  boosts_.clear();
}

/// Launches of markets, and new campaigns. One that finds pools is an update, and inherits nothing.
void Earnings::follow(const Step& step, const std::vector<Event>& events, bool& has_pools) {
  if (step.activity.announced.empty() && !step.activity.any_proposal_passed) return;
  const auto note = [&]<class Kind>(const Kind& event) {
    if constexpr (requires { event.market.quote_denom; }) {
      if (quotes_.emplace(event.market.market_id, event.market.quote_denom).second) {
        qualify(event.market.market_id, event.market.quote_denom);
      }
    } else if constexpr (std::is_same_v<Kind, EventTradingRewardCampaignUpdate>) {
      if (std::exchange(has_pools, true)) forget_campaigns();
      adopt(event.campaign_info);
    }
  };
  for (const Event& event : events) std::visit(note, event.body);
}

void Earnings::earn(const Trade& trade, const std::map<Address, std::size_t>& leavers,
                    std::map<Address, Range>& earned) const {
  const MarketId& market = trade.match.market->id;
  const PointsMultiplier* boost = find(boosts_, market);
  if ((!boost && !qualified_.contains(market)) || opted_out_.contains(trade.owner)) return;
  Range points = trade.notional;
  if (boost) {
    points = rounded_product(points, abs(trade.fill.is_maker() ? boost->maker_points_multiplier
                                                               : boost->taker_points_multiplier));
  }
  if (points.least < 0) points = {-points.most, -points.least};
  if (const std::size_t* left = find(leavers, trade.owner)) {
    if (!trade.match.transaction || *left < *trade.match.transaction) return;
    // No event says which of the two messages came first.
    if (*left == *trade.match.transaction) points.least = 0;
  }
  earned[trade.owner] += points;
}

std::map<Address, Range> Earnings::earned_in(const Step& step, const Trades& trades,
                                             bool has_pools) {
  const std::map<Address, std::size_t> leavers = leavers_of(step);
  std::map<Address, Range> earned;
  for (const auto& outcome : step.result.txs) follow(step, outcome.events, has_pools);
  for (const Trade& trade : trades.all) {
    if (trade.match.transaction) earn(trade, leavers, earned);
  }
  follow(step, step.result.end_events, has_pools);
  for (const Trade& trade : trades.all) {
    if (!trade.match.transaction) earn(trade, leavers, earned);
  }
  for (const auto& entry : leavers) opted_out_.insert(entry.first);
  return earned;
}

void Earnings::check(const Step& step, const Trades& trades, const PoolMoves& moves,
                     Verdict& verdict) {
  const auto& scheduled = row(step.before.trading_reward_pool_campaign_schedule, Whole{});
  const bool has_pools = scheduled.size() > (moves.ended ? 1 : 0);
  if (scheduled.empty() &&
      row(step.before.pending_trading_reward_pool_campaign_schedule, Whole{}).empty()) {
    forget_campaigns();
  }

  std::map<Address, Range> earned = earned_in(step, trades, has_pools);
  const auto& before = step.before.trading_reward_campaign_account_points;
  for (const auto& entry : step.changes.trading_reward_campaign_account_points) earned[entry.first];
  if (moves.ended) {
    for (const auto& entry : before) earned[entry.first];
  }
  for (const auto& [account, points] : earned) {
    const Exact growth = Exact{row(step.after.trading_reward_campaign_account_points, account)} -
                         (moves.ended ? Exact{} : row(before, account));
    if (verdict.holds(points.contains(growth))) continue;
    verdict.report(about("trading_reward_campaign_account_points", account),
                   moves.ended ? "the points of the new pool are " : "the points changed by ",
                   growth, ", but the fills earn ", points.text());
  }
  check_pending_points(step, moves, verdict);
}

}  // namespace dexspec::invariants::figures
