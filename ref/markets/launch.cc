// A proposal and an instant launch have the same fields under the same names, so most steps here
// are templates over the two.

#include "ref/markets/launch.h"

#include "ref/core/checks.h"
#include "ref/derivatives/funding.h"
#include "ref/derivatives/market.h"
#include "ref/governance/params.h"
#include "ref/governance/proposals.h"
#include "ref/incentives/qualification.h"
#include "ref/markets/terms.h"
#include "ref/neighbours/bank.h"
#include "ref/neighbours/oracle.h"

namespace dexspec::ref {
namespace {

constexpr std::uint32_t most_decimals = 18;
constexpr std::int64_t averaging_seconds = 1800;

// Steps of every kind of launch.

template <class Launch>
void check_sizes(const Launch& launch) {
  check_price_tick(launch.min_price_tick_size);
  check_quantity_tick(launch.min_quantity_tick_size);
  check_min_notional(launch.min_notional);
}

template <class Record, class Launch>
Record active_market(const MarketId& id, const Launch& launch) {
  Record market;
  market.market_id = id;
  market.status = MarketStatus::Active;
  market.ticker = launch.ticker;
  market.quote_denom = launch.quote_denom;
  market.min_price_tick_size = launch.min_price_tick_size;
  market.min_quantity_tick_size = launch.min_quantity_tick_size;
  market.min_notional = launch.min_notional;
  return market;
}

template <class Record>
void set_fees(const State& state, Record& market, const Decimal& maker, const Decimal& taker) {
  const bool relayer_takes_all = state.rules.native_relayer_share && is_native(market);
  market.maker_fee_rate = maker;
  market.taker_fee_rate = taker;
  market.relayer_fee_share_rate = relayer_takes_all ? 1 : state.params->relayer_fee_share_rate;
  require_sound_fees(state, fee_rates_of(market), *state.discount_schedule);
}

template <class Record>
Record with_admin(Record market, const std::optional<AdminInfo>& info) {
  market.admin = info.value_or(AdminInfo{}).admin;
  market.admin_permissions = info.value_or(AdminInfo{}).admin_permissions;
  return market;
}

template <class Message>
void require_free_to_list(const State& state, const Message& message, const MarketId& id) {
  state.rule("markets.instant-launch");
  if (!is_privileged(state, message.sender)) {
    require_denom_minimum(state, message.quote_denom, message.min_notional);
  }
  require(!is_launch_pending(state, id), error::launch_already_proposed);
}

void pay_listing_fee(State& state, const std::string& sender, const Coin& fee) {
  state.rule("markets.listing-fee");
  fund_community_pool(state, address_from(sender), fee);
}

std::uint32_t quote_decimals(const State& state, const Denom& denom) {
  require(has_supply(state, denom) && decimals_of(state, denom) != 0, error::bad_quote_denom);
  return decimals_of(state, denom);
}

bool is_taken(const State& state, const MarketId& id) {
  return state.spot_markets.contains(id) || state.derivative_markets.contains(id) ||
         state.binary_markets.contains(id);
}

// Spot.

template <class Launch>
void check_spot(const Context& context, const Launch& launch) {
  context.rule("markets.spot-launch-form");
  require(is_ticker(launch.ticker), error::bad_ticker);
  require(!launch.base_denom.empty(), error::bad_base_denom);
  require(!launch.quote_denom.empty(), error::bad_quote_denom);
  require(launch.base_denom != launch.quote_denom, error::same_denoms);
  check_sizes(launch);
}

template <class Launch>
SpotMarket spot_market(const Launch& launch) {
  auto market =
      active_market<SpotMarket>(spot_market_id(launch.base_denom, launch.quote_denom), launch);
  market.base_denom = launch.base_denom;
  market.base_decimals = launch.base_decimals;
  market.quote_decimals = launch.quote_decimals;
  return market;
}

void launch_spot(State& state, SpotMarket market, const std::optional<Decimal>& maker,
                 const std::optional<Decimal>& taker) {
  set_fees(state, market, maker.value_or(state.params->default_spot_maker_fee_rate),
           taker.value_or(state.params->default_spot_taker_fee_rate));
  state.rule("markets.spot-launch");
  require(has_supply(state, market.base_denom), error::bad_base_denom);
  require(has_supply(state, market.quote_denom), error::bad_quote_denom);
  require_decimals(state, market);
  require(!is_taken(state, market.market_id), error::spot_market_exists);

  state.spot_markets.set(market.market_id, market);
  qualify_new_market(state, market.market_id, market.quote_denom);
  state.emit(EventSpotMarketUpdate{market});
}

// Perpetuals and futures. A future is a launch with an `expiry`.

template <class Launch>
constexpr bool is_future = requires(Launch launch) { launch.expiry; };

template <class Launch>
MarketId derivative_id(const Launch& launch, OracleType oracle) {
  const Listing listing{oracle, launch.ticker, launch.quote_denom, launch.oracle_base,
                        launch.oracle_quote};
  if constexpr (is_future<Launch>) {
    return expiry_market_id(listing, launch.expiry);
  } else {
    return perpetual_market_id(listing);
  }
}

template <class Launch>
void check_derivative(const Context& context, const Launch& launch) {
  context.rule("markets.derivative-launch-form");
  require(is_ticker(launch.ticker), error::bad_ticker);
  require(!launch.quote_denom.empty(), error::bad_quote_denom);
  check_oracle(launch.oracle_base, launch.oracle_quote, launch.oracle_type,
               launch.oracle_scale_factor);
  if constexpr (is_future<Launch>) require(launch.expiry > 0, error::bad_expiry);
  check_maker_rate(launch.maker_fee_rate);
  check_rate(launch.taker_fee_rate);
  check_margin_ratio(launch.initial_margin_ratio);
  check_margin_ratio(launch.maintenance_margin_ratio);
  if (!std::is_same_v<Launch, MsgInstantExpiryFuturesMarketLaunch>)
    check_margin_ratio(launch.reduce_margin_ratio);
  require(launch.maker_fee_rate <= launch.taker_fee_rate, error::inconsistent_fee_rates);
  require_ordered_ratios(launch.maintenance_margin_ratio, launch.initial_margin_ratio,
                         launch.reduce_margin_ratio);
  check_sizes(launch);
  check_cap(launch.open_notional_cap);
}

void open_perpetual(State& state, const DerivativeMarket& market) {
  state.rule("markets.perpetual-launch");
  const Params& params = *state.params;
  const MarketId& id = market.market_id;
  state.perpetuals.set(
      id,
      {id, params.default_hourly_funding_rate_cap, params.default_hourly_interest_rate,
       next_funding_time(state, params.default_funding_interval), params.default_funding_interval});
  state.funding.set(id, {.last_timestamp = state.now()});
  announce(state, market);
}

void open_future(State& state, const DerivativeMarket& market, std::int64_t expiry) {
  state.rule("markets.futures-launch");
  const MarketId& id = market.market_id;
  const std::int64_t start = expiry - averaging_seconds;
  const Decimal unset = Decimal::unset();
  state.futures.set(id, {id, expiry, start});
  state.emit(
      EventExpiryFuturesMarketUpdate{market, {{id, expiry, start, unset, unset, unset, unset}}});
}

template <class Launch>
void launch_derivative(State& state, const Launch& launch, const std::optional<AdminInfo>& admin) {
  const MarketId id = derivative_id(launch, launch.oracle_type);
  auto market = with_admin(active_market<DerivativeMarket>(id, launch), admin);
  market.isPerpetual = !is_future<Launch>;
  market.oracle_base = launch.oracle_base;
  market.oracle_quote = launch.oracle_quote;
  market.oracle_type = launch.oracle_type;
  market.oracle_scale_factor = launch.oracle_scale_factor;
  market.initial_margin_ratio = launch.initial_margin_ratio;
  market.maintenance_margin_ratio = launch.maintenance_margin_ratio;
  market.reduce_margin_ratio = launch.reduce_margin_ratio;
  market.open_notional_cap = launch.open_notional_cap;
  set_fees(state, market, launch.maker_fee_rate, launch.taker_fee_rate);

  state.rule("markets.derivative-launch");
  market.quote_decimals = quote_decimals(state, launch.quote_denom);
  const bool has_band_twin = launch.oracle_type == OracleType::BandIBC &&
                             is_taken(state, derivative_id(launch, OracleType::Band));
  require(!is_taken(state, id) && !has_band_twin,
          market.isPerpetual ? error::perpetual_market_exists : error::expiry_market_exists);
  if constexpr (is_future<Launch>) require(launch.expiry > state.now(), error::expiry_has_passed);
  require(mark_price(state, market).has_value(), error::bad_oracle);
  require(state.insurance_funds.contains(id), error::insurance::fund_not_found);

  state.derivative_markets.set(id, market);
  qualify_new_market(state, id, market.quote_denom);
  if constexpr (is_future<Launch>) {
    open_future(state, market, launch.expiry);
  } else {
    open_perpetual(state, market);
  }
}

template <class Message>
void launch_derivative_instantly(State& state, const Message& message) {
  if (!state.rules.open_derivative_launch) {
    require(state.params->is_instant_derivative_market_launch_enabled, error::feature_disabled);
    require(is_exchange_admin(state, message.sender), error::sdk::unauthorized);
  }
  require_free_to_list(state, message, derivative_id(message, message.oracle_type));
  pay_listing_fee(state, message.sender, state.params->derivative_market_instant_listing_fee);
  launch_derivative(state, message, {});
}

// Binary options.

template <class Launch>
MarketId binary_id(const Launch& launch) {
  return binary_market_id({launch.oracle_type, launch.ticker, launch.quote_denom,
                           launch.oracle_symbol, launch.oracle_provider});
}

template <class Launch>
void check_binary_rates(const Launch& launch) {
  check_maker_rate(launch.maker_fee_rate);
  check_rate(launch.taker_fee_rate);
  require(launch.maker_fee_rate <= launch.taker_fee_rate, error::inconsistent_fee_rates);
}

/// The two forms check their rates at different points.
template <class Launch>
void check_binary(const Context& context, const Launch& launch) {
  context.rule("binary.launch-form");
  require(is_ticker(launch.ticker), error::bad_ticker);
  check_provider_oracle(launch.oracle_symbol, launch.oracle_provider, launch.oracle_type,
                        launch.oracle_scale_factor);
  if (std::is_same_v<Launch, MsgInstantBinaryOptionsMarketLaunch>) check_binary_rates(launch);
  require(
      0 <= launch.expiration_timestamp && launch.expiration_timestamp < launch.settlement_timestamp,
      error::bad_expiry);
  if (!launch.admin.empty()) address_from(launch.admin);
  require(!launch.quote_denom.empty(), error::bad_quote_denom);
  check_binary_rates(launch);
  check_sizes(launch);
  check_cap(launch.open_notional_cap);
}

template <class Launch>
void launch_binary(State& state, const Launch& launch) {
  auto market = active_market<BinaryOptionsMarket>(binary_id(launch), launch);
  market.oracle_symbol = launch.oracle_symbol;
  market.oracle_provider = launch.oracle_provider;
  market.oracle_type = launch.oracle_type;
  market.oracle_scale_factor = launch.oracle_scale_factor;
  market.expiration_timestamp = launch.expiration_timestamp;
  market.settlement_timestamp = launch.settlement_timestamp;
  market.admin = launch.admin;
  market.open_notional_cap = launch.open_notional_cap;
  set_fees(state, market, launch.maker_fee_rate, launch.taker_fee_rate);

  state.rule("binary.launch");
  market.quote_decimals = quote_decimals(state, launch.quote_denom);
  require(!is_taken(state, market.market_id), error::binary_options_market_exists);
  require(state.providers.contains(launch.oracle_provider), error::bad_oracle);
  require(launch.settlement_timestamp > state.now(), error::bad_settlement);
  require_admin_account(state, launch.admin);

  qualify_new_market(state, market.market_id, market.quote_denom);
  write_market(state, market);
}

}  // namespace

MarketId launched_id(const SpotMarketLaunchProposal& proposal) {
  return spot_market(proposal).market_id;
}
MarketId launched_id(const PerpetualMarketLaunchProposal& proposal) {
  return derivative_id(proposal, proposal.oracle_type);
}
MarketId launched_id(const ExpiryFuturesMarketLaunchProposal& proposal) {
  return derivative_id(proposal, proposal.oracle_type);
}
MarketId launched_id(const BinaryOptionsMarketLaunchProposal& proposal) {
  return binary_id(proposal);
}

void check(const Context& context, const SpotMarketLaunchProposal& proposal) {
  check_spot(context, proposal);
  const auto& maker = proposal.maker_fee_rate;
  const auto& taker = proposal.taker_fee_rate;
  if_given(maker, check_maker_rate);
  if_given(taker, check_rate);
  require(maker.has_value() == taker.has_value() && maker <= taker, error::inconsistent_fee_rates);
  require(proposal.base_decimals <= most_decimals && proposal.quote_decimals <= most_decimals,
          error::bad_decimals);
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const SpotMarketLaunchProposal& proposal) {
  const SpotMarket market = with_admin(spot_market(proposal), proposal.admin_info);
  if (state.rules.default_fees_at_launch) return launch_spot(state, market, {}, {});
  launch_spot(state, market, proposal.maker_fee_rate, proposal.taker_fee_rate);
}

void check(const Context& context, const MsgInstantSpotMarketLaunch& message) {
  address_from(message.sender);
  check_spot(context, message);
  for (const std::uint32_t decimals : {message.base_decimals, message.quote_decimals}) {
    require(decimals >= 1 && decimals <= most_decimals, error::bad_decimals);
  }
}

void execute(State& state, const MsgInstantSpotMarketLaunch& message) {
  const SpotMarket market = spot_market(message);
  require_free_to_list(state, message, market.market_id);
  launch_spot(state, market, {}, {});
  pay_listing_fee(state, message.sender, state.params->spot_market_instant_listing_fee);
}

void check(const Context& context, const PerpetualMarketLaunchProposal& proposal) {
  check_derivative(context, proposal);
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const PerpetualMarketLaunchProposal& proposal) {
  launch_derivative(state, proposal, proposal.admin_info);
}

void check(const Context& context, const MsgInstantPerpetualMarketLaunch& message) {
  address_from(message.sender);
  check_derivative(context, message);
}

void execute(State& state, const MsgInstantPerpetualMarketLaunch& message) {
  launch_derivative_instantly(state, message);
}

void check(const Context& context, const ExpiryFuturesMarketLaunchProposal& proposal) {
  check_derivative(context, proposal);
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const ExpiryFuturesMarketLaunchProposal& proposal) {
  launch_derivative(state, proposal, proposal.admin_info);
}

void check(const Context& context, const MsgInstantExpiryFuturesMarketLaunch& message) {
  address_from(message.sender);
  check_derivative(context, message);
}

void execute(State& state, const MsgInstantExpiryFuturesMarketLaunch& message) {
  launch_derivative_instantly(state, message);
}

void check(const Context& context, const BinaryOptionsMarketLaunchProposal& proposal) {
  check_binary(context, proposal);
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const BinaryOptionsMarketLaunchProposal& proposal) {
  launch_binary(state, proposal);
}

void check(const Context& context, const MsgInstantBinaryOptionsMarketLaunch& message) {
  address_from(message.sender);
  check_binary(context, message);
}

void execute(State& state, const MsgInstantBinaryOptionsMarketLaunch& message) {
  pay_listing_fee(state, message.sender, state.params->binary_options_market_instant_listing_fee);
  require_free_to_list(state, message, binary_id(message));
  launch_binary(state, message);
}

}  // namespace dexspec::ref
