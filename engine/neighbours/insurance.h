// Insurance funds, as the exchange uses them. Amounts are in chain units.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

inline void add_to(Integer& total, const Dec& change) { total = (Dec{total} + change).integer(); }

/// The first stateless checks of a message that names a fund.
void check_fund_message(const std::string& sender, const std::string& market_id);
/// Refuses if there is none.
InsuranceFund existing_fund(const Chain& chain, const MarketId& id);
/// Zero without a fund.
Dec insurance_balance(const Chain& chain, const Market& market);
void store_fund(Chain& chain, const InsuranceFund& fund);
/// Moves a whole amount from the exchange into the market's fund.
void pay_into_fund(Chain& chain, const Market& market, const Dec& amount);
/// Moves what the fund has of `deficit`, rounded up, into the market's balance. Returns the rest,
/// which may be negative.
Dec draw_from_fund(Chain& chain, const Market& market, const Dec& deficit);

}  // namespace dexspec::engine
