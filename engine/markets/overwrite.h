// Laying the fields that an update gives over a market's record.
#pragma once

#include "spec/messages/market_proposals.h"

namespace dexspec::engine {

template <class Value>
void overwrite(Value& field, const std::optional<Value>& update) {
  if (update) field = *update;
}

/// For a field that is not given if it is empty or zero.
template <class Value>
void overwrite(Value& field, const Value& update) {
  if (update != Value{}) field = update;
}

inline bool is_known(CrossMarginEligibility update) {
  return update >= CrossMarginEligibility::CM_ELIGIBILITY_UNSPECIFIED &&
         update <= CrossMarginEligibility::CM_ELIGIBILITY_INELIGIBLE;
}

/// For a flag that an update gives as an enum, whose zero leaves the flag as it is.
template <class Choice>
void overwrite_flag(bool& flag, Choice update, Choice yes) {
  if (update != Choice{}) flag = update == yes;
}

inline void overwrite_eligibility(DerivativeMarket& record, CrossMarginEligibility update) {
  overwrite_flag(record.cross_margin_eligible, update,
                 CrossMarginEligibility::CM_ELIGIBILITY_ELIGIBLE);
}

template <class Record, class Update>
void overwrite_common(Record& record, const Update& update) {
  overwrite(record.ticker, update.ticker);
  overwrite(record.maker_fee_rate, update.maker_fee_rate);
  overwrite(record.taker_fee_rate, update.taker_fee_rate);
  overwrite(record.relayer_fee_share_rate, update.relayer_fee_share_rate);
  overwrite(record.min_price_tick_size, update.min_price_tick_size);
  overwrite(record.min_quantity_tick_size, update.min_quantity_tick_size);
  overwrite(record.min_notional, update.min_notional);
  overwrite_flag(record.has_disabled_minimal_protocol_fee, update.has_disabled_minimal_protocol_fee,
                 DisableMinimalProtocolFeeUpdate::True);
}

/// The status stays: only settlement demolishes a binary options market.
inline void overwrite_binary(BinaryOptionsMarket& record,
                             const BinaryOptionsMarketParamUpdateProposal& update) {
  overwrite_common(record, update);
  overwrite(record.expiration_timestamp, update.expiration_timestamp);
  overwrite(record.settlement_timestamp, update.settlement_timestamp);
  overwrite(record.settlement_price, update.settlement_price);
  overwrite(record.admin, update.admin);
  overwrite(record.open_notional_cap, update.open_notional_cap);
  if (const auto& oracle = update.oracle_params) {
    record.oracle_symbol = oracle->symbol;
    record.oracle_provider = oracle->provider;
    record.oracle_type = oracle->oracle_type;
    record.oracle_scale_factor = oracle->oracle_scale_factor;
  }
}

}  // namespace dexspec::engine
