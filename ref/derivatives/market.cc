#include "ref/derivatives/market.h"

#include "ref/formulas/status.h"
#include "ref/neighbours/oracle.h"

namespace dexspec::ref {
namespace {

template <class Record>
Market common_view(const Record& market, Family family) {
  return {.id = market.market_id,
          .family = family,
          .status = market.status,
          .quote_denom = market.quote_denom,
          .quote_decimals = market.quote_decimals,
          .maker_fee_rate = market.maker_fee_rate,
          .taker_fee_rate = market.taker_fee_rate,
          .relayer_fee_share_rate = market.relayer_fee_share_rate,
          .min_price_tick_size = market.min_price_tick_size,
          .min_quantity_tick_size = market.min_quantity_tick_size,
          .min_notional = market.min_notional,
          .open_notional_cap = market.open_notional_cap};
}

std::optional<Market> if_open(const std::optional<Market>& market) {
  const bool is_open =
      market && allows_orders(market->status) && (market->mark || market->is_binary());
  return is_open ? market : std::nullopt;
}

template <class Value>
std::optional<Value> copy_of(const Value* value) {
  return value ? std::optional{*value} : std::nullopt;
}

}  // namespace

Market view_of(const State& state, const DerivativeMarket& market) {
  Market view = common_view(market, Family::derivative);
  view.is_perpetual = market.isPerpetual;
  view.initial_margin_ratio = market.initial_margin_ratio;
  view.maintenance_margin_ratio = market.maintenance_margin_ratio;
  view.mark = mark_price(state, market);
  return view;
}

Market view_of(const State& state, const BinaryOptionsMarket& market) {
  Market view = common_view(market, Family::binary);
  view.payout = power_of_ten(static_cast<int>(market.oracle_scale_factor));
  view.mark =
      oracle_price(state, OracleType::Provider, market.oracle_symbol, market.oracle_provider);
  return view;
}

std::optional<Market> find_market(const State& state, const MarketId& id) {
  if (const auto* market = state.derivative_markets.find(id)) return view_of(state, *market);
  if (const auto* market = state.binary_markets.find(id)) return view_of(state, *market);
  return {};
}

std::optional<Market> find_market(const State& state, Family family, const MarketId& id) {
  const auto market = find_market(state, id);
  return market && market->family == family ? market : std::nullopt;
}

std::optional<Market> open_market(const State& state, const MarketId& id) {
  return if_open(find_market(state, id));
}

std::optional<Market> open_market(const State& state, Family family, const MarketId& id) {
  return if_open(find_market(state, family, id));
}

void change_market_balance(State& state, const MarketId& market, const Decimal& change) {
  state.market_balances.set_or_erase(market, state.market_balances.get(market) + change);
}

void change_open_interest(State& state, const MarketId& market, const Decimal& change) {
  const Decimal sum = state.open_interest.get(market) + change;
  state.open_interest.set(market, state.rules.open_interest_floor ? max(sum, 0) : abs(sum));
}

void set_status(State& state, const MarketId& derivative_market, MarketStatus status) {
  DerivativeMarket market = state.derivative_markets.at(derivative_market);
  market.status = status;
  state.derivative_markets.set(derivative_market, market);
}

void change_status(State& state, const MarketId& derivative_market, MarketStatus status) {
  if (state.derivative_markets.at(derivative_market).status == status) return;
  set_status(state, derivative_market, status);
  if (state.rules.status_change_announced) {
    state.emit(EventDerivativeMarketUpdate{state.derivative_markets.at(derivative_market)});
  }
}

void announce(State& state, const DerivativeMarket& market) {
  const MarketId& id = market.market_id;
  if (market.isPerpetual) {
    state.emit(EventPerpetualMarketUpdate{market, copy_of(state.perpetuals.find(id)),
                                          copy_of(state.funding.find(id))});
  } else {
    state.emit(EventExpiryFuturesMarketUpdate{market, copy_of(state.futures.find(id))});
  }
}

void write_market(State& state, const BinaryOptionsMarket& market) {
  state.binary_markets.set(market.market_id, market);
  state.emit(EventBinaryOptionsMarketUpdate{market});
}

void mark_fault(State& state, Fault fault, const Market& market) {
  state.fault(fault, market.id, market.quote_denom);
}

void halt(State& state, Fault fault, const Market& market) {
  mark_fault(state, fault, market);
  throw Panic{"a known fault"};
}

}  // namespace dexspec::ref
