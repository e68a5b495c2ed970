// Draws the state that a generated chain starts from.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

/// What a genesis cannot hold, such as an insurance fund, goes on the notebook's agenda.
Genesis draw_genesis(Setting& setting);

/// Adds what only a chain with a past has: orders, nonces, volumes, points and, if the profile is
/// reckless, positions. The exchange's account gets the coins behind them.
void import_history(Setting& setting, const Prices& prices, Genesis& genesis);

/// Gives a subaccount these chain units, `held` of them for orders, and the exchange the coins.
void add_deposit(Genesis& genesis, const SubaccountId& trader, const Denom& denom,
                 const Decimal& total, const Decimal& held);

}  // namespace dexspec::properties
