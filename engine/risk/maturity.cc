// The markets whose time has come at the start of a block.
#include <algorithm>

#include "engine/markets/markets.h"
#include "engine/neighbours/oracle.h"
#include "engine/orders/cancellation.h"
#include "engine/risk/settlement.h"

namespace dexspec::engine {
namespace {

void run_scheduled_settlement(Chain& chain, Market& market, Dec price, bool is_forced) {
  if (market.is_derivative() && (price.is_zero() || chain.rules.settle_at_current_mark)) {
    const std::optional<Dec>& mark = mark_price(chain, market);
    if (!mark) return;  // It is tried again in every block.
    price = *mark;
  }
  settle_market(chain, market, price, 0);
  chain.markets.settlements.erase(market.id);
  if (market.is_binary()) {
    if (market.is_active()) set_status(chain, market, MarketStatus::Demolished);
    return;
  }
  if (!market.is_perpetual()) {
    if (!chain.markets.expiry_info.contains(market.id)) {
      chain.mark(Fault::settled_future_scheduled, market);
      panic("the future has been settled before");
    }
    chain.markets.expiry_info.erase(market.id);
  }
  announce(chain, market);
  if (is_forced) {
    DerivativeMarket record = derivative_record(chain, market);
    record.force_paused_info.reset();
    store_market(chain, record);
  }
  if (is_forced || market.is_active()) {
    change_derivative_status(chain, market,
                             is_forced ? MarketStatus::Demolished : MarketStatus::Paused);
  }
}

bool has_started(const ExpiryFuturesMarketInfo& info) {
  return !info.expiration_twap_start_base_cumulative_price.is_zero();
}

/// The time-weighted price since the window started, if there is a sound one.
std::optional<Dec> maturity_price(const Chain& chain, Market& market,
                                  const ExpiryFuturesMarketInfo& info,
                                  const CumulativePrices& now) {
  if (chain.now == info.twap_start_timestamp) return mark_price(chain, market);
  const Dec base = now.base - Dec{info.expiration_twap_start_base_cumulative_price};
  const Dec quote = now.quote - Dec{info.expiration_twap_start_quote_cumulative_price};
  if (base.is_negative() || !quote.is_positive()) return std::nullopt;
  const Dec price = (base / quote).shifted(market.terms.oracle_scale);
  return price.is_positive() ? std::optional{price} : std::nullopt;
}

/// Starts the future's window, or gives its price if it has matured. It is paused if it has none.
std::optional<Dec> visit_future(Chain& chain, Market& market, ExpiryFuturesMarketInfo info) {
  if (const auto prices = cumulative_prices(chain, derivative_record(chain, market))) {
    if (!has_started(info)) {
      info.expiration_twap_start_base_cumulative_price = prices->base.decimal();
      info.expiration_twap_start_quote_cumulative_price = prices->quote.decimal();
      info.twap_start_timestamp = chain.now;
      chain.markets.expiry_info.set(market.id, info);
      return std::nullopt;
    }
    if (chain.now < info.expiration_timestamp) return std::nullopt;
    if (const auto price = maturity_price(chain, market, info, *prices)) return price;
  }
  set_status(chain, market, MarketStatus::Paused);
  return std::nullopt;
}

/// The binary options markets for which `deadline` gives a time that has passed, by that time.
template <class Deadline>
std::vector<Market*> overdue_binaries(Chain& chain, Deadline deadline) {
  std::multimap<std::int64_t, Market*> overdue;
  if (chain.markets.binary_deadline < chain.now) {
    for (const auto& [id, record] : chain.markets.binary.rows()) {
      if (deadline(record) < chain.now) {
        overdue.emplace(deadline(record), &chain.registry.market(id));
      }
    }
  }
  std::vector<Market*> markets;
  for (const auto& entry : overdue) markets.push_back(entry.second);
  return markets;
}

std::int64_t expiry_deadline(const BinaryOptionsMarket& record) {
  return record.status == MarketStatus::Active ? record.expiration_timestamp : INT64_MAX;
}

std::int64_t settlement_deadline(const BinaryOptionsMarket& record) {
  const bool waits =
      record.status == MarketStatus::Active || record.status == MarketStatus::Expired;
  return waits ? record.settlement_timestamp : INT64_MAX;
}

void settle_binary(Chain& chain, Market& market, const std::optional<Dec>& outcome) {
  const Dec price =
      !outcome || *outcome == refund_price ? Dec{refund_price} : *outcome * market.payoff();
  settle_market(chain, market, price, 0);
  BinaryOptionsMarket record = *chain.markets.binary.find(market.id);
  record.settlement_price = price.decimal();
  record.status = MarketStatus::Demolished;
  chain.markets.forced_binary.erase(market.id);
  announce(chain, store_market(chain, record));
}

}  // namespace

void close_forced_spot_markets(Chain& chain) {
  for (const auto& row : chain.markets.forced_spot.rows()) {
    Market& market = chain.registry.market(row.first);
    if (!market.is_spot()) continue;  // Only a genesis can schedule such an id.
    cancel_orders(chain, market, Place::resting);
    if (!chain.rules.status_graph || market.terms.status != MarketStatus::Demolished) {
      set_status(chain, market, MarketStatus::Paused);
    }
    announce(chain, market);
  }
  chain.markets.forced_spot.clear();
}

void run_scheduled_settlements(Chain& chain) {
  for (const auto& [id, entry] : std::map{chain.markets.settlements.rows()}) {
    Market& market = chain.registry.market(id);
    if (!market.is_derivative() && !market.is_binary()) {
      chain.faults.push_back({Fault::uninsured_market_update, id, {}});
      panic("an update has deleted the market to settle");
    }
    run_scheduled_settlement(chain, market, Dec{entry.settlement_price},
                             entry.is_forced_settlement);
  }
}

void advance_expiry_futures(Chain& chain) {
  std::multimap<std::int64_t, MarketId> queue;
  for (const auto& [id, info] : chain.markets.expiry_info.rows()) {
    queue.emplace(has_started(info) ? info.expiration_timestamp : info.twap_start_timestamp, id);
  }
  std::vector<std::pair<Market*, Dec>> matured;
  for (const auto& [time, id] : queue) {
    const ExpiryFuturesMarketInfo& info = *chain.markets.expiry_info.find(id);
    if (chain.now < info.twap_start_timestamp) break;
    Market& market = chain.registry.market(id);
    const bool is_active = market.is_derivative() && market.is_active();
    if (!is_active && chain.rules.delete_disabled_expiry) {
      chain.markets.expiry_info.erase(id);
    } else if (is_active || (market.is_derivative() && chain.rules.inactive_future_expires)) {
      if (const auto price = visit_future(chain, market, info)) {
        matured.emplace_back(&market, *price);
      }
    }
  }
  for (const auto& [market, price] : matured) {
    settle_market(chain, *market, price, market->terms.taker_rate);
    set_status(chain, *market, MarketStatus::Expired);
    ExpiryFuturesMarketInfo info = chain.markets.expiry_info.get(market->id);
    info.settlement_price = price.decimal();
    chain.markets.expiry_info.set(market->id, info);
    announce(chain, *market);
    chain.markets.expiry_info.erase(market->id);
  }
}

void advance_binary_options(Chain& chain) {
  MarketTables& tables = chain.markets;
  for (Market* market : overdue_binaries(chain, expiry_deadline)) {
    cancel_orders(chain, *market, Place::resting);
    set_status(chain, *market, MarketStatus::Expired);
  }
  // A market that is both forced and overdue is settled twice.
  std::vector<std::pair<Market*, std::optional<Dec>>> outcomes;
  for (const auto& row : tables.forced_binary.rows()) {
    if (const BinaryOptionsMarket* record = tables.binary.find(row.first)) {
      outcomes.emplace_back(&chain.registry.market(row.first), to_dec(record->settlement_price));
    }
  }
  for (Market* market : overdue_binaries(chain, settlement_deadline)) {
    std::optional<Dec> outcome = to_dec(tables.binary.find(market->id)->settlement_price);
    if (const auto& price = mark_price(chain, *market); price && !outcome) {
      outcome = min(price->positive_part(), 1);
    }
    outcomes.emplace_back(market, outcome);
  }
  for (const auto& [market, outcome] : outcomes) settle_binary(chain, *market, outcome);

  if (tables.binary_deadline >= chain.now) return;
  tables.binary_deadline = INT64_MAX;
  for (const auto& [id, record] : tables.binary.rows()) {
    tables.binary_deadline =
        std::min({tables.binary_deadline, expiry_deadline(record), settlement_deadline(record)});
  }
}

}  // namespace dexspec::engine
