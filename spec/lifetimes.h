// The releases in which each message, field and enum value exists. Whatever is not listed is in
// all.
#pragma once

#include "spec/block.h"
#include "spec/genesis.h"

namespace dexspec {

struct Lifetime {
  Release since = Release::v1_17;
  Release until = Release::v1_20;

  [[nodiscard]] constexpr bool includes(Release release) const {
    return since <= release && release <= until;
  }
};

/// Of a pointer to a member, or of an enum's value.
template <auto item>
inline constexpr Lifetime lifetime{};
/// Of a message or an event.
template <class Kind>
inline constexpr Lifetime lifetime_of{};

/// Of the message with this `@type`. Nothing if the specification has no such message.
std::optional<Lifetime> lifetime_of_type(std::string_view type);

// clang-format off
template <> inline constexpr Lifetime lifetime_of<MsgActivatePostOnlyMode>{Release::v1_18};
template <> inline constexpr Lifetime lifetime_of<EventDerivativeMarketUpdate>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&SpotMarket::has_disabled_minimal_protocol_fee>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&DerivativeMarket::has_disabled_minimal_protocol_fee>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&DerivativeMarket::force_paused_info>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&BinaryOptionsMarket::has_disabled_minimal_protocol_fee>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&BinaryOptionsMarket::force_paused_info>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&SpotMarketParamUpdateProposal::has_disabled_minimal_protocol_fee>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&DerivativeMarketParamUpdateProposal::has_disabled_minimal_protocol_fee>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&BinaryOptionsMarketParamUpdateProposal::has_disabled_minimal_protocol_fee>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&Params::deprecated_enforced_restrictions_contracts>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&OracleModuleParams::chainlink_verifier_proxy_contract>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&OracleModuleParams::chainlink_data_streams_verification_gas_limit>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&OracleGenesis::chainlink_data_streams_price_states>{Release::v1_18};
template <> inline constexpr Lifetime lifetime<&OracleModuleParams::accept_unverified_chainlink_data_streams_reports>{Release::v1_18, Release::v1_18};
template <> inline constexpr Lifetime lifetime<&Genesis::chainlink>{Release::v1_17, Release::v1_18};

template <> inline constexpr Lifetime lifetime_of<MsgBatchLiquidatePositions>{Release::v1_20};
template <> inline constexpr Lifetime lifetime_of<MsgLiquidateCrossMarginPool>{Release::v1_20};
template <> inline constexpr Lifetime lifetime_of<MsgUpdateSubaccountRiskProfile>{Release::v1_20};
template <> inline constexpr Lifetime lifetime_of<MsgSetDelegationTransferReceivers>{Release::v1_20};
template <> inline constexpr Lifetime lifetime_of<MsgClaimVoucher>{Release::v1_20};
template <> inline constexpr Lifetime lifetime_of<EventWithdrawRedemptionFailed>{Release::v1_20};
template <> inline constexpr Lifetime lifetime_of<EventSetVoucher>{Release::v1_20};
template <> inline constexpr Lifetime lifetime_of<EventSubaccountRiskProfileUpdated>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<OracleType::PythPro>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<OracleType::SedaFast>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&DerivativeMarket::cross_margin_eligible>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&MsgInstantPerpetualMarketLaunch::cross_margin_eligible>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&MsgInstantExpiryFuturesMarketLaunch::cross_margin_eligible>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&PerpetualMarketLaunchProposal::cross_margin_eligible>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&ExpiryFuturesMarketLaunchProposal::cross_margin_eligible>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&MsgUpdateDerivativeMarket::cross_margin_eligibility>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&DerivativeMarketParamUpdateProposal::cross_margin_eligibility>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&DerivativeMarketSettlementInfo::is_forced_settlement>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&Params::white_knight_liquidators>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&Params::white_knight_liquidator_reward_share_rate>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&Params::cross_margin_params>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&ExchangeGenesis::subaccount_risk_profiles>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&OracleModuleParams::pyth_pro_verifier_contract>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&OracleModuleParams::pyth_pro_verification_gas_limit>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&OracleModuleParams::pyth_pro_verification_fee>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&OracleModuleParams::seda_fast_params>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&OracleGenesis::pyth_pro_price_states>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&OracleGenesis::seda_fast_price_states>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&ChainlinkDataStreamsPriceState::expires_at>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&InsuranceGenesis::failed_redemption_schedules>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&InsuranceGenesis::next_failed_redemption_schedule_id>{Release::v1_20};
template <> inline constexpr Lifetime lifetime<&InsuranceGenesis::vouchers>{Release::v1_20};
// clang-format on

}  // namespace dexspec
