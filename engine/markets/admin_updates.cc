// The changes that a market's admin makes without a vote.
#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/markets/overwrite.h"
#include "engine/orders/checks.h"

namespace dexspec::engine {
namespace {

/// The bits of `admin_permissions`, which also say which fields a message gives.
enum Permission : std::uint8_t {
  ticker = 1,
  price_tick = 2,
  quantity_tick = 4,
  min_notional = 8,
  initial_ratio = 16,
  maintenance_ratio = 32,
  reduce_ratio = 64,
  cap = 128,
};

std::uint32_t bit_if(bool condition, Permission permission) { return condition ? permission : 0; }

template <class Update>
std::uint32_t common_fields(const Update& update) {
  return bit_if(!update.new_ticker.empty(), ticker) |
         bit_if(is_given(update.new_min_price_tick_size), price_tick) |
         bit_if(is_given(update.new_min_quantity_tick_size), quantity_tick) |
         bit_if(is_given(update.new_min_notional), min_notional);
}

std::uint32_t derivative_fields(const MsgUpdateDerivativeMarket& update) {
  const auto& [uncapped, capped] = update.new_open_notional_cap;
  return common_fields(update) | bit_if(is_given(update.new_initial_margin_ratio), initial_ratio) |
         bit_if(is_given(update.new_maintenance_margin_ratio), maintenance_ratio) |
         bit_if(is_given(update.new_reduce_margin_ratio), reduce_ratio) |
         bit_if(uncapped || capped, cap);
}

template <class Update>
void check_common(Chain& chain, const Update& update, std::uint32_t fields,
                  CrossMarginEligibility eligibility = {}) {
  checked_party(chain, update.admin);
  checked_market(chain, update.market_id);
  require(eligibility == CrossMarginEligibility{} ? fields != 0 : is_known(eligibility),
          error::bad_field);
  check_new_ticker(update.new_ticker);
  if ((fields & price_tick) != 0) check_price_tick(update.new_min_price_tick_size);
  if ((fields & quantity_tick) != 0) check_quantity_tick(update.new_min_quantity_tick_size);
  if ((fields & min_notional) != 0) check_min_notional(update.new_min_notional);
}

void set_if_given(Decimal& field, const Decimal& update) {
  if (is_given(update)) field = update;
}

/// A market with an admin of its own refuses the exchange's admins.
template <class Record, class Update>
void update_common(const Chain& chain, Record& record, const Update& update, std::uint32_t fields) {
  require(record.admin.empty()
              ? is_exchange_admin(chain, update.admin)
              : record.admin == update.admin && (fields & ~record.admin_permissions) == 0,
          error::access_denied);
  if (!update.new_ticker.empty()) record.ticker = update.new_ticker;
  set_if_given(record.min_price_tick_size, update.new_min_price_tick_size);
  set_if_given(record.min_quantity_tick_size, update.new_min_quantity_tick_size);
  set_if_given(record.min_notional, update.new_min_notional);
}

void update_ratio(Decimal& ratio, const Decimal& update, const Decimal& least) {
  require(!is_given(update) || update >= least, error::bad_margin_ratio);
  set_if_given(ratio, update);
}

}  // namespace

void validate(Chain& chain, const MsgUpdateSpotMarket& message) {
  check_common(chain, message, common_fields(message));
}

void execute(Chain& chain, const MsgUpdateSpotMarket& message) {
  const Market& market = checked_market(chain, message.market_id);
  require(market.is_spot(), error::spot_market_not_found);
  SpotMarket record = *chain.markets.spot.find(market.id);
  update_common(chain, record, message, common_fields(message));
  if (is_given(message.new_min_notional)) {
    check_denom_min_notional(chain, record.quote_denom, message.new_min_notional);
  }
  announce(chain, store_market(chain, record));
}

void validate(Chain& chain, const MsgUpdateDerivativeMarket& message) {
  const std::uint32_t fields = derivative_fields(message);
  check_common(chain, message, fields, message.cross_margin_eligibility);
  if ((fields & cap) != 0) check_cap(message.new_open_notional_cap);
  const Decimal& initial = message.new_initial_margin_ratio;
  const Decimal& maintenance = message.new_maintenance_margin_ratio;
  const Decimal& reduce = message.new_reduce_margin_ratio;
  for (const Decimal& ratio : {initial, maintenance, reduce}) {
    if (is_given(ratio)) check_margin_ratio(ratio);
  }
  if (chain.api == Api::v1beta1 && (fields & (initial_ratio | maintenance_ratio)) != 0) {
    require(Dec{initial} > Dec{maintenance}, error::misordered_margin_ratios);
  }
  require(!is_given(initial) || initial > maintenance.or_zero(), error::misordered_margin_ratios);
  require(!is_given(reduce) || reduce >= std::max(initial.or_zero(), maintenance.or_zero()),
          error::misordered_margin_ratios);
}

void execute(Chain& chain, const MsgUpdateDerivativeMarket& message) {
  const Market& market = checked_market(chain, message.market_id);
  require(market.is_derivative(), error::derivative_market_not_found);
  DerivativeMarket record = derivative_record(chain, market);
  const std::uint32_t fields = derivative_fields(message);
  // Eligibility has no permission bit: it is for the exchange's admins, in every market.
  const bool keeps_eligibility = message.cross_margin_eligibility == CrossMarginEligibility{};
  require(keeps_eligibility || is_exchange_admin(chain, message.admin), error::access_denied);
  overwrite_eligibility(record, message.cross_margin_eligibility);
  if (fields != 0 || keeps_eligibility) update_common(chain, record, message, fields);
  if ((fields & min_notional) != 0 &&
      !is_authority_or_admin(chain, to_string(checked_account(chain, message.admin).address))) {
    check_denom_min_notional(chain, record.quote_denom, message.new_min_notional);
  }
  const Params& params = chain.params();
  update_ratio(record.initial_margin_ratio, message.new_initial_margin_ratio,
               params.default_initial_margin_ratio);
  update_ratio(record.maintenance_margin_ratio, message.new_maintenance_margin_ratio,
               params.default_maintenance_margin_ratio);
  update_ratio(record.reduce_margin_ratio, message.new_reduce_margin_ratio,
               params.default_reduce_margin_ratio);
  check_ratio_order(record);
  if ((fields & cap) != 0) record.open_notional_cap = message.new_open_notional_cap;
  announce(chain, store_market(chain, record));
}

void validate(Chain& chain, const MsgAdminUpdateBinaryOptionsMarket& message) {
  checked_party(chain, message.sender);
  checked_market(chain, message.market_id);
  const std::int64_t expiration = message.expiration_timestamp;
  const std::int64_t settlement = message.settlement_timestamp;
  require(expiration >= 0 && (settlement <= 0 || settlement > expiration), error::bad_expiry);
  require(settlement >= 0, error::bad_settlement);
  check_binary_outcome(message.settlement_price, message.status);
}

void execute(Chain& chain, const MsgAdminUpdateBinaryOptionsMarket& message) {
  const Market& market = checked_market(chain, message.market_id);
  require(market.is_binary(), error::binary_options_market_not_found);
  const BinaryOptionsMarket& record = *chain.markets.binary.find(market.id);
  require(record.admin == message.sender, error::not_the_admin);
  require(record.status != MarketStatus::Demolished, error::bad_market_status);
  std::int64_t expiration = record.expiration_timestamp;
  std::int64_t settlement = record.settlement_timestamp;
  if (message.expiration_timestamp != 0) {
    expiration = message.expiration_timestamp;
    require(expiration > chain.now && market.is_active(), error::bad_expiry);
  }
  if (message.settlement_timestamp != 0) {
    settlement = message.settlement_timestamp;
    require(settlement > chain.now && settlement > expiration, error::bad_settlement);
  }
  require(expiration < settlement, error::bad_expiry);
  using Update = BinaryOptionsMarketParamUpdateProposal;
  chain.markets.binary_updates.set(
      market.id,
      std::make_shared<Update>(Update{.expiration_timestamp = message.expiration_timestamp,
                                      .settlement_timestamp = message.settlement_timestamp,
                                      .settlement_price = message.settlement_price,
                                      .status = message.status}));
}

}  // namespace dexspec::engine
