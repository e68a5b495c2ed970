// Any message of a transaction.
#pragma once

#include <variant>

#include "spec/messages/accounts.h"
#include "spec/messages/markets.h"
#include "spec/messages/neighbours.h"
#include "spec/messages/orders.h"
#include "spec/messages/positions.h"
#include "spec/messages/proposals.h"

namespace dexspec {

using LegacyContent =
    std::variant<SpotMarketLaunchProposal, PerpetualMarketLaunchProposal,
                 ExpiryFuturesMarketLaunchProposal, BinaryOptionsMarketLaunchProposal,
                 SpotMarketParamUpdateProposal, DerivativeMarketParamUpdateProposal,
                 BinaryOptionsMarketParamUpdateProposal, MarketForcedSettlementProposal,
                 ExchangeEnableProposal, AtomicMarketOrderFeeMultiplierScheduleProposal,
                 UpdateAuctionExchangeTransferDenomDecimalsProposal, DenomMinNotionalProposal,
                 TradingRewardCampaignLaunchProposal, TradingRewardCampaignUpdateProposal,
                 TradingRewardPendingPointsUpdateProposal, FeeDiscountProposal,
                 BatchCommunityPoolSpendProposal, BatchExchangeModificationProposal,
                 GrantPriceFeederPrivilegeProposal, GrantProviderPrivilegeProposal>;

/// The older way to carry a proposal.
struct MsgExecLegacyContent {
  static constexpr std::string_view type = "/cosmos.gov.v1.MsgExecLegacyContent";
  std::optional<LegacyContent> content;
  std::string authority;
};
BOOST_DESCRIBE_STRUCT(MsgExecLegacyContent, (), (content, authority))

struct Message;

/// Needs no proposer, deposit or vote in a trace: it passes at the end of the next block.
struct MsgSubmitProposal {
  static constexpr std::string_view type = "/cosmos.gov.v1.MsgSubmitProposal";
  std::vector<Message> messages;
};
BOOST_DESCRIBE_STRUCT(MsgSubmitProposal, (), (messages))

/// Use `std::get_if` or `std::visit` on `body`.
struct Message {
  using Body = std::variant<
      MsgDeposit, MsgWithdraw, MsgSubaccountTransfer, MsgExternalTransfer, MsgUpdateParams,
      MsgCancelPostOnlyMode, MsgRewardsOptOut, MsgAuthorizeStakeGrants, MsgActivateStakeGrant,
      MsgReclaimLockedFunds, MsgInstantSpotMarketLaunch, MsgInstantPerpetualMarketLaunch,
      MsgInstantExpiryFuturesMarketLaunch, MsgInstantBinaryOptionsMarketLaunch, MsgUpdateSpotMarket,
      MsgUpdateDerivativeMarket, MsgAdminUpdateBinaryOptionsMarket, MsgCreateSpotLimitOrder,
      MsgBatchCreateSpotLimitOrders, MsgCreateSpotMarketOrder, MsgCancelSpotOrder,
      MsgBatchCancelSpotOrders, MsgCreateDerivativeLimitOrder, MsgBatchCreateDerivativeLimitOrders,
      MsgCreateDerivativeMarketOrder, MsgCancelDerivativeOrder, MsgBatchCancelDerivativeOrders,
      MsgCreateBinaryOptionsLimitOrder, MsgCreateBinaryOptionsMarketOrder,
      MsgCancelBinaryOptionsOrder, MsgBatchCancelBinaryOptionsOrders, MsgBatchUpdateOrders,
      MsgIncreasePositionMargin, MsgDecreasePositionMargin, MsgLiquidatePosition,
      MsgEmergencySettleMarket, MsgOffsetPosition, MsgSend, MsgFundCommunityPool, MsgDelegate,
      MsgUndelegate, MsgRelayPriceFeedPrice, MsgRelayProviderPrices, MsgRelayPythPrices,
      MsgCreateInsuranceFund, MsgUnderwrite, MsgRequestRedemption,
      AuthorityMessage<SpotMarketLaunchProposal>, AuthorityMessage<PerpetualMarketLaunchProposal>,
      AuthorityMessage<ExpiryFuturesMarketLaunchProposal>,
      AuthorityMessage<BinaryOptionsMarketLaunchProposal>,
      AuthorityMessage<SpotMarketParamUpdateProposal>,
      AuthorityMessage<DerivativeMarketParamUpdateProposal>,
      AuthorityMessage<BinaryOptionsMarketParamUpdateProposal>,
      AuthorityMessage<MarketForcedSettlementProposal>, AuthorityMessage<ExchangeEnableProposal>,
      AuthorityMessage<AtomicMarketOrderFeeMultiplierScheduleProposal>,
      AuthorityMessage<TradingRewardCampaignLaunchProposal>,
      AuthorityMessage<TradingRewardCampaignUpdateProposal>,
      AuthorityMessage<TradingRewardPendingPointsUpdateProposal>,
      AuthorityMessage<FeeDiscountProposal>, AuthorityMessage<BatchCommunityPoolSpendProposal>,
      AuthorityMessage<BatchExchangeModificationProposal>, MsgExecLegacyContent, MsgSubmitProposal,
      MsgActivatePostOnlyMode, MsgBatchLiquidatePositions, MsgLiquidateCrossMarginPool,
      MsgUpdateSubaccountRiskProfile, MsgSetDelegationTransferReceivers, MsgClaimVoucher>;
  Body body;

  template <class Kind>
    requires requires { Kind::type; }
  Message(Kind kind) : body{std::in_place_type<Kind>, std::move(kind)} {}

  /// The `@type` of its JSON form.
  [[nodiscard]] std::string_view type_name() const;

  // Defined out of line: so many alternatives are slow to compile in every file that uses them.
  Message();
  Message(const Message& other);
  Message(Message&& other) noexcept;
  Message& operator=(const Message& other);
  Message& operator=(Message&& other) noexcept;
  ~Message();
  bool operator==(const Message& other) const;
};

}  // namespace dexspec
