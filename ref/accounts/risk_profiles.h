// The two messages of cross margin, for as long as no subaccount is in that mode.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/accounts.h"
#include "spec/messages/positions.h"

namespace dexspec::ref {

/// That of every subaccount, which is not stored.
inline const SubaccountRiskProfile isolated_profile{
    RiskMode::RISK_MODE_ISOLATED, ReservationPolicy::RESERVATION_POLICY_FULL_HOLD};

void check(const Context& context, const MsgUpdateSubaccountRiskProfile& message);
/// Throws `Unsupported` if the subaccount might enter cross margin.
void execute(State& state, const MsgUpdateSubaccountRiskProfile& message);

void check(const Context& context, const MsgLiquidateCrossMarginPool& message);
void execute(State& state, const MsgLiquidateCrossMarginPool& message);

}  // namespace dexspec::ref
