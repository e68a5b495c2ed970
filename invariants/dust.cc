#include "invariants/dust.h"

#include "invariants/dust_formulas.h"

namespace dexspec::invariants::dust {
namespace {

constexpr std::int64_t greatest_atomic_multiplier = 100;

Exact reciprocal(const Exact& divisor) { return Exact{1}.over(abs(divisor)); }

/// No fee rate of the market is larger, that of an atomic order included.
Exact greatest_rate(const Market& market) {
  return max(abs(market.maker_rate), abs(market.taker_rate) * greatest_atomic_multiplier);
}

/// The greatest price and quantity that a state shows of one market.
struct Extremes {
  Exact price;
  Exact quantity;

  void include(const Exact& other_price, const Exact& other_quantity) {
    price = max(price, other_price);
    quantity = max(quantity, other_quantity);
  }
};

Extremes extremes_of(const Snapshot& state, const MarketId& market) {
  Extremes extremes;
  for (const auto& [key, order] : rows_of(state.spot_orderbook, market)) {
    // A sell's price magnifies no rounding, and costs nothing to name.
    if (key.side == Side::buy) extremes.include(order.order_info.price, order.order_info.quantity);
  }
  for (const auto& [key, position] : rows_of(state.positions, market)) {
    extremes.include(position.entry_price, position.quantity);
  }
  for (const TradeRecord& trade : row(state.historical_trade_records, market)) {
    extremes.include(trade.price, trade.quantity);
  }
  return extremes;
}

std::int64_t orders_ever_placed(const Snapshot& state) {
  auto count =
      static_cast<std::int64_t>(state.spot_orderbook.size() + state.derivative_orderbook.size() +
                                state.conditional_derivative_orderbooks.size());
  for (const auto& [subaccount, record] : state.subaccount_trade_nonces) count += record.nonce;
  // An imported order needs no nonce, but one that has left dust has left a hold.
  for (const auto& [key, deposit] : state.balances) {
    if (deposit.available_balance != deposit.total_balance) ++count;
  }
  return count + static_cast<std::int64_t>(state.positions.size());
}

}  // namespace

Exact last_places(const Exact& count) { return count.shifted(-decimal_places); }

Exact of_notional(const Exact& quantity) { return last_places(places_of_notional(abs(quantity))); }

Exact of_fee(const Market& market, const Exact& notional) {
  return last_places(places_of_fee(abs(notional), greatest_rate(market)));
}

Exact of_hold(const Market& market, const Exact& price, const Exact& quantity) {
  const Exact per_quantity = market.is_spot() ? 0 : reciprocal(quantity);
  return last_places(places_of_hold(greatest_rate(market), abs(price), per_quantity));
}

Exact of_share(const Exact& whole) { return last_places(places_of_share(reciprocal(whole))); }

Exact of_position(const Fill& fill) {
  const Exact held = abs(fill.size_before);
  return last_places(places_of_position(held, reciprocal(held), abs(fill.quantity)));
}

Exact of_closing(const Exact& quantity, const std::vector<Exact>& cut_from) {
  Exact bound = last_places(4) + of_share(quantity);
  for (const Exact& whole : cut_from) bound += of_share(whole) * (abs(quantity) + 1);
  return bound;
}

std::map<Denom, Exact> of_history(const Snapshot& state) {
  // An order rests once and is cancelled once, and each pair of fills uses an order up.
  const Exact steps = Exact{orders_ever_placed(state)} * 4;
  std::map<Denom, Exact> bounds;
  for (const auto& [id, market] : state.markets) {
    const Extremes extremes = extremes_of(state, id);
    const Exact step =
        of_hold(market, extremes.price, market.quantity_tick) + of_notional(extremes.quantity) * 3;
    Exact& bound = bounds[market.quote];
    bound = max(bound, market.on_chain(step * steps));
  }
  return bounds;
}

}  // namespace dexspec::invariants::dust
