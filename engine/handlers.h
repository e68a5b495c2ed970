// The handler of every message and proposal. `validate` makes the stateless checks, where there
// are any, and `execute` does the rest. Both throw `Refusal` or `Panic`.
#pragma once

#include "spec/messages/accounts.h"
#include "spec/messages/markets.h"
#include "spec/messages/neighbours.h"
#include "spec/messages/positions.h"
#include "spec/messages/proposals.h"
#include "spec/response.h"

namespace dexspec::engine {

struct Chain;

// bank.cc
void execute(Chain& chain, const MsgSend& message);
void execute(Chain& chain, const MsgFundCommunityPool& message);
void execute(Chain& chain, const MsgDelegate& message);
void execute(Chain& chain, const MsgUndelegate& message);

// deposits.cc
void validate(Chain& chain, const MsgDeposit& message);
void execute(Chain& chain, const MsgDeposit& message);
void validate(Chain& chain, const MsgWithdraw& message);
void execute(Chain& chain, const MsgWithdraw& message);
void validate(Chain& chain, const MsgSubaccountTransfer& message);
void execute(Chain& chain, const MsgSubaccountTransfer& message);
void validate(Chain& chain, const MsgExternalTransfer& message);
void execute(Chain& chain, const MsgExternalTransfer& message);

// risk_profiles.cc
void validate(Chain& chain, const MsgUpdateSubaccountRiskProfile& message);
void execute(Chain& chain, const MsgUpdateSubaccountRiskProfile& message);
void validate(Chain& chain, const MsgLiquidateCrossMarginPool& message);
void execute(Chain& chain, const MsgLiquidateCrossMarginPool& message);

// oracle.cc
const Address& validate_relay(Chain& chain, const MsgRelayPriceFeedPrice& message);
const Address& validate_relay(Chain& chain, const MsgRelayProviderPrices& message);
void execute(Chain& chain, const MsgRelayPriceFeedPrice& message);
void execute(Chain& chain, const MsgRelayProviderPrices& message);
void execute(Chain& chain, const MsgRelayPythPrices& message);
void validate(Chain& chain, const GrantPriceFeederPrivilegeProposal& proposal);
void execute(Chain& chain, const GrantPriceFeederPrivilegeProposal& proposal);
void validate(Chain& chain, const GrantProviderPrivilegeProposal& proposal);
void execute(Chain& chain, const GrantProviderPrivilegeProposal& proposal);

// band.cc and stork.cc
void validate_relay(Chain& chain, const MsgRelayBandRates& message);
void execute(Chain& chain, const MsgRelayBandRates& message);
void validate_relay(Chain& chain, const MsgRelayStorkPrices& message);
void execute(Chain& chain, const MsgRelayStorkPrices& message);

// contracts.cc
void validate(Chain& chain, const MsgPrivilegedExecuteContract& message);
void execute(Chain& chain, const MsgPrivilegedExecuteContract& message);

// authz.cc
void execute(Chain& chain, const MsgGrant& message);
void execute(Chain& chain, const MsgRevoke& message);

// insurance.cc
void validate(Chain& chain, const MsgCreateInsuranceFund& message);
void execute(Chain& chain, const MsgCreateInsuranceFund& message);
void validate(Chain& chain, const MsgUnderwrite& message);
void execute(Chain& chain, const MsgUnderwrite& message);

// redemptions.cc
void validate(Chain& chain, const MsgRequestRedemption& message);
void execute(Chain& chain, const MsgRequestRedemption& message);
void validate(Chain& chain, const MsgClaimVoucher& message);
void execute(Chain& chain, const MsgClaimVoucher& message);

// order_checks.cc and order_messages.cc
void validate(Chain& chain, const MsgCreateSpotLimitOrder& message);
LimitOrderResponse execute(Chain& chain, const MsgCreateSpotLimitOrder& message);
void validate(Chain& chain, const MsgCreateSpotMarketOrder& message);
SpotMarketOrderResponse execute(Chain& chain, const MsgCreateSpotMarketOrder& message);
void validate(Chain& chain, const MsgBatchCreateSpotLimitOrders& message);
BatchCreateResponse execute(Chain& chain, const MsgBatchCreateSpotLimitOrders& message);
void validate(Chain& chain, const MsgCancelSpotOrder& message);
void execute(Chain& chain, const MsgCancelSpotOrder& message);
void validate(Chain& chain, const MsgBatchCancelSpotOrders& message);
BatchCancelResponse execute(Chain& chain, const MsgBatchCancelSpotOrders& message);
void validate(Chain& chain, const MsgCreateDerivativeLimitOrder& message);
LimitOrderResponse execute(Chain& chain, const MsgCreateDerivativeLimitOrder& message);
void validate(Chain& chain, const MsgCreateDerivativeMarketOrder& message);
DerivativeMarketOrderResponse execute(Chain& chain, const MsgCreateDerivativeMarketOrder& message);
void validate(Chain& chain, const MsgBatchCreateDerivativeLimitOrders& message);
BatchCreateResponse execute(Chain& chain, const MsgBatchCreateDerivativeLimitOrders& message);
void validate(Chain& chain, const MsgCancelDerivativeOrder& message);
void execute(Chain& chain, const MsgCancelDerivativeOrder& message);
void validate(Chain& chain, const MsgBatchCancelDerivativeOrders& message);
BatchCancelResponse execute(Chain& chain, const MsgBatchCancelDerivativeOrders& message);
void validate(Chain& chain, const MsgCreateBinaryOptionsLimitOrder& message);
LimitOrderResponse execute(Chain& chain, const MsgCreateBinaryOptionsLimitOrder& message);
void validate(Chain& chain, const MsgCreateBinaryOptionsMarketOrder& message);
DerivativeMarketOrderResponse execute(Chain& chain,
                                      const MsgCreateBinaryOptionsMarketOrder& message);
void validate(Chain& chain, const MsgCancelBinaryOptionsOrder& message);
void execute(Chain& chain, const MsgCancelBinaryOptionsOrder& message);
void validate(Chain& chain, const MsgBatchCancelBinaryOptionsOrders& message);
BatchCancelResponse execute(Chain& chain, const MsgBatchCancelBinaryOptionsOrders& message);
void validate(Chain& chain, const MsgBatchUpdateOrders& message);
BatchUpdateResponse execute(Chain& chain, const MsgBatchUpdateOrders& message);

// margin.cc
void validate(Chain& chain, const MsgIncreasePositionMargin& message);
void execute(Chain& chain, const MsgIncreasePositionMargin& message);
void validate(Chain& chain, const MsgDecreasePositionMargin& message);
void execute(Chain& chain, const MsgDecreasePositionMargin& message);

// liquidation.cc
void validate(Chain& chain, const MsgLiquidatePosition& message);
void execute(Chain& chain, const MsgLiquidatePosition& message);
void validate(Chain& chain, const MsgBatchLiquidatePositions& message);
BatchLiquidationResponse execute(Chain& chain, const MsgBatchLiquidatePositions& message);
void validate(Chain& chain, const MsgEmergencySettleMarket& message);
void execute(Chain& chain, const MsgEmergencySettleMarket& message);

// offsets.cc
void validate(Chain& chain, const MsgOffsetPosition& message);
void execute(Chain& chain, const MsgOffsetPosition& message);

// launches.cc
void validate(Chain& chain, const MsgInstantSpotMarketLaunch& message);
void execute(Chain& chain, const MsgInstantSpotMarketLaunch& message);
void validate(Chain& chain, const MsgInstantPerpetualMarketLaunch& message);
void execute(Chain& chain, const MsgInstantPerpetualMarketLaunch& message);
void validate(Chain& chain, const MsgInstantExpiryFuturesMarketLaunch& message);
void execute(Chain& chain, const MsgInstantExpiryFuturesMarketLaunch& message);
void validate(Chain& chain, const MsgInstantBinaryOptionsMarketLaunch& message);
void execute(Chain& chain, const MsgInstantBinaryOptionsMarketLaunch& message);
void validate(Chain& chain, const SpotMarketLaunchProposal& proposal);
void execute(Chain& chain, const SpotMarketLaunchProposal& proposal);
void validate(Chain& chain, const PerpetualMarketLaunchProposal& proposal);
void execute(Chain& chain, const PerpetualMarketLaunchProposal& proposal);
void validate(Chain& chain, const ExpiryFuturesMarketLaunchProposal& proposal);
void execute(Chain& chain, const ExpiryFuturesMarketLaunchProposal& proposal);
void validate(Chain& chain, const BinaryOptionsMarketLaunchProposal& proposal);
void execute(Chain& chain, const BinaryOptionsMarketLaunchProposal& proposal);

// admin_updates.cc
void validate(Chain& chain, const MsgUpdateSpotMarket& message);
void execute(Chain& chain, const MsgUpdateSpotMarket& message);
void validate(Chain& chain, const MsgUpdateDerivativeMarket& message);
void execute(Chain& chain, const MsgUpdateDerivativeMarket& message);
void validate(Chain& chain, const MsgAdminUpdateBinaryOptionsMarket& message);
void execute(Chain& chain, const MsgAdminUpdateBinaryOptionsMarket& message);

// update_proposals.cc
void validate(Chain& chain, const SpotMarketParamUpdateProposal& proposal);
void execute(Chain& chain, const SpotMarketParamUpdateProposal& proposal);
void validate(Chain& chain, const DerivativeMarketParamUpdateProposal& proposal);
void execute(Chain& chain, const DerivativeMarketParamUpdateProposal& proposal);
void validate(Chain& chain, const BinaryOptionsMarketParamUpdateProposal& proposal);
void execute(Chain& chain, const BinaryOptionsMarketParamUpdateProposal& proposal);
void validate(Chain& chain, const MarketForcedSettlementProposal& proposal);
void execute(Chain& chain, const MarketForcedSettlementProposal& proposal);
/// What an exchange admin may do with that proposal, without a vote.
void settle_as_admin(Chain& chain, const MarketForcedSettlementProposal& proposal);

// settings.cc
void validate(Chain& chain, const MsgUpdateParams& message);
void execute(Chain& chain, const MsgUpdateParams& message);
void validate(Chain& chain, const MsgActivatePostOnlyMode& message);
void execute(Chain& chain, const MsgActivatePostOnlyMode& message);
void validate(Chain& chain, const MsgCancelPostOnlyMode& message);
void execute(Chain& chain, const MsgCancelPostOnlyMode& message);
void validate(Chain& chain, const ExchangeEnableProposal& proposal);
void execute(Chain& chain, const ExchangeEnableProposal& proposal);
void validate(Chain& chain, const AtomicMarketOrderFeeMultiplierScheduleProposal& proposal);
void execute(Chain& chain, const AtomicMarketOrderFeeMultiplierScheduleProposal& proposal);
void validate(Chain& chain, const UpdateAuctionExchangeTransferDenomDecimalsProposal& proposal);
void execute(Chain& chain, const UpdateAuctionExchangeTransferDenomDecimalsProposal& proposal);
void execute(Chain& chain, const DenomMinNotionalProposal& proposal);
void validate(Chain& chain, const BatchCommunityPoolSpendProposal& proposal);
void execute(Chain& chain, const BatchCommunityPoolSpendProposal& proposal);
void validate(Chain& chain, const BatchExchangeModificationProposal& proposal);
void execute(Chain& chain, const BatchExchangeModificationProposal& proposal);

// rewards.cc
void execute(Chain& chain, const MsgRewardsOptOut& message);
void validate(Chain& chain, const TradingRewardCampaignLaunchProposal& proposal);
void execute(Chain& chain, const TradingRewardCampaignLaunchProposal& proposal);
void validate(Chain& chain, const TradingRewardCampaignUpdateProposal& proposal);
void execute(Chain& chain, const TradingRewardCampaignUpdateProposal& proposal);
void validate(Chain& chain, const TradingRewardPendingPointsUpdateProposal& proposal);
void execute(Chain& chain, const TradingRewardPendingPointsUpdateProposal& proposal);

// discounts.cc
void validate(Chain& chain, const FeeDiscountProposal& proposal);
void execute(Chain& chain, const FeeDiscountProposal& proposal);
void validate(Chain& chain, const MsgAuthorizeStakeGrants& message);
void execute(Chain& chain, const MsgAuthorizeStakeGrants& message);
void validate(Chain& chain, const MsgActivateStakeGrant& message);
void execute(Chain& chain, const MsgActivateStakeGrant& message);

/// The id of the market that a proposal would launch.
MarketId launched_id(const SpotMarketLaunchProposal& proposal);
MarketId launched_id(const PerpetualMarketLaunchProposal& proposal);
MarketId launched_id(const ExpiryFuturesMarketLaunchProposal& proposal);
MarketId launched_id(const BinaryOptionsMarketLaunchProposal& proposal);

}  // namespace dexspec::engine
