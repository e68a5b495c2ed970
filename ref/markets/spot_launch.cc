// Launching a spot market.
#include "ref/incentives/qualification.h"
#include "ref/markets/launch.h"
#include "ref/markets/launch_steps.h"

namespace dexspec::ref {
namespace {

constexpr std::uint32_t most_decimals = 18;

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

  require_sound_fees(state, fee_rates_of(market), *state.discount_schedule);
  state.rule("markets.spot-launch");
  require(has_supply(state, market.base_denom), error::bad_base_denom);
  require(has_supply(state, market.quote_denom), error::bad_quote_denom);
  require_decimals(state, market);
  require(!is_taken(state, market.market_id), error::spot_market_exists);

  state.spot_markets.set(market.market_id, market);
  qualify_new_market(state, market.market_id, market.quote_denom);
  state.emit(EventSpotMarketUpdate{market});
}

}  // namespace

MarketId launched_id(const SpotMarketLaunchProposal& proposal) {
  return spot_market(proposal).market_id;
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
  check_admin_and_text(context, proposal);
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
    require((decimals >= 1 || context.api == Api::v1beta1) && decimals <= most_decimals,
            error::bad_decimals);
  }
}

void execute(State& state, const MsgInstantSpotMarketLaunch& message) {
  const SpotMarket market = spot_market(message);
  require_free_to_list(state, message, market.market_id);
  launch_spot(state, market, {}, {});
  pay_listing_fee(state, message.sender, state.params->spot_market_instant_listing_fee);
}

}  // namespace dexspec::ref
