#include "ref/incentives/activity.h"

#include "ref/derivatives/funding.h"
#include "ref/derivatives/market.h"
#include "ref/formulas/prices.h"

namespace dexspec::ref {
namespace {

constexpr std::int64_t record_lifetime_seconds = 300;
constexpr std::int64_t blocks_between_prunings = 100'000;

std::vector<TradeRecord> recent_records(const State& state, const MarketId& market,
                                        std::int64_t now) {
  std::vector<TradeRecord> records = state.trade_records.get(market);
  const auto is_recent = [&](const TradeRecord& record) {
    return record.timestamp >= now - record_lifetime_seconds;
  };
  records.erase(records.begin(), std::ranges::find_if(records, is_recent));
  return records;
}

void record_trade(State& state, const MarketId& market, const Lot& lot) {
  state.rule("fees.trade-records");
  append_trade_record(state, market, {state.now(), lot.price, lot.quantity});
}

VolumeRecord sum(const VolumeRecord& left, const VolumeRecord& right) {
  return {left.maker_volume + right.maker_volume, left.taker_volume + right.taker_volume};
}

void record_volumes(State& state, const Activity& activity) {
  for (const auto& [key, volume] : activity.volumes) {
    state.rule("fees.volumes");
    const MarketId& market = std::get<MarketId>(key);
    state.subaccount_volumes.set(key, sum(state.subaccount_volumes.get(key), volume));
    state.market_volumes.set(market, sum(state.market_volumes.get(market), volume));
  }
  for (const auto& [account, volume] : activity.bucket_volumes) {
    state.rule("discounts.bucket-volume");
    const tuple key{*state.current_bucket, account};
    state.bucket_volumes.set(key, state.bucket_volumes.get(key) + volume);
  }
}

}  // namespace

Lot merged(const Lot& lot, const Lot& other) {
  if (other.quantity == 0) return lot;
  return {average_price(lot.price, lot.quantity, other.price, other.quantity),
          lot.quantity + other.quantity};
}

void Activity::add_trades(const MarketId& market, const Lot& lot) {
  if (lot.price != 0 && lot.quantity != 0) traded[market] = merged(traded[market], lot);
}

bool survives(State& state, Activity& activity, const std::function<void()>& round) {
  if (!state.rules.panic_drops_batch) {
    round();
    return true;
  }
  const Activity before = activity;
  if (!atomically(state, round)) return true;
  activity = before;
  return false;
}

void record_prices(State& state, const Activity& activity) {
  for (const auto& [market, lot] : activity.traded) {
    record_trade(state, market, lot);
    if (state.rules.immediate_trades_fund_at_end) {
      defer_premium(state, market, lot);
    } else {
      accumulate_premium(state, market, lot.price);
    }
  }
}

void record_closing_prices(State& state, Activity activity) {
  std::map<MarketId, Decimal> early_marks;
  for (const auto& [market, trades] : state.block->immediate_trades) {
    if (!activity.traded.contains(market) && !state.rules.premium_at_closing_mark) {
      early_marks[market] = trades.first_mark;
    }
    activity.add_trades(market, trades.average);
  }
  for (const auto& [market, lot] : activity.traded) {
    record_trade(state, market, lot);
    if (state.rules.unmarked_market_skips_premium && !open_market(state, market)) continue;
    accumulate_premium(
        state, market, lot.price,
        early_marks.contains(market) ? std::optional{early_marks[market]} : std::nullopt);
  }
}

void record_incentives(State& state, const Activity& activity) {
  for (const auto& [account, points] : activity.points) {
    state.rule("rewards.points");
    if (!state.opted_out.contains(account)) {
      state.points.set(account, state.points.get(account) + points);
    }
  }
  record_volumes(state, activity);
  for (const auto& [account, tier] : activity.new_tiers) state.tiers.set(account, tier);
  for (const Address& granter : activity.checked_granters) {
    state.grants_checked_at.set(granter, state.now());
  }
  for (const auto& [grantee, event] : activity.invalid_grants) state.emit(event);
}

void append_trade_record(State& state, const MarketId& market, const TradeRecord& record) {
  std::vector<TradeRecord> records = recent_records(state, market, record.timestamp);
  records.push_back(record);
  state.trade_records.set(market, std::move(records));
}

void prune_trade_records(State& state) {
  if (state.height % blocks_between_prunings != 0) return;
  state.rule("fees.trade-records");
  for (const MarketId& market : state.trade_records.keys()) {
    if (state.spot_markets.get(market).status == MarketStatus::Active ||
        state.derivative_markets.get(market).status == MarketStatus::Active) {
      state.trade_records.set(market, recent_records(state, market, state.now()));
    }
  }
}

}  // namespace dexspec::ref
