// A perpetual's premium follows its trades, and its payments follow the premium.
#include <algorithm>

#include "invariants/figures/records.h"
#include "invariants/figures/trades.h"

namespace dexspec::invariants::figures {
namespace {

constexpr std::int64_t payments_a_day = 24;

Subject about_funding(const MarketId& id) { return about("perpetual_market_funding_state", id); }

/// The premium and its time when the transactions began, or at the market's launch.
PerpetualMarketFunding premium_at_start(const Step& step, const MarketId& id) {
  for (const auto* payment : step.activity.fundings) {
    if (payment->market_id != id) continue;
    return {.last_timestamp = row(step.before.perpetual_market_info, id).next_funding_timestamp};
  }
  const PerpetualMarketFunding* before = find(step.before.perpetual_market_funding_state, id);
  return before ? *before : PerpetualMarketFunding{.last_timestamp = step.now};
}

/// A new trade record that gathers a premium.
struct Priced {
  const TradeRecord& record;
  std::vector<Exact> marks;
};

/// Nothing if the records do not show what traded, which is another claim's business.
std::optional<std::vector<Priced>> priced_records(const Step& step, const MarketId& id,
                                                  const MarketRounds& market) {
  const std::vector<TradeRecord>& records = row(step.after.historical_trade_records, id);
  if (market.is_undecided || market.may_skip_premium || records.size() < market.rounds.size()) {
    return std::nullopt;
  }
  std::vector<Priced> priced;
  if (row(step.after.markets, id).kind != MarketKind::perpetual) return priced;
  const auto gathers = [&](const Exact& mark) {
    return step.rules.unmarked_market_skips_premium ? mark != 0 : mark > 0;
  };
  auto record = records.end() - std::ssize(market.rounds);
  for (const Round& round : market.rounds) {
    if (std::ranges::any_of(round.marks, gathers)) {
      priced.push_back({*record, round.marks});
    }
    ++record;
  }
  return priced;
}

Lot lot_of(const std::vector<Priced>& priced) {
  Lot lot;
  for (const Priced& each : priced) lot.add(each.record.quantity, each.record.price);
  return lot;
}

/// All the trades of a block with several rounds, or nothing if only one of them gathers a premium.
std::optional<Lot> lot_of_block(const Step& step, const MarketRounds& market,
                                const std::vector<Priced>& priced) {
  if (priced.size() > 1) return lot_of(priced);
  // The closing round then has all the fills. Whether its record does is another claim's business.
  const Lot& closing = market.rounds.back().lot;
  const bool has_all = step.rules.immediate_trades_fund_at_end && !priced.empty() &&
                       closing.quantity == priced.front().record.quantity;
  return has_all ? std::optional{closing} : std::nullopt;
}

Range premium_of(Range price, const Exact& mark, const Exact& seconds) {
  price += -mark;
  return rounded_product(rounded_quotient(price, mark), seconds);
}

/// What a block added to a market's premium.
struct Growth {
  Exact amount;
  Exact seconds;

  [[nodiscard]] bool is_of(const Range& price, const std::vector<Exact>& marks) const {
    return std::ranges::any_of(marks, [&](const Exact& mark) {
      return premium_of(price, mark, seconds).contains(amount);
    });
  }

