// What follows from the prices of trades: trade records, and the funding of perpetuals.
#pragma once

#include "invariants/figures/range.h"
#include "invariants/step.h"

namespace dexspec::invariants::figures {

/// Trades taken together.
struct Lot {
  Exact quantity;
  Exact notional;
  Exact dust;  ///< Of the average price.

  void add(const Exact& more, const Exact& price);
  [[nodiscard]] Range price() const { return around(notional.over(quantity), dust); }
};

/// The trades behind one record: an atomic order's, a liquidation's, or those of the block's end.
struct Round {
  Lot lot;
  /// Those over which it can have gathered a premium. Empty in a spot or binary market.
  std::vector<Exact> marks;
};

struct MarketRounds {
  std::vector<Round> rounds;
  /// A transaction both traded and moved the mark price across 0, so a record may be missing.
  bool is_undecided = false;
  /// It may have been paused at the end of the block, and then have gathered no premium.
  bool may_skip_premium = false;
};

using Rounds = std::map<MarketId, MarketRounds>;
Rounds rounds_of(const Step& step);

/// A market's mark price after the first `deeds`, or 0 without one.
Exact mark_after(const Step& step, const Market& market, std::size_t deeds);

void trade_records_follow_fills(const Step& step, const Rounds& rounds, Verdict& verdict);
void premium_follows_trades(const Step& step, const Rounds& rounds, Verdict& verdict);
void premium_counts_every_trade(const Step& step, const Rounds& rounds, Verdict& verdict);
void funding_follows_premium(const Step& step, Verdict& verdict);

}  // namespace dexspec::invariants::figures
