// Launching markets, by a proposal or at once for a fee.
#include "engine/accounts/funds.h"
#include "engine/book/book.h"
#include "engine/handlers.h"
#include "engine/incentives/incentives.h"
#include "engine/markets/markets.h"
#include "engine/markets/oracle_terms.h"
#include "engine/neighbours/oracle.h"
#include "engine/orders/checks.h"

namespace dexspec::engine {
namespace {

constexpr std::int64_t averaging_window_seconds = 1800;

/// The fields of a message and of a proposal have the same names, so one template serves both.
template <class Launch>
constexpr bool is_future = requires(Launch launch) { launch.expiry; };

template <class Launch>
void check_sizes(const Launch& launch) {
  check_price_tick(launch.min_price_tick_size);
  check_quantity_tick(launch.min_quantity_tick_size);
  check_min_notional(launch.min_notional);
  if constexpr (requires { launch.open_notional_cap; }) check_cap(launch.open_notional_cap);
}

template <class Launch>
void check_spot_launch(const Launch& launch) {
  check_ticker(launch.ticker);
  require(!launch.base_denom.empty(), error::bad_base_denom);
  require(!launch.quote_denom.empty(), error::bad_quote_denom);
  require(launch.base_denom != launch.quote_denom, error::same_denoms);
  check_sizes(launch);
}

template <class Launch>
void check_derivative_launch(const Chain& chain, const Launch& launch) {
  check_ticker(launch.ticker);
  require(!launch.quote_denom.empty(), error::bad_quote_denom);
  check_oracle(chain, launch.oracle_base, launch.oracle_quote, launch.oracle_type,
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
  require(launch.maintenance_margin_ratio < launch.initial_margin_ratio &&
              launch.initial_margin_ratio <= launch.reduce_margin_ratio,
          error::misordered_margin_ratios);
  check_sizes(launch);
}

template <class Launch>
void check_binary_name(const Chain& chain, const Launch& launch) {
  check_ticker(launch.ticker);
  check_provider(chain, launch.oracle_symbol, launch.oracle_provider, launch.oracle_type,
                 launch.oracle_scale_factor);
}

template <class Launch>
void check_binary_terms(Chain& chain, const Launch& launch) {
  require(
      0 <= launch.expiration_timestamp && launch.expiration_timestamp < launch.settlement_timestamp,
      error::bad_expiry);
  if (!launch.admin.empty()) checked_party(chain, launch.admin);
  require(!launch.quote_denom.empty(), error::bad_quote_denom);
}

template <class Proposal>
void check_admin_and_text(Chain& chain, const Proposal& proposal) {
  if (chain.rules.launch_checks_admin) check_admin(chain, proposal.admin_info);
  check_text(proposal.title, proposal.description);
}

template <class Launch>
MarketId derivative_id(const Launch& launch, OracleType type) {
  std::int64_t expiry = perpetual_expiry;
  if constexpr (is_future<Launch>) expiry = launch.expiry;
  return derivative_market_id(type, launch.ticker, launch.quote_denom, launch.oracle_base,
                              launch.oracle_quote, expiry);
}

template <class Launch>
MarketId binary_id(const Launch& launch) {
  return derivative_market_id(launch.oracle_type, launch.ticker, launch.quote_denom,
                              launch.oracle_symbol, launch.oracle_provider, binary_expiry);
}

/// Fills in what every kind of record takes from a launch, and checks its fee rates.
template <class Record, class Launch>
void complete(const Chain& chain, Record& record, const Launch& launch, const Denom& base) {
  const Decimal& share = chain.params().relayer_fee_share_rate;
  check_protocol_fee(chain, record.maker_fee_rate, record.taker_fee_rate, share,
                     chain.discounts.schedule.find({}), false);
  record.relayer_fee_share_rate =
      gives_all_to_relayers(chain, base, launch.quote_denom) ? 1 : share;
  record.ticker = launch.ticker;
  record.quote_denom = launch.quote_denom;
  record.status = MarketStatus::Active;
  record.min_price_tick_size = launch.min_price_tick_size;
  record.min_quantity_tick_size = launch.min_quantity_tick_size;
  record.min_notional = launch.min_notional;
  if constexpr (requires { launch.admin_info; }) {
    if (launch.admin_info) {
      record.admin = launch.admin_info->admin;
      record.admin_permissions = launch.admin_info->admin_permissions;
    }
  }
}

std::uint32_t quote_decimals(Chain& chain, const Denom& denom) {
  const std::uint32_t decimals = chain.registry.token(denom).decimals;
  require(has_supply(chain, denom) && decimals != 0, error::bad_quote_denom);
  return decimals;
}

void require_new_id(Chain& chain, const MarketId& id, const Error& error) {
  require(chain.registry.market(id).terms.kind == MarketKind::none, error);
}

template <class Record>
Market& open_market(Chain& chain, const Record& record) {
  Market& market = store_market(chain, record);
  show_orders_anew(chain, market);
  if (const auto* campaign = chain.rewards.campaign.find({})) {
    qualify_market(chain.rewards.qualified, market, campaign->quote_denoms,
                   campaign->disqualified_market_ids);
  }
  if (const auto* schedule = chain.discounts.schedule.find({})) {
    qualify_market(chain.discounts.qualified, market, schedule->quote_denoms,
                   schedule->disqualified_market_ids);
  }
  return market;
}

template <class Launch>
void launch_spot(Chain& chain, const Launch& launch, const std::optional<Decimal>& maker_rate,
                 const std::optional<Decimal>& taker_rate) {
  SpotMarket record{
      .base_denom = launch.base_denom,
      .maker_fee_rate = maker_rate.value_or(chain.params().default_spot_maker_fee_rate),
      .taker_fee_rate = taker_rate.value_or(chain.params().default_spot_taker_fee_rate),
      .market_id = spot_market_id(launch.base_denom, launch.quote_denom),
      .base_decimals = launch.base_decimals,
      .quote_decimals = launch.quote_decimals};
  complete(chain, record, launch, launch.base_denom);
  require(has_supply(chain, launch.base_denom), error::bad_base_denom);
  require(has_supply(chain, launch.quote_denom), error::bad_quote_denom);
  require(decimals_fit(chain, launch.base_denom, launch.base_decimals) &&
              decimals_fit(chain, launch.quote_denom, launch.quote_decimals),
          error::decimals_mismatch);
  require_new_id(chain, record.market_id, error::spot_market_exists);
  announce(chain, open_market(chain, record));
}

void start_perpetual(Chain& chain, const Market& market) {
  const Params& params = chain.params();
  const std::int64_t interval = params.default_funding_interval;
  chain.markets.perpetual_info.set(market.id, {market.id, params.default_hourly_funding_rate_cap,
                                               params.default_hourly_interest_rate,
                                               next_funding_time(chain, interval), interval});
  chain.markets.funding.set(market.id, {0, 0, chain.now});
  announce(chain, market);
}

void start_future(Chain& chain, const Market& market, std::int64_t expiry) {
  const std::int64_t start = expiry - averaging_window_seconds;
  const Decimal unset = Decimal::unset();
  chain.markets.expiry_info.set(market.id, {market.id, expiry, start});
  chain.emit(EventExpiryFuturesMarketUpdate{
      derivative_record(chain, market),
      ExpiryFuturesMarketInfo{market.id, expiry, start, unset, unset, unset, unset}});
}

template <class Launch>
void launch_derivative(Chain& chain, const Launch& launch) {
  DerivativeMarket record{.oracle_base = launch.oracle_base,
                          .oracle_quote = launch.oracle_quote,
                          .oracle_type = launch.oracle_type,
                          .oracle_scale_factor = launch.oracle_scale_factor,
                          .market_id = derivative_id(launch, launch.oracle_type),
                          .initial_margin_ratio = launch.initial_margin_ratio,
                          .maintenance_margin_ratio = launch.maintenance_margin_ratio,
                          .maker_fee_rate = launch.maker_fee_rate,
                          .taker_fee_rate = launch.taker_fee_rate,
                          .isPerpetual = !is_future<Launch>,
                          .reduce_margin_ratio = launch.reduce_margin_ratio,
                          .open_notional_cap = launch.open_notional_cap,
                          .cross_margin_eligible = launch.cross_margin_eligible};
  complete(chain, record, launch, launch.quote_denom);
  record.quote_decimals = quote_decimals(chain, launch.quote_denom);
  const Error& exists =
      record.isPerpetual ? error::perpetual_market_exists : error::expiry_market_exists;
  require_new_id(chain, record.market_id, exists);
  if (launch.oracle_type == OracleType::BandIBC) {
    require_new_id(chain, derivative_id(launch, OracleType::Band), exists);
  }
  if constexpr (is_future<Launch>) require(launch.expiry > chain.now, error::expiry_has_passed);
  require(oracle_mark(chain, record).has_value(), error::bad_oracle);
  require(chain.insurance.funds.contains(record.market_id), error::insurance::fund_not_found);
  if constexpr (is_future<Launch>) {
    start_future(chain, open_market(chain, record), launch.expiry);
  } else {
    start_perpetual(chain, open_market(chain, record));
  }
}

template <class Launch>
void launch_binary(Chain& chain, const Launch& launch) {
  BinaryOptionsMarket record{.oracle_symbol = launch.oracle_symbol,
                             .oracle_provider = launch.oracle_provider,
                             .oracle_type = launch.oracle_type,
                             .oracle_scale_factor = launch.oracle_scale_factor,
                             .expiration_timestamp = launch.expiration_timestamp,
                             .settlement_timestamp = launch.settlement_timestamp,
                             .admin = launch.admin,
                             .market_id = binary_id(launch),
                             .maker_fee_rate = launch.maker_fee_rate,
                             .taker_fee_rate = launch.taker_fee_rate,
                             .open_notional_cap = launch.open_notional_cap};
  complete(chain, record, launch, launch.quote_denom);
  record.quote_decimals = quote_decimals(chain, launch.quote_denom);
  require_new_id(chain, record.market_id, error::binary_options_market_exists);
  require(chain.oracle.providers.contains(launch.oracle_provider), error::bad_oracle);
  require(launch.settlement_timestamp > chain.now, error::bad_settlement);
  require(launch.admin.empty() || checked_account(chain, launch.admin).exists,
          error::account_not_found);
  announce(chain, open_market(chain, record));
}

/// The checks of every launch without a vote.
template <class Launch>
void admit_instant_launch(Chain& chain, const Launch& launch, const MarketId& id) {
  if (!is_authority_or_admin(chain, to_string(checked_account(chain, launch.sender).address))) {
    check_denom_min_notional(chain, launch.quote_denom, launch.min_notional);
  }
  for (const auto& [number, pending] : chain.proposals.rows()) {
    const std::vector<MarketId>& ids = pending.blocked_launches;
    require(std::find(ids.begin(), ids.end(), id) == ids.end(), error::launch_already_proposed);
  }
}

template <class Launch>
void launch_derivative_at_once(Chain& chain, const Launch& launch) {
  if (!chain.rules.open_derivative_launch) {
    require(chain.params().is_instant_derivative_market_launch_enabled, error::feature_disabled);
    require(is_exchange_admin(chain, launch.sender), error::sdk::unauthorized);
  }
  admit_instant_launch(chain, launch, derivative_id(launch, launch.oracle_type));
  fund_community_pool(chain, checked_account(chain, launch.sender),
                      chain.params().derivative_market_instant_listing_fee);
  launch_derivative(chain, launch);
}

}  // namespace

MarketId launched_id(const SpotMarketLaunchProposal& proposal) {
  return spot_market_id(proposal.base_denom, proposal.quote_denom);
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

void validate(Chain& chain, const MsgInstantSpotMarketLaunch& message) {
  checked_party(chain, message.sender);
  check_spot_launch(message);
  for (const std::uint32_t decimals : {message.base_decimals, message.quote_decimals}) {
    check_decimals(chain, decimals);
  }
}

void execute(Chain& chain, const MsgInstantSpotMarketLaunch& message) {
  admit_instant_launch(chain, message, spot_market_id(message.base_denom, message.quote_denom));
  launch_spot(chain, message, std::nullopt, std::nullopt);
  fund_community_pool(chain, checked_account(chain, message.sender),
                      chain.params().spot_market_instant_listing_fee);
}

void validate(Chain& chain, const MsgInstantPerpetualMarketLaunch& message) {
  checked_party(chain, message.sender);
  check_derivative_launch(chain, message);
}

void execute(Chain& chain, const MsgInstantPerpetualMarketLaunch& message) {
  launch_derivative_at_once(chain, message);
}

void validate(Chain& chain, const MsgInstantExpiryFuturesMarketLaunch& message) {
  checked_party(chain, message.sender);
  check_derivative_launch(chain, message);
}

void execute(Chain& chain, const MsgInstantExpiryFuturesMarketLaunch& message) {
  launch_derivative_at_once(chain, message);
}

void validate(Chain& chain, const MsgInstantBinaryOptionsMarketLaunch& message) {
  checked_party(chain, message.sender);
  check_binary_name(chain, message);
  check_fee_rates(message.maker_fee_rate, message.taker_fee_rate);
  check_binary_terms(chain, message);
  check_sizes(message);
}

void execute(Chain& chain, const MsgInstantBinaryOptionsMarketLaunch& message) {
  fund_community_pool(chain, checked_account(chain, message.sender),
                      chain.params().binary_options_market_instant_listing_fee);
  admit_instant_launch(chain, message, binary_id(message));
  launch_binary(chain, message);
}

void validate(Chain& chain, const SpotMarketLaunchProposal& proposal) {
  const auto& maker = proposal.maker_fee_rate;
  const auto& taker = proposal.taker_fee_rate;
  check_spot_launch(proposal);
  if (maker) check_maker_rate(*maker);
  if (taker) check_rate(*taker);
  require(maker.has_value() == taker.has_value() && (!maker || *maker <= *taker),
          error::inconsistent_fee_rates);
  require(std::max(proposal.base_decimals, proposal.quote_decimals) <= most_decimals,
          error::bad_decimals);
  check_admin_and_text(chain, proposal);
}

void execute(Chain& chain, const SpotMarketLaunchProposal& proposal) {
  if (chain.rules.default_fees_at_launch) {
    launch_spot(chain, proposal, std::nullopt, std::nullopt);
  } else {
    launch_spot(chain, proposal, proposal.maker_fee_rate, proposal.taker_fee_rate);
  }
}

void validate(Chain& chain, const PerpetualMarketLaunchProposal& proposal) {
  check_derivative_launch(chain, proposal);
  check_admin_and_text(chain, proposal);
}

void execute(Chain& chain, const PerpetualMarketLaunchProposal& proposal) {
  launch_derivative(chain, proposal);
}

void validate(Chain& chain, const ExpiryFuturesMarketLaunchProposal& proposal) {
  check_derivative_launch(chain, proposal);
  check_admin_and_text(chain, proposal);
}

void execute(Chain& chain, const ExpiryFuturesMarketLaunchProposal& proposal) {
  launch_derivative(chain, proposal);
}

void validate(Chain& chain, const BinaryOptionsMarketLaunchProposal& proposal) {
  check_binary_name(chain, proposal);
  check_binary_terms(chain, proposal);
  check_fee_rates(proposal.maker_fee_rate, proposal.taker_fee_rate);
  check_sizes(proposal);
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const BinaryOptionsMarketLaunchProposal& proposal) {
  launch_binary(chain, proposal);
}

}  // namespace dexspec::engine
