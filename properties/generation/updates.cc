// The moves that change or close a market, by its admin or by a proposal.
#include <algorithm>

#include "properties/generation/listings.h"
#include "properties/generation/orders.h"
#include "properties/generation/proposals.h"

namespace dexspec::properties {
namespace {

/// A third of the fields of an update are given.
template <class Field, class Value>
void sometimes(Scene& scene, Field& field, const Value& value) {
  if (scene.choices.one_in(3)) field = value;
}

template <class Proposal>
void draw_waiver(Scene& scene, bool may_set_rates, Proposal& update) {
  using enum DisableMinimalProtocolFeeUpdate;
  update.has_disabled_minimal_protocol_fee = scene.choices.among({True, True, False, NoUpdate});
  if (!may_set_rates || scene.choices.one_in(3)) return;
  const FeeRates rates = draw_waived_rates(scene);
  update.maker_fee_rate = rates.maker;
  update.taker_fee_rate = rates.taker;
}

CrossMarginEligibility draw_eligibility(Scene& scene) {
  if (!scene.profile.is_from(Release::v1_20) || !scene.choices.one_in(3)) return {};
  using enum CrossMarginEligibility;
  return scene.choices.among({CM_ELIGIBILITY_ELIGIBLE, CM_ELIGIBILITY_INELIGIBLE});
}

/// Draws the fields that the three kinds of update proposal have in common.
template <class Proposal>
Proposal draw_update(Scene& scene, const Venue& venue) {
  Proposal update;
  update.market_id = scene.spell(venue.id);
  const FeeRates rates = draw_fee_rates(scene);
  // A new taker rate breaks the holds of conditional market orders.
  const bool taker_is_free = venue.derivative == nullptr || scene.profile.reckless ||
                             !scene.profile.has(Area::conditional_orders);
  if (taker_is_free && scene.choices.one_in(3)) {
    update.maker_fee_rate = rates.maker;
    update.taker_fee_rate = rates.taker;
  } else if (scene.choices.percent(60)) {
    update.maker_fee_rate =
        percent_of(venue.taker_rate, scene.choices.among({50, -10, 0, 100, 20}));
  }
  if (scene.profile.is_from(Release::v1_18) && scene.choices.one_in(3)) {
    draw_waiver(scene, taker_is_free, update);
  }
  sometimes(scene, update.relayer_fee_share_rate, draw_relayer_share(scene));
  sometimes(scene, update.min_price_tick_size, draw_price_tick(scene, venue.centre));
  if (venue.binary == nullptr || scene.profile.reckless) {
    sometimes(scene, update.min_quantity_tick_size,
              draw_quantity_tick(scene, *venue.quote, venue.centre));
  }
  sometimes(scene, update.min_notional, draw_min_notional(scene, *venue.quote));
  sometimes(scene, update.ticker, scene.fresh_name("RENAMED "));
  return update;
}

MarketStatus draw_status(Scene& scene, const Venue& venue) {
  using enum MarketStatus;
  if (!venue.is_active() && !scene.choices.one_in(4)) return Active;
  if (venue.is_active() && !scene.choices.one_in(3)) return Unspecified;
  if (venue.spot != nullptr && scene.profile.rules.suspended_status && scene.choices.one_in(3)) {
    return Suspended;
  }
  return scene.choices.among({Paused, Paused, Demolished, Expired});
}

SpotMarketParamUpdateProposal draw_spot_update(Scene& scene, const Venue& venue) {
  auto update = draw_update<SpotMarketParamUpdateProposal>(scene, venue);
  update.status = draw_status(scene, venue);
  sometimes(scene, update.admin_info, draw_admin(scene));
  // Metadata refuses wrong decimals. Without it they pass, and break the holds.
  const bool refused = token_of(venue.spot->base_denom).has_metadata;
  if (refused ? scene.choices.one_in(10) : scene.dare(30)) update.base_decimals = 7;
  return update;
}

bool has_expiry_record(const Scene& scene, const Venue& venue) {
  return scene.state.expiry_futures_market_info_state.contains(venue.id);
}

OracleParams draw_oracle_change(Scene& scene, const DerivativeMarket& market) {
  if (!scene.dare(70)) {
    return {market.oracle_base, market.oracle_quote, market.oracle_scale_factor,
            market.oracle_type};
  }
  const PriceSource& source = scene.choices.among(opening_prices()).source;
  return {source.base, source.quote, scene.choices.among({0U, 1U, 2U, 3U}), source.type};
}

DerivativeMarketParamUpdateProposal draw_derivative_update(Scene& scene, const Venue& venue) {
  auto update = draw_update<DerivativeMarketParamUpdateProposal>(scene, venue);
  update.status = draw_status(scene, venue);
  // A future that comes back after its settlement never settles again.
  const bool may_have_settled =
      venue.kind == VenueKind::future &&
      (!has_expiry_record(scene, venue) || scene.notebook.doomed.contains(venue.id));
  if (update.status == MarketStatus::Active && may_have_settled && !scene.dare(30)) {
    update.status = MarketStatus::Unspecified;
  }
  if (scene.choices.one_in(3)) {
    const MarginRatios ratios = draw_margin_ratios(scene);
    update.initial_margin_ratio = ratios.initial;
    update.maintenance_margin_ratio = ratios.maintenance;
    if (!scene.edge()) update.reduce_margin_ratio = ratios.reduce;
  }
  if (venue.kind == VenueKind::perpetual || scene.edge()) {
    sometimes(scene, update.HourlyInterestRate,
              draw_decimal(scene.choices, {"0", "0.0001", "0.01"}));
    sometimes(scene, update.HourlyFundingRateCap, draw_decimal(scene.choices, {"0.0001", "0.002"}));
  }
  sometimes(scene, update.admin_info, draw_admin(scene));
  sometimes(scene, update.open_notional_cap, draw_cap(scene, *venue.quote));
  sometimes(scene, update.oracle_params, draw_oracle_change(scene, *venue.derivative));
  update.cross_margin_eligibility = draw_eligibility(scene);
  return update;
}

/// Sets the fields by which an admin and a proposal alike reschedule or settle binary options.
template <class Update>
void draw_outcome(Scene& scene, const BinaryOptionsMarket& market, Update& update) {
  if (scene.choices.one_in(3)) {
    update.status = MarketStatus::Demolished;
    // A refund often strands funds, so a careful chain seldom asks for one.
    if (scene.dare(40) || scene.choices.one_in(15)) {
      if (scene.choices.one_in(2)) update.settlement_price = -1;
      return;
    }
    update.settlement_price =
        draw_decimal(scene.choices, {"1", "0", "0.5", "0.333333333333333333"});
    return;
  }
  const std::int64_t expiration = scene.now + (scene.edge() ? 0 : scene.seconds_for(3, 30));
  if (scene.choices.one_in(2)) update.expiration_timestamp = expiration;
  if (scene.choices.percent(70)) {
    update.settlement_timestamp =
        std::max(expiration, market.expiration_timestamp) + scene.choices.between(0, 6);
  }
}

BinaryOptionsMarketParamUpdateProposal draw_binary_update(Scene& scene, const Venue& venue) {
  auto update = draw_update<BinaryOptionsMarketParamUpdateProposal>(scene, venue);
  draw_outcome(scene, *venue.binary, update);
  sometimes(scene, update.admin, market_admin().text);
  sometimes(scene, update.open_notional_cap, draw_cap(scene, *venue.quote));
  if (scene.dare(30)) {
    update.oracle_params = ProviderOracleParams{
        std::string{scene.choices.among(outcome_symbols)}, std::string{provider_name},
        venue.binary->oracle_scale_factor, OracleType::Provider};
  }
  return update;
}

/// Whoever may change a market with this admin, and now and then someone else.
const std::string& draw_updater(Scene& scene, const std::string& admin) {
  if (scene.choices.one_in(8)) return scene.any_account().text;
  return (admin.empty() ? operator_account() : market_admin()).text;
}

template <class Update>
Update draw_admin_update(Scene& scene, const Venue& venue, const std::string& admin) {
  Update update{.admin = draw_updater(scene, admin), .market_id = scene.spell(venue.id)};
  sometimes(scene, update.new_ticker, scene.fresh_name("RENAMED "));
  sometimes(scene, update.new_min_price_tick_size, draw_price_tick(scene, venue.centre));
  sometimes(scene, update.new_min_quantity_tick_size,
            draw_quantity_tick(scene, *venue.quote, venue.centre));
  sometimes(scene, update.new_min_notional, draw_min_notional(scene, *venue.quote));
  return update;
}

void update_as_admin(Scene& scene) {
  const Venue* venue =
      scene.venue_where([](const Venue& venue) { return venue.binary == nullptr; });
  if (venue == nullptr) return;
  if (venue->spot != nullptr) {
    scene.send(draw_admin_update<MsgUpdateSpotMarket>(scene, *venue, venue->spot->admin));
    return;
  }
  auto update =
      draw_admin_update<MsgUpdateDerivativeMarket>(scene, *venue, venue->derivative->admin);
  const MarginRatios ratios = draw_margin_ratios(scene);
  const bool together = scene.choices.one_in(3);
  if (together || scene.edge()) update.new_initial_margin_ratio = ratios.initial;
  if (together || scene.edge()) update.new_maintenance_margin_ratio = ratios.maintenance;
  if (together || scene.edge()) update.new_reduce_margin_ratio = ratios.reduce;
  sometimes(scene, update.new_open_notional_cap, draw_cap(scene, *venue->quote));
  update.cross_margin_eligibility = draw_eligibility(scene);
  scene.send(std::move(update));
}

void update_binary_as_admin(Scene& scene) {
  const Venue* venue = scene.venue_where([](const Venue& venue) {
    return venue.binary != nullptr && venue.status != MarketStatus::Demolished;
  });
  if (venue == nullptr) return;
  MsgAdminUpdateBinaryOptionsMarket update{draw_updater(scene, venue->binary->admin),
                                           scene.spell(venue->id)};
  draw_outcome(scene, *venue->binary, update);
  scene.send(std::move(update));
}

void propose_update(Scene& scene) {
  if (auto update = draw_market_update(scene)) propose(scene, std::move(*update));
}

void force_settlement(Scene& scene) {
  auto settlement = draw_forced_settlement(scene);
  if (!settlement) return;
  const bool by_admin = scene.profile.rules.admins_force_settlement && scene.choices.one_in(2);
  (by_admin ? decree : propose)(scene, std::move(*settlement));
}

/// It stays inactive until it is due, unless another update happens to revive it.
void interrupt_future(Scene& scene) {
  const Venue* venue = scene.venue_where(
      [](const Venue& venue) { return venue.kind == VenueKind::future && venue.is_active(); });
  if (venue == nullptr) return;
  propose(scene,
          DerivativeMarketParamUpdateProposal{
              .market_id = scene.spell(venue->id),
              .status = scene.choices.among({MarketStatus::Paused, MarketStatus::Demolished})});
}

bool is_safe_to_settle(const Scene& scene, const Venue& venue) {
  // With less than one contract in a position, rounding often cancels every payout.
  const auto is_fraction = [](const Holding& holding) { return holding.position.quantity < 1; };
  if (std::any_of(venue.holdings.begin(), venue.holdings.end(), is_fraction)) return false;
  if (venue.derivative != nullptr && lot_of(venue) < 1) return false;
  // Settling a future twice halts the chain, so this one must not be about to settle by itself.
  if (venue.kind != VenueKind::future) return true;
  const auto record = scene.state.expiry_futures_market_info_state.find(venue.id);
  return venue.is_active() && !scene.notebook.doomed.contains(venue.id) &&
         record != scene.state.expiry_futures_market_info_state.end() &&
         record->second.twap_start_timestamp > scene.now;
}

}  // namespace

std::optional<LegacyContent> draw_market_update(Scene& scene) {
  if (scene.venues.empty()) return std::nullopt;
  const Venue& venue = scene.choices.among(scene.venues);
  if (venue.spot != nullptr) return draw_spot_update(scene, venue);
  if (venue.derivative != nullptr) return draw_derivative_update(scene, venue);
  return draw_binary_update(scene, venue);
}

std::optional<MarketForcedSettlementProposal> draw_forced_settlement(Scene& scene) {
  const Venue* venue = scene.trading_venue();
  if (venue == nullptr || !(is_safe_to_settle(scene, *venue) ||
                            scene.dare(venue->kind == VenueKind::future ? 15 : 100))) {
    return std::nullopt;
  }
  scene.notebook.doomed.insert(venue->id);
  MarketForcedSettlementProposal settlement{.market_id = scene.spell(venue->id)};
  if (scene.choices.percent(venue->derivative != nullptr ? 70 : 10)) {
    const std::int64_t reach = scene.choices.among({2, 10, 60});
    const Decimal price =
        percent_of(venue->centre, scene.choices.between(100 - reach, 100 + reach));
    settlement.settlement_price = scene.roughen(price);
  }
  return settlement;
}

std::vector<Move> update_moves() {
  const auto updates = carriers<SpotMarketParamUpdateProposal, DerivativeMarketParamUpdateProposal,
                                BinaryOptionsMarketParamUpdateProposal>();
  return {
      {Area::governance, 10, propose_update, updates},
      {Area::governance, 4, update_as_admin,
       types<MsgUpdateSpotMarket, MsgUpdateDerivativeMarket>()},
      {Area::governance, 1, force_settlement, {}},
      {Area::settlement, 1, force_settlement, carriers<MarketForcedSettlementProposal>()},
      {Area::settlement, 1, propose_update, {}},
      {Area::binary_options, 2, update_binary_as_admin, types<MsgAdminUpdateBinaryOptionsMarket>()},
      {Area::settlement, 1, interrupt_future, {}, Release::v1_18},
  };
}

}  // namespace dexspec::properties
