// Fees, and what trades add to volumes and reward points. One ledger serves the whole end of a
// block, or one order that is executed at once.
#pragma once

#include "engine/accounts/funds.h"
#include "engine/accounts/tally.h"
#include "engine/incentives/incentives.h"

namespace dexspec::engine {

/// The fees of one order's fill, in human units. A negative fee is a rebate.
struct Fees {
  Dec notional;
  Dec rate;  ///< After the discount.
  Dec total;
  Dec trader;  ///< What the trader pays. Of a rebate, the relayer keeps a share.
  Dec relayer;
  Dec auction;

  /// A trade log leaves out the relayer's share if that goes to the trader.
  [[nodiscard]] Dec logged(const Order& order) const;
};

/// Sums of deposit changes, in chain units.
class DepositChanges {
 public:
  void add(Wallet& wallet, const Dec& available, const Dec& total);
  /// Credits the relayer and the auction.
  void add_fees(Chain& chain, const Order& order, const Fees& fees);
  /// One adjustment for each subaccount, by ascending id.
  void apply(Chain& chain, BankPull pull = BankPull::allowed) const;
  /// As `apply`, for a match in this market.
  void apply_match(Chain& chain, const Market& market, BankPull pull = BankPull::allowed) const;

 private:
  Tally<Wallet, Funds> changes_;
};

using Points = std::vector<std::pair<Account*, Dec>>;

class Ledger {
 public:
  explicit Ledger(Chain& chain) : chain_{chain} {}

  /// Works out the fees of a fill and books its volume. The tier is looked up even for a fill of
  /// nothing. Points go to `points`, since a discarded match loses those and nothing else.
  Fees charge(const Order& order, const Dec& filled, const Dec& price, const Dec& rate,
              bool is_maker, Points& points);
  void keep(const Points& points);
  /// Stores the points, tiers and volumes.
  void write();

  /// Runs `work` whole or not at all, in the chain and in this ledger. Says whether it ran whole.
  bool attempt(const std::function<void()>& work);

 private:
  Dec discounted(const Trader& trader, const Dec& rate, bool is_maker);
  void add(Tally<Account, Dec>& sums, Account& account, const Dec& amount);
  void write_volumes();

  Chain& chain_;
  Journal journal_;  ///< Its own, since the chain's can outlive a ledger.
  Tally<Account, std::optional<TierLookup>> tiers_;
  Tally<Account, Dec> points_;
  Tally<Account, Dec> bucket_volumes_;
  Tally<Trader, Volume> volumes_;
};

}  // namespace dexspec::engine
