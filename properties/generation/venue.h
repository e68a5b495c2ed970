// A market of any kind, reduced to what a trader looks at before placing an order.
#pragma once

#include "properties/generation/cast.h"
#include "spec/state.h"

namespace dexspec::properties {

enum class VenueKind : std::uint8_t { spot, perpetual, future, binary };

enum class OrderStyle : std::uint8_t {
  limit,
  post_only,
  market,
  atomic,
  conditional_limit,
  conditional_market,
};

/// A resting or a conditional order.
struct OpenOrder {
  const OrderInfo* info = nullptr;
  OrderHash hash;
  Side side{};
  Decimal fillable;
  bool reduce_only = false;
  OrderStyle style{};
  std::optional<Decimal> trigger;  ///< Present if it is conditional.
};

struct Holding {
  SubaccountId trader;
  Position position;  ///< With its funding applied.
};

/// Points into the state that it was made from.
struct Venue {
  VenueKind kind{};
  MarketId id;
  MarketStatus status{};
  const Token* quote = nullptr;
  Decimal price_tick;
  Decimal quantity_tick;
  Decimal min_notional;
  Decimal maker_rate;
  Decimal taker_rate;
  /// What orders gather around: the mark price of a derivative, and a fair price otherwise.
  Decimal centre;

  // The one that fits `kind` is set.
  const SpotMarket* spot = nullptr;
  const DerivativeMarket* derivative = nullptr;
  const BinaryOptionsMarket* binary = nullptr;

  std::vector<OpenOrder> orders;
  std::optional<Decimal> best_buy;
  std::optional<Decimal> best_sell;
  std::vector<Holding> holdings;

  [[nodiscard]] bool is_active() const { return status == MarketStatus::Active; }
  [[nodiscard]] const std::optional<Decimal>& best_against(Side side) const {
    return side == Side::buy ? best_sell : best_buy;
  }
  [[nodiscard]] const Position* position_of(const SubaccountId& trader) const;
};

inline bool is_active_derivative(const Venue& venue) {
  return venue.derivative != nullptr && venue.is_active();
}

/// Of three things, the one for this kind of market.
template <class Thing>
Thing& by_kind(const Venue& venue, Thing& spot, Thing& derivative, Thing& binary) {
  if (venue.spot != nullptr) return spot;
  return venue.derivative != nullptr ? derivative : binary;
}

using Prices = std::map<PriceKey, Decimal>;

PriceKey price_key(const PriceSource& source);
/// The price that divides one in dollars, and 1 for any other source.
Decimal quote_price(const Prices& prices, const PriceSource& source);
PriceSource source_of(const DerivativeMarket& market);
/// 1 stands in for a price that is missing or zero.
Decimal mark_price(const Prices& prices, const DerivativeMarket& market);
/// What one winning contract pays.
Decimal payout_of(const BinaryOptionsMarket& market);

/// The price at which a position has just this share of its notional left as margin.
Decimal price_at_ratio(const Position& position, const Decimal& ratio);
inline Side opposite(Side side) { return side == Side::buy ? Side::sell : Side::buy; }
inline Side closing_side(const Position& position) {
  return position.isLong ? Side::sell : Side::buy;
}

std::vector<Venue> survey(const ObservedState& state, const Prices& prices);

}  // namespace dexspec::properties
