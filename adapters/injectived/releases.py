"""The releases that have a rule set, and how far each one's vocabulary goes."""

import re

from .protocol import Json, Unsupported

Release = tuple[int, int]

# What a trace shows, by package: the last field number of each message and the last value of an
# enum. Releases only ever append, and each lists what it changes. live_test.py checks the numbers.
_LAST_NUMBERS = {
    (1, 17): """
        injective.exchange.v2 AccountRewards:2 AccountVolume:2 ActiveGrant:2
          AggregateSubaccountVolumeRecord:2 Balance:3 BinaryOptionsMarket:21 CampaignRewardPool:2
          ConditionalDerivativeOrderBook:5 DenomDecimals:2 DenomMinNotional:2 Deposit:2
          DepositUpdate:2 DerivativeLimitOrder:7 DerivativeMarket:22 DerivativeMarketOrder:6
          DerivativeMarketOrderCancel:2 DerivativeMarketOrderResults:5
          DerivativeMarketSettlementInfo:2 DerivativeOrder:6 DerivativeOrderBook:3
          DerivativeOrderV2Changes:7 DerivativePosition:3 DerivativeTradeLog:8
          EventAllPositionsHaircut:3 EventAtomicMarketOrderFeeMultipliersUpdated:1
          EventBatchDepositUpdate:1 EventBatchDerivativeExecution:6 EventBatchDerivativePosition:2
          EventBatchSpotExecution:4 EventBinaryOptionsMarketUpdate:1
          EventCancelConditionalDerivativeOrder:4 EventCancelDerivativeOrder:4
          EventCancelSpotOrder:2 EventConditionalDerivativeOrderTrigger:5
          EventDerivativeMarketPaused:4 EventDerivativeOrdersV2Migration:3
          EventDerivativePositionV2Migration:1 EventExpiryFuturesMarketUpdate:3
          EventFeeDiscountSchedule:1 EventGrantActivation:3 EventGrantAuthorizations:2
          EventInvalidGrant:2 EventLostFundsFromLiquidation:4 EventMarketBeyondBankruptcy:3
          EventNewConditionalDerivativeOrder:4 EventNewDerivativeOrders:3 EventNewSpotOrders:3
          EventNotSettledMarketBalance:2 EventOrderCancelFail:5 EventOrderFail:4
          EventOrderbookUpdate:2 EventPerpetualMarketFundingUpdate:5 EventPerpetualMarketUpdate:3
          EventSettledMarketBalance:2 EventSpotMarketUpdate:1 EventSpotOrdersV2Migration:3
          EventSubaccountBalanceTransfer:3 EventSubaccountDeposit:3 EventSubaccountWithdraw:3
          EventTradingRewardCampaignUpdate:2 EventTradingRewardDistribution:1
          EventTriggerConditionalLimitOrderFailed:6 EventTriggerConditionalMarketOrderFailed:6
          ExpiryFuturesMarketInfo:7 ExpiryFuturesMarketInfoState:2 FeeDiscountAccountTierTTL:2
          FeeDiscountBucketVolumeAccounts:2 FeeDiscountSchedule:5 FeeDiscountTierInfo:4
          FeeDiscountTierTTL:2 FullActiveGrant:2 FullGrantAuthorizations:4 GenesisState:37
          GrantAuthorization:2 Level:2 MarketFeeMultiplier:2 MarketVolume:2
          MsgActivateStakeGrantResponse:0 MsgAdminUpdateBinaryOptionsMarketResponse:0
          MsgAtomicMarketOrderFeeMultiplierScheduleResponse:0 MsgAuthorizeStakeGrantsResponse:0
          MsgBatchCancelBinaryOptionsOrdersResponse:1 MsgBatchCancelDerivativeOrdersResponse:1
          MsgBatchCancelSpotOrdersResponse:1 MsgBatchCommunityPoolSpendResponse:0
          MsgBatchCreateDerivativeLimitOrdersResponse:3 MsgBatchCreateSpotLimitOrdersResponse:3
          MsgBatchExchangeModificationResponse:0 MsgBatchUpdateOrdersResponse:21
          MsgBinaryOptionsMarketLaunchResponse:0 MsgBinaryOptionsMarketParamUpdateResponse:0
          MsgCancelBinaryOptionsOrderResponse:0 MsgCancelDerivativeOrderResponse:0
          MsgCancelPostOnlyModeResponse:0 MsgCancelSpotOrderResponse:0
          MsgCreateBinaryOptionsLimitOrderResponse:2 MsgCreateBinaryOptionsMarketOrderResponse:3
          MsgCreateDerivativeLimitOrderResponse:2 MsgCreateDerivativeMarketOrderResponse:3
          MsgCreateSpotLimitOrderResponse:2 MsgCreateSpotMarketOrderResponse:3
          MsgDecreasePositionMarginResponse:0 MsgDepositResponse:0
          MsgDerivativeMarketParamUpdateResponse:0 MsgEmergencySettleMarketResponse:0
          MsgExchangeEnableResponse:0 MsgExpiryFuturesMarketLaunchResponse:0
          MsgExternalTransferResponse:0 MsgFeeDiscountResponse:0 MsgIncreasePositionMarginResponse:0
          MsgInstantBinaryOptionsMarketLaunchResponse:0
          MsgInstantExpiryFuturesMarketLaunchResponse:0 MsgInstantPerpetualMarketLaunchResponse:0
          MsgInstantSpotMarketLaunchResponse:0 MsgLiquidatePositionResponse:0
          MsgMarketForcedSettlementResponse:0 MsgOffsetPositionResponse:0
          MsgPerpetualMarketLaunchResponse:0 MsgPrivilegedExecuteContractResponse:1
          MsgReclaimLockedFundsResponse:0 MsgRewardsOptOutResponse:0 MsgSpotMarketLaunchResponse:0
          MsgSpotMarketParamUpdateResponse:0 MsgSubaccountTransferResponse:0
          MsgTradingRewardCampaignLaunchResponse:0 MsgTradingRewardCampaignUpdateResponse:0
          MsgTradingRewardPendingPointsUpdateResponse:0 MsgUpdateDerivativeMarketResponse:0
          MsgUpdateParamsResponse:0 MsgUpdateSpotMarketResponse:0 MsgWithdrawResponse:0
          OpenNotionalCap:2 OpenNotionalCapCapped:1 OpenNotionalCapUncapped:0 OrderInfo:5
          Orderbook:3 OrderbookSequence:2 OrderbookUpdate:2 Params:35 PerpetualMarketFunding:3
          PerpetualMarketFundingState:2 PerpetualMarketInfo:5 PointsMultiplier:2 Position:5
          PositionDelta:4 SpotLimitOrder:6 SpotMarket:15 SpotMarketOrderResults:3 SpotOrderBook:3
          SpotOrderV2Changes:6 SubaccountDeposit:2 SubaccountNonce:2 SubaccountPosition:2
          SubaccountTradeNonce:1 TradeLog:7 TradeRecord:3 TradeRecords:2
          TradingRewardCampaignAccountPendingPoints:2 TradingRewardCampaignAccountPoints:2
          TradingRewardCampaignBoostInfo:4 TradingRewardCampaignInfo:4 VolumeRecord:2
        injective.insurance.v1beta1 EventInsuranceFundUpdate:1 EventInsuranceWithdraw:3
          EventRequestRedemption:1 EventUnderwrite:4 EventWithdrawRedemption:2 GenesisState:5
          InsuranceFund:11 RedemptionSchedule:5
        injective.oracle.v1beta1 GenesisState:17 OracleType:13 PriceState:3
    """,
    (1, 18): """
        injective.exchange.v2 BinaryOptionsMarket:23 DerivativeMarket:24
          EnforcedRestrictionsContract:2 EventDerivativeMarketUpdate:1 EventPositionTransfer:4
          ForcePausedInfo:2 MsgActivatePostOnlyModeResponse:0 Params:36 SpotMarket:16
        injective.oracle.v1beta1 GenesisState:18
    """,
    (1, 20): """
        injective.exchange.v2 CrossMarginParams:7 DerivativeMarket:25
          DerivativeMarketSettlementInfo:3 EventLostFundsFromCrossPoolLiquidation:3
          EventSubaccountRiskProfileUpdated:4 GenesisState:38 LiquidatePositionResult:4
          MsgBatchLiquidatePositionsResponse:1 MsgLiquidateCrossMarginPoolResponse:0
          MsgSetDelegationTransferReceiversResponse:0 MsgUpdateSubaccountRiskProfileResponse:0
          Params:39 SubaccountRiskProfile:3 SubaccountRiskProfileRecord:2
        injective.insurance.v1beta1 EventSetVoucher:2 EventWithdrawRedemptionFailed:2 GenesisState:8
        injective.oracle.v1beta1 GenesisState:20 OracleType:15
    """,
}
RELEASES = sorted(_LAST_NUMBERS)

