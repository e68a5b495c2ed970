#include "ref/governance/settings.h"

#include "ref/core/checks.h"
#include "ref/incentives/campaigns.h"
#include "ref/incentives/discounts.h"
#include "ref/markets/launch.h"
#include "ref/markets/updates.h"
#include "ref/settlement/schedule.h"

namespace dexspec::ref {
namespace {

template <class Action, class Proposal>
void for_each(const Action& action, const std::vector<Proposal>& proposals) {
  for (const Proposal& proposal : proposals) action(proposal);
}

template <class Action, class Proposal>
void for_each(const Action& action, const std::optional<Proposal>& proposal) {
  if (proposal) action(*proposal);
}

template <class Action, class... Parts>
void for_each_part(const Action& action, const Parts&... parts) {
  (for_each(action, parts), ...);
}

void check_minimums(const DenomMinNotionalProposal& proposal) {
  for (const auto& [denom, least] : proposal.denom_min_notionals) {
    require(!denom.empty() && least.is_set() && least >= 0, error::unregistered);
  }
  check_text(proposal.title, proposal.description);
}

}  // namespace

void check(const Context& context, const ExchangeEnableProposal& proposal) {
  context.rule("governance.enable");
  require(proposal.exchangeType == ExchangeType::SPOT ||
              proposal.exchangeType == ExchangeType::DERIVATIVES,
          error::bad_field);
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const ExchangeEnableProposal& proposal) {
  state.rule("governance.enable");
  (proposal.exchangeType == ExchangeType::SPOT ? state.spot_enabled : state.derivatives_enabled)
      .set(true);
}

void check(const Context& context, const AtomicMarketOrderFeeMultiplierScheduleProposal& proposal) {
  context.rule("governance.atomic-multipliers");
  require(!proposal.market_fee_multipliers.empty(), error::gov::bad_content);
  for (const auto& [market, multiplier] : proposal.market_fee_multipliers) {
    market_id_from(market);
    require(is_between(multiplier, 1, 100), error::unregistered);
  }
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const AtomicMarketOrderFeeMultiplierScheduleProposal& proposal) {
  state.rule("governance.atomic-multipliers");
  for (const MarketFeeMultiplier& entry : proposal.market_fee_multipliers) {
    state.atomic_multipliers.set(market_id_from(entry.market_id), entry);
  }
  state.emit(EventAtomicMarketOrderFeeMultipliersUpdated{proposal.market_fee_multipliers});
}

void check(const Context& context,
           const UpdateAuctionExchangeTransferDenomDecimalsProposal& proposal) {
  context.rule("governance.auction-denoms");
  for (const auto& [denom, decimals] : proposal.denom_decimals) {
    require(!denom.empty(), error::sdk::bad_coins);
    require((decimals >= 1 || context.api == Api::v1beta1) && decimals <= 18, error::bad_decimals);
  }
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const UpdateAuctionExchangeTransferDenomDecimalsProposal& proposal) {
  state.rule("governance.auction-denoms");
  for (const DenomDecimals& entry : proposal.denom_decimals) {
    state.auction_denoms.set(entry.denom, entry);
  }
}

void execute(State& state, const DenomMinNotionalProposal& proposal) {
  state.rule("governance.min-notionals");
  for (const DenomMinNotional& entry : proposal.denom_min_notionals) set_min_notional(state, entry);
}

void set_min_notional(State& state, const DenomMinNotional& entry) {
  const auto& [denom, least] = entry;
  state.min_notionals.set_or_erase(
      denom, least.is_zero() ? DenomMinNotional{} : DenomMinNotional{denom, abs(least)});
}

void check(const Context& context, const BatchExchangeModificationProposal& batch) {
  context.rule("governance.batch");
  for_each_part(
      [&](const auto& part) { check(context, part); }, batch.spot_market_param_update_proposals,
      batch.derivative_market_param_update_proposals, batch.spot_market_launch_proposals,
      batch.perpetual_market_launch_proposals, batch.expiry_futures_market_launch_proposals,
      batch.trading_reward_campaign_update_proposal, batch.binary_options_market_launch_proposals,
      batch.binary_options_param_update_proposals,
      batch.auction_exchange_transfer_denom_decimals_update_proposal, batch.fee_discount_proposal,
      batch.market_forced_settlement_proposals);
  if (context.api == Api::v1beta1) if_given(batch.denom_min_notional_proposal, check_minimums);
  check_text(batch.title, batch.description);
}

void execute(State& state, const BatchExchangeModificationProposal& batch) {
  state.rule("governance.batch");
  for_each_part(
      [&](const auto& part) { execute(state, part); }, batch.spot_market_param_update_proposals,
      batch.derivative_market_param_update_proposals, batch.spot_market_launch_proposals,
      batch.perpetual_market_launch_proposals, batch.expiry_futures_market_launch_proposals,
      batch.binary_options_market_launch_proposals, batch.binary_options_param_update_proposals,
      batch.auction_exchange_transfer_denom_decimals_update_proposal,
      batch.trading_reward_campaign_update_proposal, batch.fee_discount_proposal,
      batch.market_forced_settlement_proposals, batch.denom_min_notional_proposal);
}

}  // namespace dexspec::ref
