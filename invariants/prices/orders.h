// What the claims about orders share: a moment of a block, and what they remember between blocks.
#pragma once

#include "invariants/post_only_mode.h"
#include "invariants/prices/book.h"
#include "invariants/prices/claims.h"
#include "invariants/prices/tickets.h"

namespace dexspec::invariants::prices {

/// A block, with the book as its events have left it so far.
struct Moment {
  const Step& step;
  Verdicts& verdicts;
  const Tickets& tickets;
  const PostOnlyMode& mode;
  Book& book;
};

// replay.cc puts these claims at their moments.

// post_only.cc
void check_threshold(const Moment& moment);
/// A post-only order, or any order in post-only mode, against the orders that rested before it.
void check_post_only(const Moment& moment, const Ticket& ticket);
void check_makers_only(const Moment& moment, const Match& match);

// screening.cc
void check_margin(const Moment& moment, const Ticket& ticket);
void check_margins(const Moment& moment, const Match& match, std::size_t deeds);
/// Whether a test of the walk may have stopped a derivative market order.
bool may_fail_a_test(const Moment& moment, const Market& market,
                     const DerivativeMarketOrderCancel& rest, std::size_t deeds);
bool may_reach_cap(const Moment& moment, const Market& market, const Exact& quantity,
                   std::size_t deeds);

// matches.cc
/// Before the match's fills leave the book.
void check_clearing_price(const Moment& moment, const Match& match);
void check_worst_price(const Moment& moment, const Match& match);
/// After its fills and cancels. `incoming` has what is left of the auction's own orders.
void check_turns(const Moment& moment, const Match& match, const std::set<Rank>& incoming);
void check_liquidation_price(const Moment& moment, const Match& match, std::size_t deeds);
/// Why a market order should not have been left unfilled, if there is a reason.
std::optional<std::string> missed_chance(const Moment& moment, const Rank& order,
                                         std::span<const Match* const> matches);

class Triggers {
 public:
  void examine(const Moment& moment);

 private:
  /// The triggers that are the first to be reached.
  struct Nearest {
    std::optional<Decimal> rise;
    std::optional<Decimal> fall;
  };

  void index(const Step& step, const MarketId& id, const ConditionalDerivativeOrderBook& orders);
  void check_fired(const Moment& moment, Verdict& verdict) const;
  void check_waiting(const Step& step, Verdict& verdict) const;
  template <class Stored>
  [[nodiscard]] bool awaits_rise(const Stored& order) const;

  std::map<MarketId, Nearest> nearest_;
  std::map<OrderHash, bool> imported_;  ///< Whether each waits for a rise, whatever its type.
};

class Expiries {
 public:
  void examine(const Moment& moment);

 private:
  /// It outlives its order, and then still cancels whichever order has its client id.
  struct Entry {
    OrderKey order;
    SubaccountId subaccount;
    std::string cid;
  };

  template <class Stored>
  void add(const MarketId& market, const Stored& order);
  void add_new(const Step& step);
  static void check_due(const Step& step, const std::vector<Entry>& due, Verdict& verdict);

  std::map<std::int64_t, std::vector<Entry>> entries_;  ///< By height.
};

}  // namespace dexspec::invariants::prices
