// Carries proposals, and makes the moves of governance that concern no single market.
#include <functional>

#include "properties/generation/listings.h"
#include "properties/generation/proposals.h"
#include "spec/chain.h"

namespace dexspec::properties {
namespace {

template <class Proposal>
Proposal titled(Proposal proposal) {
  proposal.title = "title";
  proposal.description = "text";
  return proposal;
}

Message carry(LegacyContent content, const std::string& sender, bool as_legacy) {
  return std::visit(
      [&]<class Proposal>(Proposal& proposal) -> Message {
        if constexpr (requires { Proposal::message_type; }) {
          if (!as_legacy) return AuthorityMessage<Proposal>{sender, titled(std::move(proposal))};
        }
        if constexpr (!is_v1beta1<Proposal>) proposal = titled(std::move(proposal));
        return MsgExecLegacyContent{std::move(proposal), sender};
      },
      content);
}

template <class Proposal>
void add_if_held(const LegacyContent& content, std::vector<Proposal>& list) {
  if (const auto* proposal = std::get_if<Proposal>(&content)) list.push_back(titled(*proposal));
}

void add_part(const LegacyContent& part, BatchExchangeModificationProposal& batch) {
  add_if_held(part, batch.spot_market_param_update_proposals);
  add_if_held(part, batch.derivative_market_param_update_proposals);
  add_if_held(part, batch.binary_options_param_update_proposals);
  add_if_held(part, batch.spot_market_launch_proposals);
  add_if_held(part, batch.perpetual_market_launch_proposals);
  add_if_held(part, batch.expiry_futures_market_launch_proposals);
  add_if_held(part, batch.binary_options_market_launch_proposals);
  add_if_held(part, batch.market_forced_settlement_proposals);
}

UpdateAuctionExchangeTransferDenomDecimalsProposal draw_auction_decimals(Scene& scene) {
  const Token& token = scene.any_token();
  return {.denom_decimals = {{token.denom, token.decimals}}};
}

DenomMinNotionalProposal draw_min_notionals(Scene& scene) {
  return {.denom_min_notionals = {{scene.any_token().denom,
                                   draw_decimal(scene.choices, {"0.001", "0", "1", "-0.04"})}}};
}

void propose_batch(Scene& scene) {
  Choices& choices = scene.choices;
  BatchExchangeModificationProposal batch;
  for (auto count = choices.between(0, 2); count > 0; --count) {
    if (const auto update = draw_market_update(scene)) add_part(*update, batch);
  }
  if (choices.one_in(5)) add_part(draw_launch(scene), batch);
  if (choices.one_in(8)) {
    if (const auto settlement = draw_forced_settlement(scene)) add_part(*settlement, batch);
  }
  if (choices.one_in(3)) {
    batch.auction_exchange_transfer_denom_decimals_update_proposal =
        titled(draw_auction_decimals(scene));
  }
  if (choices.one_in(2)) batch.denom_min_notional_proposal = draw_min_notionals(scene);
  if (scene.profile.has(Area::fee_discounts) && choices.one_in(3)) {
    batch.fee_discount_proposal = titled(draw_discount_proposal(scene));
  }
  if (const auto update = choices.one_in(2) ? draw_campaign_update(scene) : std::nullopt) {
    batch.trading_reward_campaign_update_proposal = titled(*update);
  }
  propose(scene, std::move(batch));
}

/// The messages of one proposal stand or fall together.
void propose_several(Scene& scene) {
  MsgSubmitProposal submission;
  for (auto count = scene.choices.between(2, 3); count > 0; --count) {
    if (auto update = draw_market_update(scene)) {
      const bool as_legacy = scene.choices.one_in(3);
      submission.messages.push_back(carry(std::move(*update), spelt_here(gov_module), as_legacy));
    }
  }
  scene.send(std::move(submission));
}

void propose_multiplier(Scene& scene) {
  if (scene.venues.empty()) return;
  const MarketId& market = scene.choices.among(scene.venues).id;
  propose(scene, AtomicMarketOrderFeeMultiplierScheduleProposal{
                     .market_fee_multipliers = {
                         {scene.spell(market),
                          draw_decimal(scene.choices, {"2", "1", "1.333333333333333333", "7"})}}});
}

void propose_spending(Scene& scene) {
  BatchCommunityPoolSpendProposal batch;
  for (auto count = scene.choices.between(1, 2); count > 0; --count) {
    const Denom& denom = tokens()[scene.choices.below(3)].denom;
    const auto pool = scene.state.community_pool.find(denom);
    const Decimal funds = pool == scene.state.community_pool.end() ? Decimal{} : pool->second;
    const Decimal amount =
        scene.edge() ? draw_around(scene.choices, funds, 1) : percent_of(funds, 5);
    std::string recipient =
        scene.choices.one_in(8) ? spelt_here(blocked_addresses[0]) : scene.any_account().text;
    if (scene.profile.is_from(Release::v1_18) && scene.choices.one_in(4)) {
      recipient = to_string(scene.any_module());
    }
    batch.proposals.push_back(titled(CommunityPoolSpendProposal{
        .recipient = recipient, .amount = {{denom, whole_part(amount)}}}));
  }
  propose(scene, std::move(batch));
}

void propose_relayer(Scene& scene) {
  const std::string& relayer = scene.any_account().text;
  std::string name = scene.choices.among<std::string>({"NEW", "ODD"});
  if (scene.profile.is_from(Release::v1_18) && scene.choices.one_in(3)) {
    name = scene.choices.among<std::string>({"USD", "A@@@B"});
  }
  if (scene.choices.one_in(2)) {
    propose(scene, GrantPriceFeederPrivilegeProposal{
                       .base = name, .quote = "USDT", .relayers = {relayer}});
    scene.send_later(MsgRelayPriceFeedPrice{relayer, {name}, {"USDT"}, {3}});
  } else {
    propose(scene, GrantProviderPrivilegeProposal{.provider = name, .relayers = {relayer}});
    scene.send_later(MsgRelayProviderPrices{relayer, name, {"RAIN"}, {1}});
  }
}

void propose_small_change(Scene& scene) {
  switch (scene.choices.below(3)) {
    case 0:
      return propose(scene, draw_auction_decimals(scene));
    case 1:
      return propose(scene,
                     ExchangeEnableProposal{.exchangeType = scene.choices.among(
                                                {ExchangeType::SPOT, ExchangeType::DERIVATIVES})});
    default:
      return propose_relayer(scene);
  }
}

void enable_exchange(Scene& scene) {
  if (!whole(scene.state.is_spot_exchange_enabled)) {
    propose(scene, ExchangeEnableProposal{.exchangeType = ExchangeType::SPOT});
  } else if (!whole(scene.state.is_derivatives_exchange_enabled)) {
    propose(scene, ExchangeEnableProposal{.exchangeType = ExchangeType::DERIVATIVES});
  }
}

/// Sends a message in a proposal or from an exchange admin, mostly in a way that is allowed.
void send_with_authority(Scene& scene, bool admins_may,
                         const std::function<Message(const std::string&)>& signed_by) {
  if (admins_may ? scene.choices.one_in(3) : !scene.choices.one_in(5)) {
    scene.send(MsgSubmitProposal{{signed_by(spelt_here(gov_module))}});
  } else {
    scene.send(
        signed_by((scene.choices.one_in(6) ? scene.any_account() : operator_account()).text));
  }
}

void update_params(Scene& scene) {
  Params params = draw_params(scene);
  if (scene.choices.one_in(3)) {
    params.post_only_mode_height_threshold = scene.height + scene.choices.between(0, 4);
  }
  if (scene.profile.is_from(Release::v1_20) && scene.edge()) {
    params.white_knight_liquidator_reward_share_rate =
        draw_around(scene.choices, params.liquidator_reward_share_rate);
  }
  const bool admins_may = !scene.profile.rules.only_governance_sets_params;
  send_with_authority(scene, admins_may, [&](const std::string& sender) {
    return MsgUpdateParams{sender, params};
  });
}

void cancel_post_only_mode(Scene& scene) {
  if (!scene.post_only_mode() && !scene.choices.one_in(15)) return;
  send_with_authority(scene, true,
                      [](const std::string& sender) { return MsgCancelPostOnlyMode{sender}; });
}

void activate_post_only_mode(Scene& scene) {
  // Trading stops until someone cancels the longest.
  const std::uint32_t blocks =
      scene.dare(5) ? UINT32_MAX : scene.choices.among({1U, 1U, 2U, 3U, 0U});
  if (scene.choices.one_in(5)) scene.send(MsgCancelPostOnlyMode{operator_account().text});
  send_with_authority(scene, true, [&](const std::string& sender) {
    return MsgActivatePostOnlyMode{sender, blocks};
  });
}

void send_retired_message(Scene& scene) {
  if (!scene.choices.one_in(3)) return;
  scene.send(
      MsgSetDelegationTransferReceivers{operator_account().text, {scene.any_account().text}});
}

void launch_another(Scene& scene) {
  if (scene.venues.size() < scene.profile.markets + 3) launch_market(scene);
}

void launch_on_request(Scene& scene) {
  // Orders that are spread over many markets seldom meet.
  constexpr std::size_t most_to_trade_in = 20;
  if (!scene.profile.needs.trading || scene.active_markets() < most_to_trade_in)
    launch_market(scene);
}

void propose_nothing(Scene& scene) { scene.send(MsgSubmitProposal{}); }

}  // namespace

void propose(Scene& scene, LegacyContent content) {
  const bool as_legacy = scene.choices.percent(40);
  if (scene.choices.percent(4 + scene.profile.mutation_percent / 2) ||
      !scene.profile.selection.has_any<MsgSubmitProposal>()) {
    scene.send(carry(std::move(content), scene.any_account().text, scene.choices.one_in(8)));
    return;
  }
  MsgSubmitProposal submission;
  submission.messages.push_back(carry(std::move(content), spelt_here(gov_module), as_legacy));
  scene.send(std::move(submission));
}

void decree(Scene& scene, LegacyContent content) {
  scene.send(carry(std::move(content), operator_account().text, false));
}

std::vector<Move> governance_moves() {
  return {
      {Area::governance, 2, propose_batch, carriers<BatchExchangeModificationProposal>()},
      {Area::governance, 1, propose_several,
       carriers<SpotMarketParamUpdateProposal, DerivativeMarketParamUpdateProposal>()},
      {Area::governance, 1, propose_multiplier,
       carriers<AtomicMarketOrderFeeMultiplierScheduleProposal>()},
      {Area::governance, 1, propose_spending, carriers<BatchCommunityPoolSpendProposal>()},
      {Area::governance, 2, propose_small_change, carriers<ExchangeEnableProposal>()},
      {Area::governance, 2, update_params, types<MsgUpdateParams>()},
      {Area::governance, 6, cancel_post_only_mode, types<MsgCancelPostOnlyMode>()},
      {Area::governance, 2, launch_another, {}},
      {Area::trading, 10, enable_exchange, {}},
      {Area::on_request, 2, launch_on_request,
       carriers<SpotMarketLaunchProposal, PerpetualMarketLaunchProposal,
                ExpiryFuturesMarketLaunchProposal, BinaryOptionsMarketLaunchProposal>()},
      {Area::on_request, 2, launch_on_request,
       types<MsgInstantSpotMarketLaunch, MsgInstantPerpetualMarketLaunch,
             MsgInstantExpiryFuturesMarketLaunch, MsgInstantBinaryOptionsMarketLaunch>()},
      {Area::on_request, 1, propose_nothing, types<MsgSubmitProposal>()},
      {Area::governance, 2, activate_post_only_mode, types<MsgActivatePostOnlyMode>(),
       Release::v1_18},
      {Area::governance, 1, launch_with_bad_admin, {}, Release::v1_18},
      {Area::derivatives, 1, launch_on_odd_oracle, {}, Release::v1_18},
      {Area::governance, 1, send_retired_message, types<MsgSetDelegationTransferReceivers>(),
       Release::v1_20},
  };
}

}  // namespace dexspec::properties
