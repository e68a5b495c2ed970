// Updates of a market that wait for the end of the block, so that its orders are matched under the
// terms that they were placed under. A market has one slot: a later update replaces an earlier one.
#pragma once

#include "ref/core/checks.h"
#include "ref/derivatives/market.h"
#include "spec/messages/markets.h"

namespace dexspec::ref {

void check(const Context& context, const SpotMarketParamUpdateProposal& proposal);
void execute(State& state, const SpotMarketParamUpdateProposal& proposal);
void apply_spot_updates(State& state);

void check(const Context& context, const DerivativeMarketParamUpdateProposal& proposal);
void execute(State& state, const DerivativeMarketParamUpdateProposal& proposal);
void apply_derivative_updates(State& state);

void check(const Context& context, const BinaryOptionsMarketParamUpdateProposal& proposal);
void execute(State& state, const BinaryOptionsMarketParamUpdateProposal& proposal);
void check(const Context& context, const MsgAdminUpdateBinaryOptionsMarket& message);
void execute(State& state, const MsgAdminUpdateBinaryOptionsMarket& message);
void apply_binary_updates(State& state);

// What the three kinds of update share.

template <class Proposal>
bool changes_rates(const Proposal& proposal) {
  return proposal.maker_fee_rate || proposal.taker_fee_rate || proposal.relayer_fee_share_rate ||
         proposal.has_disabled_minimal_protocol_fee != DisableMinimalProtocolFeeUpdate::NoUpdate;
}

/// A ticker alone does not count as a change.
template <class Proposal>
bool changes_common_terms(const Proposal& proposal) {
  return changes_rates(proposal) || proposal.min_price_tick_size ||
         proposal.min_quantity_tick_size || proposal.min_notional ||
         proposal.status != MarketStatus::Unspecified;
}

template <class Proposal>
void check_new_rates(const Proposal& proposal) {
  if_given(proposal.maker_fee_rate, check_maker_rate);
  if_given(proposal.taker_fee_rate, check_rate);
  if_given(proposal.relayer_fee_share_rate, check_rate);
}

template <class Proposal>
void check_new_sizes(const Proposal& proposal) {
  if_given(proposal.min_price_tick_size, check_price_tick);
  if_given(proposal.min_quantity_tick_size, check_quantity_tick);
  if_given(proposal.min_notional, check_min_notional);
}

void check_new_ticker(const std::string& ticker);
void check_new_status(MarketStatus status, MarketStatus highest = MarketStatus::Expired);

template <class Value>
void update(Value& field, const std::optional<Value>& wanted) {
  if (wanted) field = *wanted;
}

/// For a field whose zero, or empty text, means "leave it alone".
template <class Value>
void update(Value& field, const Value& wanted) {
  if (wanted != Value{}) field = wanted;
}

template <class Record, class Proposal>
Record with_common_terms(Record market, const Proposal& proposal) {
  update(market.ticker, proposal.ticker);
  update(market.maker_fee_rate, proposal.maker_fee_rate);
  update(market.taker_fee_rate, proposal.taker_fee_rate);
  update(market.relayer_fee_share_rate, proposal.relayer_fee_share_rate);
  update(market.min_price_tick_size, proposal.min_price_tick_size);
  update(market.min_quantity_tick_size, proposal.min_quantity_tick_size);
  update(market.min_notional, proposal.min_notional);
  if (const auto waiver = proposal.has_disabled_minimal_protocol_fee;
      waiver != DisableMinimalProtocolFeeUpdate::NoUpdate) {
    market.has_disabled_minimal_protocol_fee = waiver == DisableMinimalProtocolFeeUpdate::True;
  }
  if constexpr (requires { proposal.admin_info; }) {
    if (const auto& info = proposal.admin_info) {
      market.admin = info->admin;
      market.admin_permissions = info->admin_permissions;
    }
  }
  return market;
}

/// A change of the fee rate that open orders hold.
struct RateChange {
  Decimal from;
  Decimal to;
  Denom denom;
  std::uint32_t decimals;
};

/// Releases the difference, or holds it. Returns false if the owner cannot pay.
bool adjust_hold(State& state, const RateChange& change, const OrderInfo& order,
                 const Decimal& unfilled);

/// Cancels, at the old rate, the orders that cannot pay.
void adjust_resting_holds(State& state, const Market& market, const Decimal& new_maker_rate);

}  // namespace dexspec::ref