  [[nodiscard]] bool is_of(const Lot& lot, const std::vector<Priced>& priced) const {
    const Range average = lot.price();
    return std::ranges::any_of(priced,
                               [&](const Priced& each) { return is_of(average, each.marks); });
  }
};

Growth growth_of(const Step& step, const MarketId& id) {
  const PerpetualMarketFunding start = premium_at_start(step, id);
  const PerpetualMarketFunding& after = row(step.after.perpetual_market_funding_state, id);
  return {Exact{after.cumulative_price} - start.cumulative_price,
          Exact{step.now} - start.last_timestamp};
}

void check_premium(const Step& step, const MarketId& id, const std::vector<Priced>& priced,
                   Verdict& verdict) {
  const std::int64_t time = row(step.after.perpetual_market_funding_state, id).last_timestamp;
  const std::int64_t due = priced.empty() ? premium_at_start(step, id).last_timestamp : step.now;
  if (!verdict.holds(time == due)) {
    verdict.report(about_funding(id), "the premium is gathered up to ", time, ", not up to ", due);
  }
  const Growth growth = growth_of(step, id);
  if (priced.empty()) {
    if (verdict.holds(growth.amount == 0)) return;
    verdict.report(about_funding(id), "the premium changed by ", growth.amount, " without a trade");
    return;
  }
  const auto& [record, marks] = priced.front();
  if (verdict.holds(growth.is_of(Exact{record.price}, marks) ||
                    (priced.size() > 1 && growth.is_of(lot_of(priced), priced)))) {
    return;
  }
  verdict.report(about_funding(id), "the premium changed by ", growth.amount, ", but ",
                 growth.seconds, " seconds at the price ", record.price, " and the mark price ",
                 marks.front(), " give ",
                 premium_of(Exact{record.price}, marks.front(), growth.seconds).text());
}

/// All but a block's first gathering add nothing, so each announces the final record.
void check_announced_premiums(const Step& step, const std::vector<Event>& events, bool may_gather,
                              Verdict& verdict) {
  for (const auto* event : events_of<EventPerpetualMarketFundingUpdate>(events)) {
    const auto& stored = row(step.after.perpetual_market_funding_state, event->market_id);
    if (verdict.holds(may_gather && !event->is_hourly_funding && event->funding == stored))
      continue;
    verdict.report(about_funding(event->market_id),
                   may_gather ? "an event after a trade shows another record"
                              : "a transaction gathers the premium");
  }
}

Range payment_due(const PerpetualMarketInfo& terms, const PerpetualMarketFunding& gathered,
                  const Exact& mark) {
  const Exact seconds =
      Exact{gathered.last_timestamp} + terms.funding_interval - terms.next_funding_timestamp;
  Range rate = rounded_quotient(Exact{gathered.cumulative_price}, seconds * payments_a_day);
  rate += Exact{terms.hourly_interest_rate};
  const Exact cap = terms.hourly_funding_rate_cap;
  const auto capped = [&](const Exact& each) {
    return abs(each) > cap ? directed(each >= 0, cap) : each;
  };
  return rounded_product({capped(rate.least), capped(rate.most)}, mark);
}

}  // namespace

void premium_follows_trades(const Step& step, const Rounds& rounds, Verdict& verdict) {
  std::set<MarketId> markets;
  for (const auto& entry : step.changes.perpetual_market_funding_state) markets.insert(entry.first);
  for (const auto* payment : step.activity.fundings) markets.insert(payment->market_id);
  for (const auto& [id, market] : rounds) {
    if (step.after.perpetual_market_funding_state.contains(id)) markets.insert(id);
  }
  for (const MarketId& id : markets) {
    if (const auto priced = priced_records(step, id, row(rounds, id))) {
      check_premium(step, id, *priced, verdict);
    }
  }
  if (markets.empty()) return;
  for (const auto& outcome : step.result.txs) {
    check_announced_premiums(step, outcome.events, !step.rules.immediate_trades_fund_at_end,
                             verdict);
  }
  check_announced_premiums(step, step.result.end_events, true, verdict);
}

void premium_counts_every_trade(const Step& step, const Rounds& rounds, Verdict& verdict) {
  for (const auto& [id, market] : rounds) {
    if (market.rounds.size() < 2) continue;
    const auto priced = priced_records(step, id, market);
    const std::optional<Lot> all = priced ? lot_of_block(step, market, *priced) : std::nullopt;
    if (!all) continue;
    const Lot& lot = *all;
    const Growth growth = growth_of(step, id);
    if (verdict.holds(growth.is_of(lot, *priced))) continue;
    const Exact average = lot.notional.over(lot.quantity);
    verdict.report(about_funding(id), "the premium changed by ", growth.amount,
                   ", but the block's average price ", average, " gives ",
                   premium_of(average, priced->front().marks.front(), growth.seconds).text());
  }
}

void funding_follows_premium(const Step& step, Verdict& verdict) {
  for (const auto* event : step.activity.fundings) {
    const MarketId& id = event->market_id;
    const Exact mark = mark_after(step, row(step.before.markets, id), 0);
    const Range due = payment_due(row(step.before.perpetual_market_info, id),
                                  row(step.before.perpetual_market_funding_state, id), mark);
    const Exact payment = event->funding_rate.value_or(0);
    const Exact announced_mark = event->mark_price.value_or(0);
    if (verdict.holds(due.contains(payment) && announced_mark == mark)) continue;
    verdict.report(about_funding(id), "the payment is ", payment, " at the mark price ",
                   announced_mark, ", but the premium and the interest give ", due.text(), " at ",
                   mark);
  }
}

}  // namespace dexspec::invariants::figures
