#include "ref/incentives/qualification.h"

#include "ref/core/checks.h"

namespace dexspec::ref {
namespace {

/// `Terms` is a campaign or a schedule.
template <class Terms>
void qualify(Table<MarketId, bool>& qualifies, const Terms& terms, const MarketId& market,
             const Denom& quote) {
  if (contains(terms.quote_denoms, quote)) qualifies.set(market, true);
  for (const std::string& id : terms.disqualified_market_ids) {
    if (lenient_hex32(id) == market.bytes) qualifies.set(market, false);
  }
}

template <class Terms>
void qualify_all(const State& state, Table<MarketId, bool>& qualifies, const Terms& terms) {
  for (const auto& [id, market] : state.spot_markets) {
    qualify(qualifies, terms, id, market.quote_denom);
  }
  for (const auto& [id, market] : state.derivative_markets) {
    qualify(qualifies, terms, id, market.quote_denom);
  }
  for (const auto& [id, market] : state.binary_markets) {
    qualify(qualifies, terms, id, market.quote_denom);
  }
}

void boost(State& state, const std::vector<std::string>& ids,
           const std::vector<PointsMultiplier>& multipliers) {
  if (multipliers.size() < ids.size()) throw Panic{"a boosted market has no multiplier"};
  for (std::size_t entry = 0; entry < ids.size(); ++entry) {
    state.boosts.set({lenient_hex32(ids[entry])}, multipliers[entry]);
  }
}

}  // namespace

void check_market_ids(const std::vector<std::string>& ids, const Error& if_repeated) {
  for (const std::string& id : ids) market_id_from(id);
  require(are_distinct(ids), if_repeated);
}

void qualify_for_rewards(State& state, const TradingRewardCampaignInfo& campaign) {
  state.rule("rewards.qualification");
  qualify_all(state, state.qualifies_for_rewards, campaign);
  if (const auto& boosts = campaign.trading_reward_boost_info) {
    boost(state, boosts->boosted_spot_market_ids, boosts->spot_market_multipliers);
    boost(state, boosts->boosted_derivative_market_ids, boosts->derivative_market_multipliers);
  }
}

void qualify_for_discounts(State& state, const FeeDiscountSchedule& schedule) {
  state.rule("discounts.qualification");
  qualify_all(state, state.qualifies_for_discounts, schedule);
}

void qualify_new_market(State& state, const MarketId& market, const Denom& quote) {
  if (const auto& campaign = *state.campaign) {
    qualify(state.qualifies_for_rewards, *campaign, market, quote);
  }
  if (const auto& schedule = *state.discount_schedule) {
    qualify(state.qualifies_for_discounts, *schedule, market, quote);
  }
}

}  // namespace dexspec::ref
