// What starts a settlement: a pause, a proposal, or the clock. All run at the start of a block.
#pragma once

#include "ref/core/state.h"

namespace dexspec::ref {

void check(const Context& context, const MarketForcedSettlementProposal& proposal);
void execute(State& state, const MarketForcedSettlementProposal& proposal);
void force_settlement_as_admin(State& state, const MarketForcedSettlementProposal& proposal);

void settle_scheduled_markets(State& state);
void settle_expiring_futures(State& state);
void expire_binary_options(State& state);
void settle_binary_options(State& state);

}  // namespace dexspec::ref
