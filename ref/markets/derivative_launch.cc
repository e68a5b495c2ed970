// Launching a perpetual or futures market. A future is a launch with an `expiry`.
#include "ref/derivatives/funding.h"
#include "ref/derivatives/market.h"
#include "ref/incentives/qualification.h"
#include "ref/markets/launch.h"
#include "ref/markets/launch_steps.h"
#include "ref/markets/oracle_terms.h"
#include "ref/neighbours/oracle.h"

namespace dexspec::ref {
namespace {

constexpr std::int64_t averaging_seconds = 1800;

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
  check_oracle(context, launch.oracle_base, launch.oracle_quote, launch.oracle_type,
               launch.oracle_scale_factor);
  if constexpr (is_future<Launch>) require(launch.expiry > 0, error::bad_expiry);
  check_maker_rate(launch.maker_fee_rate);
  check_rate(launch.taker_fee_rate);
  check_margin_ratio(launch.initial_margin_ratio);
  check_margin_ratio(launch.maintenance_margin_ratio);
  if (!std::is_same_v<Launch, MsgInstantExpiryFuturesMarketLaunch>) {
    check_margin_ratio(launch.reduce_margin_ratio);
  }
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
  market.cross_margin_eligible = launch.cross_margin_eligible;
  set_fees(state, market, launch.maker_fee_rate, launch.taker_fee_rate);

  require_sound_fees(state, fee_rates_of(market), *state.discount_schedule);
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

}  // namespace

MarketId launched_id(const PerpetualMarketLaunchProposal& proposal) {
  return derivative_id(proposal, proposal.oracle_type);
}

MarketId launched_id(const ExpiryFuturesMarketLaunchProposal& proposal) {
  return derivative_id(proposal, proposal.oracle_type);
}

void check(const Context& context, const PerpetualMarketLaunchProposal& proposal) {
  check_derivative(context, proposal);
  check_admin_and_text(context, proposal);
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
  check_admin_and_text(context, proposal);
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

}  // namespace dexspec::ref
