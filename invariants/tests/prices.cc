// Most of these change what a block was given and leave its result, which keeps the books in step.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "invariants/tests/corruptions.h"
#include "ref/decimal.h"

namespace dexspec::invariants {
namespace {

using ref::operator+;
using ref::operator-;
using ref::operator*;
using ref::operator/;

// The oracle.

void store_another_price(Scene& scene) {
  if (scene.is_header()) return;
  for (auto& [key, record] : scene.result.state.prices) {
    record->price = record->price * "1.01"_decimal;
  }
}

void ignore_a_relay(Scene& scene) {
  if (!scene.is_header()) scene.result.state.prices.clear();
}

void move_a_price_unasked(Scene& scene) {
  if (scene.before.prices.empty()) return;
  const auto& [key, record] = *scene.before.prices.begin();
  scene.edit(scene.result.state.prices, scene.before.prices, key)->cumulative_price = 1;
}

template <class Relay>
void relay_as_a_stranger(Scene& scene) {
  for (Relay* relay : scene.messages<Relay>()) {
    relay->sender = to_string(Address{std::string(20, 'x')});
  }
}

template <int Percent>
void scale(Decimal& price) {
  if (price.is_set()) price = price * Decimal{Percent} / Decimal{100};
}

template <int Percent>
void scale_the_relays(Scene& scene) {
  for (auto* relay : scene.messages<MsgRelayPriceFeedPrice>()) {
    std::ranges::for_each(relay->price, scale<Percent>);
  }
  for (auto* relay : scene.messages<MsgRelayProviderPrices>()) {
    std::ranges::for_each(relay->prices, scale<Percent>);
  }
  for (auto& [key, record] : scene.result.state.prices) scale<Percent>(record->price);
}

/// The oracle agrees with its relays, and the exchange has used other prices.
template <int Percent>
void scale_the_oracle(Scene& scene) {
  scale_the_relays<Percent>(scene);
  for (auto& [key, record] : scene.result.state.prices) scale<Percent>(record->cumulative_price);
}

// An order's terms.

void call_every_buy_post_only(Scene& scene) {
  for (auto* message : scene.messages<MsgCreateSpotLimitOrder>()) {
    if (message->order.order_type == OrderType::BUY) message->order.order_type = OrderType::BUY_PO;
  }
}

void cross_with_a_post_only_buy(Scene& scene) {
  for (auto* message : scene.messages<MsgCreateSpotLimitOrder>()) {
    if (message->order.order_type == OrderType::BUY_PO) message->order.order_info.price = 1000;
  }
}

void start_in_post_only_mode(Scene& scene) {
  for (auto& [key, params] : scene.result.state.params) {
    params->post_only_mode_height_threshold = 1000;
  }
}

void overlook_a_downtime(Scene& scene) {
  if (scene.block.height == 2) scene.block.time += std::chrono::days{3};
}

void accept_only_the_first_maker(Scene& scene) {
  for (Event* event : scene.events()) {
    const auto* makers = std::get_if<EventBatchSpotExecution>(&event->body);
    if (!makers || makers->executionType != ExecutionType::LimitFill) continue;
    for (auto* message : scene.messages<MsgCreateSpotMarketOrder>()) {
      message->order.order_info.price = makers->trades.front().price;
    }
  }
}

void ask_the_market_for_more(Scene& scene) {
  for (auto* message : scene.messages<MsgCreateSpotMarketOrder>()) {
    SubmittedOrderInfo& info = message->order.order_info;
    info.quantity = info.quantity + 1;
    if (message->order.order_type == OrderType::BUY) info.price = 1000;
  }
}

/// A sell that the block's first maker would have met is dropped at the end of the block.
void drop_a_market_sell(Scene& scene, const SubaccountId& seller) {
  if (!scene.result.state.derivative_orderbook.empty()) return;
  for (const auto& [key, maker] : scene.before.derivative_orderbook) {
    if (key.side != Side::buy) continue;
    const Decimal& price = maker.order_info.price;
    const DerivativeMarketOrder order{
        .order_info = {.subaccount_id = seller, .price = price, .quantity = 1},
        .order_type = OrderType::SELL,
        .margin = price};
    scene.result.end_events.emplace_back(
        EventCancelDerivativeOrder{key.market, false, {}, {{order, 1}}});
    return;
  }
}

void drop_a_newcomers_sell(Scene& scene) { drop_a_market_sell(scene, {}); }

void drop_a_closing_sell(Scene& scene) {
  for (const auto& [key, position] : scene.before.positions) {
    if (position.isLong) return drop_a_market_sell(scene, key.subaccount);
  }
}

/// An order rests at the price of an incoming one that trades, and is cancelled after the auction.
void pass_over_a_resting_order(Scene& scene) {
  const auto* trades = scene.event<EventBatchSpotExecution>();
  const auto messages = scene.messages<MsgCreateSpotLimitOrder>();
  if (!trades || messages.empty()) return;
  const MarketId market = trades->market_id;
  Decimal price = 0;
  for (const auto* message : messages) {
    const SpotOrder& order = message->order;
    if (order.order_type != OrderType::SELL) continue;
    if (price == 0 || order.order_info.price < price) price = order.order_info.price;
  }
  SpotLimitOrder order{.order_info = {.price = price, .quantity = 1},
                       .order_type = OrderType::SELL_PO,
                       .fillable = 1};
  order.order_hash.bytes.fill(0xff);
  scene.result.txs.back().events.emplace_back(EventNewSpotOrders{market, {}, {order}});
  scene.result.end_events.emplace_back(EventCancelSpotOrder{market, order});
}

/// After the orders were accepted, and before they are matched.
void halve_the_mark_last(Scene& scene) {
  const auto relays = scene.messages<MsgRelayPriceFeedPrice>();
  if (relays.empty() || !scene.event<EventBatchDerivativeExecution>()) return;
  MsgRelayPriceFeedPrice relay = *relays.front();
  relay.price.front() = relay.price.front() / 2;
  scene.result.state.prices.front().second->price = relay.price.front();
  scene.block.txs.push_back({Message{relay}});
  scene.result.txs.emplace_back();
}

// What a price follows.

/// The limits are wider than the result shows, so its price is within them and is wrong.
void bid_higher(Scene& scene) {
  if (!scene.event<EventBatchSpotExecution>()) return;
  for (auto* message : scene.messages<MsgCreateSpotLimitOrder>()) {
    SubmittedOrderInfo& info = message->order.order_info;
    if (message->order.order_type == OrderType::BUY) info.price = info.price + 1;
  }
}

/// The long's last makers bid above its old mark price, and not all of them above this one.
void liquidate_below_the_mark(Scene& scene) {
  if (scene.block.height == 8) scale_the_relays<101>(scene);
}

/// A buy above the bankruptcy price of 90 rests while the long is closed in part.
void liquidate_too_little(Scene& scene) {
  const auto* closing = scene.event<EventBatchDerivativeExecution>();
  if (!closing || !closing->is_liquidation) return;
  const MarketId market = closing->market_id;
  const DerivativeLimitOrder order{.order_info = {.price = "90.5"_decimal, .quantity = 1},
                                   .order_type = OrderType::BUY_PO,
                                   .margin = 90,
                                   .fillable = 1};
  std::vector<Event>& events = scene.result.txs.front().events;
  events.emplace(events.begin(), EventNewDerivativeOrders{market, {order}, {}});
  scene.result.end_events.emplace_back(EventCancelDerivativeOrder{market, true, order});
}

void announce_another_settlement_price(Scene& scene) {
  if (auto* event = scene.event<EventDerivativeMarketPaused>()) {
    event->settle_price = event->settle_price + "0.000000000000000001"_decimal;
  }
}

void force_another_price(Scene& scene) {
  for (auto& [key, schedule] : scene.result.state.derivative_market_settlement_scheduled) {
    if (schedule) schedule->front().settlement_price = schedule->front().settlement_price + 1;
  }
}

// What is due.

template <int Seconds>
void shift_the_clock(Scene& scene) {
  if (!scene.is_header()) scene.block.time += std::chrono::seconds{Seconds};
}

template <int Seconds>
void shift_the_funding(Scene& scene) {
  for (auto& [id, info] : scene.result.state.perpetual_market_info) {
    info->next_funding_timestamp += Seconds;
  }
}

void skip_an_interval(Scene& scene) {
  if (!scene.is_header()) shift_the_funding<3600>(scene);
}

template <int Blocks>
void shift_the_expirations(Scene& scene) {
  const auto shift = [](SpotLimitOrder& order) {
    if (order.expiration_block != 0) order.expiration_block += Blocks;
  };
  for (auto& [key, order] : scene.result.state.spot_orderbook) {
    if (order) shift(*order);
  }
  for (Event* event : scene.events()) {
    if (auto* cancel = std::get_if<EventCancelSpotOrder>(&event->body)) shift(cancel->order);
    if (auto* rested = std::get_if<EventNewSpotOrders>(&event->body)) {
      std::ranges::for_each(rested->buy_orders, shift);
      std::ranges::for_each(rested->sell_orders, shift);
    }
  }
}

void accept_an_expired_order(Scene& scene) {
  for (auto* message : scene.messages<MsgCreateSpotLimitOrder>()) {
    message->order.expiration_block = scene.block.height;
  }
}

void fire_in_post_only_mode(Scene& scene) {
  if (!scene.event<EventConditionalDerivativeOrderTrigger>()) return;
  auto& params = scene.edit(scene.result.state.params, scene.before.params, Whole{});
  params->post_only_mode_height_threshold = 1000;
  scene.block.txs.push_back({Message{MsgUpdateParams{.params = *params}}});
  scene.result.txs.emplace_back();
}

void schedule_a_closure(Scene& scene) {
  if (!scene.is_header()) return;
  StateChanges& state = scene.result.state;
  state.spot_market_ids_scheduled_to_force_close = {{{}, {{state.spot_markets.front().first}}}};
}

void schedule_a_settlement(Scene& scene) {
  if (!scene.is_header()) return;
  StateChanges& state = scene.result.state;
  const DerivativeMarketSettlementInfo entry{state.derivative_markets.front().first, 1};
  state.derivative_market_settlement_scheduled = {{{}, {{entry}}}};
}

void postpone_the_options(Scene& scene) {
  for (auto& [id, market] : scene.result.state.binary_options_markets) {
    market->expiration_timestamp += 1'000'000;
    market->settlement_timestamp += 1'000'000;
  }
}

void postpone_the_options_settlement(Scene& scene) {
  for (auto& [id, market] : scene.result.state.binary_options_markets) {
    market->settlement_timestamp += 1'000'000;
  }
}

template <int Days>
void shift_the_notice(Scene& scene) {
  for (Event* event : scene.events()) {
    std::visit(
        [](auto& body) {
          if constexpr (requires { body.schedule.claimable_redemption_time; }) {
            body.schedule.claimable_redemption_time += std::chrono::days{Days};
          }
        },
        event->body);
  }
}

void keep_the_oldest_bucket(Scene& scene) {
  std::erase_if(scene.result.state.fee_discount_bucket_volume_accounts,
                [](const auto& bucket) { return !bucket.second; });
}

void fill_a_past_bucket(Scene& scene) {
  if (scene.is_header()) return;
  for (auto& [start, volumes] : scene.result.state.fee_discount_bucket_volume_accounts) --start;
}

// From 1.18 and 1.20.

template <class Kind>
void drop_events(Scene& scene) {
  const auto is_one = [](const Event& event) { return std::holds_alternative<Kind>(event.body); };
  std::erase_if(scene.result.begin_events, is_one);
  for (TransactionResult& outcome : scene.result.txs) std::erase_if(outcome.events, is_one);
  std::erase_if(scene.result.end_events, is_one);
}

void announce_another_ticker(Scene& scene) {
  if (auto* event = scene.event<EventDerivativeMarketUpdate>()) event->market.ticker += 'x';
}

/// The offset keeps its payouts, as if the trader were bankrupt a little further on.
void offset_beyond_bankruptcy(Scene& scene) {
  for (Event* event : scene.events()) {
    auto* offset = std::get_if<EventBatchDerivativeExecution>(&event->body);
    if (!offset || offset->executionType != ExecutionType::OffsettingPosition) continue;
    for (auto& trade : offset->trades) {
      Decimal& price = trade.position_delta.execution_price;
      price = price + "0.000000000000000001"_decimal;
    }
  }
}

void ask_for_more_shares(Scene& scene) {
  for (auto* request : scene.messages<MsgRequestRedemption>()) {
    request->amount.amount = request->amount.amount + Integer{1};
  }
}

void request_twice(Scene& scene) {
  if (!scene.event<EventRequestRedemption>()) return;
  std::vector<Event>& events = scene.result.txs.front().events;
  events.push_back(Event{events.back()});
}

void forget_a_failure(Scene& scene) { scene.result.state.failed_redemptions.clear(); }

void fail_what_is_paid(Scene& scene) {
  for (Event& event : scene.result.end_events) {
    const auto* paid = std::get_if<EventWithdrawRedemption>(&event.body);
    if (!paid) continue;
    const EventWithdrawRedemptionFailed failure{paid->schedule};
    scene.result.end_events.emplace_back(failure);
    return;
  }
}

// Every offset of 1.17 meets a known fault, so no recording of one is free of violations.
TEST(Offsets, TradeAtTheMarkPrice) {
  const trace::Trace trace = recording("faults/settlement-offset-drops-funding");
  const auto objects =
      testing::Contains(testing::Field(&Violation::invariant, "liquidations_follow_the_mark"));
  EXPECT_THAT(first_violations(trace, [](Scene& /*scene*/) {}), testing::Not(objects));
  const auto offset_elsewhere = [](Scene& scene) {
    for (Event* event : scene.events()) {
      auto* offset = std::get_if<EventBatchDerivativeExecution>(&event->body);
      if (!offset || offset->executionType != ExecutionType::OffsettingPosition) continue;
      for (auto& trade : offset->trades) scale<99>(trade.position_delta.execution_price);
    }
  };
  EXPECT_THAT(first_violations(trace, offset_elsewhere), objects);
}

}  // namespace

std::vector<Corruption> prices_corruptions() {
  return {
      {"prices_follow_relays", "environment/price-feed", store_another_price},
      {"prices_follow_relays", "derivative-orders/pyth-relay", ignore_a_relay},
      {"prices_follow_relays", "environment/provider-prices", move_a_price_unasked},
      {"only_relayers_relay", "environment/price-feed",
       relay_as_a_stranger<MsgRelayPriceFeedPrice>},
      {"only_relayers_relay", "environment/provider-prices",
       relay_as_a_stranger<MsgRelayProviderPrices>},
      {"only_relayers_relay", "derivative-orders/pyth-relay",
       relay_as_a_stranger<MsgRelayPythPrices>},
      {"post_only_never_takes", "spot/auction-worked-example", call_every_buy_post_only},
      {"post_only_never_takes", "spot/post-only-orders", cross_with_a_post_only_buy},
      {"post_only_never_takes", "spot/market-buy-walks-the-book", start_in_post_only_mode},
      {"post_only_never_takes", "spot/auction-worked-example", overlook_a_downtime},
      {"market_orders_keep_their_limit", "spot/market-buy-walks-the-book",
       accept_only_the_first_maker},
      {"market_orders_take_what_they_can", "spot/market-buy-walks-the-book",
       ask_the_market_for_more},
      {"market_orders_take_what_they_can", "spot/market-orders-share-one-price",
       ask_the_market_for_more},
      {"market_orders_take_what_they_can", "random/perpetual-1", drop_a_newcomers_sell},
      {"market_orders_take_what_they_can", "random/perpetual-1", drop_a_closing_sell},
      {"orders_fill_in_turn", "spot/auction-price-without-a-mid", pass_over_a_resting_order},
      {"orders_have_margin_at_the_mark", "derivative-orders/initial-margin", scale_the_oracle<99>},
      {"orders_have_margin_at_the_mark", "liquidation/partial-fills", halve_the_mark_last},
      {"auctions_clear_at_the_reference", "spot/auction-price-without-a-mid", bid_higher},
      {"auctions_clear_at_the_reference", "derivative-matching/auction-price-from-mark",
       scale_the_oracle<101>},
      {"liquidations_follow_the_mark", "liquidation/partial-fills", liquidate_too_little},
      {"liquidations_follow_the_mark", "liquidation/partial-fills", liquidate_below_the_mark},
      {"liquidations_follow_the_mark", "liquidation/shortfall-from-fund", scale_the_oracle<101>},
      {"settlements_use_their_price", "settlement/forced-at-given-price", force_another_price},
      {"settlements_use_their_price", "settlement/forced-at-mark",
       announce_another_settlement_price},
      {"settlements_use_their_price", "liquidation/emergency-settle", scale_the_oracle<101>},
      {"settlements_use_their_price", "settlement/expiry-twap", announce_another_settlement_price},
      {"settlements_use_their_price", "binary-options/oracle-outcomes", scale_the_oracle<10>},
      {"triggers_follow_the_mark", "conditional-orders/trigger-places-new-order",
       scale_the_oracle<99>},
      {"triggers_follow_the_mark", "conditional-orders/storage-and-firing-order",
       scale_the_oracle<101>},
      {"triggers_follow_the_mark", "conditional-orders/placement", scale_the_oracle<110>},
      {"triggers_follow_the_mark", "conditional-orders/trigger-places-new-order",
       fire_in_post_only_mode},
      {"orders_expire_on_time", "spot/orders-expire", shift_the_expirations<-1>},
      {"orders_expire_on_time", "spot/orders-expire", shift_the_expirations<1>},
      {"orders_expire_on_time", "spot/auction-worked-example", accept_an_expired_order},
      {"funding_is_paid_on_time", "derivative-matching/funding-from-premium",
       shift_the_funding<-3600>},
      {"funding_is_paid_on_time", "derivative-matching/funding-from-premium",
       shift_the_funding<3600>},
      {"funding_is_paid_on_time", "derivative-matching/funding-from-premium", skip_an_interval},
      {"funding_is_paid_on_time", "derivative-matching/funding-waits-for-lowest-id",
       scale_the_oracle<101>},
      {"markets_close_on_time", "spot/book-from-genesis", schedule_a_closure},
      {"markets_close_on_time", "genesis/positions", schedule_a_settlement},
      {"markets_close_on_time", "settlement/expiry-twap", scale_the_oracle<101>},
      {"markets_close_on_time", "binary-options/expires-then-settles", postpone_the_options},
      {"markets_close_on_time", "binary-options/expires-then-settles",
       postpone_the_options_settlement},
      {"redemptions_are_paid_on_time", "environment/insurance-underwrite-and-redeem",
       shift_the_notice<-30>},
      {"redemptions_are_paid_on_time", "environment/insurance-underwrite-and-redeem",
       shift_the_notice<30>},
      {"reward_pools_end_on_time", "rewards/from-genesis", shift_the_clock<-1>},
      {"reward_pools_end_on_time", "rewards/from-genesis", shift_the_clock<100>},
      {"discount_buckets_turn_on_time", "fee-discounts/oldest-bucket-pruned",
       keep_the_oldest_bucket},
      {"discount_buckets_turn_on_time", "fee-discounts/oldest-bucket-pruned", fill_a_past_bucket},
      {"markets_close_on_time", "injective-1.20/b06-insolvent-liquidation-is-discarded",
       drop_events<EventDerivativeMarketUpdate>},
      {"markets_close_on_time", "injective-1.20/a04-admin-forces-settlement",
       drop_events<EventDerivativeMarketUpdate>},
      {"markets_close_on_time", "injective-1.20/a02-pause-is-announced", announce_another_ticker},
      {"settlements_use_their_price", "injective-1.20/a02-pause-is-announced", force_another_price},
      {"liquidations_follow_the_mark", "injective-1.20/b08-offset-at-the-mark",
       scale_the_oracle<99>},
      {"liquidations_follow_the_mark", "injective-1.20/b08-offset-at-the-bankruptcy-price",
       offset_beyond_bankruptcy},
      {"redemptions_are_paid_on_time", "injective-1.20/b19-redemptions-merge", ask_for_more_shares},
      {"redemptions_are_paid_on_time", "injective-1.20/b19-redemptions-merge", request_twice},
      {"redemptions_are_paid_on_time", "injective-1.20/b19-redemptions-merge", fail_what_is_paid},
      {"redemptions_are_paid_on_time", "injective-1.20/b19-redemptions-merge",
       drop_events<EventRequestRedemption>},
      {"redemptions_are_paid_on_time", "injective-1.20/voucher-for-a-refused-redemption",
       drop_events<EventWithdrawRedemptionFailed>},
      {"redemptions_are_paid_on_time", "injective-1.20/voucher-for-a-refused-redemption",
       forget_a_failure},
  };
}

}  // namespace dexspec::invariants
