// What follows from the prices of trades: trade records, and the funding of perpetual markets.
#include <algorithm>

#include "engine/markets/markets.h"
#include "engine/matching/matching.h"

namespace dexspec::engine {
namespace {

constexpr std::int64_t record_lifetime_seconds = 300;
constexpr std::int64_t hours_per_day = 24;

/// Drops the leading records that are too old at `time`.
void drop_old_records(Chain& chain, Market& market, std::int64_t time) {
  std::vector<TradeRecord>& records = *market.trade_records;
  const auto kept = std::find_if(records.begin(), records.end(), [&](const TradeRecord& record) {
    return record.timestamp >= wrapping_sum(time, -record_lifetime_seconds);
  });
  if (kept == records.begin()) return;
  chain.journal.on_undo([&records, dropped = std::vector(records.begin(), kept)] {
    records.insert(records.begin(), dropped.begin(), dropped.end());
  });
  records.erase(records.begin(), kept);
  chain.journal.edit(market.activity.records_changed) = true;
  chain.use(market);
}

PerpetualMarketFunding funding_record(const Chain& chain, const MarketId& id) {
  const PerpetualMarketFunding* funding = chain.markets.funding.find(id);
  if (funding == nullptr) panic("the market was imported without a funding record");
  return *funding;
}

void fund_market(Chain& chain, PerpetualMarketInfo info, const Dec& mark) {
  PerpetualMarketFunding funding = funding_record(chain, info.market_id);
  const std::int64_t due = info.next_funding_timestamp;
  const Dec seconds = Dec{funding.last_timestamp} + info.funding_interval - due;
  const Dec premium =
      seconds.is_zero() ? 0 : Dec{funding.cumulative_price} / (seconds * hours_per_day);
  const Dec cap{info.hourly_funding_rate_cap};
  const Dec payment = max(-cap, min(premium + Dec{info.hourly_interest_rate}, cap)) * mark;
  funding = {(Dec{funding.cumulative_funding} + payment).decimal(), 0, due};
  info.next_funding_timestamp = wrapping_sum(due, info.funding_interval);
  chain.markets.perpetual_info.set(info.market_id, info);
  chain.markets.funding.set(info.market_id, funding);
  chain.emit(EventPerpetualMarketFundingUpdate{info.market_id, funding, true, payment.decimal(),
                                               mark.decimal()});
}

void record_trade(Chain& chain, Market& market, const Average& average) {
  append_trade_record(chain, market,
                      {chain.now, average.price.decimal(), average.quantity.decimal()});
}

void accumulate_premium(Chain& chain, const Market& market, const Dec& price, const Dec& mark) {
  if (chain.rules.unmarked_market_skips_premium ? mark.is_zero() : !mark.is_positive()) return;
  PerpetualMarketFunding funding = funding_record(chain, market.id);
  const std::vector<TradeRecord>& records = *market.trade_records;
  if (!chain.rules.immediate_trades_fund_at_end && funding.last_timestamp == chain.now &&
      records.size() > 1 && std::next(records.rbegin())->timestamp == chain.now) {
    chain.mark(Fault::premium_ignores_later_trades, market);
  }
  const Dec premium = (Dec{chain.now} - funding.last_timestamp) * ((price - mark) / mark);
  funding.cumulative_price = (Dec{funding.cumulative_price} + premium).decimal();
  funding.last_timestamp = chain.now;
  chain.markets.funding.set(market.id, funding);
  chain.emit(EventPerpetualMarketFundingUpdate{market.id, funding});
}

}  // namespace

void merge(Average& average, const Dec& price, const Dec& quantity) {
  if (quantity.is_zero()) return;
  const Dec total = average.quantity + quantity;
  average = {(average.price * average.quantity + price * quantity) / total, total};
}

void append_trade_record(Chain& chain, Market& market, const TradeRecord& record) {
  if (!market.trade_records) {
    market.trade_records.emplace();
    chain.journal.on_undo([&market] { market.trade_records.reset(); });
  }
  drop_old_records(chain, market, record.timestamp);
  chain.journal.append(*market.trade_records, record);
  chain.journal.edit(market.activity.records_changed) = true;
  chain.use(market);
}

void record_immediate_trades(Chain& chain, Market& market, const Average& average) {
  if (average.quantity.is_zero()) return;
  record_trade(chain, market, average);
  if (!market.is_perpetual()) return;
  const Dec mark = mark_price(chain, market).value_or(0);
  if (!chain.rules.immediate_trades_fund_at_end) {
    accumulate_premium(chain, market, average.price, mark);
    return;
  }
  Average& immediate = chain.journal.edit(market.activity.immediate);
  if (immediate.quantity.is_zero()) market.activity.first_immediate_mark = mark;
  merge(immediate, average.price, average.quantity);
}

void record_block_trades(Chain& chain, Market& market) {
  Average& average = market.block_average;
  const bool takes_early_mark = average.quantity.is_zero() && !chain.rules.premium_at_closing_mark;
  merge_own(average, market.activity.immediate);
  if (average.quantity.is_zero()) return;
  record_trade(chain, market, average);
  if (!market.is_perpetual()) return;
  const std::optional<Dec>& mark = mark_price(chain, market);
  if (chain.rules.unmarked_market_skips_premium && !(mark && market.is_active())) return;
  accumulate_premium(chain, market, average.price,
                     takes_early_mark ? market.activity.first_immediate_mark : mark.value_or(0));
}

void prune_trade_records(Chain& chain) {
  const auto prune = [&](const auto& table) {
    for (const auto& row : table.rows()) {
      Market& market = chain.registry.market(row.first);
      if (market.is_active() && market.trade_records) drop_old_records(chain, market, chain.now);
    }
  };
  prune(chain.markets.spot);
  prune(chain.markets.derivative);
}

void pay_funding(Chain& chain) {
  const auto& infos = chain.markets.perpetual_info.rows();
  // The market with the lowest id holds up all others.
  if (infos.empty() || chain.now < infos.begin()->second.next_funding_timestamp) return;
  for (const auto& [id, info] : infos) {
    Market& market = chain.registry.market(id);
    if (chain.now < info.next_funding_timestamp || !market.is_derivative() || !market.is_active()) {
      continue;
    }
    if (const auto& mark = mark_price(chain, market)) fund_market(chain, info, *mark);
  }
}

}  // namespace dexspec::engine
