// The walk of a derivative match: it screens orders and assigns fills. The positions that
// are stored do not change meanwhile.
#pragma once

#include "engine/accounts/tally.h"
#include "engine/book/limit_side.h"

namespace dexspec::engine {

/// A match's copy of a position.
struct WorkingPosition : Exposure {
  bool loaded = false;
  Dec size;  ///< Negative for a short. It follows the fills of the walk.
};

/// What all walks of one match share.
struct MatchContext {
  Chain& chain;
  Market& market;
  std::optional<Dec> mark;
  std::optional<Dec> funding;
  bool is_liquidation = false;
  Tally<Trader, WorkingPosition> positions;
  /// Under `screening_follows_walk`: copies for screening, which take each fill at once.
  Tally<Trader, std::optional<Exposure>> walked_positions;
  Dec interest_change;

  /// Funding is applied only if screening is the first to ask for the position.
  WorkingPosition& position_of(const Order& order, bool is_screening);
  /// Before any discount.
  [[nodiscard]] Dec fee_rate(const Fill& fill) const;
};

/// One side of a walk: market orders, or else limit orders.
struct WalkSide {
  LimitSide limits;
  std::vector<Fill> market_orders;
  std::size_t next_market_order = 0;
  // The limit orders that screening cancelled, each for what is unfilled. The node can list an
  // order twice.
  std::vector<Fill> resting_cancels;
  std::vector<Fill> incoming_cancels;
  // Under a cap: the open notional that its fills have added, and that its head would add.
  Dec grown;
  Dec pending;
};

struct WalkResult {
  Dec quantity;
  Dec notional;  ///< At the prices of the second side. Only for market orders.
  Dec last_first_price;
  Dec last_second_price;
};

/// `first` has the market orders, or in an auction the buys.
WalkResult walk(MatchContext& context, WalkSide& first, WalkSide& second);

}  // namespace dexspec::engine
