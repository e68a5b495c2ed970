#include "ref/markets/admin.h"

#include "ref/core/checks.h"
#include "ref/derivatives/market.h"
#include "ref/governance/params.h"
#include "ref/markets/terms.h"

namespace dexspec::ref {
namespace {

/// In these two messages a zero means "leave it alone".
std::optional<Decimal> given(const Decimal& value) {
  return value.is_zero() ? std::nullopt : std::optional{value};
}

bool is_given(const OpenNotionalCap& cap) { return cap.capped || cap.uncapped; }
bool is_given(CrossMarginEligibility wanted) { return wanted != CrossMarginEligibility{}; }

/// Each field has a bit of `admin_permissions`, in the order of the list.
std::uint32_t as_bits(std::initializer_list<bool> flags) {
  std::uint32_t bits = 0;
  for (std::uint32_t bit = 1; const bool flag : flags) {
    if (flag) bits |= bit;
    bit <<= 1;
  }
  return bits;
}

template <class Message>
std::uint32_t common_permissions(const Message& message) {
  return as_bits({!message.new_ticker.empty(), !message.new_min_price_tick_size.is_zero(),
                  !message.new_min_quantity_tick_size.is_zero(),
                  !message.new_min_notional.is_zero()});
}

std::uint32_t needed_permissions(const MsgUpdateSpotMarket& message) {
  return common_permissions(message);
}

std::uint32_t needed_permissions(const MsgUpdateDerivativeMarket& message) {
  const std::uint32_t margin_permissions = as_bits(
      {!message.new_initial_margin_ratio.is_zero(), !message.new_maintenance_margin_ratio.is_zero(),
       !message.new_reduce_margin_ratio.is_zero(), is_given(message.new_open_notional_cap)});
  return common_permissions(message) | (margin_permissions << 4);
}

template <class Message>
void check_common(const Context& context, const Message& message,
                  CrossMarginEligibility eligibility = {}) {
  context.rule("markets.admin-form");
  address_from(message.admin);
  market_id_from(message.market_id);
  require(needed_permissions(message) != 0 || is_given(eligibility), error::bad_field);
  require(is_known(eligibility), error::bad_field);
  require(message.new_ticker.empty() || is_ticker(message.new_ticker), error::bad_ticker);
  if_given(given(message.new_min_price_tick_size), check_price_tick);
  if_given(given(message.new_min_quantity_tick_size), check_quantity_tick);
  if_given(given(message.new_min_notional), check_min_notional);
}

/// A market with an admin of its own is closed to the exchange's admins.
template <class Record, class Message>
void require_authority(const State& state, const Record& market, const Message& message) {
  state.rule("markets.admin-authority");
  const bool is_permitted = (needed_permissions(message) & ~market.admin_permissions) == 0;
  require(market.admin.empty() ? is_exchange_admin(state, message.admin)
                               : market.admin == message.admin && is_permitted,
          error::access_denied);
}

template <class Record, class Message>
void copy_common(Record& market, const Message& message) {
  if (!message.new_ticker.empty()) market.ticker = message.new_ticker;
  market.min_price_tick_size =
      given(message.new_min_price_tick_size).value_or(market.min_price_tick_size);
  market.min_quantity_tick_size =
      given(message.new_min_quantity_tick_size).value_or(market.min_quantity_tick_size);
  market.min_notional = given(message.new_min_notional).value_or(market.min_notional);
}

void change_ratio(Decimal& ratio, const Decimal& wanted, const Decimal& least) {
  if (!given(wanted)) return;
  require(wanted >= least, error::bad_margin_ratio);
  ratio = wanted;
}

}  // namespace

void check(const Context& context, const MsgUpdateSpotMarket& message) {
  check_common(context, message);
}

void execute(State& state, const MsgUpdateSpotMarket& message) {
  SpotMarket market = found(state.spot_markets.find(market_id_from(message.market_id)),
                            error::spot_market_not_found);
  require_authority(state, market, message);
  if (given(message.new_min_notional)) {
    require_denom_minimum(state, market.quote_denom, message.new_min_notional);
  }

  state.rule("markets.spot-admin-update");
  copy_common(market, message);
  state.spot_markets.set(market.market_id, market);
  state.emit(EventSpotMarketUpdate{market});
}

void check(const Context& context, const MsgUpdateDerivativeMarket& message) {
  check_common(context, message, message.cross_margin_eligibility);
  if (is_given(message.new_open_notional_cap)) check_cap(message.new_open_notional_cap);
  const auto initial = given(message.new_initial_margin_ratio);
  const auto maintenance = given(message.new_maintenance_margin_ratio);
  const auto reduce = given(message.new_reduce_margin_ratio);
  for (const auto& ratio : {initial, maintenance, reduce}) if_given(ratio, check_margin_ratio);
  if (context.api == Api::v1beta1 && (initial || maintenance)) {
    require(message.new_maintenance_margin_ratio < message.new_initial_margin_ratio,
            error::misordered_margin_ratios);
  }
  // An absent ratio is below any that is given.
  require((!initial || maintenance < initial) &&
              (!reduce || (initial <= reduce && maintenance <= reduce)),
          error::misordered_margin_ratios);
}

void execute(State& state, const MsgUpdateDerivativeMarket& message) {
  DerivativeMarket market = found(state.derivative_markets.find(market_id_from(message.market_id)),
                                  error::derivative_market_not_found);
  // Eligibility is for the exchange's admins alone, whoever the market's admin is.
  const bool sets_eligibility = is_given(message.cross_margin_eligibility);
  require(!sets_eligibility || is_exchange_admin(state, message.admin), error::access_denied);
  if (!sets_eligibility || needed_permissions(message) != 0)
    require_authority(state, market, message);
  if (given(message.new_min_notional) &&
      !is_privileged(state, to_string(address_from(message.admin)))) {
    require_denom_minimum(state, market.quote_denom, message.new_min_notional);
  }

  state.rule("markets.derivative-admin-update");
  const Params& params = *state.params;
  change_ratio(market.initial_margin_ratio, message.new_initial_margin_ratio,
               params.default_initial_margin_ratio);
  change_ratio(market.maintenance_margin_ratio, message.new_maintenance_margin_ratio,
               params.default_maintenance_margin_ratio);
  change_ratio(market.reduce_margin_ratio, message.new_reduce_margin_ratio,
               params.default_reduce_margin_ratio);
  require_ordered_ratios(market.maintenance_margin_ratio, market.initial_margin_ratio,
                         market.reduce_margin_ratio);
  copy_common(market, message);
  if (is_given(message.new_open_notional_cap)) {
    market.open_notional_cap = message.new_open_notional_cap;
  }
  set_eligibility(market, message.cross_margin_eligibility);
  state.derivative_markets.set(market.market_id, market);
  announce(state, market);
}

}  // namespace dexspec::ref
