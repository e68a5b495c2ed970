// The four messages that move coins into, out of and between subaccounts.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/accounts.h"

namespace dexspec::ref {

void check(const Context& context, const MsgDeposit& message);
void execute(State& state, const MsgDeposit& message);
void check(const Context& context, const MsgWithdraw& message);
void execute(State& state, const MsgWithdraw& message);
void check(const Context& context, const MsgSubaccountTransfer& message);
void execute(State& state, const MsgSubaccountTransfer& message);
void check(const Context& context, const MsgExternalTransfer& message);
void execute(State& state, const MsgExternalTransfer& message);

}  // namespace dexspec::ref
