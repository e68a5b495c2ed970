// Any event of the exchange or the insurance module.
#pragma once

#include <variant>

#include "spec/events/accounts.h"
#include "spec/events/markets.h"
#include "spec/events/orders.h"

namespace dexspec {

/// An unset decimal in an event prints as `"0"`, and an absent one as `null`.
struct Event {
  using Body = std::variant<
      EventSubaccountDeposit, EventSubaccountWithdraw, EventSubaccountBalanceTransfer,
      EventBatchDepositUpdate, EventBatchDerivativePosition, EventTradingRewardCampaignUpdate,
      EventTradingRewardDistribution, EventFeeDiscountSchedule, EventGrantAuthorizations,
      EventGrantActivation, EventInvalidGrant, EventInsuranceFundUpdate, EventInsuranceWithdraw,
      EventUnderwrite, EventRequestRedemption, EventWithdrawRedemption, EventSpotMarketUpdate,
      EventPerpetualMarketUpdate, EventExpiryFuturesMarketUpdate, EventBinaryOptionsMarketUpdate,
      EventAtomicMarketOrderFeeMultipliersUpdated, EventPerpetualMarketFundingUpdate,
      EventLostFundsFromLiquidation, EventDerivativeMarketPaused, EventAllPositionsHaircut,
      EventMarketBeyondBankruptcy, EventSettledMarketBalance, EventNotSettledMarketBalance,
      EventNewSpotOrders, EventCancelSpotOrder, EventBatchSpotExecution, EventNewDerivativeOrders,
      EventCancelDerivativeOrder, EventBatchDerivativeExecution, EventNewConditionalDerivativeOrder,
      EventCancelConditionalDerivativeOrder, EventConditionalDerivativeOrderTrigger,
      EventTriggerConditionalMarketOrderFailed, EventTriggerConditionalLimitOrderFailed,
      EventOrderFail, EventOrderCancelFail, EventOrderbookUpdate, EventDerivativeMarketUpdate,
      EventWithdrawRedemptionFailed, EventSetVoucher, EventSubaccountRiskProfileUpdated>;
  Body body;

  template <class Kind>
    requires requires { Kind::type; }
  Event(Kind kind) : body{std::in_place_type<Kind>, std::move(kind)} {}

  /// The `@type` of its JSON form.
  [[nodiscard]] std::string_view type_name() const;

  // Defined out of line: so many alternatives are slow to compile in every file that uses them.
  Event();
  Event(const Event& other);
  Event(Event&& other) noexcept;
  Event& operator=(const Event& other);
  Event& operator=(Event&& other) noexcept;
  ~Event();
  bool operator==(const Event& other) const;
};

}  // namespace dexspec
