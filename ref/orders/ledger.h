// The fees and deposit changes of one round of matching, in any kind of market.
#pragma once

#include "ref/accounts/deposits.h"
#include "ref/formulas/fees.h"
#include "ref/incentives/activity.h"

namespace dexspec::ref {

/// Changes in one denom, in human units. They are summed per subaccount before any is applied,
/// which matters, because each write squares a default subaccount with the bank.
struct Ledger {
  std::map<SubaccountId, Deposit> changes;
  std::map<Address, Decimal> points;

  void add(const SubaccountId& subaccount, const Deposit& change);
};

/// Writes the deposits by ascending subaccount, and passes the points on to `activity`.
void post(State& state, Activity& activity, const Ledger& ledger, const MarketId& market,
          const Denom& denom, std::uint32_t decimals, BankPull pull = BankPull::allowed);

struct FeeTerms {
  MarketId market;
  Decimal relayer_share;
  Role role;
  Decimal rate;
};

struct Charge {
  Decimal rate;  ///< After the discount.
  Fee<Decimal> fee;
  Decimal reported_fee;  ///< What a trade log shows.
  Bytes20 recipient;
};

/// Works out the fee on one order's fill, and books the relayer's and the auction's shares, the
/// volume and the points. The trader's side is the caller's. An empty fill still looks up a tier.
Charge charge_fee(State& state, Activity& activity, Ledger& ledger, const FeeTerms& terms,
                  const OrderInfo& order, const Decimal& notional);

}  // namespace dexspec::ref
