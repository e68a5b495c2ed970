// The steps that a liquidation and an offset share: closing a failing position against the book,
// and dealing with its surplus or shortfall.
#pragma once

#include "ref/matching/batch.h"

namespace dexspec::ref {

/// A position under its maintenance margin, and who has called it in.
struct Target {
  Market market;
  SubaccountId trader;
  Position position;  ///< With funding applied.
  std::string sender;
  bool is_white_knight = false;  ///< The sender gets the larger share of a surplus.

  [[nodiscard]] Side closing_side() const { return position.isLong ? Side::sell : Side::buy; }
};

Target failing_position(const State& state, const std::string& sender, const std::string& market,
                        const std::string& subaccount);

/// Cancels the trader's orders, and stores the position with its funding.
void clear_the_way(State& state, const Target& target);
/// Does so, and makes the market order that closes the position.
HeldOrder prepare_closing(State& state, const Target& target, const Decimal& worst_price);

/// The trader's funds in chain units. What the closing paid is measured on them.
struct Funds {
  Decimal available;
  Decimal spendable;
};
Funds funds_of(const State& state, const Target& target);
Decimal payout_since(const State& state, const Target& target, const Funds& before);

/// The liquidator and the insurance fund share a surplus. The trader keeps nothing.
void split_surplus(State& state, const Target& target, const Decimal& surplus);
/// Pays the fund its part, and returns the liquidator's.
Decimal insure_surplus(State& state, const Target& target, const Decimal& surplus);

/// Whether a loss has left the trader's deposit in debt.
bool is_shortfall(const State& state, const Target& target, const Decimal& payout);

/// For a loss that the deposit could bear. It goes to the market.
void collect_loss(State& state, const Target& target, const Decimal& loss,
                  const Decimal& from_cancels = 0);

/// Deals with any payout. Returns false if not even the insurance fund can cover a shortfall.
bool settle_payout(State& state, const Target& target, const Funds& before, const Decimal& payout);

}  // namespace dexspec::ref
