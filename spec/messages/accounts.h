// Messages that move funds, set parameters or manage stake grants.
#pragma once

#include "spec/records/accounts.h"
#include "spec/records/incentives.h"
#include "spec/records/params.h"

namespace dexspec {

struct MsgDeposit {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgDeposit";
  std::string sender;
  std::string subaccount_id;
  Coin amount;
};
BOOST_DESCRIBE_STRUCT(MsgDeposit, (), (sender, subaccount_id, amount))

struct MsgWithdraw {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgWithdraw";
  std::string sender;
  std::string subaccount_id;
  Coin amount;
};
BOOST_DESCRIBE_STRUCT(MsgWithdraw, (), (sender, subaccount_id, amount))

struct MsgSubaccountTransfer {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgSubaccountTransfer";
  std::string sender;
  std::string source_subaccount_id;
  std::string destination_subaccount_id;
  Coin amount;
};
BOOST_DESCRIBE_STRUCT(MsgSubaccountTransfer, (),
                      (sender, source_subaccount_id, destination_subaccount_id, amount))

struct MsgExternalTransfer {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgExternalTransfer";
  std::string sender;
  std::string source_subaccount_id;
  std::string destination_subaccount_id;
  Coin amount;
};
BOOST_DESCRIBE_STRUCT(MsgExternalTransfer, (),
                      (sender, source_subaccount_id, destination_subaccount_id, amount))

struct MsgUpdateParams {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgUpdateParams";
  std::string authority;
  Params params;
};
BOOST_DESCRIBE_STRUCT(MsgUpdateParams, (), (authority, params))

struct MsgCancelPostOnlyMode {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgCancelPostOnlyMode";
  std::string sender;
};
BOOST_DESCRIBE_STRUCT(MsgCancelPostOnlyMode, (), (sender))

struct MsgActivatePostOnlyMode {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgActivatePostOnlyMode";
  std::string sender;
  std::uint32_t blocks_amount = 0;
};
BOOST_DESCRIBE_STRUCT(MsgActivatePostOnlyMode, (), (sender, blocks_amount))

struct MsgRewardsOptOut {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgRewardsOptOut";
  std::string sender;
};
BOOST_DESCRIBE_STRUCT(MsgRewardsOptOut, (), (sender))

struct MsgAuthorizeStakeGrants {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgAuthorizeStakeGrants";
  std::string sender;
  std::vector<GrantAuthorization> grants;
};
BOOST_DESCRIBE_STRUCT(MsgAuthorizeStakeGrants, (), (sender, grants))

struct MsgActivateStakeGrant {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgActivateStakeGrant";
  std::string sender;
  std::string granter;
};
BOOST_DESCRIBE_STRUCT(MsgActivateStakeGrant, (), (sender, granter))

/// The protocol defines this message, but the node cannot decode it.
struct MsgReclaimLockedFunds {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgReclaimLockedFunds";
  std::string sender;
  Blob lockedAccountPubKey;
  Blob signature;
};
BOOST_DESCRIBE_STRUCT(MsgReclaimLockedFunds, (), (sender, lockedAccountPubKey, signature))

/// No contract exists on the chain of a trace, so it never succeeds.
struct MsgPrivilegedExecuteContract {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgPrivilegedExecuteContract";
  std::string sender;
  std::string funds;
  std::string contract_address;
  std::string data;
};
BOOST_DESCRIBE_STRUCT(MsgPrivilegedExecuteContract, (), (sender, funds, contract_address, data))

/// Retired: it is always refused.
struct MsgSetDelegationTransferReceivers {
  static constexpr std::string_view type =
      "/injective.exchange.v2.MsgSetDelegationTransferReceivers";
  std::string sender;
  std::vector<std::string> receivers;
};
BOOST_DESCRIBE_STRUCT(MsgSetDelegationTransferReceivers, (), (sender, receivers))

struct MsgUpdateSubaccountRiskProfile {
  static constexpr std::string_view type = "/injective.exchange.v2.MsgUpdateSubaccountRiskProfile";
  std::string sender;
  std::string subaccount_id;
  SubaccountRiskProfile risk_profile;
};
BOOST_DESCRIBE_STRUCT(MsgUpdateSubaccountRiskProfile, (), (sender, subaccount_id, risk_profile))

}  // namespace dexspec
