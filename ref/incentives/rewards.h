// A trading reward pool's life: it runs, ends, vests and is paid.
#pragma once

#include "ref/incentives/activity.h"
#include "spec/messages/accounts.h"

namespace dexspec::ref {

/// Points for each unit of notional.
Decimal points_multiplier(const State& state, const MarketId& market, Role role);

void execute(State& state, const MsgRewardsOptOut& message);

/// Each step happens at most once in a block, so after a gap the pools catch up one by one.
void advance_rewards(State& state);

}  // namespace dexspec::ref
