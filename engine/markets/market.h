// A market of any kind with its books, and what one subaccount has in it.
#pragma once

#include "engine/book/order.h"
#include "engine/risk/position.h"
#include "spec/records/markets.h"

namespace dexspec::engine {

/// A value for each side of a book.
template <class Value>
struct Sides {
  Value sell{};
  Value buy{};

  Value& operator[](bool is_buy) { return is_buy ? buy : sell; }
  const Value& operator[](bool is_buy) const { return is_buy ? buy : sell; }
};

/// Write `for (const bool is_buy : buys_then_sells)`.
inline constexpr std::array<bool, 2> buys_then_sells{true, false};

enum class MarketKind : std::uint8_t { none, spot, perpetual, expiry, binary };
enum class CapKind : std::uint8_t { missing, uncapped, capped };

/// What orders and matching read of a market's record, in the engine's own types.
struct Terms {
  MarketKind kind = MarketKind::none;  ///< None if no market has this id.
  MarketStatus status{};
  CapKind cap_kind{};
  Token* base = nullptr;
  Token* quote = nullptr;
  std::uint32_t base_decimals = 0;
  std::uint32_t quote_decimals = 0;
  std::uint32_t oracle_scale = 0;
  Dec maker_rate;
  Dec taker_rate;
  Dec relayer_share;
  Dec price_tick;
  Dec quantity_tick;
  Dec min_notional;
  Dec initial_margin_ratio;
  Dec cap;
  /// Good while the table of prices has this version, and an average while the time stands still.
  std::size_t mark_version = 0;
  std::int64_t mark_time = 0;
  std::optional<Dec> mark;
};

/// The resting orders of one side at one price.
struct PriceLevel : TreeLink {
  Dec price;
  Tree<Order, ByHash> orders;
  struct Total {
    Dec quantity;          ///< The node's running sum, which a fault can part from the orders.
    bool touched = false;  ///< This block's order book event lists it.
  } total;
  bool listed = false;  ///< Among the levels that this block has used.
};

struct ByPrice {
  bool operator()(const PriceLevel& left, const PriceLevel& right) const {
    return price_below(left.price, right.price);
  }
};

/// An order that a block has changed, and its unfilled quantity if the state showed it before.
struct ChangedOrder {
  Order* order;
  std::optional<Dec> rested;
};

struct BookSide {
  Tree<PriceLevel, ByPrice> levels;  ///< Those with orders.
  // For this block. An order that was cancelled since stays in its list.
  Orders incoming;
  Orders pending;
  std::vector<PriceLevel*> used_levels;
  std::vector<ChangedOrder> changed_orders;
};

/// An average price, and the quantity that it weighs.
struct Average {
  Dec price;
  Dec quantity;
};

struct Market {
  MarketId id;
  Digest text_digest{};  ///< Of its canonical text.
  Terms terms;
  Sides<BookSide> book;
  /// By whether they are market orders, then whether they await a rise.
  std::array<std::array<Tree<Order, ByTrigger>, 2>, 2> conditionals;
  std::vector<Trader*> traders;
  std::size_t open_positions = 0;
  std::optional<std::vector<TradeRecord>> trade_records;

  /// For this block.
  struct Activity {
    bool limit_order_fired = false;
    bool conditionals_changed = false;  ///< Possibly: an undo leaves it set.
    bool records_changed = false;
    /// A perpetual's atomic orders and liquidations, if they count for funding only at the end.
    Average immediate;
    Dec first_immediate_mark;
  } activity;
  Average block_average;
  bool listed = false;  ///< Among the markets that this block has used.

  [[nodiscard]] bool is_spot() const { return terms.kind == MarketKind::spot; }
  [[nodiscard]] bool is_binary() const { return terms.kind == MarketKind::binary; }
  [[nodiscard]] bool is_perpetual() const { return terms.kind == MarketKind::perpetual; }
  /// A perpetual or an expiry futures market.
  [[nodiscard]] bool is_derivative() const {
    return is_perpetual() || terms.kind == MarketKind::expiry;
  }
  [[nodiscard]] bool is_active() const { return terms.status == MarketStatus::Active; }

  // Orders that were cancelled since count too.
  [[nodiscard]] bool has_auction() const {
    return activity.limit_order_fired || !book.buy.incoming.empty() || !book.sell.incoming.empty();
  }
  [[nodiscard]] bool has_market_orders() const {
    return !book.buy.pending.empty() || !book.sell.pending.empty();
  }

  [[nodiscard]] Dec to_chain(const Dec& quote) const { return quote.shifted(terms.quote_decimals); }
  [[nodiscard]] Dec to_human(const Dec& quote) const { return quote / to_chain(1); }
  /// What one winning binary option pays.
  [[nodiscard]] Dec payoff() const { return Dec{1}.shifted(terms.oracle_scale); }
};

/// The node's counts of a subaccount's derivative orders on one side. Counts wrap.
struct OrderCounts {
  std::uint32_t vanilla_limit = 0;
  std::uint32_t reduce_only_limit = 0;
  std::uint32_t vanilla_conditional = 0;
  std::uint32_t reduce_only_conditional = 0;
  Dec vanilla_quantity;
  Dec reduce_only_quantity;
  bool flagged = false;  ///< Its conditional orders are reviewed at the end of this block.

  [[nodiscard]] bool has_vanilla() const { return vanilla_limit != 0 || vanilla_conditional != 0; }
};

/// In human units.
struct Volume {
  Dec maker;
  Dec taker;

  friend bool operator==(const Volume&, const Volume&) = default;
};

struct StoredPosition : Exposure {
  bool written = false;  ///< This block's position event lists it.
};

/// One subaccount in one market.
struct Trader {
  Market* market = nullptr;
  Subaccount* subaccount = nullptr;
  Sides<List<Order>> limit_orders;  ///< Incoming, resting and vanished.
  List<Order> conditionals;
  Sides<OrderCounts> counts;
  Cell<StoredPosition> position;
  Cell<std::optional<Volume>> volume;
  // The last height at which it placed a market order, and at which one rewrote its position.
  std::int64_t market_order_height = 0;
  std::int64_t rewritten_height = 0;
};

inline bool precedes(const Market& left, const Market& right) { return left.id < right.id; }

inline bool precedes(const Trader& left, const Trader& right) {
  return left.market != right.market ? left.market->id < right.market->id
                                     : left.subaccount->id < right.subaccount->id;
}

}  // namespace dexspec::engine
