// Launching a binary options market.
#include "ref/derivatives/market.h"
#include "ref/incentives/qualification.h"
#include "ref/markets/launch.h"
#include "ref/markets/launch_steps.h"
#include "ref/markets/oracle_terms.h"

namespace dexspec::ref {
namespace {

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
  check_provider_oracle(context, launch.oracle_symbol, launch.oracle_provider, launch.oracle_type,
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

  require_sound_fees(state, fee_rates_of(market), *state.discount_schedule);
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

MarketId launched_id(const BinaryOptionsMarketLaunchProposal& proposal) {
  return binary_id(proposal);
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
