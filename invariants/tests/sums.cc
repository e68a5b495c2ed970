#include "invariants/tests/corruptions.h"

#include <algorithm>

#include "ref/decimal.h"
#include "spec/chain.h"

namespace dexspec::invariants {
namespace {

using ref::operator+;
using ref::operator-;

const Decimal last_place = "0.000000000000000001"_decimal;
const Address stranger{std::string(20, 'x')};
const SubaccountId newcomer{parse_hex32(std::string(64, '7')).value()};

Address account(std::string_view text) { return parse_address(text).value(); }

/// Adds a sell of one chain unit to the header, with the deposit and the coin behind it.
void rest_a_sell(Scene& scene, const Decimal& price) {
  const Decimal unit = "0.000001"_decimal;
  const OrderKey key{scene.result.state.spot_orderbook.front().first.market, Side::sell};
  scene.edit(scene.result.state.spot_orderbook, scene.before.spot_orderbook, key) = {
      .order_info = {.subaccount_id = newcomer, .price = price, .quantity = unit},
      .order_type = OrderType::SELL,
      .fillable = unit};
  scene.add_to_deposit({newcomer, "atom"}, 0, 1);
  scene.move_coins_to({account(exchange_module), "atom"}, 1);
}

/// Lists the block's first spot trade once more, with this quantity and no fee.
TradeLog* repeat_a_trade(Scene& scene, const Decimal& quantity) {
  auto* execution = scene.event<EventBatchSpotExecution>();
  if (!execution) return nullptr;
  TradeLog trade = execution->trades.front();
  trade.quantity = quantity;
  trade.fee = 0;
  return &execution->trades.emplace_back(trade);
}

void mint_one_unit(Scene& scene) {
  if (scene.has_success()) scene.add_coins({stranger, "usdt"}, 1);
}

void credit_one_unit(Scene& scene) {
  if (scene.event<EventBatchSpotExecution>()) scene.add_to_deposit({newcomer, "usdt"}, 1, 1);
}

void inflate_a_margin(Scene& scene) {
  if (scene.result.state.positions.empty()) return;
  auto [key, position] = scene.result.state.positions.front();
  position->margin = position->margin + "0.000001"_decimal;
  scene.set_position(key, *position);
}

void leave_coins_behind(Scene& scene) {
  auto* settled = scene.event<EventSettledMarketBalance>();
  if (!settled) return;
  settled->amount = settled->amount + 1000;
  scene.edit(scene.result.state.market_balances, scene.before.market_balances, settled->market_id) =
      settled->amount;
  const Denom& quote = scene.before.derivative_markets.at(settled->market_id).quote_denom;
  scene.move_coins_to({account(exchange_module), quote}, 1000);
}

void overdraw_a_deposit(Scene& scene) {
  if (!scene.has_success()) return;
  scene.add_to_deposit({newcomer, "usdt"}, -1, -1);
  scene.add_coins({account(exchange_module), "usdt"}, -1);
  scene.add_coins({stranger, "usdt"}, 1);
}

void release_one_unit(Scene& scene) {
  const auto changed = scene.result.state.balances;
  for (const auto& [key, deposit] : changed) {
    if (key.denom == "usdt" && deposit && deposit->available_balance < deposit->total_balance) {
      scene.add_to_deposit(key, 1, 0);
    }
  }
}

void inflate_a_fund(Scene& scene) {
  for (auto& [market, fund] : scene.result.state.insurance_funds) fund->balance = fund->balance + 1;
}

void inflate_the_pool(Scene& scene) {
  for (auto& [denom, amount] : scene.result.state.community_pool) amount = *amount + 1;
}

void raise_the_taker_rate(Scene& scene) {
  for (auto& [id, market] : scene.result.state.spot_markets) {
    market->taker_fee_rate = "0.001001"_decimal;
  }
}

void divert_a_fee(Scene& scene) {
  if (!scene.event<EventBatchSpotExecution>()) return;
  scene.add_to_deposit({{parse_hex32(std::string(64, '1')).value()}, "usdt"}, -1, -1);
  scene.add_to_deposit({newcomer, "usdt"}, 1, 1);
}

void rob_the_relayer(Scene& scene) {
  const auto* trades = scene.event<EventBatchSpotExecution>();
  if (!trades) return;
  const TradeLog& trade = trades->trades.front();
  const Bytes20& relayer = trade.fee_recipient_address;
  const bool is_trader =
      std::equal(relayer.begin(), relayer.end(), trade.subaccount_id.bytes.begin());
  if (is_trader || relayer == Bytes20{}) return;
  scene.add_coins({{{relayer.begin(), relayer.end()}}, "usdt"}, -1);
  scene.add_coins({stranger, "usdt"}, 1);
}

void shrink_the_pools(Scene& scene) {
  StateChanges& state = scene.result.state;
  for (auto* table : {&state.trading_reward_pool_campaign_schedule,
                      &state.pending_trading_reward_pool_campaign_schedule}) {
    if (table->empty() || !table->front().second) continue;
    for (CampaignRewardPool& pool : *table->front().second) {
      pool.max_campaign_rewards.front().amount = 1;
    }
  }
}

void strand_a_reward(Scene& scene) {
  if (scene.event<EventTradingRewardDistribution>()) {
    scene.move_coins_to({account(zero_address), "usdt"}, 100);
  }
}

void stake_less(Scene& scene) {
  for (auto* message : scene.messages<MsgDelegate>()) message->amount.amount = 1;
}

void inflate_a_total(Scene& scene) {
  for (auto& [granter, grants] : scene.result.state.grant_authorizations) {
    grants->total_grant_amount = grants->total_grant_amount + 1;
  }
}

void inflate_an_active_grant(Scene& scene) {
  for (auto& [grantee, grant] : scene.result.state.active_grants) grant->amount = grant->amount + 1;
}

void keep_an_empty_position(Scene& scene) {
  if (const auto* trades = scene.event<EventBatchDerivativeExecution>()) {
    scene.set_position({trades->market_id, newcomer}, {});
  }
}

void shrink_the_shorts(Scene& scene) {
  for (auto& [key, position] : scene.result.state.positions) {
    if (!position->isLong) position->quantity = 2;
  }
}

void inflate_open_interest(Scene& scene) {
  if (!scene.event<EventBatchDerivativeExecution>()) return;
  for (auto& [market, interest] : scene.result.state.open_interest) {
    interest = *interest + last_place;
  }
}

void raise_the_initial_ratio(Scene& scene) {
  for (auto& [id, market] : scene.result.state.derivative_markets) {
    market->initial_margin_ratio = 10;
  }
  if (auto* launch = scene.event<EventPerpetualMarketUpdate>()) {
    launch->market.initial_margin_ratio = 10;
  }
}

void drop_a_fills_margin(Scene& scene) {
  if (auto* trades = scene.event<EventBatchDerivativeExecution>()) {
    trades->trades.front().position_delta.execution_margin = 1;
  }
}

void rest_without_a_position(Scene& scene) {
  auto* update = scene.event<EventOrderbookUpdate>();
  if (!update) return;
  Orderbook& book = update->derivative_updates.front().orderbook;
  book.sell_levels.push_back({99, 1});
  const DerivativeLimitOrder order{
      .order_info = {.subaccount_id = newcomer, .price = 99, .quantity = 1},
      .order_type = OrderType::SELL,
      .fillable = 1};
  const OrderKey key{book.market_id, Side::sell};
  scene.edit(scene.result.state.derivative_orderbook, scene.before.derivative_orderbook, key) =
      order;
  scene.result.end_events.emplace_back(EventNewDerivativeOrders{key.market, {}, {order}});
}

void send_no_margin(Scene& scene) {
  for (auto* message : scene.messages<MsgCreateDerivativeLimitOrder>()) message->order.margin = 0;
}

void lower_the_maintenance_ratio(Scene& scene) {
  for (auto& [id, market] : scene.result.state.derivative_markets) {
    market->maintenance_margin_ratio = "0.0199"_decimal;
  }
}

void lower_the_cap(Scene& scene) {
  for (auto& [id, info] : scene.result.state.perpetual_market_info) {
    info->hourly_funding_rate_cap = info->hourly_funding_rate_cap - last_place;
  }
}

void announce_no_payment(Scene& scene) {
  if (auto* funding = scene.event<EventPerpetualMarketFundingUpdate>()) funding->funding_rate = 0;
}

void cut_into_a_margin(Scene& scene) {
  if (!scene.event<EventSettledMarketBalance>()) return;
  for (Event* event : scene.events()) {
    auto* closings = std::get_if<EventBatchDerivativeExecution>(&event->body);
    if (closings) closings->trades.front().payout = 1;
  }
}

void cut_margins_too_soon(Scene& scene) {
  if (const auto* settled = scene.event<EventSettledMarketBalance>()) {
    // After the settled balance, it would belong to a second settlement.
    const Event haircut = EventAllPositionsHaircut{settled->market_id};
    scene.result.begin_events.insert(scene.result.begin_events.begin(), haircut);
  }
}

void pause_without_cause(Scene& scene) {
  if (!scene.event<EventBatchSpotExecution>()) return;
  const MarketId& id = scene.before.spot_markets.begin()->first;
  scene.edit(scene.result.state.spot_markets, scene.before.spot_markets, id)->status =
      MarketStatus::Paused;
}

void start_paused(Scene& scene) {
  for (auto& [id, market] : scene.result.state.spot_markets) market->status = MarketStatus::Paused;
}

void start_demolished(Scene& scene) {
  for (auto& [id, market] : scene.result.state.spot_markets) {
    market->status = MarketStatus::Demolished;
  }
}

void expire_a_future_sooner(Scene& scene) {
  for (auto& [id, info] : scene.result.state.expiry_futures_market_info_state) {
    if (info) info->expiration_timestamp = 1;
  }
}

void expire_an_option_sooner(Scene& scene) {
  for (auto& [id, market] : scene.result.state.binary_options_markets) {
    market->expiration_timestamp = 1;
  }
}

void delete_a_market(Scene& scene) {
  if (!scene.event<EventBatchSpotExecution>()) return;
  scene.result.state.spot_markets = {{scene.before.spot_markets.begin()->first, std::nullopt}};
}

void list_another_price(Scene& scene) {
  if (TradeLog* trade = repeat_a_trade(scene, 0)) trade->price = trade->price + 1;
}

void ask_for_more(Scene& scene) {
  for (auto* message : scene.messages<MsgCreateSpotLimitOrder>()) {
    if (message->order.order_type == OrderType::SELL) message->order.order_info.price = 99;
  }
}

void pass_over_a_cheaper_sell(Scene& scene) {
  if (!scene.is_header()) {
    // The recording does not know of the coin behind the new order.
    for (auto& [key, amount] : scene.result.state.bank) {
      if (key == BankKey{account(exchange_module), "atom"}) amount = *amount + 1;
    }
    return;
  }
  Decimal best_buy;
  for (const auto& [key, order] : scene.result.state.spot_orderbook) {
    if (key.side == Side::buy) best_buy = std::max(best_buy, order->order_info.price);
  }
  rest_a_sell(scene, best_buy + last_place);
}

void fill_one_side_more(Scene& scene) { repeat_a_trade(scene, last_place); }

void cross_the_book(Scene& scene) {
  if (scene.is_header()) rest_a_sell(scene, 1);
}

void leave_more_than_was_ordered(Scene& scene) {
  for (auto& [key, order] : scene.result.state.spot_orderbook) {
    order->order_info.quantity = last_place;
  }
}

void file_under_another_hash(Scene& scene) {
  for (auto& [key, order] : scene.result.state.spot_orderbook) order->order_hash = {};
}

void cancel_twice(Scene& scene) {
  if (const auto* cancel = scene.event<EventCancelSpotOrder>()) {
    scene.result.end_events.emplace_back(EventCancelSpotOrder{*cancel});
  }
}

void rest_unannounced(Scene& scene) {
  if (auto* orders = scene.event<EventNewSpotOrders>()) *orders = {};
}

void fill_an_unknown_order(Scene& scene) {
  if (TradeLog* trade = repeat_a_trade(scene, 0)) trade->order_hash = {};
}

void order_less_than_is_filled(Scene& scene) {
  for (auto* message : scene.messages<MsgCreateSpotMarketOrder>()) {
    message->order.order_info.quantity = last_place;
  }
}

void trade_for_another_subaccount(Scene& scene) {
  if (auto* trades = scene.event<EventBatchDerivativeExecution>()) {
    trades->trades.front().subaccount_id.bytes.back() = 99;
  }
}

void allow_more_orders(Scene& scene) {
  for (auto& [whole, params] : scene.result.state.params) {
    params->max_derivative_order_side_count = 100;
  }
}

void inflate_a_volume(Scene& scene) {
  for (auto& [market, volume] : scene.result.state.market_volumes) {
    volume->taker_volume = volume->taker_volume + last_place;
  }
}

void lower_a_nonce(Scene& scene) {
  if (scene.before.subaccount_trade_nonces.empty() || !scene.has_success()) return;
  const auto& [subaccount, old] = *scene.before.subaccount_trade_nonces.begin();
  scene.edit(scene.result.state.subaccount_trade_nonces, scene.before.subaccount_trade_nonces,
             subaccount) = {old.nonce - 1};
}

void skip_a_sequence(Scene& scene) {
  for (auto& [market, sequence] : scene.result.state.orderbook_sequences) ++*sequence;
}

void keep_a_failed_orders_nonce(Scene& scene) {
  if (!scene.result.txs.empty() && !scene.has_success()) {
    scene.result.state.subaccount_trade_nonces = {{newcomer, SubaccountTradeNonce{1}}};
  }
}

void announce_no_deposits(Scene& scene) {
  if (auto* update = scene.event<EventBatchDepositUpdate>()) *update = {};
}

void announce_another_position(Scene& scene) {
  if (auto* update = scene.event<EventBatchDerivativePosition>()) {
    update->positions.front().position.margin = 1;
  }
}

void announce_no_levels(Scene& scene) {
  if (auto* update = scene.event<EventOrderbookUpdate>()) {
    update->spot_updates.front().orderbook.sell_levels.clear();
  }
}

void halt(Scene& scene) {
  if (!scene.is_header()) scene.result = {.halt = true};
}

void mint_a_share(Scene& scene) {
  if (scene.event<EventInsuranceFundUpdate>()) scene.add_coins({stranger, "share1"}, 1);
}

void pause_after_a_forced_settlement(Scene& scene) {
  if (!scene.event<EventSettledMarketBalance>()) return;
  for (auto& [id, market] : scene.result.state.derivative_markets)
    market->status = MarketStatus::Paused;
}

void fail_a_redemption_in_an_idle_block(Scene& scene) {
  if (scene.is_header() || scene.has_success()) return;
  scene.result.state.failed_redemptions.emplace_back(1, RedemptionSchedule{});
}

}  // namespace

std::vector<Corruption> sums_corruptions() {
  return {
      {"supply_is_conserved", "spot/auction-worked-example", mint_one_unit},
      {"coins_back_deposits", "spot/auction-worked-example", credit_one_unit},
      {"market_balance_backs_positions", "derivative-matching/position-opens-and-grows",
       inflate_a_margin},
      {"settlement_empties_the_market", "settlement/forced-at-mark", leave_coins_behind},
      {"available_within_total", "spot/auction-worked-example", overdraw_a_deposit},
      {"holds_match_orders", "spot/auction-worked-example", release_one_unit},
      {"insurance_funds_are_backed", "derivative-matching/position-opens-and-grows",
       inflate_a_fund},
      {"community_pool_is_backed", "spot/auction-worked-example", inflate_the_pool},
      {"fees_follow_the_rates", "spot/auction-worked-example", raise_the_taker_rate},
      {"auction_gets_its_share", "spot/auction-worked-example", divert_a_fee},
      {"relayers_get_their_share", "spot/fee-recipients", rob_the_relayer},
      {"rewards_within_pool", "rewards/payout", shrink_the_pools},
      {"rewards_are_paid_out", "rewards/payout", strand_a_reward},
      {"grants_within_stake", "stake-grants/authorize", stake_less},
      {"grants_add_up", "stake-grants/authorize", inflate_a_total},
      {"grants_add_up", "stake-grants/authorize", inflate_an_active_grant},
      {"positions_have_quantity", "derivative-matching/position-opens-and-grows",
       keep_an_empty_position},
      {"longs_equal_shorts", "genesis/positions", shrink_the_shorts},
      {"open_interest_counts_positions", "derivative-matching/position-opens-and-grows",
       inflate_open_interest},
      {"orders_bring_initial_margin", "derivative-matching/position-opens-and-grows",
       raise_the_initial_ratio},
      {"fills_bring_margin", "derivative-matching/position-opens-and-grows", drop_a_fills_margin},
      {"reduce_only_within_position", "derivative-matching/hold-of-a-limit-order",
       rest_without_a_position},
      {"reduce_only_never_opens", "derivative-matching/position-opens-and-grows", send_no_margin},
      {"only_unsafe_positions_are_liquidated", "liquidation/threshold",
       lower_the_maintenance_ratio},
      {"funding_within_cap", "derivative-matching/funding-rate-is-capped", lower_the_cap},
      {"funding_is_zero_sum", "derivative-matching/funding-rate-is-capped", announce_no_payment},
      {"haircut_within_profit", "settlement/profit-haircut", cut_into_a_margin},
      {"haircut_within_profit", "settlement/profit-haircut", cut_margins_too_soon},
      {"status_changes_are_allowed", "spot/auction-worked-example", pause_without_cause},
      {"only_active_markets_trade", "spot/book-from-genesis", start_paused},
      {"closed_markets_are_empty", "spot/book-from-genesis", start_demolished},
      {"expired_markets_settle", "settlement/expiry-twap", expire_a_future_sooner},
      {"expired_markets_settle", "binary-options/expires-then-settles", expire_an_option_sooner},
      {"records_belong_to_markets", "spot/auction-worked-example", delete_a_market},
      {"one_price_per_auction", "spot/market-orders-share-one-price", list_another_price},
      {"fills_respect_limits", "spot/auction-price-without-a-mid", ask_for_more},
      {"best_prices_fill_first", "genesis/spot-book", pass_over_a_cheaper_sell},
      {"bought_equals_sold", "spot/market-orders-share-one-price", fill_one_side_more},
      {"books_are_not_crossed", "spot/book-from-genesis", cross_the_book},
      {"orders_are_well_formed", "spot/book-from-genesis", leave_more_than_was_ordered},
      {"orders_are_well_formed", "spot/book-from-genesis", file_under_another_hash},
      {"orders_follow_events", "spot/cancel-by-hash-or-cid", cancel_twice},
      {"orders_follow_events", "spot/auction-worked-example", rest_unannounced},
      {"orders_follow_events", "spot/market-orders-share-one-price", fill_an_unknown_order},
      {"orders_follow_events", "spot/market-orders-share-one-price", order_less_than_is_filled},
      {"positions_follow_trades", "derivative-matching/position-opens-and-grows",
       trade_for_another_subaccount},
      {"only_full_sides_refuse", "derivative-orders/side-count", allow_more_orders},
      {"volumes_add_up", "spot/auction-worked-example", inflate_a_volume},
      {"nonces_only_rise", "spot/auction-worked-example", lower_a_nonce},
      {"sequences_count_updates", "spot/auction-worked-example", skip_a_sequence},
      {"idle_blocks_change_nothing", "spot/order-malformed", keep_a_failed_orders_nonce},
      {"deposit_events_match_state", "spot/auction-worked-example", announce_no_deposits},
      {"position_events_match_state", "derivative-matching/position-opens-and-grows",
       announce_another_position},
      {"book_events_match_state", "spot/auction-worked-example", announce_no_levels},
      {"chain_keeps_running", "spot/auction-worked-example", halt},
      {"supply_is_conserved", "derivative-matching/position-opens-and-grows", mint_a_share},
      {"status_changes_are_allowed", "injective-1.20/a04-admin-forces-settlement",
       pause_after_a_forced_settlement},
      {"expired_markets_settle", "injective-1.20/a08-inactive-future-expires",
       expire_a_future_sooner},
      {"idle_blocks_change_nothing", "injective-1.20/a03-only-governance-updates-parameters",
       fail_a_redemption_in_an_idle_block},
  };
}

}  // namespace dexspec::invariants
