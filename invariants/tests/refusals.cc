#include <algorithm>

#include "invariants/tests/corruptions.h"
#include "spec/errors.h"

namespace dexspec::invariants {
namespace {

const std::string stranger = to_string(Address{std::string(20, 'x')});

/// The last transaction of the block that succeeded and ends in this kind of message.
template <class Kind>
std::optional<std::size_t> last_success(const Scene& scene) {
  for (std::size_t index = scene.block.txs.size(); index-- > 0;) {
    const bool is_of_kind = std::holds_alternative<Kind>(scene.block.txs[index].back().body);
    if (is_of_kind && scene.result.txs[index].code == 0) return index;
  }
  return std::nullopt;
}

template <class Kind>
Kind* last_granted(Scene& scene) {
  const auto index = last_success<Kind>(scene);
  return index ? &std::get<Kind>(scene.block.txs[*index].back().body) : nullptr;
}

template <class Kind>
void send_as_stranger(Scene& scene) {
  Kind* message = last_granted<Kind>(scene);
  if (!message) return;
  if constexpr (requires { message->sender; }) {
    message->sender = stranger;
  } else if constexpr (requires { message->authority; }) {
    message->authority = stranger;
  } else {
    message->admin = stranger;
  }
}

/// Refuses a transaction once, just before it succeeds, which leaves the books as they are.
template <class Kind, const Error& Code>
void refuse(Scene& scene) {
  const auto index = last_success<Kind>(scene);
  if (!index) return;
  const auto place = static_cast<std::ptrdiff_t>(*index);
  scene.block.txs.insert(scene.block.txs.begin() + place, Transaction{scene.block.txs[*index]});
  scene.result.txs.insert(scene.result.txs.begin() + place,
                          {.code = Code.code, .codespace = std::string{Code.codespace}});
}

/// As `refuse`, for a transaction of several messages.
void refuse_several(Scene& scene) {
  for (std::size_t index = 0; index < scene.block.txs.size(); ++index) {
    if (scene.block.txs[index].size() < 2 || scene.result.txs[index].code != 0) continue;
    const auto place = static_cast<std::ptrdiff_t>(index);
    scene.block.txs.insert(scene.block.txs.begin() + place, Transaction{scene.block.txs[index]});
    scene.result.txs.insert(scene.result.txs.begin() + place,
                            {.code = error::insufficient_deposit.code, .codespace = "exchange"});
    return;
  }
}

void fail_an_order_of_a_batch(Scene& scene) {
  const auto index = last_success<MsgBatchCreateSpotLimitOrders>(scene);
  if (!index) return;
  auto& orders = last_granted<MsgBatchCreateSpotLimitOrders>(scene)->orders;
  auto& answer = std::get<BatchCreateResponse>(scene.result.txs[*index].responses.back());
  orders.insert(orders.begin(), SpotOrder{orders.front()});
  answer.order_hashes.insert(answer.order_hashes.begin(),
                             std::to_string(error::insufficient_deposit.code));
}

void fail_a_cancellation_of_a_batch(Scene& scene) {
  const auto index = last_success<MsgBatchCancelDerivativeOrders>(scene);
  if (!index) return;
  auto& orders = last_granted<MsgBatchCancelDerivativeOrders>(scene)->data;
  auto& answer = std::get<BatchCancelResponse>(scene.result.txs[*index].responses.back());
  orders.insert(orders.begin(), OrderData{orders.front()});
  answer.success.insert(answer.success.begin(), false);
}

void cancel_from_another_subaccount(Scene& scene) {
  if (auto* cancel = last_granted<MsgCancelSpotOrder>(scene)) cancel->subaccount_id = "777";
}

void expire_at_once(Scene& scene) {
  if (auto* message = last_granted<MsgCreateSpotLimitOrder>(scene)) {
    message->order.expiration_block = scene.block.height;
  }
}

void withdraw_too_much(Scene& scene) {
  if (auto* withdrawal = last_granted<MsgWithdraw>(scene)) {
    withdrawal->amount.amount = "1000000000000000000000000000000"_integer;
  }
}

void wait_for_what_has_happened(Scene& scene) {
  auto* message = last_granted<MsgCreateDerivativeLimitOrder>(scene);
  if (!message || message->order.order_type != OrderType::STOP_BUY) return;
  message->order.order_type = OrderType::TAKE_BUY;
}

void allow_fewer_orders(Scene& scene) {
  if (!scene.is_header()) return;
  --scene.result.state.params.front().second.value().max_derivative_order_side_count;
}

void close_atomic_orders(Scene& scene) {
  if (!scene.is_header()) return;
  scene.result.state.params.front().second.value().atomic_market_order_access_level =
      AtomicMarketOrderAccessLevel::Nobody;
}

void widen_the_price_tick(Scene& scene) {
  for (auto& [id, market] : scene.result.state.spot_markets) {
    market.value().min_price_tick_size = 1000;
  }
}

void lower_the_cap(Scene& scene) {
  for (auto& [id, market] : scene.result.state.derivative_markets) {
    market.value().open_notional_cap = {.capped = OpenNotionalCapCapped{1}};
  }
}

void launch_with_a_dear_maker(Scene& scene) {
  if (scene.is_header()) return;
  for (auto& [id, market] : scene.result.state.spot_markets) {
    market.value().maker_fee_rate = "0.5"_decimal;
  }
}

// From 1.18 and 1.20.

/// Gives a message of a stranger this outcome, in every block.
template <class Kind, const Error& Code>
void add_transaction(Scene& scene, Kind message) {
  if (scene.is_header()) return;
  message.sender = stranger;
  scene.block.txs.push_back({Message{message}});
  TransactionResult& outcome = scene.result.txs.emplace_back();
  if (Code.code == 0) outcome.responses = {EmptyResponse{}};
  outcome.code = Code.code;
  outcome.codespace = Code.codespace;
}

constexpr Error success{"", 0};

template <class Kind, const Error& Code>
void send_empty(Scene& scene) {
  add_transaction<Kind, Code>(scene, {});
}

template <RiskMode Mode, const Error& Code>
void choose_mode(Scene& scene) {
  add_transaction<MsgUpdateSubaccountRiskProfile, Code>(
      scene, {.subaccount_id = "1", .risk_profile = {Mode}});
}

void claim_twice(Scene& scene) {
  const auto index = last_success<MsgClaimVoucher>(scene);
  if (!index) return;
  scene.block.txs.push_back(Transaction{scene.block.txs[*index]});
  scene.result.txs.push_back({.responses = {EmptyResponse{}}});
}

void set_eligibility_as_stranger(Scene& scene) {
  if (auto* update = last_granted<MsgUpdateDerivativeMarket>(scene)) {
    *update = {.admin = stranger,
               .market_id = update->market_id,
               .cross_margin_eligibility = CrossMarginEligibility::CM_ELIGIBILITY_ELIGIBLE};
  }
}

using ForcedSettlement = AuthorityMessage<MarketForcedSettlementProposal>;

void force_without_a_price(Scene& scene) {
  if (auto* forced = last_granted<ForcedSettlement>(scene)) {
    forced->proposal.value().settlement_price.reset();
  }
}

/// The batch runs once before it succeeds, and each entry fails.
void fail_a_batch_of_liquidations(Scene& scene) {
  const auto index = last_success<MsgBatchLiquidatePositions>(scene);
  if (!index) return;
  auto answer = std::get<BatchLiquidationResponse>(scene.result.txs[*index].responses.back());
  for (LiquidatePositionResult& result : answer.results) result.success = false;
  scene.block.txs.insert(scene.block.txs.begin(), Transaction{scene.block.txs[*index]});
  scene.result.txs.insert(scene.result.txs.begin(), {.responses = {answer}});
}

}  // namespace

std::vector<Corruption> refusals_corruptions() {
  const std::string entitled = "senders_are_entitled";
  const std::string grounded = "refusals_have_grounds";
  const std::string admissible = "successes_are_admissible";
  const std::string any_of_1_20 = "injective-1.20/a03-only-governance-updates-parameters";
  using namespace error;
  return {
      {entitled, "random/accounts-1", send_as_stranger<MsgSubaccountTransfer>},
      {entitled, "random/spot-1", send_as_stranger<MsgCancelSpotOrder>},
      {entitled, "random/perpetual-1", send_as_stranger<MsgBatchUpdateOrders>},
      {entitled, "accounts/params-authority", send_as_stranger<MsgUpdateParams>},
      {entitled, "spot/update-by-market-admin", send_as_stranger<MsgUpdateSpotMarket>},
      {entitled, "derivative-orders/launch", send_as_stranger<MsgInstantPerpetualMarketLaunch>},
      {entitled, "spot/atomic-order-trades-at-once", close_atomic_orders},
      {entitled, "random/accounts-1", send_as_stranger<MsgWithdraw>},
      {grounded, "random/accounts-1", refuse<MsgWithdraw, insufficient_deposit>},
      {grounded, "random/accounts-1", refuse<MsgDeposit, sdk::insufficient_funds>},
      {grounded, "random/spot-1", refuse<MsgCreateSpotLimitOrder, insufficient_deposit>},
      {grounded, "random/spot-1", refuse<MsgCreateSpotMarketOrder, worst_price_not_reached>},
      {grounded, "random/spot-1", refuse<MsgCancelSpotOrder, order_not_found>},
      {grounded, "random/perpetual-1", refuse<MsgCreateDerivativeLimitOrder, insufficient_margin>},
      {grounded, "random/binary-1", refuse<MsgCreateBinaryOptionsLimitOrder, bad_price>},
      {grounded, "liquidation/threshold", refuse<MsgLiquidatePosition, position_is_healthy>},
      {grounded, "liquidation/surplus-split", refuse<MsgLiquidatePosition, no_liquidity>},
      {grounded, "derivative-orders/launch",
       refuse<MsgInstantPerpetualMarketLaunch, inconsistent_fee_rates>},
      {grounded, "random/accounts-1", refuse_several},
      {grounded, "spot/batch-create", fail_an_order_of_a_batch},
      {grounded, "derivative-orders/batch-cancel", fail_a_cancellation_of_a_batch},
      {admissible, "random/spot-1", cancel_from_another_subaccount},
      {admissible, "random/spot-1", expire_at_once},
      {admissible, "accounts/deposit-and-withdraw", withdraw_too_much},
      {admissible, "random/conditional-1", wait_for_what_has_happened},
      {admissible, "derivative-orders/side-count", allow_fewer_orders},
      {admissible, "spot/auction-worked-example", widen_the_price_tick},
      {"trades_respect_the_cap", "derivative-matching/position-opens-and-grows", lower_the_cap},
      {"makers_pay_no_more_than_takers", "spot/launch-lists-a-market", launch_with_a_dear_maker},
      {entitled, "injective-1.20/post-only-on-demand", send_as_stranger<MsgActivatePostOnlyMode>},
      {entitled, "injective-1.20/a04-admin-forces-settlement", send_as_stranger<ForcedSettlement>},
      {entitled, "injective-1.20/b10-failed-triggers-beside-a-panic", set_eligibility_as_stranger},
      {grounded, "injective-1.20/post-only-on-demand",
       refuse<MsgActivatePostOnlyMode, bad_argument>},
      {grounded, "injective-1.20/post-only-on-demand",
       refuse<MsgCreateDerivativeMarketOrder, post_only_mode>},
      {grounded, "injective-1.20/a04-admin-forces-settlement",
       refuse<ForcedSettlement, settlement_already_scheduled>},
      {grounded, "injective-1.20/voucher-is-claimed", refuse<MsgClaimVoucher, vouchers::not_found>},
      {grounded, "injective-1.20/batch-liquidation",
       refuse<MsgBatchLiquidatePositions, bad_batch_update>},
      {grounded, "injective-1.20/batch-liquidation", fail_a_batch_of_liquidations},
      {grounded, "injective-1.20/b08-offset-at-the-bankruptcy-price",
       refuse<MsgOffsetPosition, cannot_offset>},
      {grounded, "injective-1.20/b08-offset-at-the-bankruptcy-price",
       refuse<MsgOffsetPosition, nothing_to_offset>},
      {grounded, any_of_1_20, choose_mode<RiskMode::RISK_MODE_ISOLATED, feature_disabled>},
      {admissible, any_of_1_20, choose_mode<RiskMode::RISK_MODE_CROSS, success>},
      {admissible, any_of_1_20, send_empty<MsgSetDelegationTransferReceivers, success>},
      {admissible, any_of_1_20, send_empty<MsgLiquidateCrossMarginPool, success>},
      {admissible, "injective-1.20/voucher-is-claimed", claim_twice},
      {admissible, "injective-1.20/a04-admin-forces-settlement", force_without_a_price},
      {"trades_respect_the_cap", "injective-1.20/b03-cap-tests-the-unfilled-quantity",
       lower_the_cap},
  };
}

}  // namespace dexspec::invariants
