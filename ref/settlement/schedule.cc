#include "ref/settlement/schedule.h"

#include "ref/core/checks.h"
#include "ref/derivatives/cancel.h"
#include "ref/formulas/status.h"
#include "ref/neighbours/oracle.h"
#include "ref/settlement/settle.h"

namespace dexspec::ref {
namespace {

using enum MarketStatus;

void settle_scheduled_derivative(State& state, const Market& market, const Decimal& stored_price,
                                 bool is_forced) {
  const bool uses_mark = stored_price == 0 || state.rules.settle_at_current_mark;
  if (uses_mark && !market.mark) return;  // It is tried again in every block.
  settle(state, market, uses_mark ? *market.mark : stored_price, 0);
  state.settlements.erase(market.id);

  if (!market.is_perpetual) {
    if (!state.futures.contains(market.id)) halt(state, Fault::settled_future_scheduled, market);
    state.futures.erase(market.id);
  }
  announce(state, state.derivative_markets.at(market.id));
  if (is_forced) {
    DerivativeMarket record = state.derivative_markets.at(market.id);
    record.force_paused_info.reset();
    state.derivative_markets.set(market.id, record);
  }
  change_status(state, market.id, status_after_settlement(market.status, is_forced));
}

void settle_scheduled_binary(State& state, const Market& market, const Decimal& price) {
  settle(state, market, price, 0);
  state.settlements.erase(market.id);
  // Only a genesis can schedule a market that is still active.
  if (market.status != Active) return;
  BinaryOptionsMarket record = state.binary_markets.at(market.id);
  record.status = Demolished;
  write_market(state, record);
}

bool has_started_averaging(const ExpiryFuturesMarketInfo& info) {
  return info.expiration_twap_start_base_cumulative_price != 0;
}

std::int64_t next_deadline(const ExpiryFuturesMarketInfo& info) {
  return has_started_averaging(info) ? info.expiration_timestamp : info.twap_start_timestamp;
}

void start_averaging(State& state, ExpiryFuturesMarketInfo info, const CumulativePrices& prices) {
  state.rule("settlement.start-averaging");
  info.twap_start_timestamp = state.now();
  info.expiration_twap_start_base_cumulative_price = prices.base;
  info.expiration_twap_start_quote_cumulative_price = prices.quote;
  state.futures.set(info.market_id, info);
}

/// The average since the window started, up to now rather than up to the expiry.
std::optional<Decimal> expiry_price(const State& state, const DerivativeMarket& market,
                                    const ExpiryFuturesMarketInfo& info,
                                    const CumulativePrices& prices) {
  if (state.now() == info.twap_start_timestamp) return mark_price(state, market);
  const Decimal base = prices.base - info.expiration_twap_start_base_cumulative_price;
  const Decimal quote = prices.quote - info.expiration_twap_start_quote_cumulative_price;
  if (quote <= 0) return {};
  const Decimal price = (base / quote) * power_of_ten(static_cast<int>(market.oracle_scale_factor));
  return price > 0 ? std::optional{price} : std::nullopt;
}

/// Returns the settlement price once the future has matured. Without prices it is paused.
std::optional<Decimal> advance_future(State& state, const DerivativeMarket& market,
                                      const ExpiryFuturesMarketInfo& info) {
  const auto prices = cumulative_prices(state, market);
  if (prices && !has_started_averaging(info)) {
    start_averaging(state, info, *prices);
    return {};
  }
  if (prices && state.now() < info.expiration_timestamp) return {};
  const auto price = prices ? expiry_price(state, market, info, *prices) : std::nullopt;
  if (!price) set_status(state, market.market_id, Paused);
  return price;
}

void expire_future(State& state, const ExpiryFuturesMarketInfo& info) {
  state.rule("settlement.expiry");
  const MarketId& id = info.market_id;
  const Market market = view_of(state, state.derivative_markets.at(id));
  settle(state, market, info.settlement_price, market.taker_fee_rate);
  set_status(state, id, Expired);
  state.futures.set(id, info);
  announce(state, state.derivative_markets.at(id));
  state.futures.erase(id);
}

/// The markets whose `deadline` has passed, earliest first. One that was imported paused waits.
std::vector<BinaryOptionsMarket> binary_markets_past(const State& state,
                                                     std::int64_t BinaryOptionsMarket::*deadline) {
  std::vector<BinaryOptionsMarket> markets;
  for (const auto& [id, market] : state.binary_markets) {
    const bool is_running = market.status == Active || market.status == Expired;
    if (is_running && market.*deadline < state.now()) markets.push_back(market);
  }
  std::ranges::stable_sort(markets, {}, deadline);
  return markets;
}

/// `outcome` is from 0 to 1. Without one, everybody is refunded.
void settle_binary(State& state, BinaryOptionsMarket record,
                   const std::optional<Decimal>& outcome) {
  state.rule("binary.settle");
  const Market market = view_of(state, record);
  const Decimal price =
      outcome && *outcome != refund_price ? *outcome * market.payout : refund_price;
  settle(state, market, price, 0);
  record.settlement_price = price;
  record.status = Demolished;
  state.binary_settlements.erase(market.id);
  write_market(state, record);
}

}  // namespace

void check(const Context& context, const MarketForcedSettlementProposal& proposal) {
  context.rule("settlement.force");
  market_id_from(proposal.market_id);
  require(!proposal.settlement_price || *proposal.settlement_price > 0, error::bad_settlement);
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const MarketForcedSettlementProposal& proposal) {
  state.rule("settlement.force");
  const MarketId id = market_id_from(proposal.market_id);
  if (state.derivative_markets.contains(id)) {
    require(!state.settlements.contains(id), error::settlement_already_scheduled);
    state.settlements.set(
        id, {id, proposal.settlement_price.value_or(0), state.rules.forced_settlement_demolishes});
    return;
  }
  require(state.spot_markets.contains(id), error::market_not_found);
  require(!proposal.settlement_price, error::bad_settlement);
  require(!state.spot_closures.contains(id), error::settlement_already_scheduled);
  state.spot_closures.insert(id);
}

void force_settlement_as_admin(State& state, const MarketForcedSettlementProposal& proposal) {
  state.rule("settlement.force");
  require(state.derivative_markets.contains(market_id_from(proposal.market_id)),
          error::unregistered);
  require(proposal.settlement_price.has_value(), error::bad_settlement);
  execute(state, proposal);
}

void settle_scheduled_markets(State& state) {
  for (const auto& [id, price, is_forced] : state.settlements.values()) {
    state.rule("settlement.scheduled");
    const auto market = find_market(state, id);
    if (!market) {
      state.fault(Fault::uninsured_market_update, id, {});
      throw Panic{"a market to settle is missing"};
    }
    if (market->is_binary()) {
      settle_scheduled_binary(state, *market, price);
    } else {
      settle_scheduled_derivative(state, *market, price, is_forced);
    }
  }
}

void settle_expiring_futures(State& state) {
  std::vector<ExpiryFuturesMarketInfo> futures = state.futures.values();
  std::ranges::stable_sort(futures, {}, next_deadline);

  std::vector<ExpiryFuturesMarketInfo> matured;
  for (ExpiryFuturesMarketInfo& info : futures) {
    if (state.now() < info.twap_start_timestamp) break;
    state.rule("settlement.expiry-scan");
    const DerivativeMarket market = state.derivative_markets.get(info.market_id);
    if (market.status != Active && state.rules.delete_disabled_expiry) {
      state.futures.erase(info.market_id);
      continue;
    }
    const bool is_listed = state.derivative_markets.contains(info.market_id);
    if (market.status != Active && !(is_listed && state.rules.inactive_future_expires)) continue;
    if (const auto price = advance_future(state, market, info)) {
      info.settlement_price = *price;
      matured.push_back(info);
    }
  }
  for (const ExpiryFuturesMarketInfo& info : matured) expire_future(state, info);
}

void expire_binary_options(State& state) {
  for (auto& market : binary_markets_past(state, &BinaryOptionsMarket::expiration_timestamp)) {
    if (market.status != Active) continue;
    state.rule("binary.expire");
    empty_book(state, view_of(state, market));
    market.status = Expired;
    write_market(state, market);
  }
}

void settle_binary_options(State& state) {
  // Both lists are read first, so a market that is on both is settled twice.
  const auto due = binary_markets_past(state, &BinaryOptionsMarket::settlement_timestamp);
  for (const MarketId& id : state.binary_settlements.keys()) {
    if (!state.binary_markets.contains(id)) continue;  // Only a genesis can list such an id.
    const BinaryOptionsMarket market = state.binary_markets.at(id);
    settle_binary(state, market, market.settlement_price);
  }
  for (const BinaryOptionsMarket& market : due) {
    std::optional<Decimal> outcome = view_of(state, market).mark;
    if (outcome) outcome = min(max(*outcome, 0), 1);
    settle_binary(state, market, market.settlement_price ? market.settlement_price : outcome);
  }
}

}  // namespace dexspec::ref
