// The proposals that set up and change a trading reward campaign.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/proposals.h"

namespace dexspec::ref {

void check(const Context& context, const TradingRewardCampaignLaunchProposal& proposal);
void execute(State& state, const TradingRewardCampaignLaunchProposal& proposal);
void check(const Context& context, const TradingRewardCampaignUpdateProposal& proposal);
void execute(State& state, const TradingRewardCampaignUpdateProposal& proposal);
void check(const Context& context, const TradingRewardPendingPointsUpdateProposal& proposal);
void execute(State& state, const TradingRewardPendingPointsUpdateProposal& proposal);

}  // namespace dexspec::ref
