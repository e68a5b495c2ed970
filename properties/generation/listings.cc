#include "properties/generation/listings.h"

#include <algorithm>

#include "ref/identity.h"

namespace dexspec::properties {
namespace {

constexpr int finest_tick = -15;
constexpr std::int64_t averaging_window = 1800;

/// One with bank metadata, which every market but a spot one needs.
const Token& draw_quote(Setting& setting) {
  return tokens()[setting.choices.among<std::size_t>({0, 0, 0, 1, 1, 4})];
}

Decimal draw_tick(Setting& setting, const Decimal& typical, int most_digits, int finest_digits) {
  const auto digits = setting.profile.fine ? setting.choices.between(5, finest_digits)
                                           : setting.choices.between(most_digits - 2, most_digits);
  return ten_to(std::max(leading_place(typical) - static_cast<int>(digits), finest_tick));
}

/// The sources that the messages of a limited selection can move, or that they depend on.
std::vector<const PriceSource*> selected_sources(const Selection& selection, bool perpetual) {
  std::vector<const PriceSource*> sources;
  for (const auto& [source, price] : opening_prices()) {
    const bool frees_margin =
        source.type == OracleType::Pyth && selection.has_any<MsgDecreasePositionMargin>();
    const bool suits = perpetual || source.type != OracleType::Provider;
    if (suits && (selection.relays(source.type) || frees_margin)) sources.push_back(&source);
  }
  return sources;
}

const PriceSource& draw_source(Setting& setting, bool perpetual) {
  if (setting.profile.has_other_oracles && !setting.choices.one_in(3)) {
    return setting.choices.among(other_prices()).source;
  }
  if (setting.profile.selection.is_limited()) {
    const auto sources = selected_sources(setting.profile.selection, perpetual);
    if (!sources.empty()) return *setting.choices.among(sources);
  }
  if (setting.profile.is_from(Release::v1_18) && setting.choices.one_in(5)) {
    return setting.choices.among(opening_prices().subspan(relayed_sources)).source;
  }
  // A provider keeps no average, so a future on it is paused when its window opens.
  const std::size_t index = perpetual ? setting.choices.among<std::size_t>({0, 0, 1, 2, 3, 4, 4, 5})
                                      : setting.choices.among<std::size_t>({0, 0, 1, 2, 4, 5});
  return opening_prices()[index].source;
}

Coin draw_cover(Setting& setting, const Denom& denom) {
  const bool thin =
      setting.dare(50) || (setting.profile.has(Area::liquidation) && setting.choices.one_in(12));
  const Decimal dollars = thin ? draw_decimal(setting.choices, {"0.000001", "0.5", "12"}) : 9000;
  return {denom, chain_units(token_of(denom), setting.roughen(dollars))};
}

}  // namespace

FeeRates draw_fee_rates(Setting& setting) {
  const Decimal taker =
      setting.roughen(draw_decimal(setting.choices, {"0.001", "0.002", "0.0075"}));
  return {percent_of(taker, setting.choices.among({50, -10, -10, 0, 25, 100})), taker};
}

FeeRates draw_waived_rates(Setting& setting) {
  const Decimal taker = setting.roughen(draw_decimal(setting.choices, {"0", "0.00001", "0.00002"}));
  return {percent_of(taker, setting.choices.among({0, -10, 50})), taker};
}

Decimal draw_relayer_share(Setting& setting) {
  // Half of a fee with 18 places is a tie in every second case, which shows how ties are rounded.
  if (setting.profile.selection.is_limited() && setting.choices.one_in(2)) return "0.5"_decimal;
  return setting.roughen(draw_decimal(setting.choices, {"0.4", "0.4", "0", "0.25"}));
}

MarginRatios draw_margin_ratios(Setting& setting) {
  const Decimal initial = setting.roughen(draw_decimal(setting.choices, {"0.05", "0.1", "0.2"}));
  return {initial, percent_of(initial, setting.choices.among({40, 50, 90})),
          percent_of(initial, setting.choices.among({160, 100, 200}))};
}

Decimal draw_price_tick(Setting& setting, const Decimal& price) {
  return draw_tick(setting, price, 5, 18);
}

Decimal draw_quantity_tick(Setting& setting, const Token& quote, const Decimal& price) {
  // A position so small that its margin rounds to 0 closes with a negative payout.
  return draw_tick(setting, Decimal{150} / quote.worth / price, 2,
                   setting.profile.reckless ? 18 : 7);
}

Decimal draw_min_notional(Setting& setting, const Token& quote) {
  return draw_decimal(setting.choices, {"1", "0", "0.001", "10"}) / quote.worth;
}

OpenNotionalCap draw_cap(Setting& setting, const Token& quote) {
  // A cap that binds soon fills one side of a trade alone, so a careful chain rarely has one.
  if (setting.dare(40) || (setting.profile.survives_caps() && setting.choices.one_in(8))) {
    return {.capped = {{Decimal{setting.choices.among({1000, 3000, 12'000, 0})} / quote.worth}}};
  }
  // Only a genesis can have a cap of neither kind, and matching then panics.
  if (setting.profile.rules.panic_drops_batch && setting.dare(15)) return {};
  if (setting.choices.one_in(6)) return {.capped = {{ten_to(12)}}};
  return {.uncapped = OpenNotionalCapUncapped{}};
}

AdminInfo draw_admin(Setting& setting) {
  if (setting.profile.selection.is_limited() && !setting.profile.needs.admins) return {};
  if (setting.choices.one_in(2)) return {};
  const std::uint64_t bits = setting.choices.one_in(2) ? setting.choices.below(256) : 255;
  return {market_admin().text, static_cast<std::uint32_t>(bits)};
}

VenueKind draw_kind(Setting& setting) {
  const Profile& profile = setting.profile;
  std::vector<VenueKind> kinds;
  const auto offer = [&](Area area, VenueKind kind) {
    if (profile.has(area)) kinds.insert(kinds.end(), profile.focus == area ? 6 : 1, kind);
  };
  offer(Area::spot, VenueKind::spot);
  offer(Area::derivatives, VenueKind::perpetual);
  offer(Area::settlement, VenueKind::future);
  offer(Area::binary_options, VenueKind::binary);
  return setting.choices.among(kinds);
}

SpotMarket draw_spot_market(Setting& setting) {
  const Token& quote = draw_quote(setting);
  const Token* base = &setting.any_token();
  if (base == &quote) base = &tokens()[2];
  const Decimal price = base->worth / quote.worth;
  const FeeRates rates = draw_fee_rates(setting);
  const AdminInfo admin = draw_admin(setting);
  return {.ticker = base->symbol + '/' + quote.symbol,
          .base_denom = base->denom,
          .quote_denom = quote.denom,
          .maker_fee_rate = rates.maker,
          .taker_fee_rate = rates.taker,
          .relayer_fee_share_rate = draw_relayer_share(setting),
          .market_id = ref::spot_market_id(base->denom, quote.denom),
          .status = MarketStatus::Active,
          .min_price_tick_size = draw_price_tick(setting, price),
          .min_quantity_tick_size = draw_quantity_tick(setting, quote, price),
          .min_notional = draw_min_notional(setting, quote),
          .admin = admin.admin,
          .admin_permissions = admin.admin_permissions,
          .base_decimals = base->decimals,
          .quote_decimals = quote.decimals};
}

DerivativeListing draw_derivative_market(Setting& setting, const Prices& prices, bool perpetual) {
  const Token& quote = draw_quote(setting);
  const PriceSource& source = draw_source(setting, perpetual);
  const FeeRates rates = draw_fee_rates(setting);
  const MarginRatios ratios = draw_margin_ratios(setting);
  const AdminInfo admin = draw_admin(setting);
  DerivativeMarket market{.ticker = setting.fresh_name(perpetual ? "PERP " : "FUTURE "),
                          .oracle_base = source.base,
                          .oracle_quote = source.quote,
                          .oracle_type = source.type,
                          .oracle_scale_factor = setting.choices.among({0U, 0U, 0U, 2U}),
                          .quote_denom = quote.denom,
                          .initial_margin_ratio = ratios.initial,
                          .maintenance_margin_ratio = ratios.maintenance,
                          .maker_fee_rate = rates.maker,
                          .taker_fee_rate = rates.taker,
                          .relayer_fee_share_rate = draw_relayer_share(setting),
                          .isPerpetual = perpetual,
                          .status = MarketStatus::Active,
                          .min_notional = draw_min_notional(setting, quote),
                          .admin = admin.admin,
                          .admin_permissions = admin.admin_permissions,
                          .quote_decimals = quote.decimals,
                          .reduce_margin_ratio = ratios.reduce,
                          .open_notional_cap = draw_cap(setting, quote)};
  market.cross_margin_eligible =
      setting.profile.is_from(Release::v1_20) && setting.choices.one_in(3);
  const Decimal mark = mark_price(prices, market);
  market.min_price_tick_size = draw_price_tick(setting, mark);
  market.min_quantity_tick_size = draw_quantity_tick(setting, quote, mark);

  const ref::Listing name{source.type, market.ticker, quote.denom, source.base, source.quote};
  if (perpetual) {
    market.market_id = ref::perpetual_market_id(name);
    return {market};
  }
  const std::int64_t life = setting.seconds_for(8, 40);
  const std::int64_t expiry =
      setting.now + life + (setting.choices.one_in(2) ? averaging_window : 0);
  market.market_id = ref::expiry_market_id(name, expiry);
  return {market, expiry};
}

BinaryOptionsMarket draw_binary_market(Setting& setting) {
  const Token& quote = draw_quote(setting);
  const FeeRates rates = draw_fee_rates(setting);
  const std::int64_t expiration = setting.now + setting.seconds_for(10, 50);
  // A market without a price ends in a refund, which often strands funds.
  const bool priced = !setting.dare(70) && !setting.choices.one_in(15);
  BinaryOptionsMarket market{
      .ticker = setting.fresh_name("OPTION "),
      .oracle_symbol =
          std::string{priced ? outcome_symbols[0] : setting.choices.among(outcome_symbols)},
      .oracle_provider = std::string{provider_name},
      .oracle_type = OracleType::Provider,
      .oracle_scale_factor = setting.choices.among({0U, 0U, 2U}),
      .expiration_timestamp = expiration,
      .settlement_timestamp = expiration + setting.seconds_for(1, 8),
      .admin = setting.choices.one_in(5) ? "" : market_admin().text,
      .quote_denom = quote.denom,
      .maker_fee_rate = rates.maker,
      .taker_fee_rate = rates.taker,
      .relayer_fee_share_rate = draw_relayer_share(setting),
      .status = MarketStatus::Active,
      .min_notional = draw_min_notional(setting, quote),
      .quote_decimals = quote.decimals,
      .open_notional_cap = draw_cap(setting, quote)};
  market.min_price_tick_size = draw_price_tick(setting, payout_of(market));
  // With a fraction of a contract, rounding often cancels every payout of the settlement.
  market.min_quantity_tick_size =
      setting.profile.reckless ? draw_quantity_tick(setting, quote, payout_of(market)) : 1;
  market.market_id = ref::binary_market_id({market.oracle_type, market.ticker, quote.denom,
                                            market.oracle_symbol, market.oracle_provider});
  return market;
}

MsgCreateInsuranceFund draw_fund(Setting& setting, const DerivativeListing& listing) {
  const DerivativeMarket& market = listing.market;
  return {operator_account().text, market.ticker,
          market.quote_denom,      market.oracle_base,
          market.oracle_quote,     market.oracle_type,
          listing.expiry,          draw_cover(setting, market.quote_denom)};
}

MsgCreateInsuranceFund draw_fund(Setting& setting, const BinaryOptionsMarket& market) {
  constexpr std::int64_t binary_expiry = -2;
  return {operator_account().text, market.ticker,
          market.quote_denom,      market.oracle_symbol,
          market.oracle_provider,  market.oracle_type,
          binary_expiry,           draw_cover(setting, market.quote_denom)};
}

}  // namespace dexspec::properties
