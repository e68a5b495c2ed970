#include "ref/markets/terms.h"

#include "ref/core/checks.h"
#include "ref/formulas/fees.h"
#include "ref/neighbours/bank.h"
#include "spec/chain.h"

namespace dexspec::ref {

bool is_native(const SpotMarket& market) {
  return market.base_denom == native_token() || market.quote_denom == native_token();
}
bool is_native(const DerivativeMarket& market) { return market.quote_denom == native_token(); }
bool is_native(const BinaryOptionsMarket& market) { return market.quote_denom == native_token(); }

void require_sound_fees(const State& state, const FeeRates& rates,
                        const std::optional<FeeDiscountSchedule>& schedule) {
  state.rule("markets.fee-rates");
  const bool has_discounts = schedule && !schedule->tier_infos.empty();
  const Decimal taker =
      rates.maker < 0 && has_discounts
          ? discounted(rates.taker, schedule->tier_infos.back().taker_discount_rate)
          : rates.taker;
  const Decimal& share = rates.is_native && state.rules.native_relayer_share
                             ? state.params->relayer_fee_share_rate
                             : rates.relayer_share;
  require(rates.maker <= taker, error::inconsistent_fee_rates);
  const Decimal minimum = rates.waives_minimum ? 0 : state.params->minimal_protocol_fee_rate;
  require(protocol_fee_rate(rates.maker, taker, share) >= minimum, error::inconsistent_fee_rates);
}

void require_denom_minimum(const State& state, const Denom& quote, const Decimal& min_notional) {
  state.rule("markets.denom-minimum");
  const DenomMinNotional least = found(state.min_notionals.find(quote), error::bad_notional);
  require(min_notional >= least.min_notional, error::bad_notional);
}

void require_decimals(const State& state, const SpotMarket& market) {
  const auto agrees = [&](const Denom& denom, std::uint32_t decimals) {
    return decimals_of(state, denom) == 0 || decimals_of(state, denom) == decimals;
  };
  require(agrees(market.base_denom, market.base_decimals) &&
              agrees(market.quote_denom, market.quote_decimals),
          error::decimals_mismatch);
}

void require_ordered_ratios(const Decimal& maintenance, const Decimal& initial,
                            const Decimal& reduce) {
  require(maintenance < initial && initial <= reduce, error::misordered_margin_ratios);
}

void check_new_admin(const AdminInfo& info) {
  if (!info.admin.empty()) address_from(info.admin, error::bad_address);
  require(info.admin_permissions <= 255, error::bad_permissions);
}

bool is_known(CrossMarginEligibility wanted) {
  using enum CrossMarginEligibility;
  return wanted >= CM_ELIGIBILITY_UNSPECIFIED && wanted <= CM_ELIGIBILITY_INELIGIBLE;
}

void set_eligibility(DerivativeMarket& market, CrossMarginEligibility wanted) {
  if (wanted == CrossMarginEligibility::CM_ELIGIBILITY_UNSPECIFIED) return;
  market.cross_margin_eligible = wanted == CrossMarginEligibility::CM_ELIGIBILITY_ELIGIBLE;
}

void require_admin_account(const State& state, const std::string& admin) {
  require(admin.empty() || state.accounts.contains(address_from(admin)), error::account_not_found);
}

}  // namespace dexspec::ref
