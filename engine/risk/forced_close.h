// A position under its maintenance margin, and the steps that liquidating and offsetting share.
#pragma once

#include "engine/matching/matching.h"
#include "engine/orders/checks.h"

namespace dexspec::engine {

/// The stateless checks of a message that names such a position.
template <class Command>
void check_target(Chain& chain, const Command& message) {
  checked_party(chain, message.sender);
  checked_market(chain, message.market_id);
  checked_full_subaccount(chain, message.subaccount_id);
}

/// What the match of a position against the book left the trader with, in chain units.
struct BookResult {
  ImmediateMatch match;
  Dec available_before;
  Dec spendable_before;
};

/// Payouts and surpluses are in chain units.
class ForcedClose {
 public:
  /// Refuses unless the message names a position that may be liquidated.
  template <class Command>
  ForcedClose(Chain& chain, const Command& message)
      : ForcedClose{chain, chain.registry.party(message.sender),
                    chain.registry.trader(checked_market(chain, message.market_id),
                                          checked_full_subaccount(chain, message.subaccount_id))} {}

 protected:
  Wallet& wallet();
  /// Where the sender's reward goes.
  Wallet& liquidator_wallet();
  Order& new_limit_order(Subaccount& subaccount, OrderType type, const Dec& price,
                         const Dec& quantity);

  /// Cancels the trader's orders, and stores the position with its funding.
  void clear_orders();
  /// Does that, and returns the market order that closes the position.
  Order& prepare(const Dec& worst_price);
  BookResult match(Order& order);

  /// It is measured on the trader's balances.
  Dec payout_of(const BookResult& result);
  bool is_shortfall(const Dec& payout);
  void announce_loss(const Dec& from_available, const Decimal& from_cancels);
  /// The insurance fund's part of a surplus. The liquidator gets the fraction of a unit.
  [[nodiscard]] Dec insured_part(const Dec& surplus) const;
  /// The trader keeps nothing of a surplus.
  void split_surplus(const Dec& surplus);
  // Both return false if the insurance fund cannot cover the loss.
  bool cover_shortfall(const Dec& available_before);
  bool share_payout(const Dec& payout, const Dec& available_before);

  Chain& chain_;
  const Party& sender_;
  Market& market_;
  Trader& trader_;
  Exposure position_;  ///< As the message found it, with its funding settled.
  Dec mark_;
  Dec maintenance_ratio_;
  bool is_white_knight_ = false;  ///< The sender gets the larger share of a surplus.

 private:
  ForcedClose(Chain& chain, const Party& sender, Trader& trader);
};

}  // namespace dexspec::engine
