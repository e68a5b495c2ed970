#include "properties/generation/selection.h"

#include <algorithm>
#include <stdexcept>

#include "properties/generation/cast.h"
#include "spec/lifetimes.h"
#include "spec/rule_sets.h"

namespace dexspec::properties {
namespace {

template <class... Proposals>
bool has_authority_message(const Selection& selection,
                           const std::variant<Proposals...>* /*content*/) {
  const auto has = [&]<class Proposal>(const Proposal* /*proposal*/) {
    if constexpr (requires { Proposal::message_type; }) {
      return selection.has(Proposal::message_type);
    }
    return false;
  };
  return (has(static_cast<const Proposals*>(nullptr)) || ...);
}

/// What the selected messages do in one family.
struct Uses {
  bool places = false;
  bool takes = false;
  bool cancels = false;
  bool manages = false;
  bool launches = false;
};

Uses spot_uses(const Selection& selected) {
  return {
      .places = selected.has_any<MsgCreateSpotLimitOrder, MsgBatchCreateSpotLimitOrders>(),
      .takes = selected.has_any<MsgCreateSpotMarketOrder>(),
      .cancels = selected.has_any<MsgCancelSpotOrder, MsgBatchCancelSpotOrders>(),
      .manages = selected.has_any<MsgUpdateSpotMarket>() ||
                 selected.proposes_any<SpotMarketParamUpdateProposal>(),
      .launches = selected.has_any<MsgInstantSpotMarketLaunch>() ||
                  selected.proposes_any<SpotMarketLaunchProposal>(),
  };
}

bool changes_margins(const Selection& selected) {
  return selected.has_any<MsgIncreasePositionMargin, MsgDecreasePositionMargin>();
}

bool ends_positions(const Selection& selected) {
  return selected.liquidates() || selected.has_any<MsgEmergencySettleMarket, MsgOffsetPosition>();
}

Uses derivative_uses(const Selection& selected) {
  return {
      .places =
          selected.has_any<MsgCreateDerivativeLimitOrder, MsgBatchCreateDerivativeLimitOrders>(),
      .takes = selected.has_any<MsgCreateDerivativeMarketOrder>() || selected.liquidates(),
      .cancels = selected.has_any<MsgCancelDerivativeOrder, MsgBatchCancelDerivativeOrders>(),
      .manages = changes_margins(selected) || ends_positions(selected) ||
                 selected.has_any<MsgUpdateDerivativeMarket>() ||
                 selected.proposes_any<DerivativeMarketParamUpdateProposal>(),
      .launches =
          selected
              .has_any<MsgInstantPerpetualMarketLaunch, MsgInstantExpiryFuturesMarketLaunch>() ||
          selected.proposes_any<PerpetualMarketLaunchProposal, ExpiryFuturesMarketLaunchProposal>(),
  };
}

Uses binary_uses(const Selection& selected) {
  return {
      .places = selected.has_any<MsgCreateBinaryOptionsLimitOrder>(),
      .takes = selected.has_any<MsgCreateBinaryOptionsMarketOrder>(),
      .cancels = selected.has_any<MsgCancelBinaryOptionsOrder, MsgBatchCancelBinaryOptionsOrders>(),
      .manages = selected.has_any<MsgAdminUpdateBinaryOptionsMarket>() ||
                 selected.proposes_any<BinaryOptionsMarketParamUpdateProposal>(),
      .launches = selected.has_any<MsgInstantBinaryOptionsMarketLaunch>() ||
                  selected.proposes_any<BinaryOptionsMarketLaunchProposal>(),
  };
}

/// These two can carry nearly any proposal.
bool proposes_anything(const Selection& selected) {
  return selected.has_any<MsgExecLegacyContent>() ||
         selected.proposes_any<BatchExchangeModificationProposal>();
}

void add_families(const Selection& selected, Needs& needs) {
  const bool batches = selected.has_any<MsgBatchUpdateOrders>();
  const auto needs_for = [&](const Uses& uses) {
    needs.trading |= batches || uses.places || uses.takes;
    return FamilyNeeds{.markets = uses.places || uses.takes || uses.cancels || uses.manages,
                       .orders_to_cancel = uses.cancels && !uses.places && !batches,
                       .orders_to_take = uses.takes && !uses.places && !batches,
                       .launches = uses.launches};
  };
  needs.spot = needs_for(spot_uses(selected));
  needs.derivative = needs_for(derivative_uses(selected));
  needs.binary = needs_for(binary_uses(selected));

  // A message that serves every family keeps to those that the other messages name, if any.
  const bool serves_all = batches || proposes_anything(selected) ||
                          selected.proposes_any<MarketForcedSettlementProposal,
                                                AtomicMarketOrderFeeMultiplierScheduleProposal>();
  if (serves_all && !needs.markets()) {
    needs.spot.markets = needs.derivative.markets = needs.binary.markets = true;
  }
  needs.spare_markets =
      proposes_anything(selected) ||
      selected.has_any<MsgAdminUpdateBinaryOptionsMarket, MsgEmergencySettleMarket>() ||
      selected
          .proposes_any<MarketForcedSettlementProposal, BinaryOptionsMarketParamUpdateProposal>();
}

void add_risks(const Selection& selected, Needs& needs) {
  const bool opens = derivative_uses(selected).places ||
                     selected.has_any<MsgCreateDerivativeMarketOrder, MsgBatchUpdateOrders>();
  const bool relays =
      selected.has_any<MsgRelayPriceFeedPrice, MsgRelayProviderPrices, MsgRelayPythPrices,
                       MsgRelayBandRates, MsgRelayStorkPrices>();
  needs.failing_positions = ends_positions(selected) && !relays;
  needs.positions = needs.failing_positions ||
                    (!opens && (changes_margins(selected) || ends_positions(selected)));

  const bool launches =
      needs.derivative.launches || (needs.derivative.markets && proposes_anything(selected));
  needs.every_price = relays || launches || needs.binary.launches;
  if (selected.has_any<MsgCreateInsuranceFund>()) return;
  const bool holds_shares = selected.has_any<MsgUnderwrite, MsgRequestRedemption>();
  // Without a fund, an update is cut short by a known fault.
  const bool updates =
      proposes_anything(selected) || selected.proposes_any<DerivativeMarketParamUpdateProposal>();
  needs.insured_markets = holds_shares || updates || ends_positions(selected);
  needs.insured_listings = launches || (holds_shares && !needs.derivative.markets);
}

void add_settings(const Selection& selected, const RuleSet& rules, Needs& needs) {
  needs.varied_params =
      selected.has_any<MsgUpdateParams, MsgCancelPostOnlyMode, MsgActivatePostOnlyMode>();
  needs.atomic_orders = selected.has_any<MsgCreateSpotMarketOrder, MsgCreateDerivativeMarketOrder,
                                         MsgCreateBinaryOptionsMarketOrder, MsgBatchUpdateOrders>();
  needs.denom_minimums =
      needs.launches() || selected.has_any<MsgUpdateSpotMarket, MsgUpdateDerivativeMarket>();
  needs.admins =
      needs.denom_minimums || selected.has_any<MsgOffsetPosition>() ||
      (rules.emergency_needs_admin && selected.has_any<MsgEmergencySettleMarket>()) ||
      (rules.admins_force_settlement && selected.proposes_any<MarketForcedSettlementProposal>());
  needs.vouchers = selected.has_any<MsgClaimVoucher>();

  needs.pending_points = selected.proposes_any<TradingRewardPendingPointsUpdateProposal>();
  needs.campaign = !selected.proposes_any<TradingRewardCampaignLaunchProposal>() &&
                   selected.proposes_any<TradingRewardCampaignUpdateProposal>();
  needs.community_pool =
      needs.campaign || needs.pending_points || selected.has_any<MsgExecLegacyContent>() ||
      selected.proposes_any<TradingRewardCampaignLaunchProposal, BatchCommunityPoolSpendProposal>();
  needs.grants =
      selected.has_any<MsgActivateStakeGrant>() && !selected.has_any<MsgAuthorizeStakeGrants>();
}

}  // namespace

Selection::Selection(const std::set<std::string>& types)
    : listed_{types.begin(), types.end()}, types_{listed_} {
  for (const std::string& type : types) {
    const std::optional<Lifetime> known = lifetime_of_type(type);
    if (!known) throw std::invalid_argument{"no message has the type " + type};
    const std::string name = type.substr(type.rfind('.') + 1);
    if (!known->includes(dialect().release)) {
      throw std::invalid_argument{name + " exists only from " +
                                  std::string{rule_set_of(known->since).name} + " on"};
    }
    if (type.starts_with(v1beta1_package)) types_.insert(std::string{v2_package} + name);
  }
}

bool Selection::has_v1beta1() const {
  return std::ranges::any_of(listed_,
                             [](const auto& type) { return type.starts_with(v1beta1_package); });
}

bool Selection::has_content() const {
  return has_any<MsgExecLegacyContent, MsgUpdateParams, MsgCancelPostOnlyMode,
                 MsgActivatePostOnlyMode>() ||
         has_authority_message(*this, static_cast<const LegacyContent*>(nullptr));
}

bool Selection::relays(OracleType type) const {
  if (is_fixed(type)) return false;
  if (type == OracleType::Band)
    return has_any<MsgRelayBandRates>() && dialect().release == Release::v1_17;
  if (type == OracleType::Stork) return has_any<MsgRelayStorkPrices>();
  if (type == OracleType::Pyth) return has_any<MsgRelayPythPrices>();
  if (type == OracleType::Provider) return has_any<MsgRelayProviderPrices>();
  return has_any<MsgRelayPriceFeedPrice>();
}

bool Selection::allows(const std::vector<Message>& messages) const {
  bool has_all = true;
  for_each_message(messages, [&](const Message& message) { has_all &= has(message.type_name()); });
  return has_all;
}

bool holds_type(const std::vector<Message>& messages, std::string_view type) {
  bool holds = false;
  for_each_message(messages, [&](const Message& message) { holds |= message.type_name() == type; });
  return holds;
}

Needs needs_of(const Selection& selection, const RuleSet& rules) {
  Needs needs;
  if (!selection.is_limited()) return needs;
  add_families(selection, needs);
  add_risks(selection, needs);
  add_settings(selection, rules, needs);
  needs.deposits =
      needs.trading || selection.has_any<MsgWithdraw, MsgSubaccountTransfer, MsgExternalTransfer,
                                         MsgIncreasePositionMargin>();
  return needs;
}

}  // namespace dexspec::properties
