// The proposals that change or close a market. They only schedule their change.
#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/markets/oracle_terms.h"
#include "engine/markets/overwrite.h"
#include "engine/neighbours/insurance.h"
#include "engine/neighbours/oracle.h"
#include "engine/orders/checks.h"

namespace dexspec::engine {
namespace {

template <class Update>
bool changes_rates(const Update& update) {
  return update.maker_fee_rate || update.taker_fee_rate || update.relayer_fee_share_rate ||
         update.has_disabled_minimal_protocol_fee != DisableMinimalProtocolFeeUpdate::NoUpdate;
}

/// The first checks of every update. The ticker does not count as a change.
template <class Update>
void check_rates(Chain& chain, const Update& update, bool changes_more) {
  checked_market(chain, update.market_id);
  require(changes_more || changes_rates(update) || update.min_price_tick_size ||
              update.min_quantity_tick_size || update.min_notional ||
              update.status != MarketStatus::Unspecified,
          error::gov::bad_content);
  if constexpr (requires { update.cross_margin_eligibility; }) {
    require(is_known(update.cross_margin_eligibility), error::gov::bad_content);
  }
  if (update.maker_fee_rate) check_maker_rate(*update.maker_fee_rate);
  if (update.taker_fee_rate) check_rate(*update.taker_fee_rate);
  if (update.relayer_fee_share_rate) check_rate(*update.relayer_fee_share_rate);
}

template <class Update>
void check_new_sizes(const Update& update) {
  if (update.min_price_tick_size) check_price_tick(*update.min_price_tick_size);
  if (update.min_quantity_tick_size) check_quantity_tick(*update.min_quantity_tick_size);
  if (update.min_notional) check_min_notional(*update.min_notional);
  if constexpr (requires { update.open_notional_cap; }) {
    if (update.open_notional_cap) check_cap(*update.open_notional_cap);
  }
}

template <class Update>
void check_admin_and_status(Chain& chain, const Update& update, MarketStatus last_status) {
  check_admin(chain, update.admin_info);
  check_new_ticker(update.ticker);
  require(update.status >= MarketStatus::Unspecified && update.status <= last_status,
          error::bad_market_status);
}

template <class Record, class Update>
void overwrite_admin_and_status(Record& record, const Update& update) {
  overwrite_common(record, update);
  overwrite(record.status, update.status);
  if constexpr (requires { update.cross_margin_eligibility; }) {
    const bool sets_eligibility = update.cross_margin_eligibility != CrossMarginEligibility{};
    if (sets_eligibility && update.admin_info == AdminInfo{}) return;
  }
  if (update.admin_info) {
    record.admin = update.admin_info->admin;
    record.admin_permissions = update.admin_info->admin_permissions;
  }
}

template <class Record>
void check_new_rates(const Chain& chain, const Market& market, const Record& record) {
  check_protocol_fee(chain, record.maker_fee_rate, record.taker_fee_rate,
                     checked_share(chain, market, record.relayer_fee_share_rate),
                     chain.discounts.schedule.find({}), record.has_disabled_minimal_protocol_fee);
}

/// Under the switch `status_graph`.
bool may_follow(MarketStatus from, MarketStatus to) {
  using enum MarketStatus;
  const auto is_live = [](MarketStatus status) {
    return status == Active || status == Paused || status == Suspended;
  };
  return to == Unspecified || to == from ||
         (is_live(from) && (is_live(to) || (to == Demolished && from != Active)));
}

void change_oracle(const Chain& chain, DerivativeMarket& record, const OracleParams& oracle) {
  const auto price = [&] {
    const auto mark = oracle_mark(chain, record);
    require(mark.has_value(), error::bad_oracle);
    return *mark;
  };
  const Dec old_price = price();
  record.oracle_base = oracle.oracle_base;
  record.oracle_quote = oracle.oracle_quote;
  record.oracle_type = oracle.oracle_type;
  record.oracle_scale_factor = oracle.oracle_scale_factor;
  require((old_price - price()).abs() / old_price <= Dec::fraction(9, 1),
          error::oracle_prices_too_far_apart);
}

}  // namespace

void validate(Chain& chain, const SpotMarketParamUpdateProposal& proposal) {
  check_rates(chain, proposal, proposal.admin_info.has_value());
  check_new_sizes(proposal);
  check_admin_and_status(
      chain, proposal,
      chain.rules.suspended_status ? MarketStatus::Suspended : MarketStatus::Expired);
  require(std::max(proposal.base_decimals, proposal.quote_decimals) <= most_decimals,
          error::bad_decimals);
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const SpotMarketParamUpdateProposal& proposal) {
  const Market& market = checked_market(chain, proposal.market_id);
  require(market.is_spot(), error::spot_market_not_found);
  SpotMarket record = *chain.markets.spot.find(market.id);
  require(!chain.rules.status_graph || may_follow(record.status, proposal.status),
          error::bad_market_status);
  overwrite_admin_and_status(record, proposal);
  overwrite(record.base_decimals, proposal.base_decimals);
  overwrite(record.quote_decimals, proposal.quote_decimals);
  check_new_rates(chain, market, record);
  chain.markets.spot_updates.set(market.id, record);
}

void validate(Chain& chain, const DerivativeMarketParamUpdateProposal& proposal) {
  const auto& interest = proposal.HourlyInterestRate;
  const auto& funding_cap = proposal.HourlyFundingRateCap;
  check_rates(chain, proposal,
              proposal.initial_margin_ratio || proposal.maintenance_margin_ratio || interest ||
                  funding_cap || proposal.oracle_params || proposal.admin_info ||
                  proposal.open_notional_cap ||
                  proposal.cross_margin_eligibility != CrossMarginEligibility{});
  if (proposal.initial_margin_ratio) check_margin_ratio(*proposal.initial_margin_ratio);
  if (proposal.maintenance_margin_ratio) check_margin_ratio(*proposal.maintenance_margin_ratio);
  check_new_sizes(proposal);
  require(!interest || is_between(*interest, 0, Dec::fraction(1, 2)), error::bad_interest_rate);
  require(
      !funding_cap || (is_given(*funding_cap) && is_between(*funding_cap, 0, Dec::fraction(3, 2))),
      error::bad_funding_cap);
  check_admin_and_status(chain, proposal, MarketStatus::Expired);
  if (const auto& oracle = proposal.oracle_params) {
    check_oracle(chain, oracle->oracle_base, oracle->oracle_quote, oracle->oracle_type,
                 oracle->oracle_scale_factor);
  }
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const DerivativeMarketParamUpdateProposal& proposal) {
  const Market& market = checked_market(chain, proposal.market_id);
  require(market.is_derivative(), error::derivative_market_not_found);
  DerivativeMarket record = derivative_record(chain, market);
  overwrite_admin_and_status(record, proposal);
  overwrite(record.initial_margin_ratio, proposal.initial_margin_ratio);
  overwrite(record.maintenance_margin_ratio, proposal.maintenance_margin_ratio);
  overwrite(record.reduce_margin_ratio, proposal.reduce_margin_ratio);
  overwrite(record.open_notional_cap, proposal.open_notional_cap);
  overwrite_eligibility(record, proposal.cross_margin_eligibility);
  check_ratio_order(record);
  if (proposal.oracle_params) change_oracle(chain, record, *proposal.oracle_params);
  check_new_rates(chain, market, record);
  require(market.is_perpetual() || !(proposal.HourlyInterestRate || proposal.HourlyFundingRateCap),
          error::not_a_perpetual);
  if (!market.is_active() && record.status == MarketStatus::Active) {
    const Dec balance = market_balance(chain, market);
    if (market.open_positions == 0) {
      add_market_balance(chain, market, -balance);
    } else {
      require((balance + insurance_balance(chain, market)).is_positive(),
              error::insufficient_market_balance);
    }
  }
  chain.markets.derivative_updates.set(
      market.id, {record, proposal.HourlyInterestRate, proposal.HourlyFundingRateCap});
}

void validate(Chain& chain, const BinaryOptionsMarketParamUpdateProposal& proposal) {
  const std::int64_t expiration = proposal.expiration_timestamp;
  const std::int64_t settlement = proposal.settlement_timestamp;
  check_rates(chain, proposal,
              expiration != 0 || settlement != 0 || proposal.settlement_price ||
                  !proposal.admin.empty() || proposal.oracle_params || proposal.open_notional_cap);
  check_new_sizes(proposal);
  require(expiration == 0 || settlement == 0 || (0 < expiration && expiration < settlement),
          error::bad_expiry);
  require(settlement >= 0, error::bad_settlement);
  if (!proposal.admin.empty()) checked_party(chain, proposal.admin, error::unregistered);
  check_new_ticker(proposal.ticker);
  check_binary_outcome(proposal.settlement_price, proposal.status);
  if (const auto& oracle = proposal.oracle_params) {
    check_provider(chain, oracle->symbol, oracle->provider, oracle->oracle_type,
                   oracle->oracle_scale_factor);
  }
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const BinaryOptionsMarketParamUpdateProposal& proposal) {
  const Market& market = checked_market(chain, proposal.market_id);
  require(market.is_binary(), error::binary_options_market_not_found);
  BinaryOptionsMarket record = *chain.markets.binary.find(market.id);
  require(record.status != MarketStatus::Demolished, error::bad_market_status);
  require(proposal.expiration_timestamp == 0 ||
              std::min(record.expiration_timestamp, proposal.expiration_timestamp) > chain.now,
          error::bad_expiry);
  require(proposal.settlement_timestamp == 0 || proposal.settlement_timestamp > chain.now,
          error::bad_settlement);
  overwrite_binary(record, proposal);
  require(record.expiration_timestamp < record.settlement_timestamp, error::bad_expiry);
  require(proposal.admin.empty() || checked_account(chain, proposal.admin).exists,
          error::account_not_found);
  require(!proposal.oracle_params || chain.oracle.providers.contains(record.oracle_provider),
          error::bad_oracle);
  if (changes_rates(proposal)) check_new_rates(chain, market, record);
  chain.markets.binary_updates.set(
      market.id, std::make_shared<BinaryOptionsMarketParamUpdateProposal>(proposal));
}

void validate(Chain& chain, const MarketForcedSettlementProposal& proposal) {
  checked_market(chain, proposal.market_id);
  require(!proposal.settlement_price || is_positive(*proposal.settlement_price),
          error::bad_settlement);
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const MarketForcedSettlementProposal& proposal) {
  const Market& market = checked_market(chain, proposal.market_id);
  MarketTables& tables = chain.markets;
  if (market.is_derivative()) {
    require(!tables.settlements.contains(market.id), error::settlement_already_scheduled);
    tables.settlements.set(market.id, {market.id, proposal.settlement_price.value_or(0),
                                       chain.rules.forced_settlement_demolishes});
    return;
  }
  require(market.is_spot(), error::market_not_found);
  require(!proposal.settlement_price, error::bad_settlement);
  require(!tables.forced_spot.contains(market.id), error::settlement_already_scheduled);
  tables.forced_spot.set(market.id, market.id);
}

void settle_as_admin(Chain& chain, const MarketForcedSettlementProposal& proposal) {
  require(checked_market(chain, proposal.market_id).is_derivative(), error::unregistered);
  require(proposal.settlement_price.has_value(), error::bad_settlement);
  execute(chain, proposal);
}

}  // namespace dexspec::engine
