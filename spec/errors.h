// The ways in which a message can fail.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string_view>

namespace dexspec {

struct Error {
  std::string_view codespace;
  std::uint32_t code = 0;
  friend bool operator==(const Error&, const Error&) = default;
};

/// The node cannot go on: an overflow, a division by zero, an unset number. In a transaction it
/// fails that transaction with `error::panic`; at the start or end of a block it halts the chain.
struct Panic : std::runtime_error {
  using std::runtime_error::runtime_error;
};

namespace error {

inline constexpr Error unregistered{"undefined", 1};
inline constexpr Error panic{"undefined", 111222};

inline constexpr Error spot_market_not_found{"exchange", 2};
inline constexpr Error spot_market_exists{"exchange", 3};
inline constexpr Error bad_field{"exchange", 4};
inline constexpr Error bad_market_id{"exchange", 5};
inline constexpr Error insufficient_deposit{"exchange", 6};
inline constexpr Error unknown_order_type{"exchange", 7};
inline constexpr Error position_too_small{"exchange", 8};
inline constexpr Error bad_order_hash{"exchange", 9};
inline constexpr Error bad_subaccount_id{"exchange", 10};
inline constexpr Error bad_ticker{"exchange", 11};
inline constexpr Error bad_base_denom{"exchange", 12};
inline constexpr Error bad_quote_denom{"exchange", 13};
inline constexpr Error bad_oracle{"exchange", 14};
inline constexpr Error bad_expiry{"exchange", 15};
inline constexpr Error bad_price{"exchange", 16};
inline constexpr Error bad_quantity{"exchange", 17};
inline constexpr Error unusable_oracle_type{"exchange", 18};
inline constexpr Error order_not_found{"exchange", 19};
inline constexpr Error perpetual_market_exists{"exchange", 21};
inline constexpr Error expiry_market_exists{"exchange", 22};
inline constexpr Error expiry_has_passed{"exchange", 23};
inline constexpr Error no_liquidity{"exchange", 24};
inline constexpr Error worst_price_not_reached{"exchange", 25};
inline constexpr Error insufficient_margin{"exchange", 26};
inline constexpr Error derivative_market_not_found{"exchange", 27};
inline constexpr Error position_not_found{"exchange", 28};
inline constexpr Error reduce_only_on_wrong_side{"exchange", 29};
inline constexpr Error beyond_bankruptcy_price{"exchange", 30};
inline constexpr Error position_is_healthy{"exchange", 31};
inline constexpr Error bad_trigger_price{"exchange", 32};
inline constexpr Error bad_oracle_type{"exchange", 33};
inline constexpr Error bad_price_tick{"exchange", 34};
inline constexpr Error bad_quantity_tick{"exchange", 35};
inline constexpr Error too_many_orders{"exchange", 37};
inline constexpr Error market_order_already_placed{"exchange", 38};
inline constexpr Error conditional_market_order_exists{"exchange", 39};
inline constexpr Error launch_already_proposed{"exchange", 40};
inline constexpr Error bad_market_status{"exchange", 41};
inline constexpr Error same_denoms{"exchange", 42};
inline constexpr Error same_oracle_symbols{"exchange", 43};
inline constexpr Error inconsistent_fee_rates{"exchange", 44};
inline constexpr Error misordered_margin_ratios{"exchange", 45};
inline constexpr Error oracle_scale_too_large{"exchange", 46};
inline constexpr Error spot_exchange_disabled{"exchange", 47};
inline constexpr Error derivatives_exchange_disabled{"exchange", 48};
inline constexpr Error oracle_prices_too_far_apart{"exchange", 49};
inline constexpr Error bad_interest_rate{"exchange", 50};
inline constexpr Error bad_funding_cap{"exchange", 51};
inline constexpr Error not_a_perpetual{"exchange", 52};
inline constexpr Error bad_campaign{"exchange", 53};
inline constexpr Error bad_discount_schedule{"exchange", 54};
inline constexpr Error bad_liquidator_order{"exchange", 55};
inline constexpr Error bad_points_update{"exchange", 57};
inline constexpr Error bad_batch_update{"exchange", 58};
inline constexpr Error post_only_order_crosses{"exchange", 59};
inline constexpr Error wrong_order_type{"exchange", 60};
inline constexpr Error already_opted_out{"exchange", 62};
inline constexpr Error bad_margin_ratio{"exchange", 63};
inline constexpr Error binary_options_market_exists{"exchange", 70};
inline constexpr Error binary_options_market_not_found{"exchange", 71};
inline constexpr Error bad_settlement{"exchange", 72};
inline constexpr Error account_not_found{"exchange", 73};
inline constexpr Error not_the_admin{"exchange", 74};
inline constexpr Error settlement_already_scheduled{"exchange", 75};
inline constexpr Error market_not_found{"exchange", 76};
inline constexpr Error bad_decimals{"exchange", 77};
inline constexpr Error invalid_state{"exchange", 78};
inline constexpr Error no_margin_locked{"exchange", 81};
inline constexpr Error access_denied{"exchange", 82};
inline constexpr Error bad_address{"exchange", 83};
inline constexpr Error bad_argument{"exchange", 84};
inline constexpr Error bad_amount{"exchange", 91};
inline constexpr Error feature_disabled{"exchange", 92};
inline constexpr Error margin_too_large{"exchange", 93};
inline constexpr Error bad_subaccount_nonce{"exchange", 94};
inline constexpr Error insufficient_bank_funds{"exchange", 95};
inline constexpr Error post_only_mode{"exchange", 96};
inline constexpr Error cid_in_use{"exchange", 97};
inline constexpr Error cid_too_long{"exchange", 98};
inline constexpr Error no_emergency{"exchange", 99};
inline constexpr Error bad_notional{"exchange", 100};
inline constexpr Error stale_oracle_price{"exchange", 101};
inline constexpr Error bad_grant{"exchange", 102};
inline constexpr Error insufficient_stake{"exchange", 103};
inline constexpr Error bad_permissions{"exchange", 104};
inline constexpr Error decimals_mismatch{"exchange", 105};
inline constexpr Error insufficient_market_balance{"exchange", 106};
inline constexpr Error bad_expiration_block{"exchange", 107};
inline constexpr Error no_v1beta1_launch{"exchange", 108};
inline constexpr Error cannot_offset{"exchange", 109};
inline constexpr Error no_offsetting_subaccounts{"exchange", 110};
inline constexpr Error bad_open_notional_cap{"exchange", 111};
inline constexpr Error nothing_to_offset{"exchange", 113};
inline constexpr Error retired_message{"exchange", 115};

namespace sdk {
inline constexpr Error unauthorized{"sdk", 4};
inline constexpr Error insufficient_funds{"sdk", 5};
inline constexpr Error unknown_request{"sdk", 6};
inline constexpr Error bad_address{"sdk", 7};
inline constexpr Error bad_coins{"sdk", 10};
inline constexpr Error bad_request{"sdk", 18};
inline constexpr Error bad_type{"sdk", 29};
inline constexpr Error bad_authorization{"sdk", 35};
}  // namespace sdk

namespace authz {
inline constexpr Error no_grant{"authz", 2};
inline constexpr Error bad_expiration{"authz", 3};
inline constexpr Error grantee_is_granter{"authz", 7};
}  // namespace authz

namespace gov {
inline constexpr Error bad_content{"gov", 5};
inline constexpr Error unroutable_message{"gov", 10};
inline constexpr Error no_messages{"gov", 11};
inline constexpr Error bad_message{"gov", 12};
inline constexpr Error wrong_signer{"gov", 13};
}  // namespace gov

namespace staking {
inline constexpr Error validator_not_found{"staking", 3};
inline constexpr Error no_delegation{"staking", 19};
inline constexpr Error too_many_unbondings{"staking", 27};
}  // namespace staking

namespace distribution {
inline constexpr Error insufficient_pool{"distribution", 9};
inline constexpr Error bad_amount{"distribution", 10};
inline constexpr Error empty_recipient{"distribution", 11};
}  // namespace distribution

namespace oracle {
inline constexpr Error empty_relayer{"oracle", 1};
inline constexpr Error bad_counts{"oracle", 2};
inline constexpr Error bad_time_count{"oracle", 3};
inline constexpr Error bad_request_count{"oracle", 4};
inline constexpr Error not_a_relayer{"oracle", 5};
inline constexpr Error bad_base_count{"oracle", 6};
inline constexpr Error bad_quote_count{"oracle", 7};
inline constexpr Error bad_price{"oracle", 14};
inline constexpr Error price_too_large{"oracle", 15};
inline constexpr Error empty_provider{"oracle", 27};
inline constexpr Error bad_provider{"oracle", 28};
inline constexpr Error bad_symbol{"oracle", 29};
inline constexpr Error relayer_in_use{"oracle", 30};
inline constexpr Error no_pyth_contract{"oracle", 34};
inline constexpr Error not_the_pyth_contract{"oracle", 35};
inline constexpr Error bad_signature{"oracle", 42};
inline constexpr Error repeated_asset{"oracle", 43};
inline constexpr Error band_is_retired{"oracle", 45};
inline constexpr Error empty_asset{"oracle", 46};
}  // namespace oracle

namespace insurance {
inline constexpr Error fund_exists{"insurance", 1};
inline constexpr Error fund_not_found{"insurance", 2};
inline constexpr Error bad_deposit_denom{"insurance", 5};
inline constexpr Error bad_ticker{"insurance", 7};
inline constexpr Error bad_quote_denom{"insurance", 8};
inline constexpr Error bad_oracle{"insurance", 9};
inline constexpr Error bad_expiry{"insurance", 10};
inline constexpr Error bad_market_id{"insurance", 11};
inline constexpr Error bad_share_denom{"insurance", 12};
}  // namespace insurance

namespace vouchers {
inline constexpr Error not_found{"vouchers", 1};
}  // namespace vouchers

namespace wasm {
inline constexpr Error no_contract{"wasm", 22};
}  // namespace wasm

}  // namespace error
}  // namespace dexspec
