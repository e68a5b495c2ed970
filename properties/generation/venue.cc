#include "properties/generation/venue.h"

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>

#include "properties/generation/amounts.h"

namespace dexspec::properties {
namespace {

Decimal price_or_one(const Prices& prices, const PriceKey& key) {
  const auto found = prices.find(key);
  return found == prices.end() || found->second.is_zero() ? Decimal{1} : found->second;
}

template <class Market>
Venue venue_of(VenueKind kind, const MarketId& id, const Market& market, const Decimal& centre) {
  return {.kind = kind,
          .id = id,
          .status = market.status,
          .quote = &token_of(market.quote_denom),
          .price_tick = market.min_price_tick_size,
          .quantity_tick = market.min_quantity_tick_size,
          .min_notional = market.min_notional,
          .maker_rate = market.maker_fee_rate,
          .taker_rate = market.taker_fee_rate,
          .centre = centre};
}

bool is_reduce_only(const SpotLimitOrder& /*order*/) { return false; }
bool is_reduce_only(const DerivativeLimitOrder& order) { return order.margin.is_zero(); }

template <class Order>
void add_resting(Venue& venue, const Rows<OrderKey, Order>& book) {
  for (auto row = book.lower_bound({.market = venue.id});
       row != book.end() && row->first.market == venue.id; ++row) {
    const auto& [key, order] = *row;
    venue.orders.push_back(
        {&order.order_info, key.hash, key.side, order.fillable, is_reduce_only(order)});
    const Decimal& price = order.order_info.price;
    if (key.side == Side::buy) venue.best_buy = std::max(venue.best_buy.value_or(price), price);
    if (key.side == Side::sell) venue.best_sell = std::min(venue.best_sell.value_or(price), price);
  }
}

template <class Order>
void add_conditional(Venue& venue, const std::vector<Order>& orders, Side side) {
  constexpr OrderStyle style = std::is_same_v<Order, DerivativeMarketOrder>
                                   ? OrderStyle::conditional_market
                                   : OrderStyle::conditional_limit;
  for (const Order& order : orders) {
    venue.orders.push_back({&order.order_info, order.order_hash, side, order.order_info.quantity,
                            order.margin.is_zero(), style, order.trigger_price});
  }
}

void add_holdings(Venue& venue, const ObservedState& state) {
  const auto funding = state.perpetual_market_funding_state.find(venue.id);
  for (auto row = state.positions.lower_bound({.market = venue.id});
       row != state.positions.end() && row->first.market == venue.id; ++row) {
    Position position = row->second;
    if (funding != state.perpetual_market_funding_state.end()) {
      const Decimal owed = position.quantity *
                           (funding->second.cumulative_funding - position.cumulative_funding_entry);
      position.margin = position.isLong ? position.margin - owed : position.margin + owed;
    }
    venue.holdings.push_back({row->first.subaccount, position});
  }
}

void add_contents(Venue& venue, const ObservedState& state) {
  add_resting(venue, state.spot_orderbook);
  add_resting(venue, state.derivative_orderbook);
  add_holdings(venue, state);
  const auto book = state.conditional_derivative_orderbooks.find(venue.id);
  if (book == state.conditional_derivative_orderbooks.end()) return;
  add_conditional(venue, book->second.limit_buy_orders, Side::buy);
  add_conditional(venue, book->second.market_buy_orders, Side::buy);
  add_conditional(venue, book->second.limit_sell_orders, Side::sell);
  add_conditional(venue, book->second.market_sell_orders, Side::sell);
}

}  // namespace

const Position* Venue::position_of(const SubaccountId& trader) const {
  for (const Holding& holding : holdings) {
    if (holding.trader == trader) return &holding.position;
  }
  return nullptr;
}

PriceKey price_key(const PriceSource& source) {
  if (is_in_dollars(source.type)) {
    return boost::describe::enum_to_string(source.type, "") + ('/' + source.base);
  }
  if (source.type == OracleType::Provider) return "Provider/" + source.quote + '/' + source.base;
  return "PriceFeed/" + source.base + '/' + source.quote;
}

Decimal quote_price(const Prices& prices, const PriceSource& source) {
  if (!is_in_dollars(source.type)) return 1;
  return price_or_one(prices, price_key({source.type, source.quote}));
}

PriceSource source_of(const DerivativeMarket& market) {
  return {market.oracle_type, market.oracle_base, market.oracle_quote};
}

Decimal mark_price(const Prices& prices, const DerivativeMarket& market) {
  const PriceSource source = source_of(market);
  return price_or_one(prices, price_key(source)) / quote_price(prices, source) *
         ten_to(static_cast<int>(market.oracle_scale_factor));
}

Decimal payout_of(const BinaryOptionsMarket& market) {
  return ten_to(static_cast<int>(market.oracle_scale_factor));
}

Decimal price_at_ratio(const Position& position, const Decimal& ratio) {
  const Decimal unit_margin = position.margin / position.quantity;
  return position.isLong ? (position.entry_price - unit_margin) / (Decimal{1} - ratio)
                         : (position.entry_price + unit_margin) / (Decimal{1} + ratio);
}

std::vector<Venue> survey(const ObservedState& state, const Prices& prices) {
  std::vector<Venue> venues;
  for (const auto& [id, market] : state.spot_markets) {
    const Decimal fair = token_of(market.base_denom).worth / token_of(market.quote_denom).worth;
    venues.push_back(venue_of(VenueKind::spot, id, market, fair));
    venues.back().spot = &market;
  }
  for (const auto& [id, market] : state.derivative_markets) {
    const VenueKind kind = market.isPerpetual ? VenueKind::perpetual : VenueKind::future;
    venues.push_back(venue_of(kind, id, market, mark_price(prices, market)));
    venues.back().derivative = &market;
  }
  for (const auto& [id, market] : state.binary_options_markets) {
    venues.push_back(venue_of(VenueKind::binary, id, market, percent_of(payout_of(market), 45)));
    venues.back().binary = &market;
  }
  for (Venue& venue : venues) add_contents(venue, state);
  return venues;
}

}  // namespace dexspec::properties
