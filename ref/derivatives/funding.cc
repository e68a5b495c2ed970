#include "ref/derivatives/funding.h"

#include "ref/derivatives/market.h"
#include "ref/formulas/funding.h"
#include "ref/incentives/activity.h"

namespace dexspec::ref {
namespace {

/// One interval at most, so after a gap the market catches up block by block.
void pay_one_interval(State& state, PerpetualMarketInfo info, const Decimal& mark) {
  state.rule("funding.hourly");
  const MarketId& id = info.market_id;
  const PerpetualMarketFunding before = state.funding.at(id);
  const std::int64_t due = info.next_funding_timestamp;
  const std::int64_t seconds = before.last_timestamp + info.funding_interval - due;
  const Decimal premium =
      seconds == 0 ? 0 : hourly_premium<Decimal>(before.cumulative_price, seconds);
  const Decimal payment = funding_payment(
      funding_rate(premium, info.hourly_interest_rate, info.hourly_funding_rate_cap), mark);

  const PerpetualMarketFunding after{before.cumulative_funding + payment, 0, due};
  info.next_funding_timestamp = due + info.funding_interval;
  state.funding.set(id, after);
  state.perpetuals.set(id, info);
  state.emit(EventPerpetualMarketFundingUpdate{id, after, true, payment, mark});
}

/// Whether the market's newest trade record is not its first of this second.
bool follows_a_trade(const State& state, const MarketId& id) {
  const std::vector<TradeRecord> records = state.trade_records.get(id);
  return records.size() > 1 && records[records.size() - 2].timestamp == state.now();
}

}  // namespace

std::int64_t next_funding_time(const State& state, std::int64_t interval) {
  if (interval == 0) throw Panic{"division by zero"};
  return (state.now() / interval + 1) * interval;
}

void accumulate_premium(State& state, const MarketId& id, const Decimal& trade_price,
                        const std::optional<Decimal>& early_mark) {
  const auto market = find_market(state, id);
  if (!market || !market->is_perpetual) return;
  const Decimal mark = early_mark.value_or(market->mark.value_or(0));
  if (mark == 0 || (mark < 0 && !state.rules.unmarked_market_skips_premium)) return;
  state.rule("funding.premium");
  PerpetualMarketFunding funding = state.funding.at(id);
  if (!state.rules.immediate_trades_fund_at_end && follows_a_trade(state, id) &&
      funding.last_timestamp == state.now()) {
    mark_fault(state, Fault::premium_ignores_later_trades, *market);
  }
  funding.cumulative_price +=
      weighted_premium<Decimal>(trade_price, mark, state.now() - funding.last_timestamp);
  funding.last_timestamp = state.now();
  state.funding.set(id, funding);
  state.emit(EventPerpetualMarketFundingUpdate{id, funding});
}

void defer_premium(State& state, const MarketId& id, const Lot& lot) {
  const auto market = find_market(state, id);
  if (!market || !market->is_perpetual) return;
  const ImmediateTrades* earlier = state.block->immediate_trades.find(id);
  ImmediateTrades trades =
      earlier ? *earlier : ImmediateTrades{.first_mark = market->mark.value_or(0)};
  trades.average = merged(trades.average, lot);
  state.block->immediate_trades.set(id, trades);
}

void pay_funding(State& state) {
  const auto is_due = [&](const PerpetualMarketInfo& info) {
    return state.now() >= info.next_funding_timestamp;
  };
  // The market with the lowest id decides whether any is looked at.
  if (state.perpetuals.empty() || !is_due(state.perpetuals.begin()->second)) return;
  for (const PerpetualMarketInfo& info : state.perpetuals.values()) {
    const auto market = open_market(state, Family::derivative, info.market_id);
    if (market && is_due(info)) pay_one_interval(state, info, *market->mark);
  }
}

}  // namespace dexspec::ref
