#include "ref/accounts/risk_profiles.h"

#include "ref/core/checks.h"
#include "spec/implementation.h"

namespace dexspec::ref {

void check(const Context& context, const MsgUpdateSubaccountRiskProfile& message) {
  using enum RiskMode;
  using enum ReservationPolicy;
  context.rule("accounts.risk-profile");
  const auto& [mode, policy, credit_line] = message.risk_profile;
  own_subaccount_from(message.sender, message.subaccount_id);
  require(credit_line.empty(), error::feature_disabled);
  require(policy == RESERVATION_POLICY_UNSPECIFIED || policy == RESERVATION_POLICY_FULL_HOLD,
          error::feature_disabled);
  require(mode != RISK_MODE_UNSPECIFIED, error::bad_field);
  require(mode == RISK_MODE_ISOLATED || mode == RISK_MODE_CROSS, error::feature_disabled);
}

void execute(State& state, const MsgUpdateSubaccountRiskProfile& message) {
  state.rule("accounts.risk-profile");
  const SubaccountId subaccount = own_subaccount_from(message.sender, message.subaccount_id);
  if (message.risk_profile.mode == RiskMode::RISK_MODE_CROSS) {
    require(!is_default(subaccount), error::feature_disabled);
    require(!state.params->cross_margin_params.enabled_quote_denoms.empty(),
            error::feature_disabled);
    throw Unsupported{
        "cross margin, which this MsgUpdateSubaccountRiskProfile turns on, is out of scope"};
  }
  state.emit(
      EventSubaccountRiskProfileUpdated{subaccount, isolated_profile, isolated_profile, true});
}

void check(const Context& context, const MsgLiquidateCrossMarginPool& message) {
  context.rule("liquidation.cross-margin-pool");
  address_from(message.sender);
  subaccount_from(message.subaccount_id);
  require(is_denom(message.quote_denom), error::bad_quote_denom);
}

void execute(State& state, const MsgLiquidateCrossMarginPool& /*message*/) {
  state.rule("liquidation.cross-margin-pool");
  throw Rejection{error::invalid_state};
}

}  // namespace dexspec::ref
