#include <algorithm>
#include <utility>

#include "invariants/tests/corruptions.h"
#include "ref/decimal.h"
#include "spec/chain.h"

namespace dexspec::invariants {
namespace {

using ref::operator+;
using ref::operator-;
using ref::operator*;
using ref::operator/;

const Decimal least_step = "0.000000000000000001"_decimal;

template <class Kind>
std::vector<Kind*> all_events(Scene& scene) {
  std::vector<Kind*> found;
  for (Event* event : scene.events()) {
    if (auto* body = std::get_if<Kind>(&event->body)) found.push_back(body);
  }
  return found;
}

/// The first row that a block changed and did not delete, or null.
template <class Key, class Value>
Value* first_change(const Scene& scene, ChangedRows<Key, Value>& rows) {
  if (scene.is_header()) return nullptr;
  for (auto& [key, value] : rows) {
    if (value) return &*value;
  }
  return nullptr;
}

void inflate_a_volume(Scene& scene) {
  StateChanges& state = scene.result.state;
  VolumeRecord* volume = first_change(scene, state.subaccount_volumes);
  if (!volume) return;
  const MarketId& market = state.subaccount_volumes.front().first.market;
  for (VolumeRecord* each :
       {volume, &*scene.edit(state.market_volumes, scene.before.market_volumes, market)}) {
    each->taker_volume = each->taker_volume + least_step;
  }
}

void misprice_a_record(Scene& scene) {
  auto* records = first_change(scene, scene.result.state.historical_trade_records);
  if (records) records->back().price = records->back().price + "0.000000000001"_decimal;
}

void repeat_a_record(Scene& scene) {
  auto* records = first_change(scene, scene.result.state.historical_trade_records);
  if (records) records->push_back(records->back());
}

/// Changes a block's funding records in the state and in the events of its trades.
void rewrite_funding(Scene& scene, void (*change)(PerpetualMarketFunding& funding)) {
  if (scene.is_header()) return;
  for (auto& [market, funding] : scene.result.state.perpetual_market_funding_state) {
    change(*funding);
  }
  for (auto* event : all_events<EventPerpetualMarketFundingUpdate>(scene)) change(event->funding);
}

void negate_the_premium(Scene& scene) {
  rewrite_funding(scene,
                  [](auto& funding) { funding.cumulative_price = -funding.cumulative_price; });
}

void backdate_the_premium(Scene& scene) {
  rewrite_funding(scene, [](auto& funding) { --funding.last_timestamp; });
}

void announce_another_premium(Scene& scene) {
  auto* event = scene.event<EventPerpetualMarketFundingUpdate>();
  if (event && !event->is_hourly_funding) event->funding.cumulative_price = 7;
}

void lower_the_premium_of_several_rounds(Scene& scene) {
  if (all_events<EventPerpetualMarketFundingUpdate>(scene).size() < 2) return;
  rewrite_funding(scene, [](auto& funding) {
    funding.cumulative_price = funding.cumulative_price - "0.01"_decimal;
  });
}

void gather_inside_a_transaction(Scene& scene) {
  const auto* event = scene.event<EventPerpetualMarketFundingUpdate>();
  if (event && scene.has_success()) scene.result.txs.front().events.emplace_back(*event);
}

void keep_the_premium(Scene& scene) {
  auto* event = scene.event<EventPerpetualMarketFundingUpdate>();
  if (!event || !event->is_hourly_funding) return;
  const auto& before = scene.before.perpetual_market_funding_state;
  event->funding.cumulative_price = before.at(event->market_id).cumulative_price;
  scene.edit(scene.result.state.perpetual_market_funding_state, before, event->market_id) =
      event->funding;
}

void reverse_a_payment(Scene& scene) {
  auto* event = scene.event<EventPerpetualMarketFundingUpdate>();
  if (!event || !event->is_hourly_funding) return;
  const Decimal payment = event->funding_rate.value();
  event->funding_rate = -payment;
  event->funding.cumulative_funding = event->funding.cumulative_funding - payment - payment;
  scene
      .edit(scene.result.state.perpetual_market_funding_state,
            scene.before.perpetual_market_funding_state, event->market_id)
      ->cumulative_funding = event->funding.cumulative_funding;
}

void inflate_a_bucket(Scene& scene) {
  auto* bucket = first_change(scene, scene.result.state.fee_discount_bucket_volume_accounts);
  if (bucket) bucket->front().volume = bucket->front().volume + least_step;
}

void keep_an_old_bucket(Scene& scene) {
  std::erase_if(scene.result.state.fee_discount_bucket_volume_accounts,
                [](const auto& change) { return !change.second; });
}

void never_finish_the_cycle(Scene& scene) {
  if (!scene.is_header()) scene.result.state.is_first_fee_cycle_finished.clear();
}

void raise_a_tier(Scene& scene) {
  auto* stored = first_change(scene, scene.result.state.fee_discount_account_tier_ttl);
  if (stored) ++stored->tier;
}

void withhold_the_tiers(Scene& scene) {
  if (scene.is_header()) return;
  for (auto& [account, stored] : scene.result.state.fee_discount_account_tier_ttl) {
    if (stored) stored->tier = 0;
  }
}

void shorten_a_tier(Scene& scene) {
  auto* stored = first_change(scene, scene.result.state.fee_discount_account_tier_ttl);
  if (stored) --stored->ttl_timestamp;
}

void forget_a_tier(Scene& scene) {
  const auto& tiers = scene.before.fee_discount_account_tier_ttl;
  if (tiers.empty()) return;
  scene.edit(scene.result.state.fee_discount_account_tier_ttl, tiers, tiers.begin()->first).reset();
}

void add_fraction(Scene& scene, const BalanceKey& key, const Decimal& amount) {
  Deposit& deposit = scene.edit(scene.result.state.balances, scene.before.balances, key).value();
  deposit = {deposit.available_balance + amount, deposit.total_balance + amount};
  scene.add_to_deposit(key, 0, 0);
}

/// Charges a spot auction's last taker as if it had `tier`. The auction subaccount and the relayer
/// share the difference.
template <std::size_t tier>
void charge_as_tier(Scene& scene) {
  const auto events = all_events<EventBatchSpotExecution>(scene);
  if (events.empty()) return;
  const auto& tiers = scene.before.fee_discount_schedule.at({}).tier_infos;
  const SpotMarket& market = scene.before.spot_markets.at(events.back()->market_id);
  TradeLog& trade = events.back()->trades.back();
  const Decimal discount = tier == 0 ? Decimal{0} : tiers.at(tier - 1).taker_discount_rate;
  const Decimal fee = trade.quantity * trade.price * market.taker_fee_rate * (1 - discount);
  const Decimal more = ref::to_chain(fee - std::exchange(trade.fee, fee), market.quote_decimals);
  const Decimal relayed = more * market.relayer_fee_share_rate;
  const std::int64_t coins = std::stoll(to_string(-ref::ceiling(-relayed)));

  const Denom& quote = market.quote_denom;
  const Bytes20& relayer = trade.fee_recipient_address;
  SubaccountId relayers_default;
  std::ranges::copy(relayer, relayers_default.bytes.begin());
  add_fraction(scene, {trade.subaccount_id, quote}, -more);
  add_fraction(scene, {{parse_hex32(std::string(64, '1')).value()}, quote}, more - relayed);
  add_fraction(scene, {relayers_default, quote}, relayed - coins);
  scene.add_coins({{{relayer.begin(), relayer.end()}}, quote}, coins);
  scene.add_coins({parse_address(exchange_module).value(), quote}, -coins);
}

void inflate_points(Scene& scene) {
  Decimal* points = first_change(scene, scene.result.state.trading_reward_campaign_account_points);
  if (points) *points = *points + least_step;
}

void let_points_survive(Scene& scene) {
  std::erase_if(scene.result.state.trading_reward_campaign_account_points,
                [](const auto& change) { return !change.second; });
}

void halve_pending_points(Scene& scene) {
  auto* pool =
      first_change(scene, scene.result.state.pending_trading_reward_campaign_account_points);
  if (pool) pool->front().points = pool->front().points / 2;
}

void shift_a_reward(Scene& scene) {
  auto* event = scene.event<EventTradingRewardDistribution>();
  if (!event || event->account_rewards.size() < 2) return;
  const Denom denom = event->account_rewards.front().rewards.back().denom;
  for (const auto& [index, change] : {std::pair{0, 1}, {1, -1}}) {
    AccountRewards& account = event->account_rewards[index];
    Coin& coin = *std::ranges::find(account.rewards, denom, &Coin::denom);
    coin.amount = coin.amount + Integer{change};
    scene.add_coins({account.account, denom}, change);
  }
}

/// Changes a fund in the state and in the block's last write of it.
void rewrite_fund(Scene& scene, std::int64_t balance, std::int64_t shares) {
  InsuranceFund& fund = all_events<EventInsuranceFundUpdate>(scene).back()->fund;
  fund.balance = fund.balance + Integer{balance};
  fund.total_share = fund.total_share + Integer{shares};
  scene.edit(scene.result.state.insurance_funds, scene.before.insurance_funds, fund.market_id) =
      fund;
}

void dilute_an_underwriter(Scene& scene) {
  const auto events = all_events<EventUnderwrite>(scene);
  if (events.empty()) return;
  Coin& shares = events.back()->shares;
  shares.amount = shares.amount - Integer{1};
  scene.add_coins({parse_address(events.back()->underwriter).value(), shares.denom}, -1);
  rewrite_fund(scene, 0, -1);
}

void short_a_founder(Scene& scene) {
  const auto* event = scene.event<EventInsuranceFundUpdate>();
  if (!event) return;
  const Denom& shares = event->fund.insurance_pool_token_denom;
  scene.move_coins_to({parse_address(insurance_module).value(), shares}, 1);
}

void overpay_a_redemption(Scene& scene) {
  const auto events = all_events<EventWithdrawRedemption>(scene);
  if (events.empty()) return;
  Coin& paid = events.back()->redeem_coin;
  paid.amount = paid.amount + Integer{1};
  scene.add_coins({parse_address(events.back()->schedule.redeemer).value(), paid.denom}, 1);
  scene.add_coins({parse_address(insurance_module).value(), paid.denom}, -1);
  rewrite_fund(scene, -1, 0);
}

/// Moves one chain unit between the first two positions that a haircut leaves something.
void favour_a_winner(Scene& scene) {
  const auto* settled = scene.event<EventDerivativeMarketPaused>();
  if (!settled || settled->total_missing_funds <= 0) return;
  const Denom& quote = scene.before.derivative_markets.at(settled->market_id).quote_denom;
  std::vector<DerivativeTradeLog*> paid;
  for (auto* event : all_events<EventBatchDerivativeExecution>(scene)) {
    for (DerivativeTradeLog& trade : event->trades) {
      if (trade.payout > 0) paid.push_back(&trade);
    }
  }
  for (const auto& [index, change] : {std::pair{0, 1}, {1, -1}}) {
    DerivativeTradeLog& trade = *paid.at(index);
    trade.payout = trade.payout + "0.000001"_decimal * change;
    trade.pnl = trade.pnl + "0.000001"_decimal * change;
    scene.add_to_deposit({trade.subaccount_id, quote}, change, change);
  }
}

void overstate_a_deficit(Scene& scene) {
  auto* settled = scene.event<EventDerivativeMarketPaused>();
  if (settled) settled->total_missing_funds = settled->total_missing_funds + "0.000001"_decimal;
}

}  // namespace

std::vector<Corruption> figures_corruptions() {
  const std::string funding = "derivative-matching/funding-from-premium";
  const std::string insurance = "environment/insurance-underwrite-and-redeem";
  const std::string deferred = "injective-1.20/a01-immediate-trades-fund-at-the-end";
  return {
      {"volumes_follow_fills", "spot/reward-points-and-volumes", inflate_a_volume},
      {"trade_records_follow_fills", "spot/trade-records", misprice_a_record},
      {"trade_records_follow_fills", "spot/trade-records", repeat_a_record},
      {"premium_follows_trades", funding, negate_the_premium},
      {"premium_follows_trades", funding, backdate_the_premium},
      {"premium_follows_trades", funding, announce_another_premium},
      {"premium_follows_trades", funding, keep_the_premium},
      {"premium_counts_every_trade", "derivative-matching/atomic-orders-in-sequence",
       lower_the_premium_of_several_rounds},
      {"funding_follows_premium", funding, reverse_a_payment},
      {"buckets_follow_fills", "fee-discounts/tier-by-volume", inflate_a_bucket},
      {"buckets_follow_fills", "fee-discounts/oldest-bucket-pruned", keep_an_old_bucket},
      {"buckets_follow_fills", "fee-discounts/oldest-bucket-pruned", never_finish_the_cycle},
      {"tiers_are_earned", "fee-discounts/tier-by-volume", raise_a_tier},
      {"tiers_are_earned", "stake-grants/grant-moves-tier", withhold_the_tiers},
      {"tiers_are_earned", "fee-discounts/tier-by-stake", shorten_a_tier},
      {"tiers_are_earned", "fee-discounts/tier-by-stake", forget_a_tier},
      {"discounts_follow_tiers", "spot/discounts-lower-fees", charge_as_tier<0>},
      {"discounts_follow_tiers", "spot/discounts-lower-fees", charge_as_tier<2>},
      {"points_follow_fills", "rewards/points", inflate_points},
      {"points_follow_fills", "rewards/payout", let_points_survive},
      {"points_follow_fills", "rewards/pending-points-update", halve_pending_points},
      {"rewards_follow_points", "rewards/from-genesis", shift_a_reward},
      {"shares_follow_the_fund", insurance, short_a_founder},
      {"shares_follow_the_fund", insurance, dilute_an_underwriter},
      {"shares_follow_the_fund", insurance, overpay_a_redemption},
      {"haircut_is_shared_evenly", "settlement/profit-haircut", favour_a_winner},
      {"haircut_is_shared_evenly", "settlement/all-positions-haircut", favour_a_winner},
      {"haircut_is_shared_evenly", "settlement/profit-haircut", overstate_a_deficit},
      {"trade_records_follow_fills", deferred, misprice_a_record},
      {"premium_follows_trades", deferred, gather_inside_a_transaction},
      {"premium_counts_every_trade", deferred, negate_the_premium},
  };
}

}  // namespace dexspec::invariants
