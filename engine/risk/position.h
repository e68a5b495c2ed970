// A position, and what funding and trades do to it. Amounts are in human units.
#pragma once

#include "engine/numbers/dec.h"
#include "spec/records/accounts.h"
#include "spec/rule_set.h"

namespace dexspec::engine {

/// What a trade did to a position.
struct TradeOutcome {
  Dec payout;
  Dec pnl;
  Dec released;  ///< Order margin handed back.
  Dec locked;    ///< Order margin that the position kept.
};

/// A quantity of zero stands for no position.
struct Exposure {
  bool is_long = false;
  Dec quantity;
  Dec entry_price;
  Dec margin;
  Dec funding_entry;

  friend bool operator==(const Exposure&, const Exposure&) = default;

  [[nodiscard]] bool is_open() const { return !quantity.is_zero(); }
  /// Whether an order of this side would reduce it.
  [[nodiscard]] bool opposes(bool is_buy) const { return is_open() && is_long != is_buy; }
  /// The amount for a long, its negative for a short.
  [[nodiscard]] Dec directed(const Dec& amount) const { return is_long ? amount : -amount; }
  [[nodiscard]] Dec profit(const Dec& price, const Dec& closed) const {
    return directed(closed * (price - entry_price));
  }
  [[nodiscard]] Dec bankruptcy_price(const Dec& extra_margin) const {
    return entry_price - directed((margin + extra_margin) / quantity);
  }

  /// Whether closing at `price` would cost more than the margin, fees included.
  [[nodiscard]] bool bankrupt_at(const Dec& price, const Dec& extra_margin,
                                 const Dec& fee_rate) const;
  [[nodiscard]] bool liquidable_at(const Dec& mark, const Dec& maintenance_ratio) const;
  [[nodiscard]] Position record() const;

  /// Settles the funding since its entry. Only a perpetual market has `cumulative_funding`.
  void apply_funding(const std::optional<Dec>& cumulative_funding);
  /// Closes part of it. `fee` comes out of the profit.
  TradeOutcome close(const RuleSet& rules, const Dec& closed, const Dec& price, const Dec& fee);
  /// Opens, grows, reduces or flips it. A trade without margin pays its fee from the profit.
  TradeOutcome trade(const RuleSet& rules, bool is_buy, const Dec& traded, const Dec& price,
                     const Dec& trade_margin, const Dec& fee);
};

/// Whether `margin` keeps the ratio for an order or a position when the market is at `mark`.
bool margin_holds_at(const Dec& mark, bool is_buy, const Dec& notional, const Dec& quantity,
                     const Dec& margin, const Dec& ratio);

}  // namespace dexspec::engine
