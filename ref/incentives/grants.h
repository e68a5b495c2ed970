// Stake grants, which lend stake to another account for the sake of its fee tier. No coin moves.
#pragma once

#include "ref/incentives/activity.h"
#include "spec/messages/accounts.h"

namespace dexspec::ref {

Integer total_granted(const State& state, const Address& granter);

/// The account's active grant, if it is still backed, less what the account grants to others.
Integer net_granted_stake(const State& state, Activity& activity, const Address& account);

void check(const Context& context, const MsgAuthorizeStakeGrants& message);
void execute(State& state, const MsgAuthorizeStakeGrants& message);
void check(const Context& context, const MsgActivateStakeGrant& message);
void execute(State& state, const MsgActivateStakeGrant& message);

}  // namespace dexspec::ref
