// Grants, by which one account sends messages in another's name.
#pragma once

#include "ref/core/state.h"
#include "spec/message.h"
#include "spec/response.h"

namespace dexspec::ref {

/// Whether it is, or executes, a grant that no transaction may hold.
bool is_forbidden_grant(const Message& message);

void execute(State& state, const MsgGrant& message);
void execute(State& state, const MsgRevoke& message);
ExecResponse execute(State& state, const MsgExec& message);

void expire_grants(State& state);

}  // namespace dexspec::ref
