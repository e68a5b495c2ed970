// Insurance funds, as the exchange uses them. Amounts are in chain units.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

/// Zero without a fund.
Dec insurance_balance(const Chain& chain, const Market& market);
void store_fund(Chain& chain, const InsuranceFund& fund);
/// Moves a whole amount from the exchange into the market's fund.
void pay_into_fund(Chain& chain, const Market& market, const Dec& amount);
/// Moves what the fund has of `deficit`, rounded up, into the market's balance. Returns the rest,
/// which may be negative.
Dec draw_from_fund(Chain& chain, const Market& market, const Dec& deficit);
/// The insurance module's work at the end of a block.
void pay_redemptions(Chain& chain);

}  // namespace dexspec::engine
