// What the fills of a derivative match do to positions, deposits and the market's balance.
#pragma once

#include "engine/accounts/ledger.h"
#include "engine/matching/derivative_walk.h"

namespace dexspec::engine {

/// The sums of one match, kept apart from the state until it is known to be solvent.
struct MatchAccounts {
  MatchContext& context;
  Ledger& ledger;
  DepositChanges deposits;
  Points points;
  Dec balance_change;  ///< In human units.
  bool took_shortfall = false;

  /// Accounts one order with its whole fill, which may be nothing, and logs any trade.
  void account(const Fill& fill, const Dec& price, std::vector<DerivativeTradeLog>& trades);
  /// Releases an amount in human units to the order's owner.
  void refund(const Order& order, const Dec& amount);
};

}  // namespace dexspec::engine
