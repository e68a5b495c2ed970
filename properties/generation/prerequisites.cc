// The genesis of a chain that is limited to some messages: what they act on, and nothing else.
#include <algorithm>

#include "properties/generation/genesis.h"
#include "properties/generation/listings.h"
#include "properties/generation/orders.h"
#include "properties/generation/proposals.h"
#include "spec/chain.h"

namespace dexspec::properties {
namespace {

constexpr std::int64_t year = std::int64_t{365} * 86'400;
/// Of things that messages use up, enough for about a hundred blocks.
constexpr std::int64_t stock = 300;

Params needed_params(Setting& setting) {
  const Selection& selection = setting.profile.selection;
  const Needs& needs = setting.profile.needs;
  if (needs.varied_params) return draw_params(setting);
  Params params = default_params();
  if (needs.admins) params.exchange_admins = {operator_account().text};
  if (selection.has_any<MsgInstantPerpetualMarketLaunch, MsgInstantExpiryFuturesMarketLaunch>()) {
    params.is_instant_derivative_market_launch_enabled = true;
  }
  if (needs.atomic_orders && !setting.choices.one_in(4)) {
    params.atomic_market_order_access_level = AtomicMarketOrderAccessLevel::Everyone;
  }
  if (selection.has_any<MsgDecreasePositionMargin>()) {
    params.margin_decrease_price_timestamp_threshold_seconds = 2'000'000'000;
  }
  return params;
}

void add_needed_tokens(Setting& setting, Genesis& genesis) {
  const Needs& needs = setting.profile.needs;
  add_tokens(setting, genesis);
  // Fee discounts ask for the decimals of their quote denoms.
  if (!needs.markets() && !needs.launches() && !setting.profile.selection.has_content()) {
    genesis.denom_decimals.clear();
  }
  if (!needs.denom_minimums) genesis.exchange.denom_min_notionals.clear();
  if (!needs.community_pool) genesis.community_pool.clear();
  // The usual tokens make only a few pairs.
  for (std::int64_t index = 0; needs.spot.launches && !needs.markets() && index < stock; ++index) {
    const Denom& denom = setting.notebook.unlisted.emplace_back("coin" + std::to_string(index));
    genesis.bank[operator_account().address][denom] = 1;
  }
}

/// Of each family that is needed.
std::size_t market_count(const Profile& profile) {
  if (profile.needs.spare_markets) return profile.needs.trading ? 5 : 30;
  const Needs& needs = profile.needs;
  const int families = int{needs.spot.markets} + needs.derivative.markets + needs.binary.markets;
  return families > 1 ? (profile.markets + 1) / 2 : profile.markets;
}

void add_spot_market(Setting& setting, ExchangeGenesis& exchange) {
  const SpotMarket market = draw_spot_market(setting);
  for (const SpotMarket& other : exchange.spot_markets) {
    if (other.market_id == market.market_id) return;
  }
  exchange.spot_markets.push_back(market);
}

/// An emergency takes a loss that no fund covers, which would make the other two messages fail.
bool only_emergencies(const Selection& selection) {
  return selection.has_any<MsgEmergencySettleMarket>() && !selection.liquidates() &&
         !selection.has_any<MsgOffsetPosition>();
}

void add_derivative_market(Setting& setting, const Prices& prices, bool perpetual,
                           Genesis& genesis) {
  const DerivativeListing listing = draw_derivative_market(setting, prices, perpetual);
  add_derivative(setting, listing, genesis.exchange);
  if (perpetual && !setting.choices.one_in(3)) {
    // The default parameters would leave most chains without a funding payment.
    PerpetualMarketInfo& info = genesis.exchange.perpetual_market_info.back();
    info.funding_interval = 1 + setting.seconds_for(4, 20);
    info.next_funding_timestamp = setting.now + info.funding_interval;
  }
  if (setting.profile.needs.insured_markets) {
    MsgCreateInsuranceFund terms = draw_fund(setting, listing);
    if (only_emergencies(setting.profile.selection)) terms.initial_deposit.amount = 1;
    add_fund(listing.market.market_id, terms, genesis);
  }
}

void add_binary_market(Setting& setting, bool lasting, ExchangeGenesis& exchange) {
  auto& market = exchange.binary_options_markets.emplace_back(draw_binary_market(setting));
  if (!setting.dare(40)) setting.notebook.agenda.push_back({draw_fund(setting, market)});
  if (!lasting) return;
  market.expiration_timestamp += year;
  market.settlement_timestamp += year;
}

void add_needed_markets(Setting& setting, const Prices& prices, Genesis& genesis) {
  const Profile& profile = setting.profile;
  for (std::size_t index = 0; index < market_count(profile); ++index) {
    // Perhaps nothing can replace a market that expires, so most never do.
    const bool lasting = index % 3 != 1;
    if (profile.needs.spot.markets) add_spot_market(setting, genesis.exchange);
    if (profile.needs.derivative.markets) {
      add_derivative_market(setting, prices, lasting || !profile.has(Area::settlement), genesis);
    }
    if (profile.needs.binary.markets) add_binary_market(setting, lasting, genesis.exchange);
  }
}

void add_insured_listings(Setting& setting, const Prices& prices, Genesis& genesis) {
  const Profile& profile = setting.profile;
  // Each future must still lie ahead when its turn comes.
  Setting later = setting;
  later.now += 86'400;
  const bool many = profile.needs.derivative.launches && !profile.needs.markets();
  for (std::int64_t count = many ? stock : stock / 10; count > 0; --count) {
    const bool perpetual = !profile.has(Area::settlement) ||
                           (profile.has(Area::derivatives) && setting.choices.one_in(2));
    const DerivativeListing listing = draw_derivative_market(later, prices, perpetual);
    add_fund(listing.market.market_id, draw_fund(setting, listing), genesis);
    setting.notebook.insured.push_back(listing);
  }
}

/// In percent of the mark price. Far from it, one of a pair is bankrupt.
std::int64_t draw_entry(Setting& setting) {
  const Selection& selection = setting.profile.selection;
  if (!setting.profile.needs.failing_positions || selection.has_any<MsgOffsetPosition>())
    return 100;
  if (!only_emergencies(selection) && !setting.choices.one_in(3)) return 100;
  return setting.choices.among({70, 130});
}

/// Pairs of opposite positions, in subaccounts that do not trade.
void add_positions(Setting& setting, const Venue& venue, std::int64_t pairs, Genesis& genesis) {
  const DerivativeMarket& market = *venue.derivative;
  const bool failing = setting.profile.needs.failing_positions;
  Integer& coins = genesis.bank[well_known(exchange_module)][venue.quote->denom];
  for (std::int64_t pair = 0; pair < pairs; ++pair) {
    const Decimal quantity = lot_of(venue) * Decimal{setting.choices.between(1, 3)};
    const Decimal entry = percent_of(venue.centre, draw_entry(setting));
    const Decimal ratio = failing ? market.maintenance_margin_ratio : market.initial_margin_ratio;
    for (const bool is_long : {true, false}) {
      const Decimal margin = percent_of(quantity * entry * ratio, failing ? 60 : 250);
      const SubaccountId trader =
          subaccount_of(accounts()[is_long ? 1 : 2], static_cast<std::uint8_t>(10 + pair));
      if (setting.profile.selection.has_any<MsgIncreasePositionMargin>()) {
        add_deposit(genesis, trader, market.quote_denom,
                    as_decimal(chain_units(*venue.quote, 1000)), 0);
      }
      genesis.exchange.positions.push_back(
          {trader, venue.id, {is_long, quantity, entry, margin, 0}});
      coins =
          coins + whole_part(up_to(margin * ten_to(static_cast<int>(market.quote_decimals)), 1));
    }
  }
}

void add_contents(Setting& setting, const Prices& prices, Genesis& genesis) {
  const Needs& needs = setting.profile.needs;
  const ObservedState markets = markets_of(genesis.exchange);
  const std::vector<Venue> venues = survey(markets, prices);
  for (const Venue& venue : venues) {
    const std::int64_t share = 1 + stock / 2 / std::ssize(venues);
    const FamilyNeeds& family = by_kind(venue, needs.spot, needs.derivative, needs.binary);
    if (family.orders_to_cancel || family.orders_to_take) {
      const std::int64_t orders = family.orders_to_cancel ? share : 8;
      import_book(setting, venue, {orders, orders, family.orders_to_take ? 5000 : 1}, genesis);
    }
    if (needs.positions && venue.derivative != nullptr) {
      add_positions(setting, venue, share, genesis);
    }
  }
}

void keep_used_prices(const ExchangeGenesis& exchange, OracleGenesis& oracle) {
  std::set<std::string> used;
  for (const DerivativeMarket& market : exchange.derivative_markets) {
    used.insert({market.oracle_base, market.oracle_quote});
  }
  for (const BinaryOptionsMarket& market : exchange.binary_options_markets) {
    used.insert({market.oracle_symbol, market.oracle_provider});
  }
  std::erase_if(oracle.price_feed_price_states,
                [&](const PriceFeedState& feed) { return !used.contains(feed.base); });
  std::erase_if(oracle.pyth_price_states,
                [&](const PythPriceState& price) { return !used.contains(price.price_id); });
  const auto is_unused = [&](const auto& price) { return !used.contains(price.feed_id); };
  std::erase_if(oracle.chainlink_data_streams_price_states, is_unused);
  std::erase_if(oracle.seda_fast_price_states, is_unused);
  std::erase_if(oracle.pyth_pro_price_states, [&](const PythProPriceState& price) {
    return !used.contains(std::to_string(price.feed_id));
  });
  std::erase_if(oracle.provider_states.front().provider_price_states,
                [&](const auto& price) { return !used.contains(price.symbol); });
  if (!used.contains(std::string{provider_name})) oracle.provider_states.clear();
  oracle.params = {};
}

void add_needed_incentives(Setting& setting, ExchangeGenesis& exchange) {
  const Needs& needs = setting.profile.needs;
  if (needs.campaign) {
    auto& campaign = exchange.trading_reward_campaign_info.emplace(draw_campaign(setting, {}));
    campaign.campaign_duration_seconds *= 4;
    exchange.trading_reward_pool_campaign_schedule =
        draw_pools(setting, setting.now, campaign.campaign_duration_seconds);
  }
  const auto holders = accounts().first(setting.profile.accounts);
  if (needs.pending_points) {
    exchange.pending_trading_reward_pool_campaign_schedule.push_back(
        {setting.now, {{tokens()[0].denom, 1'000'001}}});
    auto& pending = exchange.pending_trading_reward_campaign_account_points.emplace_back();
    pending.reward_pool_start_timestamp = setting.now;
    for (const Account& account : holders) {
      pending.account_points.push_back({account.address, setting.roughen(1'000'000)});
    }
  }
  for (std::size_t index = 1; needs.grants && index < holders.size(); ++index) {
    const Integer amount = whole_part(ten_to(18));
    exchange.grant_authorizations.push_back(
        {holders[index].address, amount, setting.now, {{holders[index - 1].text, amount}}});
  }
}

}  // namespace

Genesis draw_prerequisites(Setting& setting) {
  const Profile& profile = setting.profile;
  Genesis genesis{.time = Time{std::chrono::seconds{setting.now}}};
  genesis.exchange.params = needed_params(setting);
  if (profile.selection.has_any<MsgRequestRedemption>()) {
    genesis.insurance.params.default_redemption_notice_period_duration =
        std::chrono::seconds{1 + setting.seconds_for(1, 12)};
  }
  add_needed_tokens(setting, genesis);
  add_traders(setting, profile.needs.deposits, genesis);
  const Prices prices = add_oracle(setting, genesis.oracle);
  add_needed_markets(setting, prices, genesis);
  add_contents(setting, prices, genesis);
  if (profile.needs.insured_listings) add_insured_listings(setting, prices, genesis);
  if (!profile.needs.every_price) keep_used_prices(genesis.exchange, genesis.oracle);
  add_needed_incentives(setting, genesis.exchange);
  for (std::int64_t index = 0; profile.needs.vouchers && index < stock / 4; ++index) {
    add_vouchers(setting, "owed" + std::to_string(index), genesis);
  }
  return genesis;
}

}  // namespace dexspec::properties
