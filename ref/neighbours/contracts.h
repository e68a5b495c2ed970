// The exchange's call of a contract, as far as it gets on a chain that has none.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/accounts.h"

namespace dexspec::ref {

void check(const Context& context, const MsgPrivilegedExecuteContract& message);
void execute(State& state, const MsgPrivilegedExecuteContract& message);

}  // namespace dexspec::ref
