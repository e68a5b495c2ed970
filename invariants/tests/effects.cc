// Most of these change the messages and leave the results alone. That is the same as a node which
// misread, ignored or made up a message, and kept its books in step with its mistake.
#include <gtest/gtest.h>

#include <algorithm>

#include "invariants/tests/corruptions.h"
#include "ref/decimal.h"

namespace dexspec::invariants {
namespace {

using ref::operator+;

const Decimal little = "0.000001"_decimal;

/// Shows `change` each message of this kind that succeeded, with its response.
template <class Kind, class Change>
void for_each_success(Scene& scene, const Change& change) {
  for (std::size_t index = 0; index < scene.block.txs.size(); ++index) {
    std::vector<Response>& responses = scene.result.txs[index].responses;
    for (std::size_t place = 0; place < responses.size(); ++place) {
      Message& message = scene.block.txs[index][place];
      if (auto* body = std::get_if<Kind>(&message.body)) change(*body, message, responses[place]);
    }
  }
}

template <class Kind, void Change(Kind&)>
void misread(Scene& scene) {
  for_each_success<Kind>(scene, [](Kind& body, Message&, Response&) { Change(body); });
}

template <class Proposal, void Change(Proposal&)>
void misread_proposal(Scene& scene) {
  for (MsgSubmitProposal* submission : scene.messages<MsgSubmitProposal>()) {
    for (Message& message : submission->messages) {
      auto* legacy = std::get_if<MsgExecLegacyContent>(&message.body);
      auto* content =
          legacy && legacy->content ? std::get_if<Proposal>(&*legacy->content) : nullptr;
      if (content) Change(*content);
      if constexpr (requires { Proposal::message_type; }) {
        auto* wrapper = std::get_if<AuthorityMessage<Proposal>>(&message.body);
        if (wrapper && wrapper->proposal) Change(*wrapper->proposal);
      }
    }
  }
}

/// The effect stays, but the message that asked for it becomes one that asks for nothing.
template <class Kind>
void act_unasked(Scene& scene) {
  for_each_success<Kind>(scene, [](Kind& body, Message& message, Response& response) {
    message = MsgSend{body.sender, body.sender};
    response = EmptyResponse{};
  });
}

/// A transaction of one message that was refused becomes a success, to no effect.
template <class Kind>
void ignore(Scene& scene) {
  for (std::size_t index = 0; index < scene.block.txs.size(); ++index) {
    const Transaction& messages = scene.block.txs[index];
    TransactionResult& outcome = scene.result.txs[index];
    if (outcome.code == 0 || messages.size() != 1) continue;
    if (!std::holds_alternative<Kind>(messages.front().body)) continue;
    outcome = {.responses = {EmptyResponse{}}};
    if constexpr (std::is_same_v<Kind, MsgCreateSpotLimitOrder>) {
      outcome.responses = {LimitOrderResponse{"0x" + std::string(64, '7')}};
    }
  }
}

template <class Kind>
void raise_price(Kind& message) {
  message.order.order_info.price = message.order.order_info.price + little;
}

template <class Kind>
void raise_quantity(Kind& message) {
  message.order.order_info.quantity = message.order.order_info.quantity + little;
}

template <class Kind>
void raise_margin(Kind& message) {
  message.order.margin = message.order.margin + little;
}

template <class Kind>
void rename(Kind& message) {
  message.ticker += 'x';
}

template <class Kind>
void rename_anew(Kind& message) {
  message.new_ticker += 'x';
}

void move_trigger(MsgCreateDerivativeLimitOrder& message) {
  if (auto& trigger = message.order.trigger_price) trigger = *trigger + little;
}

void postpone_expiry(MsgBatchUpdateOrders& batch) {
  for (SpotOrder& order : batch.spot_orders_to_create) order.expiration_block += 1000;
}

void name_another_subaccount(MsgBatchUpdateOrders& batch) { batch.subaccount_id = "7"; }

void raise_side_count(MsgUpdateParams& message) {
  ++message.params.max_derivative_order_side_count;
}

void drop_last_grant(MsgAuthorizeStakeGrants& message) {
  if (!message.grants.empty()) message.grants.pop_back();
}

void give_price(MarketForcedSettlementProposal& proposal) {
  if (proposal.settlement_price) proposal.settlement_price = *proposal.settlement_price + little;
}

void lengthen_buckets(FeeDiscountProposal& proposal) {
  if (proposal.schedule) ++proposal.schedule->bucket_duration;
}

void postpone_pools(TradingRewardCampaignUpdateProposal& proposal) {
  for (auto& pool : proposal.campaign_reward_pools_additions) ++pool.start_timestamp;
}

void raise_points(TradingRewardPendingPointsUpdateProposal& proposal) {
  for (auto& update : proposal.reward_point_updates) update.new_points = update.new_points + little;
}

void raise_multipliers(AtomicMarketOrderFeeMultiplierScheduleProposal& proposal) {
  for (auto& entry : proposal.market_fee_multipliers) {
    entry.fee_multiplier = entry.fee_multiplier + little;
  }
}

void drop_minimums(BatchExchangeModificationProposal& batch) {
  batch.denom_min_notional_proposal.reset();
}

void drop_responses(Scene& scene) {
  if (!scene.messages<MsgDeposit>().empty()) scene.result.txs.front().responses.clear();
}

void drop_results(Scene& scene) {
  if (!scene.result.txs.empty() && scene.result.txs.back().code != 0) scene.result.txs.pop_back();
}

void drop_hashes(Scene& scene) {
  for_each_success<MsgCreateSpotLimitOrder>(
      scene, [](auto&, Message&, Response& response) { response = LimitOrderResponse{}; });
}

void keep_nonces(Scene& scene) {
  if (!scene.is_header()) scene.result.state.subaccount_trade_nonces.clear();
}

/// The order rests with the message's quantity, where the node has cut it.
void leave_uncut(Scene& scene) {
  for_each_success<MsgCreateDerivativeLimitOrder>(
      scene, [&](auto& message, Message&, Response& answer) {
        const OrderHash hash{parse_hex32(std::get<LimitOrderResponse>(answer).order_hash).value()};
        for (auto& [key, order] : scene.result.state.derivative_orderbook) {
          if (order && key.hash == hash)
            order->order_info.quantity = message.order.order_info.quantity;
        }
      });
}

void drop_conditional_orders(Scene& scene) {
  for (auto& [market, book] : scene.result.state.conditional_derivative_orderbooks) {
    if (book)
      std::erase_if(book->limit_sell_orders, [](const auto& order) { return order.margin == 0; });
  }
}

/// The cancellations of a transaction come at the end of the block, where nobody asks for them.
void cancel_at_the_end(Scene& scene) {
  if (scene.messages<MsgCancelDerivativeOrder>().empty()) return;
  act_unasked<MsgCancelDerivativeOrder>(scene);
  for (TransactionResult& outcome : scene.result.txs) {
    std::erase_if(outcome.events, [&](const Event& event) {
      const bool cancels = std::holds_alternative<EventCancelDerivativeOrder>(event.body);
      if (cancels) scene.result.end_events.insert(scene.result.end_events.begin(), event);
      return cancels;
    });
  }
}

void ignore_cancel_all(Scene& scene) {
  if (scene.before.spot_orderbook.empty()) return;
  const auto& [key, order] = *scene.before.spot_orderbook.begin();
  scene.block.txs.insert(
      scene.block.txs.begin(),
      {MsgBatchUpdateOrders{.subaccount_id = to_string(order.order_info.subaccount_id),
                            .spot_market_ids_to_cancel_all = {to_string(key.market)}}});
  scene.result.txs.insert(scene.result.txs.begin(), {.responses = {BatchUpdateResponse{}}});
}

/// As if the orders of a market that closes had been forgotten.
void keep_book(Scene& scene) {
  const auto is_cancellation = [](const Event& event) {
    return std::holds_alternative<EventCancelSpotOrder>(event.body);
  };
  if (std::erase_if(scene.result.begin_events, is_cancellation) == 0) return;
  StateChanges& state = scene.result.state;
  state.spot_orderbook.clear();
  state.orderbook_sequences.clear();
  state.balances.clear();
  state.bank.clear();
  scene.result.end_events.clear();
}

void pass_failed_proposals(Scene& scene) {
  for (auto& [id, outcome] : scene.result.proposals) outcome = ProposalResult::passed;
}

void fail_passed_proposals(Scene& scene) {
  for (auto& [id, outcome] : scene.result.proposals) outcome = ProposalResult::failed;
}

void end_no_proposal(Scene& scene) { scene.result.proposals.clear(); }

void end_proposals_early(Scene& scene) {
  if (!scene.messages<MsgSubmitProposal>().empty())
    scene.result.proposals[1] = ProposalResult::failed;
}

// From 1.18 and 1.20.

void add_a_block(MsgActivatePostOnlyMode& message) { ++message.blocks_amount; }

void keep_the_minimal_fee(DerivativeMarketParamUpdateProposal& proposal) {
  proposal.has_disabled_minimal_protocol_fee = DisableMinimalProtocolFeeUpdate::False;
}

void make_eligible(MsgUpdateDerivativeMarket& message) {
  message.cross_margin_eligibility = CrossMarginEligibility::CM_ELIGIBILITY_ELIGIBLE;
}

void forget_the_knights(Scene& scene) {
  if (scene.is_header()) return;
  if (scene.before.params.at({}).white_knight_liquidators.empty()) return;
  for (auto& [key, params] : scene.result.state.params) params->white_knight_liquidators.clear();
}

void call_every_entry_a_success(Scene& scene) {
  for_each_success<MsgBatchLiquidatePositions>(scene, [](auto&, Message&, Response& response) {
    for (auto& result : std::get<BatchLiquidationResponse>(response).results) {
      result.success = true;
    }
  });
}

void drop_last_entry(MsgBatchLiquidatePositions& batch) { batch.liquidations.pop_back(); }

void call_a_pause_forced(Scene& scene) {
  for (auto& [key, schedule] : scene.result.state.derivative_market_settlement_scheduled) {
    if (schedule) schedule->front().is_forced_settlement = true;
  }
}

/// The event is right only with `IsDefault`.
template <bool IsDefault>
void choose_isolated_margin(Scene& scene) {
  const auto deposits = scene.messages<MsgDeposit>();
  if (deposits.empty()) return;
  const SubaccountRiskProfile isolated{RiskMode::RISK_MODE_ISOLATED,
                                       ReservationPolicy::RESERVATION_POLICY_FULL_HOLD};
  const MsgDeposit deposit = *deposits.front();
  const SubaccountId subaccount{parse_hex32(deposit.subaccount_id).value()};
  scene.block.txs.push_back(
      {MsgUpdateSubaccountRiskProfile{deposit.sender, deposit.subaccount_id, isolated}});
  scene.result.txs.push_back(
      {.responses = {EmptyResponse{}},
       .events = {EventSubaccountRiskProfileUpdated{subaccount, isolated, isolated, IsDefault}}});
}

TEST(RiskProfiles, TheDefaultCanBeChosen) {
  EXPECT_TRUE(first_violations(recording("injective-1.20/post-only-on-demand"),
                               choose_isolated_margin<true>)
                  .empty());
}

TEST(BatchLiquidations, AreFollowedInAProposal) {
  trace::Trace trace = recording("injective-1.20/batch-liquidation");
  // The last batch passes as a proposal of the block before, and its events open the block's end.
  trace::Step& last = trace.steps.back();
  trace::Step& earlier = *std::prev(trace.steps.end(), 2);
  earlier.block.txs.push_back({MsgSubmitProposal{.messages = last.block.txs.front()}});
  earlier.expect.value().txs.push_back({.responses = {ProposalResponse{1}}});
  BlockResult& result = last.expect.value();
  const std::vector<Event> events = result.txs.front().events;
  result.end_events.insert(result.end_events.begin(), events.begin(), events.end());
  result.proposals[1] = ProposalResult::passed;
  result.txs.clear();
  last.block.txs.clear();
  for (const char* invariant : {"liquidations_take_effect", "orders_use_nonces"}) {
    EXPECT_TRUE(first_violations(
                    trace, [](Scene& /*scene*/) {}, {}, invariant)
                    .empty());
  }
}

void store_a_risk_profile(Scene& scene) {
  if (scene.is_header()) return;
  scene.result.state.subaccount_risk_profiles = {{{}, {{RiskMode::RISK_MODE_CROSS}}}};
}

/// An order of the first counterparty rests when its position is offset.
void spare_a_counterparty(Scene& scene) {
  const auto* offset = scene.event<EventBatchDerivativeExecution>();
  if (!offset || offset->executionType != ExecutionType::OffsettingPosition) return;
  const MarketId market = offset->market_id;
  const SubaccountId owner = offset->trades.front().subaccount_id;
  const std::string sender = to_string(Address{{owner.bytes.begin(), owner.bytes.begin() + 20}});
  const DerivativeOrder order{.market_id = to_string(market),
                              .order_info = {to_string(owner), sender, 1, 1},
                              .order_type = OrderType::BUY_PO,
                              .margin = 1};
  const DerivativeLimitOrder stored{.order_info = {owner, sender, 1, 1},
                                    .order_type = OrderType::BUY_PO,
                                    .margin = 1,
                                    .fillable = 1,
                                    .order_hash = {Bytes32{1}}};
  scene.block.txs.insert(scene.block.txs.begin(), {MsgCreateDerivativeLimitOrder{sender, order}});
  scene.result.txs.insert(scene.result.txs.begin(),
                          {.responses = {LimitOrderResponse{to_string(stored.order_hash)}},
                           .events = {EventNewDerivativeOrders{market, {stored}, {}}}});
  scene.result.end_events.emplace_back(EventCancelDerivativeOrder{market, true, stored});
}

/// As before 1.20, where the orders of a market without a batch vanish.
void cancel_nothing_at_the_end(Scene& scene) {
  std::erase_if(scene.result.end_events, [](const Event& event) {
    return std::holds_alternative<EventCancelDerivativeOrder>(event.body);
  });
}

/// The orders are cancelled as if their batch had panicked, and nothing in the market can.
void mend_the_cap(Scene& scene) {
  for (auto& [id, market] : scene.result.state.derivative_markets) {
    market->open_notional_cap.uncapped.emplace();
  }
}

}  // namespace

std::vector<Corruption> effects_corruptions() {
  using SpotLimit = MsgCreateSpotLimitOrder;
  using Limit = MsgCreateDerivativeLimitOrder;
  const std::string answered = "successes_are_answered";
  const std::string accounted = "orders_are_accounted_for";
  const std::string terms = "orders_keep_their_terms";
  const std::string removed = "cancels_remove_their_orders";
  const std::string caused = "cancellations_have_a_cause";
  const std::string liquidated = "liquidations_take_effect";
  const std::string markets = "markets_follow_messages";
  const std::string settings = "settings_follow_messages";
  return {
      {answered, "deposits/deposit-and-withdraw", drop_responses},
      {answered, "ladder-spot/04-refused-orders", drop_results},
      {answered, "ladder-spot/01-a-sell-rests", drop_hashes},
      {"orders_use_nonces", "ladder-spot/01-a-sell-rests", keep_nonces},
      {accounted, "ladder-spot/04-refused-orders", ignore<SpotLimit>},
      {accounted, "ladder-spot/01-a-sell-rests", act_unasked<SpotLimit>},
      {terms, "ladder-spot/01-a-sell-rests", misread<SpotLimit, raise_price>},
      {terms, "ladder-spot/02-a-buy-rests", misread<SpotLimit, raise_quantity>},
      {terms, "ladder-perpetual/01-an-order-holds-margin-and-fee", misread<Limit, raise_margin>},
      {terms, "conditional-orders/placement", misread<Limit, move_trigger>},
      {terms, "spot/batch-update-spot", misread<MsgBatchUpdateOrders, postpone_expiry>},
      {"reduce_only_orders_are_cut_to_fit", "derivative-orders/reduce-only-basics", leave_uncut},
      {removed, "ladder-spot/07-refused-cancels", ignore<MsgCancelSpotOrder>},
      {removed, "ladder-spot/06-cancel-by-hash", ignore_cancel_all},
      {caused, "ladder-spot/06-cancel-by-hash", act_unasked<MsgCancelSpotOrder>},
      {caused, "spot/batch-update-cancel-all",
       misread<MsgBatchUpdateOrders, name_another_subaccount>},
      {caused, "ladder-perpetual/02-cancels-release-the-hold", cancel_at_the_end},
      {caused, "conditional-orders/limit-trigger-failures", drop_conditional_orders},
      {"closures_empty_the_book", "spot/forced-closure", keep_book},
      {liquidated, "liquidation/threshold", ignore<MsgLiquidatePosition>},
      {liquidated, "liquidation/emergency-settle", ignore<MsgEmergencySettleMarket>},
      {liquidated, "ladder-perpetual/22-a-liquidation", act_unasked<MsgLiquidatePosition>},
      {"proposals_end_in_the_next_block", "governance/exchange-enable", end_no_proposal},
      {"proposals_end_in_the_next_block", "governance/exchange-enable", end_proposals_early},
      {markets, "spot/launch-lists-a-market", misread<MsgInstantSpotMarketLaunch, rename>},
      {markets, "spot/launch-refused", ignore<MsgInstantSpotMarketLaunch>},
      {markets, "spot/update-by-market-admin", misread<MsgUpdateSpotMarket, rename_anew>},
      {markets, "environment/insurance-fund-creation", misread<MsgCreateInsuranceFund, rename>},
      {markets, "governance/derivative-update",
       misread_proposal<DerivativeMarketParamUpdateProposal, rename>},
      {markets, "governance/binary-launch",
       misread_proposal<BinaryOptionsMarketLaunchProposal, rename>},
      {markets, "governance/forced-settlement",
       misread_proposal<MarketForcedSettlementProposal, give_price>},
      {markets, "governance/update-fails", pass_failed_proposals},
      {markets, "governance/spot-update", fail_passed_proposals},
      {settings, "governance/exchange-enable", fail_passed_proposals},
      {settings, "governance/update-params", misread<MsgUpdateParams, raise_side_count>},
      {settings, "rewards/opt-out", act_unasked<MsgRewardsOptOut>},
      {settings, "stake-grants/authorize", misread<MsgAuthorizeStakeGrants, drop_last_grant>},
      {settings, "fee-discounts/new-schedule",
       misread_proposal<FeeDiscountProposal, lengthen_buckets>},
      {settings, "rewards/campaign-update",
       misread_proposal<TradingRewardCampaignUpdateProposal, postpone_pools>},
      {settings, "rewards/pending-points-update",
       misread_proposal<TradingRewardPendingPointsUpdateProposal, raise_points>},
      {settings, "governance/keyed-tables",
       misread_proposal<AtomicMarketOrderFeeMultiplierScheduleProposal, raise_multipliers>},
      {settings, "governance/keyed-tables",
       misread_proposal<BatchExchangeModificationProposal, drop_minimums>},
      {answered, "injective-1.20/batch-liquidation",
       misread<MsgBatchLiquidatePositions, drop_last_entry>},
      {answered, "injective-1.20/post-only-on-demand", choose_isolated_margin<false>},
      {accounted, "injective-1.20/b07-orders-in-a-market-without-a-mark",
       cancel_nothing_at_the_end},
      {caused, "injective-1.20/b16-panic-in-matching-cancels-the-orders", mend_the_cap},
      {liquidated, "injective-1.20/batch-liquidation", call_every_entry_a_success},
      {liquidated, "injective-1.20/b08-offset-at-the-bankruptcy-price", spare_a_counterparty},
      {markets, "injective-1.20/fee-waiver",
       misread_proposal<DerivativeMarketParamUpdateProposal, keep_the_minimal_fee>},
      {markets, "injective-1.20/b10-failed-triggers-beside-a-panic",
       misread<MsgUpdateDerivativeMarket, make_eligible>},
      {markets, "injective-1.20/b06-insolvent-liquidation-is-discarded", call_a_pause_forced},
      {settings, "injective-1.20/post-only-on-demand",
       misread<MsgActivatePostOnlyMode, add_a_block>},
      {settings, "injective-1.20/b15-new-parameters", forget_the_knights},
      {settings, "injective-1.20/post-only-on-demand", store_a_risk_profile},
  };
}

}  // namespace dexspec::invariants
