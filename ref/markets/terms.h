// Checks of a market's terms that launches and updates share.
#pragma once

#include "ref/core/state.h"

namespace dexspec::ref {

struct FeeRates {
  Decimal maker;
  Decimal taker;
  Decimal relayer_share;
  bool is_native = false;  ///< The market trades the chain's own token.
  bool waives_minimum = false;
};

bool is_native(const SpotMarket& market);
bool is_native(const DerivativeMarket& market);
bool is_native(const BinaryOptionsMarket& market);

template <class AnyMarket>
FeeRates fee_rates_of(const AnyMarket& market) {
  return {market.maker_fee_rate, market.taker_fee_rate, market.relayer_fee_share_rate,
          is_native(market), market.has_disabled_minimal_protocol_fee};
}

/// The protocol must keep its minimum of every trade, even after the schedule's best discount.
void require_sound_fees(const State& state, const FeeRates& rates,
                        const std::optional<FeeDiscountSchedule>& schedule);

/// Governance and exchange admins may go below the denom's minimum notional; others may not.
void require_denom_minimum(const State& state, const Denom& quote, const Decimal& min_notional);

void require_decimals(const State& state, const SpotMarket& market);
void require_ordered_ratios(const Decimal& maintenance, const Decimal& initial,
                            const Decimal& reduce);
void check_new_admin(const AdminInfo& info);

bool is_known(CrossMarginEligibility wanted);
void set_eligibility(DerivativeMarket& market, CrossMarginEligibility wanted);

/// A binary options market's admin, if it names one.
void require_admin_account(const State& state, const std::string& admin);

}  // namespace dexspec::ref
