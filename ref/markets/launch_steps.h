// The steps of every kind of launch. A proposal and an instant launch have the same fields under
// the same names, so most steps are templates over the two.
#pragma once

#include "ref/core/checks.h"
#include "ref/governance/params.h"
#include "ref/governance/proposals.h"
#include "ref/markets/terms.h"
#include "ref/neighbours/bank.h"

namespace dexspec::ref {

template <class Launch>
void check_sizes(const Launch& launch) {
  check_price_tick(launch.min_price_tick_size);
  check_quantity_tick(launch.min_quantity_tick_size);
  check_min_notional(launch.min_notional);
}

/// The last checks of a spot, perpetual or futures launch by proposal.
template <class Proposal>
void check_admin_and_text(const Context& context, const Proposal& proposal) {
  if (context.rules.launch_checks_admin) if_given(proposal.admin_info, check_new_admin);
  check_text(proposal.title, proposal.description);
}

template <class Record, class Launch>
Record active_market(const MarketId& id, const Launch& launch) {
  Record market;
  market.market_id = id;
  market.status = MarketStatus::Active;
  market.ticker = launch.ticker;
  market.quote_denom = launch.quote_denom;
  market.min_price_tick_size = launch.min_price_tick_size;
  market.min_quantity_tick_size = launch.min_quantity_tick_size;
  market.min_notional = launch.min_notional;
  return market;
}

template <class Record>
void set_fees(const State& state, Record& market, const Decimal& maker, const Decimal& taker) {
  const bool relayer_takes_all = state.rules.native_relayer_share && is_native(market);
  market.maker_fee_rate = maker;
  market.taker_fee_rate = taker;
  market.relayer_fee_share_rate = relayer_takes_all ? 1 : state.params->relayer_fee_share_rate;
}

template <class Record>
Record with_admin(Record market, const std::optional<AdminInfo>& info) {
  market.admin = info.value_or(AdminInfo{}).admin;
  market.admin_permissions = info.value_or(AdminInfo{}).admin_permissions;
  return market;
}

template <class Message>
void require_free_to_list(const State& state, const Message& message, const MarketId& id) {
  state.rule("markets.instant-launch");
  if (!is_privileged(state, to_string(address_from(message.sender)))) {
    require_denom_minimum(state, message.quote_denom, message.min_notional);
  }
  require(!is_launch_pending(state, id), error::launch_already_proposed);
}

inline void pay_listing_fee(State& state, const std::string& sender, const Coin& fee) {
  state.rule("markets.listing-fee");
  require(is_positive_coin(fee), error::sdk::bad_coins);
  fund_community_pool(state, address_from(sender), fee);
}

inline std::uint32_t quote_decimals(const State& state, const Denom& denom) {
  require(has_supply(state, denom) && decimals_of(state, denom) != 0, error::bad_quote_denom);
  return decimals_of(state, denom);
}

inline bool is_taken(const State& state, const MarketId& id) {
  return state.spot_markets.contains(id) || state.derivative_markets.contains(id) ||
         state.binary_markets.contains(id);
}

}  // namespace dexspec::ref
