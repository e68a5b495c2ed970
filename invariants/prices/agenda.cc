#include "invariants/prices/agenda.h"

#include <algorithm>

namespace dexspec::invariants::prices {
namespace {

constexpr std::int64_t refund = -1;

/// At this point of the agenda.
MarketStatus status_of(const Agenda& agenda, const Step& step, const MarketId& id) {
  if (const MarketStatus* status = find(agenda.statuses, id)) return *status;
  return step.before.lists(id) ? row(step.before.markets, id).status : MarketStatus::Unspecified;
}

void add_closures(Agenda& agenda, const Step& step) {
  for (const MarketId& id : row(step.before.spot_market_ids_scheduled_to_force_close, Whole{})) {
    const SpotMarket* market = find(step.before.spot_markets, id);
    if (!market) continue;
    const bool stays = step.rules.status_graph && market->status == MarketStatus::Demolished;
    agenda.statuses[id] = stays ? MarketStatus::Demolished : MarketStatus::Paused;
  }
}

void add_scheduled(Agenda& agenda, const Step& step) {
  for (const auto& [id, stored, is_forced] :
       row(step.before.derivative_market_settlement_scheduled, Whole{})) {
    const Market& market = row(step.before.markets, id);
    const bool is_binary = market.kind == MarketKind::binary;
    const bool uses_mark = !is_binary && (stored.is_zero() || step.rules.settle_at_current_mark);
    const std::optional<Exact> price = uses_mark ? step.oracle.mark(market, 0) : Exact{stored};
    if (!price) continue;
    agenda.settlements[id].push_back(*price);
    const MarketStatus status =
        is_binary || is_forced ? MarketStatus::Demolished : MarketStatus::Paused;
    const bool is_demolition = is_forced && !is_binary && market.status != status;
    if (market.status != MarketStatus::Active && !is_demolition) continue;
    agenda.statuses[id] = status;
    if (!is_binary && step.rules.status_change_announced) agenda.announcements[id] = status;
  }
}

bool is_averaging(const ExpiryFuturesMarketInfo& info) {
  return !info.expiration_twap_start_base_cumulative_price.is_zero();
}

std::optional<Exact> average_price(const Step& step, const Market& market,
                                   const ExpiryFuturesMarketInfo& info,
                                   const std::pair<Exact, Exact>& sums) {
  if (step.now == info.twap_start_timestamp) return step.oracle.mark(market, 0);
  const Exact base = sums.first - info.expiration_twap_start_base_cumulative_price;
  const Exact quote = sums.second - info.expiration_twap_start_quote_cumulative_price;
  const Exact price = as_decimal(base.over(quote)).shifted(market.oracle_scale);
  return quote > 0 && price > 0 ? std::optional{price} : std::nullopt;
}

void add_future(Agenda& agenda, const Step& step, const MarketId& id,
                const ExpiryFuturesMarketInfo& info) {
  const Market& market = row(step.before.markets, id);
  const auto sums = step.oracle.cumulative_prices(market);
  if (sums && !is_averaging(info)) {
    agenda.windows[id] = *sums;
    return;
  }
  if (sums && step.now < info.expiration_timestamp) return;
  const std::optional<Exact> price = sums ? average_price(step, market, info, *sums) : std::nullopt;
  if (price) agenda.settlements[id].push_back(*price);
  agenda.statuses[id] = price ? MarketStatus::Expired : MarketStatus::Paused;
}

void add_futures(Agenda& agenda, const Step& step) {
  const auto& futures = step.before.expiry_futures_market_info_state;
  const auto place = [](const MarketId& id, const ExpiryFuturesMarketInfo& info) {
    return std::pair{is_averaging(info) ? info.expiration_timestamp : info.twap_start_timestamp,
                     id};
  };
  // The node takes them by deadline, and stops at the first whose window has not opened.
  std::optional<std::pair<std::int64_t, MarketId>> stop;
  for (const auto& [id, info] : futures) {
    const bool is_gone =
        agenda.settlements.contains(id) && row(step.before.markets, id).kind == MarketKind::future;
    if (step.now >= info.twap_start_timestamp || is_gone) continue;
    if (!stop || place(id, info) < *stop) stop = place(id, info);
  }
  for (const auto& [id, info] : futures) {
    if (stop && place(id, info) >= *stop) continue;
    if (!step.before.derivative_markets.contains(id)) continue;
    const bool goes_on = step.rules.inactive_future_expires && !step.rules.delete_disabled_expiry &&
                         !agenda.settlements.contains(id);
    if (goes_on || status_of(agenda, step, id) == MarketStatus::Active) {
      add_future(agenda, step, id, info);
    }
  }
}

void add_outcome(Agenda& agenda, const Market& market, const std::optional<Exact>& outcome) {
  const Exact price = outcome && *outcome != refund ? *outcome * market.prize() : refund;
  agenda.settlements[market.id].push_back(price);
  agenda.outcomes[market.id] = price;
  agenda.statuses[market.id] = MarketStatus::Demolished;
}

void add_options(Agenda& agenda, const Step& step) {
  const auto& asked = row(step.before.binary_options_market_ids_scheduled_for_settlement, Whole{});
  for (const auto& [id, record] : step.before.binary_options_markets) {
    const bool is_asked = std::ranges::count(asked, id) > 0;
    const bool is_late =
        std::min(record.expiration_timestamp, record.settlement_timestamp) < step.now;
    if (!is_asked && (!is_late || record.status == MarketStatus::Demolished)) continue;
    const Market& market = row(step.before.markets, id);
    const MarketStatus status = status_of(agenda, step, id);
    if (status == MarketStatus::Active && record.expiration_timestamp < step.now) {
      agenda.statuses[id] = MarketStatus::Expired;
    }
    std::optional<Exact> outcome = record.settlement_price;
    if (is_asked) add_outcome(agenda, market, outcome);
    const bool is_running = status == MarketStatus::Active || status == MarketStatus::Expired;
    if (!is_running || record.settlement_timestamp >= step.now) continue;
    if (const auto mark = mark_of(step, market, 0); mark && !outcome) {
      outcome = min(max(*mark, 0), 1);
    }
    add_outcome(agenda, market, outcome);
  }
}

}  // namespace

Agenda agenda_of(const Step& step) {
  Agenda agenda;
  add_closures(agenda, step);
  add_scheduled(agenda, step);
  add_futures(agenda, step);
  add_options(agenda, step);
  return agenda;
}

const DerivativeMarketSettlementInfo* scheduled_settlement(const Snapshot& state,
                                                           const MarketId& market) {
  const auto& schedule = row(state.derivative_market_settlement_scheduled, Whole{});
  const auto entry =
      std::ranges::find(schedule, market, &DerivativeMarketSettlementInfo::market_id);
  return entry == schedule.end() ? nullptr : &*entry;
}

}  // namespace dexspec::invariants::prices
