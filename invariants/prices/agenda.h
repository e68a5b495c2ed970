// What the start of a block owes its markets, from the state before it and the oracle.
#pragma once

#include "invariants/prices/claims.h"

namespace dexspec::invariants::prices {

struct Agenda {
  /// In order, since a market can settle twice. A price of -1 is a refund.
  std::map<MarketId, std::vector<Exact>> settlements;
  /// What a binary options market's record must show as its settlement price.
  std::map<MarketId, Exact> outcomes;
  /// The status to which a market moves.
  std::map<MarketId, MarketStatus> statuses;
  /// Those of the statuses that have an event of their own.
  std::map<MarketId, MarketStatus> announcements;
  /// The futures that start averaging, and the cumulative prices of their base and quote.
  std::map<MarketId, std::pair<Exact, Exact>> windows;
};

Agenda agenda_of(const Step& step);

// In statuses.cc.
void check_announcements(const Step& step, const Agenda& agenda, Verdict& verdict);

}  // namespace dexspec::invariants::prices
