// The oracle's prices at each moment of a block. The state shows only where they end.
#pragma once

#include "invariants/ledger.h"
#include "spec/genesis.h"

namespace dexspec::invariants {

class Oracle {
 public:
  Oracle() = default;
  explicit Oracle(const Genesis& genesis);

  /// Follows the relays of one step. The answers below are about that step.
  void advance(const Transition& transition, std::int64_t now);

  /// A market's mark price after the first `deeds` of `Activity::deeds`: 0 for the start of the
  /// block, and all of them for its end. Nothing if the oracle has no price for it. It is exact,
  /// but for the one rounding of a quotient of two Pyth prices.
  [[nodiscard]] std::optional<Exact> mark(const Market& market, std::size_t deeds) const;
};

}  // namespace dexspec::invariants
