// Parameters, and the proposals that concern no single market.
#include "engine/markets/settings.h"

#include "engine/accounts/funds.h"
#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/orders/checks.h"
#include "spec/chain.h"

namespace dexspec::engine {
namespace {

constexpr std::size_t most_white_knights = 1024;
constexpr std::uint32_t most_markets_per_pool = 1000;

/// The lengths of downtime that the node's detector knows.
std::optional<Duration> downtime_named(std::string_view name) {
  static constexpr std::array<std::pair<std::string_view, int>, 25> seconds{{
      {"30S", 30},    {"1M", 60},     {"2M", 120},    {"3M", 180},     {"4M", 240},
      {"5M", 300},    {"10M", 600},   {"20M", 1200},  {"30M", 1800},   {"40M", 2400},
      {"50M", 3000},  {"1H", 3600},   {"1_5H", 5400}, {"2H", 7200},    {"2_5H", 9000},
      {"3H", 10800},  {"4H", 14400},  {"5H", 18000},  {"6H", 21600},   {"9H", 32400},
      {"12H", 43200}, {"18H", 64800}, {"24H", 86400}, {"36H", 129600}, {"48H", 172800},
  }};
  constexpr std::string_view prefix = "DURATION_";
  if (!name.starts_with(prefix)) return std::nullopt;
  for (const auto& [suffix, length] : seconds) {
    if (name.substr(prefix.size()) == suffix) return std::chrono::seconds{length};
  }
  return std::nullopt;
}

void set_post_only_threshold(Chain& chain, std::int64_t height) {
  Params params = chain.params();
  params.post_only_mode_height_threshold = height;
  chain.parameters.set({}, params);
}

void check_address_list(Chain& chain, const std::vector<std::string>& texts) {
  std::vector<std::string_view> addresses;
  addresses.reserve(texts.size());
  for (const std::string& text : texts) {
    addresses.emplace_back(checked_party(chain, text, error::unregistered).account->address.bytes);
  }
  require(!has_duplicates(addresses), error::unregistered);
}

bool is_sound(const CrossMarginParams& params) {
  const std::vector<Denom>& denoms = params.enabled_quote_denoms;
  return is_between(params.positive_upnl_haircut_rate.or_zero(), 0, 1) &&
         params.fees_buffer.or_zero() >= 0 && std::ranges::all_of(denoms, is_valid_denom) &&
         !has_duplicates(denoms) &&
         params.max_active_derivative_markets_per_pool <= most_markets_per_pool;
}

void check_params(Chain& chain, const Params& params) {
  const auto check = [](bool is_valid) { require(is_valid, error::unregistered); };
  check(is_positive_coin(params.spot_market_instant_listing_fee));
  check(is_positive_coin(params.derivative_market_instant_listing_fee));
  check_maker_rate(params.default_spot_maker_fee_rate);
  check_maker_rate(params.default_derivative_maker_fee_rate);
  for (const Decimal& rate :
       {params.default_spot_taker_fee_rate, params.default_derivative_taker_fee_rate,
        params.relayer_fee_share_rate, params.default_hourly_funding_rate_cap,
        params.default_hourly_interest_rate}) {
    check_rate(rate);
  }
  check_margin_ratio(params.default_initial_margin_ratio);
  check_margin_ratio(params.default_maintenance_margin_ratio);
  check(params.default_funding_interval > 0 && params.funding_multiple > 0);
  check(params.max_derivative_order_side_count > 0);
  check(params.inj_reward_staked_requirement_threshold > 0);  // Panics if it is unset.
  check_rate(params.liquidator_reward_share_rate);
  check_rate(params.minimal_protocol_fee_rate);
  check(is_positive_coin(params.binary_options_market_instant_listing_fee));
  check(params.atomic_market_order_access_level >= AtomicMarketOrderAccessLevel::Nobody &&
        params.atomic_market_order_access_level <= AtomicMarketOrderAccessLevel::Everyone);
  check_atomic_multiplier(params.spot_atomic_market_order_fee_multiplier);
  check_atomic_multiplier(params.derivative_atomic_market_order_fee_multiplier);
  check_atomic_multiplier(params.binary_options_atomic_market_order_fee_multiplier);
  check(params.post_only_mode_height_threshold >= 0);
  check(params.post_only_mode_blocks_amount > 0);
  check(params.post_only_mode_blocks_amount_after_downtime > 0);
  check(downtime_named(params.min_post_only_mode_downtime_duration).has_value());
  check_address_list(chain, params.exchange_admins);
  if (chain.rules.release < Release::v1_20) return;
  check(is_between(params.white_knight_liquidator_reward_share_rate,
                   Dec{params.liquidator_reward_share_rate}, 1));
  check(params.white_knight_liquidators.size() <= most_white_knights);
  check_address_list(chain, params.white_knight_liquidators);
  check(is_sound(params.cross_margin_params));
}

void check_minimums(const DenomMinNotionalProposal& proposal) {
  for (const DenomMinNotional& entry : proposal.denom_min_notionals) {
    require(!entry.denom.empty() && entry.min_notional.sign == Sign::plus, error::unregistered);
  }
  check_text(proposal.title, proposal.description);
}

/// Visits a list of a batch, or a part that it may lack.
template <class Part, class Visit>
void each_of(const std::vector<Part>& parts, Visit visit) {
  for (const Part& part : parts) visit(part);
}

template <class Part, class Visit>
void each_of(const std::optional<Part>& part, Visit visit) {
  if (part) visit(*part);
}

}  // namespace

void update_post_only_mode(Chain& chain, Duration gap) {
  const auto downtime = downtime_named(chain.params().min_post_only_mode_downtime_duration);
  if (downtime && gap >= *downtime && !chain.post_only_mode()) {
    set_post_only_threshold(
        chain,
        wrapping_sum(chain.height, chain.params().post_only_mode_blocks_amount_after_downtime));
  }
  if (std::exchange(chain.post_only_cancelled, false)) {
    set_post_only_threshold(chain, chain.height - 1);
  }
}

void set_min_notional(Chain& chain, const DenomMinNotional& entry) {
  const Dec amount{entry.min_notional.or_zero()};
  if (amount.is_zero()) {
    chain.min_notionals.erase(entry.denom);
  } else {
    chain.min_notionals.set(entry.denom, {entry.denom, amount.abs().decimal()});
  }
}

void validate(Chain& chain, const MsgUpdateParams& message) {
  checked_party(chain, message.authority, error::unregistered);
  check_params(chain, message.params);
}

void execute(Chain& chain, const MsgUpdateParams& message) {
  require(
      message.authority == spelt_here(gov_module) ||
          (!chain.rules.only_governance_sets_params && is_exchange_admin(chain, message.authority)),
      error::gov::wrong_signer);
  Params params = message.params;
  params.default_reduce_margin_ratio = params.default_reduce_margin_ratio.or_zero();
  params.inj_auction_max_cap = params.inj_auction_max_cap.or_zero();
  CrossMarginParams& cross = params.cross_margin_params;
  cross.positive_upnl_haircut_rate = cross.positive_upnl_haircut_rate.or_zero();
  cross.fees_buffer = cross.fees_buffer.or_zero();
  if (params.white_knight_liquidators.empty()) {
    params.white_knight_liquidators = chain.params().white_knight_liquidators;
  }
  chain.parameters.set({}, params);
}

void validate(Chain& chain, const MsgActivatePostOnlyMode& message) {
  checked_party(chain, message.sender);
  require(message.blocks_amount != 0, error::bad_argument);
}

void execute(Chain& chain, const MsgActivatePostOnlyMode& message) {
  require(is_authority_or_admin(chain, message.sender), error::gov::wrong_signer);
  const std::int64_t end = wrapping_sum(chain.height, message.blocks_amount);
  if (end > chain.params().post_only_mode_height_threshold) set_post_only_threshold(chain, end);
  chain.journal.edit(chain.post_only_cancelled) = false;
}

void validate(Chain& chain, const MsgCancelPostOnlyMode& message) {
  if (chain.rules.release >= Release::v1_18) checked_party(chain, message.sender);
}

void execute(Chain& chain, const MsgCancelPostOnlyMode& message) {
  require(is_authority_or_admin(chain, message.sender), error::gov::wrong_signer);
  chain.journal.edit(chain.post_only_cancelled) = true;
}

void validate(Chain&, const ExchangeEnableProposal& proposal) {
  require(proposal.exchangeType == ExchangeType::SPOT ||
              proposal.exchangeType == ExchangeType::DERIVATIVES,
          error::bad_field);
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const ExchangeEnableProposal& proposal) {
  const bool is_spot = proposal.exchangeType == ExchangeType::SPOT;
  (is_spot ? chain.spot_enabled : chain.derivatives_enabled).set({}, true);
}

void validate(Chain& chain, const AtomicMarketOrderFeeMultiplierScheduleProposal& proposal) {
  require(!proposal.market_fee_multipliers.empty(), error::gov::bad_content);
  for (const auto& [id, multiplier] : proposal.market_fee_multipliers) {
    checked_market(chain, id);
    check_atomic_multiplier(multiplier);
  }
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const AtomicMarketOrderFeeMultiplierScheduleProposal& proposal) {
  for (const MarketFeeMultiplier& entry : proposal.market_fee_multipliers) {
    chain.markets.fee_multipliers.set({lenient_hex(entry.market_id)}, entry);
  }
  chain.emit(EventAtomicMarketOrderFeeMultipliersUpdated{proposal.market_fee_multipliers});
}

void validate(Chain& chain, const UpdateAuctionExchangeTransferDenomDecimalsProposal& proposal) {
  for (const auto& [denom, decimals] : proposal.denom_decimals) {
    require(!denom.empty(), error::sdk::bad_coins);
    check_decimals(chain, decimals);
  }
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const UpdateAuctionExchangeTransferDenomDecimalsProposal& proposal) {
  for (const DenomDecimals& entry : proposal.denom_decimals) {
    chain.auction_decimals.set(entry.denom, entry);
  }
}

void execute(Chain& chain, const DenomMinNotionalProposal& proposal) {
  for (const DenomMinNotional& entry : proposal.denom_min_notionals) set_min_notional(chain, entry);
}

void validate(Chain&, const BatchCommunityPoolSpendProposal& proposal) {
  for (const CommunityPoolSpendProposal& spend : proposal.proposals) {
    check_text(spend.title, spend.description);
    require(is_valid_coin_list(spend.amount), error::distribution::bad_amount);
    require(!spend.recipient.empty(), error::distribution::empty_recipient);
  }
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const BatchCommunityPoolSpendProposal& proposal) {
  for (const CommunityPoolSpendProposal& spend : proposal.proposals) {
    Account& recipient = *checked_party(chain, spend.recipient, error::unregistered).account;
    for (const Coin& coin : spend.amount) spend_community_pool(chain, recipient, coin);
    require(!recipient.blocked, error::sdk::unauthorized);
    create_account(chain, recipient);
  }
}

void validate(Chain& chain, const BatchExchangeModificationProposal& proposal) {
  const auto check = [&](const auto& part) { validate(chain, part); };
  each_of(proposal.spot_market_param_update_proposals, check);
  each_of(proposal.derivative_market_param_update_proposals, check);
  each_of(proposal.spot_market_launch_proposals, check);
  each_of(proposal.perpetual_market_launch_proposals, check);
  each_of(proposal.expiry_futures_market_launch_proposals, check);
  each_of(proposal.trading_reward_campaign_update_proposal, check);
  each_of(proposal.binary_options_market_launch_proposals, check);
  each_of(proposal.binary_options_param_update_proposals, check);
  each_of(proposal.auction_exchange_transfer_denom_decimals_update_proposal, check);
  each_of(proposal.fee_discount_proposal, check);
  each_of(proposal.market_forced_settlement_proposals, check);
  if (chain.api == Api::v1beta1) each_of(proposal.denom_min_notional_proposal, check_minimums);
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const BatchExchangeModificationProposal& proposal) {
  const auto run = [&](const auto& part) { execute(chain, part); };
  each_of(proposal.spot_market_param_update_proposals, run);
  each_of(proposal.derivative_market_param_update_proposals, run);
  each_of(proposal.spot_market_launch_proposals, run);
  each_of(proposal.perpetual_market_launch_proposals, run);
  each_of(proposal.expiry_futures_market_launch_proposals, run);
  each_of(proposal.binary_options_market_launch_proposals, run);
  each_of(proposal.binary_options_param_update_proposals, run);
  each_of(proposal.auction_exchange_transfer_denom_decimals_update_proposal, run);
  each_of(proposal.trading_reward_campaign_update_proposal, run);
  each_of(proposal.fee_discount_proposal, run);
  each_of(proposal.market_forced_settlement_proposals, run);
  each_of(proposal.denom_min_notional_proposal, run);
}

}  // namespace dexspec::engine
