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
        return MsgExecLegacyContent{titled(std::move(proposal)), sender};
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
      submission.messages.push_back(carry(std::move(*update), std::string{gov_module}, as_legacy));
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
    const std::string recipient =
        scene.choices.one_in(8) ? std::string{blocked_addresses[0]} : scene.any_account().text;
    batch.proposals.push_back(titled(CommunityPoolSpendProposal{
        .recipient = recipient, .amount = {{denom, whole_part(amount)}}}));
  }
  propose(scene, std::move(batch));
}

void propose_relayer(Scene& scene) {
  const std::string& relayer = scene.any_account().text;
  const std::string name = scene.choices.among<std::string>({"NEW", "ODD"});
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

/// Sends a message that both an exchange admin and a proposal may send.
void send_with_authority(Scene& scene,
                         const std::function<Message(const std::string&)>& signed_by) {
  if (scene.choices.one_in(3)) {
    scene.send(MsgSubmitProposal{{signed_by(std::string{gov_module})}});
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
  send_with_authority(scene, [&](const std::string& sender) {
    return MsgUpdateParams{sender, params};
  });
}

void cancel_post_only_mode(Scene& scene) {
  if (!scene.post_only_mode() && !scene.choices.one_in(15)) return;
  send_with_authority(scene,
                      [](const std::string& sender) { return MsgCancelPostOnlyMode{sender}; });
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
  submission.messages.push_back(carry(std::move(content), std::string{gov_module}, as_legacy));
  scene.send(std::move(submission));
}

Params draw_params(Setting& setting) {
  using enum AtomicMarketOrderAccessLevel;
  Choices& choices = setting.choices;
  Params params = default_params();
  params.exchange_admins = {operator_account().text};
  params.is_instant_derivative_market_launch_enabled = !choices.one_in(12);
  params.atomic_market_order_access_level =
      choices.one_in(4)
          ? choices.among({Nobody, BeginBlockerSmartContractsOnly, SmartContractsOnly})
          : Everyone;
  params.min_post_only_mode_downtime_duration =
      choices.among<std::string>({"DURATION_48H", "DURATION_48H", "DURATION_10M", "DURATION_1M"});
  params.post_only_mode_blocks_amount_after_downtime = 1 + choices.below(4);
  params.trading_rewards_vesting_duration = setting.seconds_for(0, 10);
  params.default_funding_interval = choices.one_in(3) ? 3600 : 1 + setting.seconds_for(4, 20);
  params.margin_decrease_price_timestamp_threshold_seconds =
      choices.among({60, 60, 5, 2'000'000'000});
  params.max_derivative_order_side_count = choices.among({100U, 100U, 20U, 5U});
  if (choices.one_in(3)) return params;

  const FeeRates rates = draw_fee_rates(setting);
  params.default_spot_maker_fee_rate = rates.maker;
  params.default_spot_taker_fee_rate = rates.taker;
  params.relayer_fee_share_rate = draw_relayer_share(setting);
  params.liquidator_reward_share_rate =
      draw_decimal(choices, {"0.05", "0", "1", "0.333333333333333333"});
  params.default_hourly_funding_rate_cap =
      setting.roughen(draw_decimal(choices, {"0.000625", "0.00005", "0.003"}));
  params.default_hourly_interest_rate =
      setting.roughen(draw_decimal(choices, {"0.00000416666", "0", "0.0002"}));
  params.spot_atomic_market_order_fee_multiplier = setting.roughen(2);
  params.derivative_atomic_market_order_fee_multiplier = setting.roughen(3);
  params.binary_options_atomic_market_order_fee_multiplier = setting.roughen(1);
  params.derivative_market_instant_listing_fee = {"usdt", 5'000'000};
  if (setting.dare(50)) params.inj_reward_staked_requirement_threshold = whole_part(ten_to(18));
  return params;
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
  };
}

}  // namespace dexspec::properties