# The exchange parameter by which a release is known, whatever version a fork gives itself.
_FIRST_WITH = {
    "deprecated_enforced_restrictions_contracts": (1, 18),
    "cross_margin_params": (1, 20),
}


def rules_name(release: Release) -> str:
    """Of the last release, up to this one, that has a rule set."""
    return "injective-{}.{}".format(*max(known for known in RELEASES if known <= release))


def of_rules(rules: str | None) -> Release:
    """The release of a header's `rules`. Switches leave it as it is."""
    name = (rules or "").partition(",")[0].strip()
    if not name or name[0] in "+-":
        return RELEASES[0]
    by_name = {rules_name(release): release for release in RELEASES}
    if name not in by_name:
        raise Unsupported(f"no node has the rules {name}")
    return by_name[name]


def of_node(default_genesis: Json) -> Release:
    """A node's version is believed only if its parameters bear it out."""
    parameters = default_genesis["app_state"]["exchange"]["params"]
    shown = max(
        [RELEASES[0], *(since for name, since in _FIRST_WITH.items() if name in parameters)]
    )
    version = re.match(r"v?1\.(\d+)", default_genesis.get("app_version") or "")
    claimed = max(shown, (1, int(version[1]))) if version else shown
    return claimed if rules_name(claimed) == rules_name(shown) else shown


def last_numbers(release: Release) -> dict[str, int]:
    """By full name."""
    numbers, package = {}, ""
    for word in " ".join(_LAST_NUMBERS[known] for known in RELEASES if known <= release).split():
        name, _, number = word.partition(":")
        if number:
            numbers[f"{package}.{name}"] = int(number)
        else:
            package = name
    return numbers
