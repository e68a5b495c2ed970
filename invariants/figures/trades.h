// A block's trades as its statistics see them.
#pragma once

#include "invariants/figures/range.h"
#include "invariants/step.h"

namespace dexspec::invariants::figures {

/// A fill that counts as volume: any but those of an offset, and those of nothing.
struct Trade {
  const Match& match;
  const Fill& fill;
  Address owner;
  Range notional;

  [[nodiscard]] bool is_rebated() const {
    return fill.is_maker() && !match.is_liquidation && Exact{match.market->maker_rate} < 0;
  }
};

struct Trades {
  std::vector<Trade> all;
  /// Markets that were stopped in this block. A batch that was discarded there has left its volume,
  /// but no event.
  std::set<MarketId> stopped;
  /// The accounts that can have had a fill in such a batch.
  std::set<Address> unseen;
};

Trades trades_of(const Step& step);

/// The events of one kind among these.
template <class Kind>
std::vector<const Kind*> events_of(const std::vector<Event>& events) {
  std::vector<const Kind*> found;
  for (const Event& event : events) {
    if (const auto* body = std::get_if<Kind>(&event.body)) found.push_back(body);
  }
  return found;
}

void volumes_follow_fills(const Step& step, const Trades& trades, Verdict& verdict);

}  // namespace dexspec::invariants::figures
