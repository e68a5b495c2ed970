// What one trade does to a position.
#pragma once

#include "ref/core/context.h"
#include "spec/records/accounts.h"

namespace dexspec::ref {

/// What a trade takes out of a position, and what becomes of the margin that the order brought.
struct Effect {
  Decimal pnl;
  Decimal payout;
  Decimal released;  ///< Handed back, because that part of the order closed a position.
  Decimal locked;    ///< Added to the position.
  Decimal opened;    ///< The quantity that did not close anything.
};

Effect apply_trade(const Context& context, Position& position, const PositionDelta& trade,
                   const Decimal& fee);

}  // namespace dexspec::ref
