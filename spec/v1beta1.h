// How a record of v1beta1 differs from its twin: the fields that it lacks, and the amounts that it
// gives in chain units. Looking up a market and scaling by its decimals are rules
// (spec/v1beta1.md).
#pragma once

#include "spec/lifetimes.h"

namespace dexspec {

/// Whether v1beta1 has this member of a twin. It has none that came after 1.17.
template <auto member>
inline constexpr bool is_in_v1beta1 = lifetime<member>.since == Release::v1_17;

// clang-format off
template <> inline constexpr bool is_in_v1beta1<&SpotOrder::expiration_block> = false;
template <> inline constexpr bool is_in_v1beta1<&DerivativeOrder::expiration_block> = false;
template <> inline constexpr bool is_in_v1beta1<&MsgBatchUpdateOrders::spot_market_orders_to_create> = false;
template <> inline constexpr bool is_in_v1beta1<&MsgBatchUpdateOrders::derivative_market_orders_to_create> = false;
template <> inline constexpr bool is_in_v1beta1<&MsgBatchUpdateOrders::binary_options_market_orders_to_create> = false;
template <> inline constexpr bool is_in_v1beta1<&MsgUpdateDerivativeMarket::new_reduce_margin_ratio> = false;
template <> inline constexpr bool is_in_v1beta1<&MsgUpdateDerivativeMarket::new_open_notional_cap> = false;
template <> inline constexpr bool is_in_v1beta1<&MsgInstantPerpetualMarketLaunch::reduce_margin_ratio> = false;
template <> inline constexpr bool is_in_v1beta1<&MsgInstantPerpetualMarketLaunch::open_notional_cap> = false;
template <> inline constexpr bool is_in_v1beta1<&MsgInstantExpiryFuturesMarketLaunch::reduce_margin_ratio> = false;
template <> inline constexpr bool is_in_v1beta1<&MsgInstantExpiryFuturesMarketLaunch::open_notional_cap> = false;
template <> inline constexpr bool is_in_v1beta1<&MsgInstantBinaryOptionsMarketLaunch::open_notional_cap> = false;
template <> inline constexpr bool is_in_v1beta1<&PerpetualMarketLaunchProposal::reduce_margin_ratio> = false;
template <> inline constexpr bool is_in_v1beta1<&PerpetualMarketLaunchProposal::open_notional_cap> = false;
template <> inline constexpr bool is_in_v1beta1<&ExpiryFuturesMarketLaunchProposal::reduce_margin_ratio> = false;
template <> inline constexpr bool is_in_v1beta1<&ExpiryFuturesMarketLaunchProposal::open_notional_cap> = false;
template <> inline constexpr bool is_in_v1beta1<&BinaryOptionsMarketLaunchProposal::open_notional_cap> = false;
template <> inline constexpr bool is_in_v1beta1<&DerivativeMarketParamUpdateProposal::reduce_margin_ratio> = false;
template <> inline constexpr bool is_in_v1beta1<&DerivativeMarketParamUpdateProposal::open_notional_cap> = false;
template <> inline constexpr bool is_in_v1beta1<&BinaryOptionsMarketParamUpdateProposal::open_notional_cap> = false;
template <> inline constexpr bool is_in_v1beta1<&Params::emit_legacy_version_events> = false;
template <> inline constexpr bool is_in_v1beta1<&Params::default_reduce_margin_ratio> = false;
template <> inline constexpr bool is_in_v1beta1<&Params::post_only_mode_blocks_amount> = false;
template <> inline constexpr bool is_in_v1beta1<&Params::min_post_only_mode_downtime_duration> = false;
template <> inline constexpr bool is_in_v1beta1<&Params::post_only_mode_blocks_amount_after_downtime> = false;
template <> inline constexpr bool is_in_v1beta1<&BatchUpdateResponse::spot_market_order_hashes> = false;
template <> inline constexpr bool is_in_v1beta1<&BatchUpdateResponse::created_spot_market_orders_cids> = false;
template <> inline constexpr bool is_in_v1beta1<&BatchUpdateResponse::failed_spot_market_orders_cids> = false;
template <> inline constexpr bool is_in_v1beta1<&BatchUpdateResponse::derivative_market_order_hashes> = false;
template <> inline constexpr bool is_in_v1beta1<&BatchUpdateResponse::created_derivative_market_orders_cids> = false;
template <> inline constexpr bool is_in_v1beta1<&BatchUpdateResponse::failed_derivative_market_orders_cids> = false;
template <> inline constexpr bool is_in_v1beta1<&BatchUpdateResponse::binary_options_market_order_hashes> = false;
template <> inline constexpr bool is_in_v1beta1<&BatchUpdateResponse::created_binary_options_market_orders_cids> = false;
template <> inline constexpr bool is_in_v1beta1<&BatchUpdateResponse::failed_binary_options_market_orders_cids> = false;

/// Its name there, if that is another.
template <auto member> inline constexpr std::string_view name_in_v1beta1{};
template <> inline constexpr std::string_view name_in_v1beta1<&BatchExchangeModificationProposal::auction_exchange_transfer_denom_decimals_update_proposal> = "denom_decimals_update_proposal";
// clang-format on

/// The twin as v2 would send it, but for its units. What v1beta1 lacks stays empty, except where
/// v2 demands a value: it then gets one that binds nothing.
template <class Twin>
Twin completed(Twin twin) {
  if constexpr (requires { twin.open_notional_cap.uncapped; }) {
    twin.open_notional_cap.uncapped.emplace();
  }
  if constexpr (requires { twin.reduce_margin_ratio.is_set(); }) {
    twin.reduce_margin_ratio = twin.initial_margin_ratio;
  }
  return twin;
}
MsgUpdateParams completed(MsgUpdateParams message);
BatchExchangeModificationProposal completed(BatchExchangeModificationProposal batch);
AuthorityMessage<BatchExchangeModificationProposal> completed(
    AuthorityMessage<BatchExchangeModificationProposal> message);

/// What an amount measures, which decides how it is scaled.
enum class Measure : std::uint8_t { price, quantity, notional };

/// Calls `visit(amount, measure)` for each amount of a record that is in chain units in v1beta1,
/// unless it is absent or unset. The record is one that concerns a single market or denom.
template <class Record, class Visit>
void for_each_amount(Record& record, const Visit& visit) {
  using enum Measure;
  const auto each = [&]<class Amount>(Amount& amount, Measure measure) {
    if constexpr (std::is_same_v<Amount, Decimal>) {
      if (amount.is_set()) visit(amount, measure);
    } else if (amount && amount->is_set()) {
      visit(*amount, measure);
    }
  };
  // clang-format off
  if constexpr (requires { record.order_info; }) for_each_amount(record.order_info, visit);
  if constexpr (requires { record.position_delta; }) for_each_amount(record.position_delta, visit);
  if constexpr (requires { record.price; }) each(record.price, price);
  if constexpr (requires { record.trigger_price; }) each(record.trigger_price, price);
  if constexpr (requires { record.execution_price; }) each(record.execution_price, price);
  if constexpr (requires { record.min_price_tick_size; }) each(record.min_price_tick_size, price);
  if constexpr (requires { record.new_min_price_tick_size; }) each(record.new_min_price_tick_size, price);
  if constexpr (std::is_same_v<Record, MarketForcedSettlementProposal>) each(record.settlement_price, price);
  if constexpr (requires { record.quantity; }) each(record.quantity, quantity);
  if constexpr (requires { record.execution_quantity; }) each(record.execution_quantity, quantity);
  if constexpr (requires { record.min_quantity_tick_size; }) each(record.min_quantity_tick_size, quantity);
  if constexpr (requires { record.new_min_quantity_tick_size; }) each(record.new_min_quantity_tick_size, quantity);
  if constexpr (requires { record.margin; }) each(record.margin, notional);
  if constexpr (requires { record.execution_margin; }) each(record.execution_margin, notional);
  if constexpr (requires { record.amount.is_set(); }) each(record.amount, notional);
  if constexpr (requires { record.fee; }) each(record.fee, notional);
  if constexpr (requires { record.payout; }) each(record.payout, notional);
  if constexpr (requires { record.min_notional; }) each(record.min_notional, notional);
  if constexpr (requires { record.new_min_notional; }) each(record.new_min_notional, notional);
  // clang-format on
}

}  // namespace dexspec
