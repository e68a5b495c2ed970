// Handing in the shares of an insurance fund, and the vouchers for coins that were not delivered.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/neighbours.h"

namespace dexspec::ref {

void check(const Context& context, const MsgRequestRedemption& message);
void execute(State& state, const MsgRequestRedemption& message);
void redeem_due_shares(State& state);

void check(const Context& context, const MsgClaimVoucher& message);
void execute(State& state, const MsgClaimVoucher& message);

}  // namespace dexspec::ref
