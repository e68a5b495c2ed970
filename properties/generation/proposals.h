// The ways in which a proposal reaches the exchange, and the proposals that a batch can hold.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

/// Puts the content to a vote, as legacy content or in its authority message. Now and then an
/// account sends that message itself, which shows the code of a failed stateless check.
void propose(Scene& scene, LegacyContent content);

/// Has an exchange admin send the content's authority message.
void decree(Scene& scene, LegacyContent content);

/// Launches a market that the profile trades in.
void launch_market(Scene& scene);
// Launches that some release refuses for their form.
void launch_with_bad_admin(Scene& scene);
void launch_on_odd_oracle(Scene& scene);
/// Sends the insurance fund that a launch needs, and returns the launch as a proposal.
LegacyContent draw_launch(Scene& scene);
/// Nothing if the chain has no market.
std::optional<LegacyContent> draw_market_update(Scene& scene);
/// Nothing if no market can safely be settled.
std::optional<MarketForcedSettlementProposal> draw_forced_settlement(Scene& scene);

/// `markets` may be boosted or disqualified.
TradingRewardCampaignInfo draw_campaign(Setting& setting, const std::vector<MarketId>& markets);
std::vector<CampaignRewardPool> draw_pools(Setting& setting, std::int64_t start,
                                           std::int64_t duration);
FeeDiscountSchedule draw_schedule(Setting& setting, const std::vector<MarketId>& markets);
/// Nothing if no campaign is scheduled.
std::optional<TradingRewardCampaignUpdateProposal> draw_campaign_update(Scene& scene);
FeeDiscountProposal draw_discount_proposal(Scene& scene);

Params draw_params(Setting& setting);

}  // namespace dexspec::properties
