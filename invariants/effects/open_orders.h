// Orders of every kind in one shape, and those that are open as a block is followed.
#pragma once

#include "invariants/effects/effects.h"

namespace dexspec::invariants::effects {

struct OrderId {
  PositionKey trader;
  OrderHash hash;
  friend auto operator<=>(const OrderId&, const OrderId&) = default;
};

using invariants::about;
Subject about(const OrderId& id);

/// A field that its kind of order lacks is 0.
struct Terms {
  bool is_market_order = false;
  OrderType order_type{};
  Decimal price;
  Decimal quantity;
  Decimal margin;
  Decimal trigger_price;
  std::string cid;
  std::string fee_recipient;
  std::int64_t expiration_block = 0;
};
BOOST_DESCRIBE_STRUCT(Terms, (),
                      (is_market_order, order_type, price, quantity, margin, trigger_price, cid,
                       fee_recipient, expiration_block))

/// From an order of any kind, submitted or stored.
template <class Record>
Terms terms_of(const Record& order) {
  Terms terms{.is_market_order = std::is_same_v<Record, DerivativeMarketOrder>,
              .order_type = order.order_type,
              .price = order.order_info.price.or_zero(),
              .quantity = order.order_info.quantity.or_zero(),
              .trigger_price = order.trigger_price.value_or(0).or_zero(),
              .cid = order.order_info.cid,
              .fee_recipient = order.order_info.fee_recipient};
  if constexpr (requires { order.margin; }) terms.margin = order.margin.or_zero();
  if constexpr (requires { order.expiration_block; }) {
    terms.expiration_block = order.expiration_block;
  }
  return terms;
}

inline bool is_atomic(const Terms& terms) {
  return terms.is_market_order &&
         (terms.order_type == OrderType::BUY_ATOMIC || terms.order_type == OrderType::SELL_ATOMIC);
}

inline bool rises_to_trigger(OrderType type) {
  return type == OrderType::STOP_BUY || type == OrderType::TAKE_SELL;
}

/// A `lost` order vanished in a paused market, but still takes up room among its owner's orders.
enum class Stage : std::uint8_t { queued, incoming, resting, waiting, lost };

struct OpenOrder {
  OrderId id;
  Terms terms;
  Stage stage{};
  Exact unfilled;
  std::optional<Decimal> uncut;     ///< The message's quantity, if it had to be cut.
  std::int64_t auction_height = 0;  ///< Of the auction in which it was incoming.
  bool is_made_up = false;          ///< By the exchange, so no message gives its terms.
  bool waits_for_rise = false;      ///< For a conditional order.

  [[nodiscard]] Side side() const { return side_of(terms.order_type); }
  /// For a derivative order.
  [[nodiscard]] bool is_reduce_only() const { return terms.margin.is_zero(); }
  [[nodiscard]] bool is_limit() const {
    return stage == Stage::incoming || stage == Stage::resting;
  }
};

template <class Stored>
OpenOrder open_order(const MarketId& market, const Stored& order, Stage stage) {
  OpenOrder open{
      {{market, order.order_info.subaccount_id}, order.order_hash}, terms_of(order), stage};
  if constexpr (requires { order.fillable; }) {
    open.unfilled = order.fillable;
  } else {
    open.unfilled = open.terms.quantity;
  }
  return open;
}

class OpenOrders {
 public:
  explicit OpenOrders(const Genesis& genesis);

  /// Null if the order is not open.
  [[nodiscard]] const OpenOrder* get(const OrderId& id) const;
  /// The same, for a change.
  OpenOrder* edit(const OrderId& id);
  void add(OpenOrder order);
  void remove(const OrderId& id);

  using Range = Slice<std::map<OrderId, OpenOrder>::const_iterator>;
  [[nodiscard]] Range of(const PositionKey& trader) const;
  [[nodiscard]] Range of(const MarketId& market) const;

  /// The unfilled quantity of the owner's limit orders on this side, at `price` or better if given.
  [[nodiscard]] Exact offered(const PositionKey& trader, Side side,
                              const std::optional<Decimal>& price) const;
  /// The best price at which an order rests on this side.
  [[nodiscard]] std::optional<Decimal> best(const MarketId& market, Side side) const;
  /// No order of the market has been larger.
  [[nodiscard]] Decimal largest(const MarketId& market) const { return row(largest_, market); }
  /// An expiry goes by the client id, even if that has passed to another order.
  [[nodiscard]] bool expires(const OpenOrder& order, std::int64_t height) const;

  /// An order as the block's messages and events leave it, and as the state shows it.
  struct Outcome {
    OpenOrder* followed = nullptr;
    std::optional<OpenOrder> stored;
  };
  /// For each order that either has changed.
  std::map<OrderId, Outcome> outcomes(const Step& step);
  /// Goes on from what the state shows.
  void adopt(const Step& step, std::map<OrderId, Outcome> outcomes);

 private:
  void remember(const OpenOrder& order);
  void insert(OpenOrder order);
  void erase(const OrderId& id);

  std::map<OrderId, OpenOrder> orders_;
  std::map<OrderId, Outcome> touched_;  ///< In this block, each as it was stored before.
  /// The limit orders of each side, by price.
  std::map<std::pair<MarketId, Side>, std::set<std::pair<Decimal, OrderId>>> sides_;
  std::map<MarketId, Decimal> largest_;
  std::map<std::int64_t, std::set<std::pair<PositionKey, std::string>>> expiring_cids_;
};

}  // namespace dexspec::invariants::effects
