// The moves that launch a market, at once or by a proposal.
#include "properties/generation/listings.h"
#include "properties/generation/proposals.h"

namespace dexspec::properties {
namespace {

/// Copies the fields that launches of a derivative market have in common.
template <class Launch>
Launch launch_of(const DerivativeListing& listing) {
  const DerivativeMarket& market = listing.market;
  Launch launch;
  launch.ticker = market.ticker;
  launch.quote_denom = market.quote_denom;
  launch.oracle_base = market.oracle_base;
  launch.oracle_quote = market.oracle_quote;
  launch.oracle_scale_factor = market.oracle_scale_factor;
  launch.oracle_type = market.oracle_type;
  launch.initial_margin_ratio = market.initial_margin_ratio;
  launch.maintenance_margin_ratio = market.maintenance_margin_ratio;
  launch.reduce_margin_ratio = market.reduce_margin_ratio;
  launch.maker_fee_rate = market.maker_fee_rate;
  launch.taker_fee_rate = market.taker_fee_rate;
  launch.min_price_tick_size = market.min_price_tick_size;
  launch.min_quantity_tick_size = market.min_quantity_tick_size;
  launch.min_notional = market.min_notional;
  launch.open_notional_cap = market.open_notional_cap;
  launch.cross_margin_eligible = market.cross_margin_eligible;
  if constexpr (requires { launch.expiry; }) launch.expiry = listing.expiry;
  if constexpr (requires { launch.admin_info; }) {
    launch.admin_info = AdminInfo{market.admin, market.admin_permissions};
  }
  return launch;
}

template <class Launch>
Launch launch_of(const BinaryOptionsMarket& market) {
  Launch launch;
  launch.ticker = market.ticker;
  launch.oracle_symbol = market.oracle_symbol;
  launch.oracle_provider = market.oracle_provider;
  launch.oracle_type = market.oracle_type;
  launch.oracle_scale_factor = market.oracle_scale_factor;
  launch.expiration_timestamp = market.expiration_timestamp;
  launch.settlement_timestamp = market.settlement_timestamp;
  launch.admin = market.admin;
  launch.quote_denom = market.quote_denom;
  launch.maker_fee_rate = market.maker_fee_rate;
  launch.taker_fee_rate = market.taker_fee_rate;
  launch.min_price_tick_size = market.min_price_tick_size;
  launch.min_quantity_tick_size = market.min_quantity_tick_size;
  launch.min_notional = market.min_notional;
  launch.open_notional_cap = market.open_notional_cap;
  return launch;
}

template <class Launch>
Launch launch_of(const SpotMarket& market) {
  Launch launch;
  launch.ticker = market.ticker;
  launch.base_denom = market.base_denom;
  launch.quote_denom = market.quote_denom;
  launch.min_price_tick_size = market.min_price_tick_size;
  launch.min_quantity_tick_size = market.min_quantity_tick_size;
  launch.min_notional = market.min_notional;
  launch.base_decimals = market.base_decimals;
  launch.quote_decimals = market.quote_decimals;
  return launch;
}

/// The two ways to launch one market.
struct Launches {
  Message instant;
  LegacyContent proposal;
};

template <class Instant, class Proposal, class Market>
Launches launches_of(Scene& scene, const Market& market) {
  auto instant = launch_of<Instant>(market);
  instant.sender = (scene.choices.one_in(4) ? scene.any_account() : operator_account()).text;
  return {std::move(instant), launch_of<Proposal>(market)};
}

template <class Thing>
Thing take_any(Choices& choices, std::vector<Thing>& things) {
  std::swap(things[choices.below(things.size())], things.back());
  Thing taken = std::move(things.back());
  things.pop_back();
  return taken;
}

Launches draw_spot_launches(Scene& scene) {
  SpotMarket market = draw_spot_market(scene);
  if (!scene.notebook.unlisted.empty() && scene.state.spot_markets.contains(market.market_id)) {
    market.base_denom = take_any(scene.choices, scene.notebook.unlisted);
  }
  Launches launches =
      launches_of<MsgInstantSpotMarketLaunch, SpotMarketLaunchProposal>(scene, market);
  if (!scene.choices.one_in(4)) {
    auto& proposal = std::get<SpotMarketLaunchProposal>(launches.proposal);
    proposal.maker_fee_rate = market.maker_fee_rate;
    proposal.taker_fee_rate = market.taker_fee_rate;
    proposal.admin_info = AdminInfo{market.admin, market.admin_permissions};
  }
  return launches;
}

Launches draw_launches(Scene& scene) {
  const VenueKind kind = draw_kind(scene);
  if (kind == VenueKind::spot) return draw_spot_launches(scene);
  if (kind == VenueKind::binary) {
    const BinaryOptionsMarket market = draw_binary_market(scene);
    if (!scene.dare(40)) scene.send(draw_fund(scene, market));
    return launches_of<MsgInstantBinaryOptionsMarketLaunch, BinaryOptionsMarketLaunchProposal>(
        scene, market);
  }
  const DerivativeListing listing =
      scene.notebook.insured.empty()
          ? draw_derivative_market(scene, scene.prices, kind == VenueKind::perpetual)
          : take_any(scene.choices, scene.notebook.insured);
  if (!scene.choices.one_in(20)) scene.send(draw_fund(scene, listing));
  if (listing.market.isPerpetual) {
    return launches_of<MsgInstantPerpetualMarketLaunch, PerpetualMarketLaunchProposal>(scene,
                                                                                       listing);
  }
  return launches_of<MsgInstantExpiryFuturesMarketLaunch, ExpiryFuturesMarketLaunchProposal>(
      scene, listing);
}

}  // namespace

void launch_with_bad_admin(Scene& scene) {
  LegacyContent content = draw_launch(scene);
  const AdminInfo admin = scene.choices.among<AdminInfo>({{"nobody", 1},
                                                          {market_admin().text, 256},
                                                          {"nobody", 256},
                                                          {upper_case(market_admin().text), 255}});
  std::visit(
      [&](auto& proposal) {
        if constexpr (requires { proposal.admin_info; }) proposal.admin_info = admin;
      },
      content);
  propose(scene, std::move(content));
}

void launch_on_odd_oracle(Scene& scene) {
  using enum OracleType;
  const std::string provider{provider_name};
  std::vector<PriceSource> sources{{Band, "ATOM", "USDT"},
                                   {BandIBC, "ATOM", "USDT"},
                                   {Chainlink, "ATOM", "USDT"},
                                   {Chainlink, "BTC", "USD"},
                                   {Provider, "OIL", "USD"},
                                   {Provider, "A@@@B", provider},
                                   {ChainlinkDataStreams, std::string(64, 'C'), "USD"}};
  if (scene.profile.is_from(Release::v1_20)) {
    sources.push_back(
        {PythPro, scene.choices.among<std::string>({"07", "4294967296", "0"}), "USD"});
    sources.push_back(
        {SedaFast, scene.choices.among<std::string>({"0xc", std::string(64, 'C')}), "USD"});
  }
  const PriceSource& source = scene.choices.among(sources);
  DerivativeListing listing = draw_derivative_market(scene, scene.prices, true);
  listing.market.oracle_type = source.type;
  listing.market.oracle_base = source.base;
  listing.market.oracle_quote = source.quote;
  if (scene.choices.one_in(2)) scene.send(draw_fund(scene, listing));
  const Launches launches =
      launches_of<MsgInstantPerpetualMarketLaunch, PerpetualMarketLaunchProposal>(scene, listing);
  if (scene.choices.one_in(3)) return propose(scene, launches.proposal);
  scene.send(launches.instant);
}

LegacyContent draw_launch(Scene& scene) { return draw_launches(scene).proposal; }

void launch_market(Scene& scene) {
  const Launches launches = draw_launches(scene);
  const bool voted = scene.choices.percent(scene.profile.has(Area::governance) ? 60 : 15);
  if (voted) propose(scene, launches.proposal);
  // A second launch of the same market meets the pending proposal, or the market itself.
  if (!voted || scene.choices.one_in(4)) scene.send(launches.instant);
  if (scene.choices.one_in(8)) scene.send_later(launches.instant);
}

}  // namespace dexspec::properties
