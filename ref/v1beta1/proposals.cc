#include "ref/v1beta1/proposals.h"

#include "ref/identity.h"
#include "ref/v1beta1/units.h"

namespace dexspec::ref {
namespace {

void convert(const State& state, SpotMarketLaunchProposal& launch) {
  scale_in(state, launch, Units{launch.base_decimals, launch.quote_decimals});
}

void convert(const State& /*state*/, PerpetualMarketLaunchProposal& /*launch*/) {
  throw Rejection{error::no_v1beta1_launch};
}

void convert(const State& /*state*/, ExpiryFuturesMarketLaunchProposal& /*launch*/) {
  throw Rejection{error::no_v1beta1_launch};
}

void convert(const State& state, BinaryOptionsMarketLaunchProposal& launch) {
  scale_in(state, launch, units_of_quote(state, launch.quote_denom));
}

void convert(const State& state, SpotMarketParamUpdateProposal& update) {
  scale_in(state, update, Family::spot);
}

void convert(const State& state, DerivativeMarketParamUpdateProposal& update) {
  scale_in(state, update, Family::derivative);
}

void convert(const State& state, BinaryOptionsMarketParamUpdateProposal& update) {
  scale_in(state, update, Family::binary);
}

void convert(const State& state, MarketForcedSettlementProposal& settlement) {
  if (!settlement.settlement_price) return;
  const MarketId id{lenient_hex32(settlement.market_id)};
  if (state.spot_markets.contains(id)) return scale_in(state, settlement, Family::spot);
  if (state.derivative_markets.contains(id)) return scale_in(state, settlement, Family::derivative);
  require(state.binary_markets.contains(id), error::unregistered);
  scale_in(state, settlement, Family::binary);
}

void convert(const State& /*state*/, TradingRewardCampaignLaunchProposal& launch) {
  if (!launch.campaign_info) throw Panic{"the campaign is missing"};
}

void convert(const State& /*state*/, TradingRewardCampaignUpdateProposal& update) {
  if (!update.campaign_info || !update.campaign_info->trading_reward_boost_info) {
    throw Panic{"the campaign or its boosts are missing"};
  }
}

void convert(const State& state, DenomMinNotionalProposal& proposal) {
  for (DenomMinNotional& entry : proposal.denom_min_notionals) {
    scale_in(state, entry, units_of_quote(state, entry.denom));
  }
}

template <class Proposal>
void convert(const State& state, std::vector<Proposal>& proposals) {
  for (Proposal& proposal : proposals) convert(state, proposal);
}

template <class Proposal>
void convert(const State& state, std::optional<Proposal>& proposal) {
  if (proposal) convert(state, *proposal);
}

}  // namespace

void convert(const State& state, BatchExchangeModificationProposal& batch) {
  state.rule("v1beta1.batch");
  convert(state, batch.spot_market_param_update_proposals);
  convert(state, batch.derivative_market_param_update_proposals);
  convert(state, batch.spot_market_launch_proposals);
  convert(state, batch.perpetual_market_launch_proposals);
  convert(state, batch.expiry_futures_market_launch_proposals);
  convert(state, batch.binary_options_market_launch_proposals);
  convert(state, batch.binary_options_param_update_proposals);
  convert(state, batch.market_forced_settlement_proposals);
  convert(state, batch.trading_reward_campaign_update_proposal);
  convert(state, batch.denom_min_notional_proposal);
}

LegacyContent converted(const State& state, const V1Proposal& proposal) {
  state.rule("v1beta1.proposal");
  // It has a handler only inside a batch.
  require(!std::holds_alternative<DenomMinNotionalProposal>(proposal.twin),
          error::gov::bad_content);
  const auto in_v2 = [&](const auto& given) -> LegacyContent {
    auto twin = completed(given);
    if constexpr (requires { convert(state, twin); }) convert(state, twin);
    return twin;
  };
  return std::visit(in_v2, proposal.twin);
}

}  // namespace dexspec::ref
