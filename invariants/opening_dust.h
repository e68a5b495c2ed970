// What rounding can have left in a state whose past is unknown: a genesis or an export.
// spec/invariants.md derives the bounds and states what they assume.
#pragma once

#include "invariants/snapshot.h"

namespace dexspec::invariants::dust {

/// In chain units. A denom or a deposit that is left out gets no tolerance.
struct Opening {
  std::map<Denom, Exact> coins;       ///< The exchange's coins against what it owes.
  std::map<BalanceKey, Exact> holds;  ///< A deposit's hold against what its orders need.
  /// As much of a deposit's bound as it is really off by. Later blocks forgive only this.
  std::map<BalanceKey, Exact> offsets;
};

Opening of_opening(const Snapshot& state);

}  // namespace dexspec::invariants::dust
