// Draws the state that a generated chain starts from.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

/// What a genesis cannot hold, such as an insurance fund, goes on the notebook's agenda.
Genesis draw_genesis(Setting& setting);

/// The same for a limited selection of messages. It holds only what they need.
Genesis draw_prerequisites(Setting& setting);

// The parts that the two are made of.

void add_tokens(Setting& setting, Genesis& genesis);
void add_traders(Setting& setting, bool with_deposits, Genesis& genesis);
Prices add_oracle(Setting& setting, OracleGenesis& oracle);
void add_derivative(Setting& setting, const DerivativeListing& listing, ExchangeGenesis& exchange);
/// As if `MsgCreateInsuranceFund` had made it, but with the shares spread over three accounts.
void add_fund(const MarketId& market, const MsgCreateInsuranceFund& terms, Genesis& genesis);
/// One for each account, and the coins behind them.
void add_vouchers(Setting& setting, const Denom& denom, Genesis& genesis);
/// Adds a fund with redemptions that no message could have requested, since they go wrong.
void import_insurance(Setting& setting, const Prices& prices, Genesis& genesis);

/// The markets of a genesis, as traders see them.
ObservedState markets_of(const ExchangeGenesis& exchange);

/// The size of each side of a book.
struct Depth {
  std::int64_t least_orders = 1;
  std::int64_t most_orders = 3;
  std::int64_t lots = 1;  ///< An order has once or twice so many left.
};

/// Adds resting orders on both sides, and the deposits that they hold.
void import_book(Setting& setting, const Venue& venue, const Depth& depth, Genesis& genesis);

/// Adds what only a chain with a past has: orders, nonces, volumes, points and, if the profile is
/// reckless, positions. The exchange's account gets the coins behind them.
void import_history(Setting& setting, const Prices& prices, Genesis& genesis);

/// Gives a subaccount these chain units, `held` of them for orders, and the exchange the coins.
void add_deposit(Genesis& genesis, const SubaccountId& trader, const Denom& denom,
                 const Decimal& total, const Decimal& held);

}  // namespace dexspec::properties
