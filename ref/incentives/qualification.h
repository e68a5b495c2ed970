// Which markets earn reward points, and which add to discount volume. Both are decided when a
// campaign or a schedule is set and when a market is launched, and are then remembered.
#pragma once

#include "ref/core/state.h"

namespace dexspec::ref {

void check_market_ids(const std::vector<std::string>& ids, const Error& if_repeated);

/// These add to what is there, and clear nothing.
void qualify_for_rewards(State& state, const TradingRewardCampaignInfo& campaign);
void qualify_for_discounts(State& state, const FeeDiscountSchedule& schedule);

void qualify_new_market(State& state, const MarketId& market, const Denom& quote);

}  // namespace dexspec::ref
