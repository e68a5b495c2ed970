// Any message of a transaction.
#pragma once

#include <functional>
#include <variant>

#include "spec/messages/accounts.h"
#include "spec/messages/markets.h"
#include "spec/messages/neighbours.h"
#include "spec/messages/orders.h"
#include "spec/messages/positions.h"
#include "spec/messages/proposals.h"

namespace dexspec {

template <>
inline constexpr TypeName v1beta1_name<UpdateAuctionExchangeTransferDenomDecimalsProposal>{
    v1beta1_package, "UpdateDenomDecimalsProposal"};

/// The exchange's proposals, before `Others`.
template <template <class...> class List, class... Others>
using ExchangeProposalsAnd =
    List<SpotMarketLaunchProposal, PerpetualMarketLaunchProposal, ExpiryFuturesMarketLaunchProposal,
         BinaryOptionsMarketLaunchProposal, SpotMarketParamUpdateProposal,
         DerivativeMarketParamUpdateProposal, BinaryOptionsMarketParamUpdateProposal,
         MarketForcedSettlementProposal, ExchangeEnableProposal,
         AtomicMarketOrderFeeMultiplierScheduleProposal,
         UpdateAuctionExchangeTransferDenomDecimalsProposal, DenomMinNotionalProposal,
         TradingRewardCampaignLaunchProposal, TradingRewardCampaignUpdateProposal,
         TradingRewardPendingPointsUpdateProposal, FeeDiscountProposal,
         BatchCommunityPoolSpendProposal, BatchExchangeModificationProposal, Others...>;

using V1Proposal = ExchangeProposalsAnd<InV1beta1>;
using LegacyContent = ExchangeProposalsAnd<std::variant, GrantPriceFeederPrivilegeProposal,
                                           GrantProviderPrivilegeProposal, V1Proposal>;

/// The older way to carry a proposal.
struct MsgExecLegacyContent {
  static constexpr std::string_view type = "/cosmos.gov.v1.MsgExecLegacyContent";
  std::optional<LegacyContent> content;
  std::string authority;
};
BOOST_DESCRIBE_STRUCT(MsgExecLegacyContent, (), (content, authority))

struct Message;

/// In a trace it passes at the end of the next block, whoever proposes it and whatever they
/// deposit.
struct MsgSubmitProposal {
  static constexpr std::string_view type = "/cosmos.gov.v1.MsgSubmitProposal";
  std::vector<Message> messages;
  std::vector<Coin> initial_deposit;
  std::string proposer;
  std::string metadata;
  std::string title;
  std::string summary;
  bool expedited = false;
};
BOOST_DESCRIBE_STRUCT(MsgSubmitProposal, (),
                      (messages, initial_deposit, proposer, metadata, title, summary, expedited))

/// Runs messages in their signers' names.
struct MsgExec {
  static constexpr std::string_view type = "/cosmos.authz.v1beta1.MsgExec";
  std::string grantee;
  std::vector<Message> msgs;
};
BOOST_DESCRIBE_STRUCT(MsgExec, (), (grantee, msgs))

using V1Message =
    InV1beta1<MsgDeposit, MsgWithdraw, MsgSubaccountTransfer, MsgExternalTransfer, MsgUpdateParams,
              MsgRewardsOptOut, MsgAuthorizeStakeGrants, MsgActivateStakeGrant,
              MsgReclaimLockedFunds, MsgInstantSpotMarketLaunch, MsgInstantPerpetualMarketLaunch,
              MsgInstantExpiryFuturesMarketLaunch, MsgInstantBinaryOptionsMarketLaunch,
              MsgUpdateSpotMarket, MsgUpdateDerivativeMarket, MsgAdminUpdateBinaryOptionsMarket,
              MsgCreateSpotLimitOrder, MsgBatchCreateSpotLimitOrders, MsgCreateSpotMarketOrder,
              MsgCancelSpotOrder, MsgBatchCancelSpotOrders, MsgCreateDerivativeLimitOrder,
              MsgBatchCreateDerivativeLimitOrders, MsgCreateDerivativeMarketOrder,
              MsgCancelDerivativeOrder, MsgBatchCancelDerivativeOrders,
              MsgCreateBinaryOptionsLimitOrder, MsgCreateBinaryOptionsMarketOrder,
              MsgCancelBinaryOptionsOrder, MsgBatchCancelBinaryOptionsOrders, MsgBatchUpdateOrders,
              MsgIncreasePositionMargin, MsgDecreasePositionMargin, MsgLiquidatePosition,
              MsgEmergencySettleMarket, MsgPrivilegedExecuteContract,
              AuthorityMessage<BatchExchangeModificationProposal>>;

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
      MsgUpdateSubaccountRiskProfile, MsgSetDelegationTransferReceivers, MsgClaimVoucher,
      MsgPrivilegedExecuteContract, MsgRelayBandRates, MsgRelayStorkPrices, MsgGrant, MsgRevoke,
      MsgExec, V1Message>;
  Body body;

  template <class Kind>
    requires requires { Kind::type; }
  Message(Kind kind) : body{std::in_place_type<Kind>, std::move(kind)} {}

  /// The `@type` of its JSON form.
  [[nodiscard]] std::string_view type_name() const;
  /// The field that names the account that signs it.
  [[nodiscard]] const std::string& signer() const;
  /// The messages inside a `MsgExec` or a proposal. Null for any other message.
  [[nodiscard]] const std::vector<Message>* inner() const;
  [[nodiscard]] std::vector<Message>* inner();

  // Defined out of line: so many alternatives are slow to compile in every file that uses them.
  Message();
  Message(const Message& other);
  Message(Message&& other) noexcept;
  Message& operator=(const Message& other);
  Message& operator=(Message&& other) noexcept;
  ~Message();
  bool operator==(const Message& other) const;
};

/// Visits each message, and after a wrapper those inside it.
void for_each_message(const std::vector<Message>& messages,
                      const std::function<void(const Message&)>& visit);

}  // namespace dexspec
