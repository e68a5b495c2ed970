// The proposals that concern no single market, and the message that carries a proposal.
#pragma once

#include "spec/messages/market_proposals.h"
#include "spec/records/incentives.h"

namespace dexspec {

/// The half of the exchange that a proposal enables.
enum class ExchangeType : std::int32_t { EXCHANGE_UNSPECIFIED, SPOT, DERIVATIVES };
BOOST_DESCRIBE_ENUM(ExchangeType, EXCHANGE_UNSPECIFIED, SPOT, DERIVATIVES)

struct ExchangeEnableProposal {
  static constexpr std::string_view type = "/injective.exchange.v2.ExchangeEnableProposal";
  static constexpr std::string_view message_type = "/injective.exchange.v2.MsgExchangeEnable";
  std::string title;
  std::string description;
  ExchangeType exchangeType{};
};
BOOST_DESCRIBE_STRUCT(ExchangeEnableProposal, (), (title, description, exchangeType))

struct AtomicMarketOrderFeeMultiplierScheduleProposal {
  static constexpr std::string_view type =
      "/injective.exchange.v2.AtomicMarketOrderFeeMultiplierScheduleProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgAtomicMarketOrderFeeMultiplierSchedule";
  std::string title;
  std::string description;
  std::vector<MarketFeeMultiplier> market_fee_multipliers;
};
BOOST_DESCRIBE_STRUCT(AtomicMarketOrderFeeMultiplierScheduleProposal, (),
                      (title, description, market_fee_multipliers))

struct UpdateAuctionExchangeTransferDenomDecimalsProposal {
  static constexpr std::string_view type =
      "/injective.exchange.v2.UpdateAuctionExchangeTransferDenomDecimalsProposal";
  std::string title;
  std::string description;
  std::vector<DenomDecimals> denom_decimals;
};
BOOST_DESCRIBE_STRUCT(UpdateAuctionExchangeTransferDenomDecimalsProposal, (),
                      (title, description, denom_decimals))

struct DenomMinNotionalProposal {
  static constexpr std::string_view type = "/injective.exchange.v2.DenomMinNotionalProposal";
  std::string title;
  std::string description;
  std::vector<DenomMinNotional> denom_min_notionals;
};
BOOST_DESCRIBE_STRUCT(DenomMinNotionalProposal, (), (title, description, denom_min_notionals))

struct TradingRewardCampaignLaunchProposal {
  static constexpr std::string_view type =
      "/injective.exchange.v2.TradingRewardCampaignLaunchProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgTradingRewardCampaignLaunch";
  std::string title;
  std::string description;
  std::optional<TradingRewardCampaignInfo> campaign_info;
  std::vector<CampaignRewardPool> campaign_reward_pools;
};
BOOST_DESCRIBE_STRUCT(TradingRewardCampaignLaunchProposal, (),
                      (title, description, campaign_info, campaign_reward_pools))

struct TradingRewardCampaignUpdateProposal {
  static constexpr std::string_view type =
      "/injective.exchange.v2.TradingRewardCampaignUpdateProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgTradingRewardCampaignUpdate";
  std::string title;
  std::string description;
  std::optional<TradingRewardCampaignInfo> campaign_info;
  std::vector<CampaignRewardPool> campaign_reward_pools_additions;
  std::vector<CampaignRewardPool> campaign_reward_pools_updates;
};
BOOST_DESCRIBE_STRUCT(TradingRewardCampaignUpdateProposal, (),
                      (title, description, campaign_info, campaign_reward_pools_additions,
                       campaign_reward_pools_updates))

struct RewardPointUpdate {
  std::string account_address;
  Decimal new_points;
};
BOOST_DESCRIBE_STRUCT(RewardPointUpdate, (), (account_address, new_points))

struct TradingRewardPendingPointsUpdateProposal {
  static constexpr std::string_view type =
      "/injective.exchange.v2.TradingRewardPendingPointsUpdateProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgTradingRewardPendingPointsUpdate";
  std::string title;
  std::string description;
  std::int64_t pending_pool_timestamp = 0;
  std::vector<RewardPointUpdate> reward_point_updates;
};
BOOST_DESCRIBE_STRUCT(TradingRewardPendingPointsUpdateProposal, (),
                      (title, description, pending_pool_timestamp, reward_point_updates))

struct FeeDiscountProposal {
  static constexpr std::string_view type = "/injective.exchange.v2.FeeDiscountProposal";
  static constexpr std::string_view message_type = "/injective.exchange.v2.MsgFeeDiscount";
  std::string title;
  std::string description;
  std::optional<FeeDiscountSchedule> schedule;
};
BOOST_DESCRIBE_STRUCT(FeeDiscountProposal, (), (title, description, schedule))

struct CommunityPoolSpendProposal {
  std::string title;
  std::string description;
  std::string recipient;
  std::vector<Coin> amount;
};
BOOST_DESCRIBE_STRUCT(CommunityPoolSpendProposal, (), (title, description, recipient, amount))

struct BatchCommunityPoolSpendProposal {
  static constexpr std::string_view type = "/injective.exchange.v2.BatchCommunityPoolSpendProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgBatchCommunityPoolSpend";
  std::string title;
  std::string description;
  std::vector<CommunityPoolSpendProposal> proposals;
};
BOOST_DESCRIBE_STRUCT(BatchCommunityPoolSpendProposal, (), (title, description, proposals))

struct BatchExchangeModificationProposal {
  static constexpr std::string_view type =
      "/injective.exchange.v2.BatchExchangeModificationProposal";
  static constexpr std::string_view message_type =
      "/injective.exchange.v2.MsgBatchExchangeModification";
  std::string title;
  std::string description;
  std::vector<SpotMarketParamUpdateProposal> spot_market_param_update_proposals;
  std::vector<DerivativeMarketParamUpdateProposal> derivative_market_param_update_proposals;
  std::vector<SpotMarketLaunchProposal> spot_market_launch_proposals;
  std::vector<PerpetualMarketLaunchProposal> perpetual_market_launch_proposals;
  std::vector<ExpiryFuturesMarketLaunchProposal> expiry_futures_market_launch_proposals;
  std::optional<TradingRewardCampaignUpdateProposal> trading_reward_campaign_update_proposal;
  std::vector<BinaryOptionsMarketLaunchProposal> binary_options_market_launch_proposals;
  std::vector<BinaryOptionsMarketParamUpdateProposal> binary_options_param_update_proposals;
  std::optional<UpdateAuctionExchangeTransferDenomDecimalsProposal>
      auction_exchange_transfer_denom_decimals_update_proposal;
  std::optional<FeeDiscountProposal> fee_discount_proposal;
  std::vector<MarketForcedSettlementProposal> market_forced_settlement_proposals;
  std::optional<DenomMinNotionalProposal> denom_min_notional_proposal;
};
BOOST_DESCRIBE_STRUCT(BatchExchangeModificationProposal, (),
                      (title, description, spot_market_param_update_proposals,
                       derivative_market_param_update_proposals, spot_market_launch_proposals,
                       perpetual_market_launch_proposals, expiry_futures_market_launch_proposals,
                       trading_reward_campaign_update_proposal,
                       binary_options_market_launch_proposals,
                       binary_options_param_update_proposals,
                       auction_exchange_transfer_denom_decimals_update_proposal,
                       fee_discount_proposal, market_forced_settlement_proposals,
                       denom_min_notional_proposal))

struct GrantPriceFeederPrivilegeProposal {
  static constexpr std::string_view type =
      "/injective.oracle.v1beta1.GrantPriceFeederPrivilegeProposal";
  std::string title;
  std::string description;
  std::string base;
  std::string quote;
  std::vector<std::string> relayers;
};
BOOST_DESCRIBE_STRUCT(GrantPriceFeederPrivilegeProposal, (),
                      (title, description, base, quote, relayers))

struct GrantProviderPrivilegeProposal {
  static constexpr std::string_view type =
      "/injective.oracle.v1beta1.GrantProviderPrivilegeProposal";
  std::string title;
  std::string description;
  std::string provider;
  std::vector<std::string> relayers;
};
BOOST_DESCRIBE_STRUCT(GrantProviderPrivilegeProposal, (), (title, description, provider, relayers))

/// `MsgSpotMarketLaunch` and its like, which only the governance account may send.
template <class Proposal>
struct AuthorityMessage {
  static constexpr std::string_view type = Proposal::message_type;
  std::string sender;
  std::optional<Proposal> proposal;
  BOOST_DESCRIBE_CLASS(AuthorityMessage, (), (sender, proposal), (), ())
};

}  // namespace dexspec
