// Updating a binary options market, by proposal or by its admin.

#include "ref/markets/oracle_terms.h"
#include "ref/markets/terms.h"
#include "ref/markets/updates.h"

namespace dexspec::ref {
namespace {

using enum MarketStatus;
using Update = BinaryOptionsMarketParamUpdateProposal;

/// A price may come only with the order to settle, which is the only status that can be asked for.
void check_outcome(const std::optional<Decimal>& price, MarketStatus status) {
  require(!price || *price == refund_price || is_between(*price, 0, 1), error::bad_price);
  require(status == Demolished || (status == Unspecified && !price), error::bad_market_status);
}

BinaryOptionsMarket stored_market(const State& state, const std::string& id) {
  return found(state.binary_markets.find(market_id_from(id)),
               error::binary_options_market_not_found);
}

BinaryOptionsMarket updated(const BinaryOptionsMarket& old, const Update& wanted) {
  BinaryOptionsMarket market = with_common_terms(old, wanted);
  update(market.expiration_timestamp, wanted.expiration_timestamp);
  update(market.settlement_timestamp, wanted.settlement_timestamp);
  update(market.admin, wanted.admin);
  update(market.open_notional_cap, wanted.open_notional_cap);
  if (wanted.settlement_price) market.settlement_price = wanted.settlement_price;
  if (const auto& oracle = wanted.oracle_params) {
    market.oracle_symbol = oracle->symbol;
    market.oracle_provider = oracle->provider;
    market.oracle_type = oracle->oracle_type;
    market.oracle_scale_factor = oracle->oracle_scale_factor;
  }
  return market;
}

}  // namespace

void check(const Context& context, const Update& proposal) {
  context.rule("binary.update-form");
  const std::int64_t expiration = proposal.expiration_timestamp;
  const std::int64_t settlement = proposal.settlement_timestamp;
  market_id_from(proposal.market_id);
  require(changes_common_terms(proposal) || expiration != 0 || settlement != 0 ||
              proposal.settlement_price || !proposal.admin.empty() || proposal.oracle_params ||
              proposal.open_notional_cap,
          error::gov::bad_content);
  check_new_rates(proposal);
  check_new_sizes(proposal);
  if_given(proposal.open_notional_cap, check_cap);
  require(expiration == 0 || settlement == 0 || (0 < expiration && expiration < settlement),
          error::bad_expiry);
  require(settlement >= 0, error::bad_settlement);
  if (!proposal.admin.empty()) address_from(proposal.admin, error::unregistered);
  check_new_ticker(proposal.ticker);
  check_outcome(proposal.settlement_price, proposal.status);
  if (const auto& oracle = proposal.oracle_params) {
    check_provider_oracle(context, oracle->symbol, oracle->provider, oracle->oracle_type,
                          oracle->oracle_scale_factor);
  }
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const Update& proposal) {
  state.rule("binary.update");
  const BinaryOptionsMarket old = stored_market(state, proposal.market_id);
  const BinaryOptionsMarket market = updated(old, proposal);
  require(old.status != Demolished, error::bad_market_status);
  require(proposal.expiration_timestamp == 0 ||
              std::min(old.expiration_timestamp, market.expiration_timestamp) > state.now(),
          error::bad_expiry);
  require(proposal.settlement_timestamp == 0 || market.settlement_timestamp > state.now(),
          error::bad_settlement);
  require(market.expiration_timestamp < market.settlement_timestamp, error::bad_expiry);
  require_admin_account(state, proposal.admin);
  require(!proposal.oracle_params || state.providers.contains(market.oracle_provider),
          error::bad_oracle);
  if (changes_rates(proposal)) {
    require_sound_fees(state, fee_rates_of(market), *state.discount_schedule);
  }
  state.block->binary_updates.set(market.market_id, proposal);
}

void check(const Context& context, const MsgAdminUpdateBinaryOptionsMarket& message) {
  context.rule("binary.admin-update");
  const std::int64_t expiration = message.expiration_timestamp;
  const std::int64_t settlement = message.settlement_timestamp;
  address_from(message.sender);
  market_id_from(message.market_id);
  require(expiration >= 0 && (settlement <= 0 || expiration < settlement), error::bad_expiry);
  require(settlement >= 0, error::bad_settlement);
  check_outcome(message.settlement_price, message.status);
}

void execute(State& state, const MsgAdminUpdateBinaryOptionsMarket& message) {
  state.rule("binary.admin-update");
  const Update wanted{.expiration_timestamp = message.expiration_timestamp,
                      .settlement_timestamp = message.settlement_timestamp,
                      .settlement_price = message.settlement_price,
                      .status = message.status};
  const BinaryOptionsMarket market = updated(stored_market(state, message.market_id), wanted);
  require(message.sender == market.admin, error::not_the_admin);
  require(market.status != Demolished, error::bad_market_status);
  require(wanted.expiration_timestamp == 0 ||
              (market.expiration_timestamp > state.now() && market.status == Active),
          error::bad_expiry);
  require(wanted.settlement_timestamp == 0 ||
              market.settlement_timestamp > std::max(state.now(), market.expiration_timestamp),
          error::bad_settlement);
  require(market.expiration_timestamp < market.settlement_timestamp, error::bad_expiry);
  state.block->binary_updates.set(market.market_id, wanted);
}

void apply_binary_updates(State& state) {
  for (const auto& [id, wanted] : state.block->binary_updates) {
    state.rule("binary.apply-update");
    const BinaryOptionsMarket old = state.binary_markets.at(id);
    if (old.status == Demolished) continue;
    const BinaryOptionsMarket market = updated(old, wanted);
    adjust_resting_holds(state, view_of(state, old), market.maker_fee_rate);
    const bool is_in_use =
        !state.positions.under(id).empty() || !state.derivative_orders.under(id).empty();
    if (is_in_use && market.oracle_scale_factor != old.oracle_scale_factor) {
      state.fault(Fault::decimals_change_breaks_holds, id, market.quote_denom);
    }
    // The status changes only when the next block settles the market.
    if (wanted.status == Demolished) state.binary_settlements.insert(id);
    write_market(state, market);
  }
}

}  // namespace dexspec::ref
