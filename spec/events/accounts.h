// Events about deposits, positions, incentives and insurance funds.
#pragma once

#include "spec/records/accounts.h"
#include "spec/records/incentives.h"
#include "spec/records/insurance.h"

namespace dexspec {

struct EventSubaccountDeposit {
  static constexpr std::string_view type = "/injective.exchange.v2.EventSubaccountDeposit";
  std::string src_address;
  AsBytes<SubaccountId> subaccount_id;
  Coin amount;
};
BOOST_DESCRIBE_STRUCT(EventSubaccountDeposit, (), (src_address, subaccount_id, amount))

struct EventSubaccountWithdraw {
  static constexpr std::string_view type = "/injective.exchange.v2.EventSubaccountWithdraw";
  AsBytes<SubaccountId> subaccount_id;
  std::string dst_address;
  Coin amount;
};
BOOST_DESCRIBE_STRUCT(EventSubaccountWithdraw, (), (subaccount_id, dst_address, amount))

struct EventSubaccountBalanceTransfer {
  static constexpr std::string_view type = "/injective.exchange.v2.EventSubaccountBalanceTransfer";
  SubaccountId src_subaccount_id;
  SubaccountId dst_subaccount_id;
  Coin amount;
};
BOOST_DESCRIBE_STRUCT(EventSubaccountBalanceTransfer, (),
                      (src_subaccount_id, dst_subaccount_id, amount))

struct SubaccountDeposit {
  AsBytes<SubaccountId> subaccount_id;
  Deposit deposit;
};
BOOST_DESCRIBE_STRUCT(SubaccountDeposit, (), (subaccount_id, deposit))

struct DepositUpdate {
  Denom denom;
  std::vector<SubaccountDeposit> deposits;
};
BOOST_DESCRIBE_STRUCT(DepositUpdate, (), (denom, deposits))

struct EventBatchDepositUpdate {
  static constexpr std::string_view type = "/injective.exchange.v2.EventBatchDepositUpdate";
  std::vector<DepositUpdate> deposit_updates;
};
BOOST_DESCRIBE_STRUCT(EventBatchDepositUpdate, (), (deposit_updates))

struct SubaccountPosition {
  Position position;
  AsBytes<SubaccountId> subaccount_id;
};
BOOST_DESCRIBE_STRUCT(SubaccountPosition, (), (position, subaccount_id))

struct EventBatchDerivativePosition {
  static constexpr std::string_view type = "/injective.exchange.v2.EventBatchDerivativePosition";
  MarketId market_id;
  std::vector<SubaccountPosition> positions;
};
BOOST_DESCRIBE_STRUCT(EventBatchDerivativePosition, (), (market_id, positions))

struct EventTradingRewardCampaignUpdate {
  static constexpr std::string_view type =
      "/injective.exchange.v2.EventTradingRewardCampaignUpdate";
  TradingRewardCampaignInfo campaign_info;
  std::vector<CampaignRewardPool> campaign_reward_pools;
};
BOOST_DESCRIBE_STRUCT(EventTradingRewardCampaignUpdate, (), (campaign_info, campaign_reward_pools))

struct AccountRewards {
  Address account;
  std::vector<Coin> rewards;
};
BOOST_DESCRIBE_STRUCT(AccountRewards, (), (account, rewards))

struct EventTradingRewardDistribution {
  static constexpr std::string_view type = "/injective.exchange.v2.EventTradingRewardDistribution";
  std::vector<AccountRewards> account_rewards;
};
BOOST_DESCRIBE_STRUCT(EventTradingRewardDistribution, (), (account_rewards))

struct EventFeeDiscountSchedule {
  static constexpr std::string_view type = "/injective.exchange.v2.EventFeeDiscountSchedule";
  FeeDiscountSchedule schedule;
};
BOOST_DESCRIBE_STRUCT(EventFeeDiscountSchedule, (), (schedule))

struct EventGrantAuthorizations {
  static constexpr std::string_view type = "/injective.exchange.v2.EventGrantAuthorizations";
  Address granter;
  std::vector<GrantAuthorization> grants;
};
BOOST_DESCRIBE_STRUCT(EventGrantAuthorizations, (), (granter, grants))

struct EventGrantActivation {
  static constexpr std::string_view type = "/injective.exchange.v2.EventGrantActivation";
  Address grantee;
  Address granter;
  Integer amount;
};
BOOST_DESCRIBE_STRUCT(EventGrantActivation, (), (grantee, granter, amount))

struct EventInvalidGrant {
  static constexpr std::string_view type = "/injective.exchange.v2.EventInvalidGrant";
  Address grantee;
  Address granter;
};
BOOST_DESCRIBE_STRUCT(EventInvalidGrant, (), (grantee, granter))

struct EventInsuranceFundUpdate {
  static constexpr std::string_view type = "/injective.insurance.v1beta1.EventInsuranceFundUpdate";
  InsuranceFund fund;
};
BOOST_DESCRIBE_STRUCT(EventInsuranceFundUpdate, (), (fund))

struct EventInsuranceWithdraw {
  static constexpr std::string_view type = "/injective.insurance.v1beta1.EventInsuranceWithdraw";
  MarketId market_id;
  std::string market_ticker;
  Coin withdrawal;
};
BOOST_DESCRIBE_STRUCT(EventInsuranceWithdraw, (), (market_id, market_ticker, withdrawal))

struct EventUnderwrite {
  static constexpr std::string_view type = "/injective.insurance.v1beta1.EventUnderwrite";
  std::string underwriter;
  MarketId marketId;
  Coin deposit;
  Coin shares;
};
BOOST_DESCRIBE_STRUCT(EventUnderwrite, (), (underwriter, marketId, deposit, shares))

struct EventRequestRedemption {
  static constexpr std::string_view type = "/injective.insurance.v1beta1.EventRequestRedemption";
  RedemptionSchedule schedule;
};
BOOST_DESCRIBE_STRUCT(EventRequestRedemption, (), (schedule))

struct EventWithdrawRedemption {
  static constexpr std::string_view type = "/injective.insurance.v1beta1.EventWithdrawRedemption";
  RedemptionSchedule schedule;
  Coin redeem_coin;
};
BOOST_DESCRIBE_STRUCT(EventWithdrawRedemption, (), (schedule, redeem_coin))

struct EventWithdrawRedemptionFailed {
  static constexpr std::string_view type =
      "/injective.insurance.v1beta1.EventWithdrawRedemptionFailed";
  RedemptionSchedule schedule;
  std::string withdraw_err;  ///< Free text, never compared.
};
BOOST_DESCRIBE_STRUCT(EventWithdrawRedemptionFailed, (), (schedule, withdraw_err))

/// Gives the voucher's new total.
struct EventSetVoucher {
  static constexpr std::string_view type = "/injective.insurance.v1beta1.EventSetVoucher";
  Address addr;
  Coin voucher;
};
BOOST_DESCRIBE_STRUCT(EventSetVoucher, (), (addr, voucher))

struct EventSubaccountRiskProfileUpdated {
  static constexpr std::string_view type =
      "/injective.exchange.v2.EventSubaccountRiskProfileUpdated";
  SubaccountId subaccount_id;
  SubaccountRiskProfile previous_profile;
  SubaccountRiskProfile new_profile;
  bool is_default = false;
};
BOOST_DESCRIBE_STRUCT(EventSubaccountRiskProfileUpdated, (),
                      (subaccount_id, previous_profile, new_profile, is_default))

}  // namespace dexspec
