#include "engine/accounts/risk_profiles.h"

#include "engine/handlers.h"
#include "engine/orders/checks.h"
#include "spec/implementation.h"

namespace dexspec::engine {
namespace {

SubaccountRiskProfile default_profile() {
  return {RiskMode::RISK_MODE_ISOLATED, ReservationPolicy::RESERVATION_POLICY_FULL_HOLD};
}

const Subaccount& profiled_subaccount(Chain& chain, const MsgUpdateSubaccountRiskProfile& message) {
  return checked_own_subaccount(chain, checked_party(chain, message.sender), message.subaccount_id);
}

}  // namespace

void refuse_cross_margin(const ExchangeGenesis& genesis) {
  for (const auto& [subaccount, profile] : genesis.subaccount_risk_profiles) {
    if (profile == default_profile()) continue;
    throw Unsupported{"the genesis has a profile for cross margin: " + to_string(subaccount)};
  }
}

void validate(Chain& chain, const MsgUpdateSubaccountRiskProfile& message) {
  profiled_subaccount(chain, message);
  const SubaccountRiskProfile& profile = message.risk_profile;
  const bool holds_in_full =
      profile.reservation_policy == ReservationPolicy::RESERVATION_POLICY_UNSPECIFIED ||
      profile.reservation_policy == ReservationPolicy::RESERVATION_POLICY_FULL_HOLD;
  require(holds_in_full && profile.credit_line_id.empty(), error::feature_disabled);
  require(
      profile.mode == RiskMode::RISK_MODE_ISOLATED || profile.mode == RiskMode::RISK_MODE_CROSS,
      profile.mode == RiskMode::RISK_MODE_UNSPECIFIED ? error::bad_field : error::feature_disabled);
}

void execute(Chain& chain, const MsgUpdateSubaccountRiskProfile& message) {
  const Subaccount& subaccount = profiled_subaccount(chain, message);
  if (message.risk_profile.mode == RiskMode::RISK_MODE_ISOLATED) {
    chain.emit(EventSubaccountRiskProfileUpdated{subaccount.id, default_profile(),
                                                 default_profile(), true});
    return;
  }
  require(
      !subaccount.is_default && !chain.params().cross_margin_params.enabled_quote_denoms.empty(),
      error::feature_disabled);
  throw Unsupported{
      "cross margin, which this MsgUpdateSubaccountRiskProfile turns on, is out of scope"};
}

void validate(Chain& chain, const MsgLiquidateCrossMarginPool& message) {
  checked_party(chain, message.sender);
  checked_full_subaccount(chain, message.subaccount_id);
  require(is_valid_denom(message.quote_denom), error::bad_quote_denom);
}

void execute(Chain&, const MsgLiquidateCrossMarginPool&) { refuse(error::invalid_state); }

}  // namespace dexspec::engine
