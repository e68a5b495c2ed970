#include "ref/governance/params.h"

#include "ref/core/checks.h"
#include "spec/chain.h"

namespace dexspec::ref {
namespace {

std::optional<Duration> downtime_named(std::string_view name) {
  using namespace std::chrono_literals;
  static const std::map<std::string_view, Duration> downtimes{
      {"30S", 30s},   {"1M", 1min},   {"2M", 2min},    {"3M", 3min},   {"4M", 4min},
      {"5M", 5min},   {"10M", 10min}, {"20M", 20min},  {"30M", 30min}, {"40M", 40min},
      {"50M", 50min}, {"1H", 1h},     {"1_5H", 90min}, {"2H", 2h},     {"2_5H", 150min},
      {"3H", 3h},     {"4H", 4h},     {"5H", 5h},      {"6H", 6h},     {"9H", 9h},
      {"12H", 12h},   {"18H", 18h},   {"24H", 24h},    {"36H", 36h},   {"48H", 48h}};
  constexpr std::string_view prefix = "DURATION_";
  if (!name.starts_with(prefix) || !downtimes.contains(name.substr(prefix.size()))) return {};
  return downtimes.at(name.substr(prefix.size()));
}

void require_valid(bool condition) { require(condition, error::unregistered); }

void check_distinct_addresses(const std::vector<std::string>& texts) {
  std::set<Address> addresses;
  for (const std::string& text : texts) {
    require_valid(addresses.insert(address_from(text, error::unregistered)).second);
  }
}

/// The order matters only in that an unset stake threshold panics.
void check_params(const Params& params) {
  require_valid(is_positive_coin(params.spot_market_instant_listing_fee));
  require_valid(is_positive_coin(params.derivative_market_instant_listing_fee));
  check_maker_rate(params.default_spot_maker_fee_rate);
  check_rate(params.default_spot_taker_fee_rate);
  check_maker_rate(params.default_derivative_maker_fee_rate);
  check_rate(params.default_derivative_taker_fee_rate);
  check_margin_ratio(params.default_initial_margin_ratio);
  check_margin_ratio(params.default_maintenance_margin_ratio);
  require_valid(params.default_funding_interval > 0 && params.funding_multiple > 0);
  check_rate(params.relayer_fee_share_rate);
  check_rate(params.default_hourly_funding_rate_cap);
  check_rate(params.default_hourly_interest_rate);
  require_valid(params.max_derivative_order_side_count > 0);
  require_valid(params.inj_reward_staked_requirement_threshold > 0);
  check_rate(params.liquidator_reward_share_rate);
  require_valid(is_positive_coin(params.binary_options_market_instant_listing_fee));
  require_valid(params.atomic_market_order_access_level >= AtomicMarketOrderAccessLevel::Nobody &&
                params.atomic_market_order_access_level <= AtomicMarketOrderAccessLevel::Everyone);
  require_valid(is_between(params.spot_atomic_market_order_fee_multiplier, 1, 100));
  require_valid(is_between(params.derivative_atomic_market_order_fee_multiplier, 1, 100));
  require_valid(is_between(params.binary_options_atomic_market_order_fee_multiplier, 1, 100));
  check_rate(params.minimal_protocol_fee_rate);
  require_valid(params.post_only_mode_height_threshold >= 0);
  require_valid(params.post_only_mode_blocks_amount > 0);
  require_valid(params.post_only_mode_blocks_amount_after_downtime > 0);
  require_valid(downtime_named(params.min_post_only_mode_downtime_duration).has_value());
  check_distinct_addresses(params.exchange_admins);
}

void check_params_of_1_20(const Params& params) {
  require_valid(is_between(params.white_knight_liquidator_reward_share_rate,
                           params.liquidator_reward_share_rate, 1));
  require_valid(params.white_knight_liquidators.size() <= 1024);
  check_distinct_addresses(params.white_knight_liquidators);
  const CrossMarginParams& cross = params.cross_margin_params;
  check_rate(cross.positive_upnl_haircut_rate.or_zero());
  require_valid(cross.fees_buffer.or_zero() >= 0);
  require_valid(std::ranges::all_of(cross.enabled_quote_denoms, is_denom) &&
                are_distinct(cross.enabled_quote_denoms));
  require_valid(cross.max_active_derivative_markets_per_pool <= 1000);
}

void set_post_only_threshold(State& state, std::int64_t height) {
  Params params = *state.params;
  params.post_only_mode_height_threshold = height;
  state.params.set(params);
}

}  // namespace

bool is_exchange_admin(const State& state, const std::string& sender) {
  return contains(state.params->exchange_admins, sender);
}

bool is_privileged(const State& state, const std::string& sender) {
  return sender == spelt_here(gov_module) || is_exchange_admin(state, sender);
}

void check(const Context& context, const MsgUpdateParams& message) {
  context.rule("governance.params-form");
  address_from(message.authority, error::unregistered);
  check_params(message.params);
  if (context.rules.release >= Release::v1_20) check_params_of_1_20(message.params);
}

void execute(State& state, const MsgUpdateParams& message) {
  state.rule("governance.update-params");
  require(state.rules.only_governance_sets_params ? message.authority == spelt_here(gov_module)
                                                  : is_privileged(state, message.authority),
          error::gov::wrong_signer);
  Params params = message.params;
  // The numbers that may be left unset.
  for (Decimal* number :
       {&params.default_reduce_margin_ratio, &params.cross_margin_params.positive_upnl_haircut_rate,
        &params.cross_margin_params.fees_buffer}) {
    *number = number->or_zero();
  }
  params.inj_auction_max_cap = params.inj_auction_max_cap.or_zero();
  if (params.white_knight_liquidators.empty()) {
    params.white_knight_liquidators = state.params->white_knight_liquidators;
  }
  state.params.set(params);
}

void check(const Context& context, const MsgActivatePostOnlyMode& message) {
  context.rule("blocks.activate-post-only-mode");
  address_from(message.sender);
  require(message.blocks_amount > 0, error::bad_argument);
}

void execute(State& state, const MsgActivatePostOnlyMode& message) {
  state.rule("blocks.activate-post-only-mode");
  require(is_privileged(state, message.sender), error::gov::wrong_signer);
  set_post_only_threshold(state, std::max(state.params->post_only_mode_height_threshold,
                                          state.height + message.blocks_amount));
  state.post_only_mode_cancelled.set(false);
}

void check(const Context& context, const MsgCancelPostOnlyMode& message) {
  if (context.rules.release >= Release::v1_18) address_from(message.sender);
}

void execute(State& state, const MsgCancelPostOnlyMode& message) {
  state.rule("blocks.cancel-post-only-mode");
  require(is_privileged(state, message.sender), error::gov::wrong_signer);
  state.post_only_mode_cancelled.set(true);
}

bool is_post_only_mode(const State& state) {
  return state.params->post_only_mode_height_threshold > state.height;
}

void update_post_only_mode(State& state, Duration gap) {
  const auto downtime = downtime_named(state.params->min_post_only_mode_downtime_duration);
  if (downtime && gap >= *downtime && !is_post_only_mode(state)) {
    state.rule("blocks.downtime");
    const std::uint64_t blocks = state.params->post_only_mode_blocks_amount_after_downtime;
    set_post_only_threshold(state, state.height + static_cast<std::int64_t>(blocks));
  }
  if (*state.post_only_mode_cancelled) {
    state.rule("blocks.cancel-post-only-mode");
    set_post_only_threshold(state, state.height - 1);
    state.post_only_mode_cancelled.set(false);
  }
}

}  // namespace dexspec::ref
