// Running totals of the raw records. They are kept from block to block, so that checking a block
// costs as much as the block changed and not as much as the state holds.
#pragma once

#include "invariants/activity.h"

namespace dexspec::invariants {

/// The sums over one market's positions, and the money behind them.
struct MarketTotals {
  Exact net_quantity;    ///< Longs less shorts.
  Exact gross_quantity;  ///< Longs plus shorts.
  Exact cost;            ///< The positions' value at a price and a cumulative funding of 0.
  // The rest is in chain units.
  Exact worth;       ///< Margins, profit and funding; the price drops out if longs equal shorts.
  Exact unrecorded;  ///< What the market balance leaves out, or counts although it is gone.
  Exact funds;       ///< The market balance plus `unrecorded`.
  Exact dust;        ///< The bound on all roundings of its positions so far.
};

/// What a position is due in a settlement, before any haircut.
struct Claim {
  Exact payout;
  Exact fee;
  Exact profit;  ///< The part that a first haircut may take; 0 for a loser.
  Exact dust;
};

/// What one block did to a market's totals.
struct MarketMove {
  const Market* market = nullptr;
  MarketTotals before;
  MarketTotals after;
  Exact dust;                        ///< This block's part of `after.dust`.
  std::optional<Exact> written_off;  ///< Funds that a settlement or a reopening left to nobody.
  Exact paid_to_auction;             ///< By a settlement, in chain units.
  std::map<SubaccountId, Claim> claims;
  Exact profits;  ///< The sum of the claims' profits, as the exchange counts them.
};

struct LevelKey {
  MarketId market;
  Side side{};
  Decimal price;
  friend auto operator<=>(const LevelKey&, const LevelKey&) = default;
};

struct TraderSide {
  PositionKey trader;
  Side side{};
  friend auto operator<=>(const TraderSide&, const TraderSide&) = default;
};

/// A granter's total right after it authorized grants.
struct Authorization {
  Address granter;
  Exact total;
  Exact stake;
};

/// Two neighbouring states, and what lies between them. For a chain's first state, and for an
/// export, `before` and `activity` are empty.
struct Transition {
  const Snapshot& before;
  const Snapshot& after;
  const StateChanges& changes;
  const Activity& activity;
  bool is_opening = false;
};

struct Ledger {
  std::map<MarketId, MarketTotals> markets;
  std::map<LevelKey, Exact> levels;         ///< The resting quantity at each price.
  std::map<TraderSide, Exact> reduce_only;  ///< The resting reduce-only quantity.
  std::map<TraderSide, Exact> open_orders;  ///< How many derivative orders rest or wait.
  std::set<TraderSide> overtaken;  ///< Those whose position shrank behind these orders' back.
  std::map<Address, Exact> stakes;
  // Dust is in chain units.
  std::map<Denom, Exact> opening_dust;       ///< Of the exchange's coins.
  std::map<BalanceKey, Exact> deposit_dust;  ///< Its opening offset and its own roundings since.
  std::map<Denom, Exact> widest_dust;        ///< The greatest tolerance so far.

  // These describe the last block only.
  std::map<MarketId, MarketMove> moves;
  std::map<LevelKey, Exact> level_changes;
  std::map<TraderSide, Exact> open_order_changes;
  std::set<PositionKey> reduce_only_changes;
  std::map<BalanceKey, Exact> hold_dust;  ///< In chain units.
  std::vector<Authorization> authorizations;

  void advance(const Transition& transition);

  /// The best resting price, or null if the side is empty.
  [[nodiscard]] const LevelKey* best(const MarketId& market, Side side) const;
};

/// Whether the two differ in a term that an order's hold depends on.
bool changes_holds(const Market& old_terms, const Market& new_terms);

/// Adds a step's roundings to the ledger's bounds. Requires the step's moves.
void allow_dust(Ledger& ledger, const Transition& transition);

/// The denoms in which a tolerance has reached one chain unit, with the whole units of the widest.
std::map<Denom, std::string> coarse_dust_of(const Ledger& ledger);

/// Fills in the claims, the profits, the dust and what is paid to the auction and written off.
void account_for_settlement(MarketMove& move, const Settlement& settlement,
                            const Transition& transition);

}  // namespace dexspec::invariants
