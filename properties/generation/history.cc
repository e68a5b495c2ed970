// The part of a genesis that an exported chain would have: orders, positions, counters and records.
#include <algorithm>

#include "properties/generation/genesis.h"
#include "properties/generation/orders.h"
#include "spec/chain.h"

namespace dexspec::properties {
namespace {

void hold(Genesis& genesis, const SubaccountId& trader, const Token& token, const Decimal& amount) {
  const Decimal held = amount * ten_to(static_cast<int>(token.decimals));
  add_deposit(genesis, trader, token.denom, up_to(held, 1), held);
}

/// A passive order, perhaps half filled, with no margin yet.
DerivativeLimitOrder draw_resting(Setting& setting, const Venue& venue, Side side,
                                  std::int64_t lots) {
  Choices& choices = setting.choices;
  const Decimal rung = rung_of(venue);
  const Decimal away = rung * Decimal{choices.between(1, 3)};
  const Decimal centre = down_to(venue.centre, rung);
  const Decimal lot = lot_of(venue) * Decimal{lots};
  DerivativeLimitOrder order{
      .order_info = {.subaccount_id = setting.any_trader(),
                     .fee_recipient = setting.any_account().text,
                     .price = side == Side::buy ? std::max(centre - away, rung) : centre + away,
                     .quantity = lot * Decimal{2},
                     .cid = choices.one_in(2) ? setting.fresh_name("old") : ""},
      .order_type = side == Side::buy ? OrderType::BUY : OrderType::SELL,
      .fillable = lot * Decimal{choices.between(1, 2)},
      .expiration_block = choices.one_in(3) ? choices.between(2, 12) : 0};
  order.order_hash.bytes[0] = static_cast<std::uint8_t>(choices.below(256));
  order.order_hash.bytes[1] = static_cast<std::uint8_t>(++setting.notebook.serial);
  order.order_hash.bytes[2] = static_cast<std::uint8_t>(setting.notebook.serial / 256);
  return order;
}

void import_spot_side(Setting& setting, const Venue& venue, Side side, const Depth& depth,
                      Genesis& genesis) {
  SpotOrderBook book{venue.id, side == Side::buy};
  for (auto count = setting.choices.between(depth.least_orders, depth.most_orders); count > 0;
       --count) {
    const DerivativeLimitOrder order = draw_resting(setting, venue, side, depth.lots);
    const OrderInfo& info = order.order_info;
    book.orders.push_back(
        {info, order.order_type, order.fillable, {}, order.order_hash, order.expiration_block});
    const Decimal notional = order.fillable * info.price;
    if (side == Side::buy) {
      hold(genesis, info.subaccount_id, *venue.quote,
           notional + notional * ref::max(venue.maker_rate, 0));
    } else {
      hold(genesis, info.subaccount_id, token_of(venue.spot->base_denom), order.fillable);
    }
  }
  genesis.exchange.spot_orderbook.push_back(book);
}

/// Gives the order its margin, and holds what a cancellation at this rate would refund.
void back_with_margin(const Venue& venue, const Decimal& rate, DerivativeLimitOrder& order,
                      Genesis& genesis) {
  const OrderInfo& info = order.order_info;
  const Decimal notional = info.price * info.quantity;
  const bool sells_option = venue.binary != nullptr && order.order_type == OrderType::SELL;
  order.margin = sells_option ? info.quantity * (payout_of(*venue.binary) - info.price) : notional;
  hold(genesis, info.subaccount_id, *venue.quote,
       order.fillable * (order.margin + notional * ref::max(rate, 0)) / info.quantity);
}

void import_derivative_side(Setting& setting, const Venue& venue, Side side, const Depth& depth,
                            Genesis& genesis) {
  DerivativeOrderBook book{venue.id, side == Side::buy};
  for (auto count = setting.choices.between(depth.least_orders, depth.most_orders); count > 0;
       --count) {
    back_with_margin(venue, venue.maker_rate,
                     book.orders.emplace_back(draw_resting(setting, venue, side, depth.lots)),
                     genesis);
  }
  genesis.exchange.derivative_orderbook.push_back(book);
}

void import_conditional_orders(Setting& setting, const Venue& venue, Genesis& genesis) {
  ConditionalDerivativeOrderBook book{venue.id};
  for (const Side side : {Side::buy, Side::sell}) {
    const bool buy = side == Side::buy;
    // The import miscounts an order that takes profit.
    const bool takes_profit = setting.dare(30);
    DerivativeLimitOrder order = draw_resting(setting, venue, side, 1);
    order.fillable = order.order_info.quantity;
    order.expiration_block = 0;

    order.trigger_price = percent_of(venue.centre, buy != takes_profit ? 102 : 98);
    order.order_type = buy ? OrderType::STOP_BUY : OrderType::STOP_SELL;
    if (takes_profit) order.order_type = buy ? OrderType::TAKE_BUY : OrderType::TAKE_SELL;
    if (setting.choices.one_in(2)) {
      back_with_margin(venue, venue.taker_rate, order, genesis);
      (buy ? book.limit_buy_orders : book.limit_sell_orders).push_back(order);
    } else {
      order.margin = order.order_info.price * order.order_info.quantity;
      const Decimal margin_hold = order.margin + order.margin * venue.taker_rate;
      hold(genesis, order.order_info.subaccount_id, *venue.quote, margin_hold);
      (buy ? book.market_buy_orders : book.market_sell_orders)
          .push_back({order.order_info, order.order_type, order.margin, margin_hold,
                      order.trigger_price, order.order_hash});
    }
  }
  genesis.exchange.conditional_derivative_orderbooks.push_back(book);
}

void import_positions(const Venue& venue, std::int64_t lots, Genesis& genesis) {
  const Decimal quantity = lot_of(venue) * Decimal{lots};
  const Decimal notional = quantity * venue.centre;
  // The two sides of a binary option hold its whole payout between them.
  const Decimal margins =
      venue.binary != nullptr ? quantity * payout_of(*venue.binary) : percent_of(notional, 130);
  for (const bool is_long : {true, false}) {
    const Decimal margin = is_long ? notional : margins - notional;
    genesis.exchange.positions.push_back({subaccount_of(accounts()[is_long ? 1 : 2], 1),
                                          venue.id,
                                          {is_long, quantity, venue.centre, margin, 0}});
  }
  Integer& coins = genesis.bank[well_known(exchange_module)][venue.quote->denom];
  coins = coins + whole_part(up_to(margins * ten_to(static_cast<int>(venue.quote->decimals)), 1));
}

void import_records(Setting& setting, const Venue& venue, ExchangeGenesis& exchange) {
  const std::int64_t now = setting.now;
  const Decimal lot = lot_of(venue);
  exchange.historical_trade_records.push_back(
      {venue.id,
       {{now - setting.choices.between(299, 302), venue.centre, lot}, {now, venue.centre, lot}}});
  exchange.orderbook_sequences.push_back({1 + setting.choices.below(1000), venue.id});
  const MarketVolume volume{venue.id, {500, 500}};
  exchange.market_volumes.push_back(volume);
  if (exchange.subaccount_volumes.empty()) {
    exchange.subaccount_volumes.push_back({setting.any_trader()});
  }
  exchange.subaccount_volumes[0].market_volumes.push_back(volume);
  if (setting.choices.one_in(3)) {
    exchange.market_fee_multipliers.push_back({to_string(venue.id), 4});
  }
}

void import_market(Setting& setting, const Venue& venue, Genesis& genesis) {
  import_book(setting, venue, {}, genesis);
  import_records(setting, venue, genesis.exchange);
  ExchangeGenesis& exchange = genesis.exchange;
  if (setting.choices.one_in(15)) {
    if (venue.spot != nullptr) {
      exchange.spot_market_ids_scheduled_to_force_close.push_back(venue.id);
    }
    if (venue.binary != nullptr) {
      exchange.binary_options_market_ids_scheduled_for_settlement.push_back(venue.id);
    }
    if (venue.derivative != nullptr) {
      exchange.derivative_market_settlement_scheduled.push_back({venue.id, 0});
    }
  }
  if (venue.derivative != nullptr && setting.choices.one_in(2)) {
    import_conditional_orders(setting, venue, genesis);
  }
  if (venue.derivative != nullptr && setting.profile.courts_insolvency()) {
    import_positions(venue, 200, genesis);
  } else if (venue.spot == nullptr && setting.dare(40)) {
    import_positions(venue, 3, genesis);
  }
}

void import_incentives(Setting& setting, ExchangeGenesis& exchange) {
  const Address& first = accounts()[1].address;
  const Address& second = accounts()[2].address;
  if (setting.choices.one_in(3)) exchange.rewards_opt_out_addresses.push_back(first);
  if (exchange.trading_reward_campaign_info) {
    const std::int64_t ended = setting.now + 1;
    exchange.pending_trading_reward_pool_campaign_schedule.push_back(
        {ended, {{tokens()[0].denom, 1'000'001}}});
    exchange.pending_trading_reward_campaign_account_points.push_back(
        {ended, {{first, setting.roughen(10)}, {second, 20}}});
  }
  if (exchange.fee_discount_schedule) {
    const std::int64_t duration = exchange.fee_discount_schedule->bucket_duration;
    exchange.is_first_fee_cycle_finished = setting.choices.one_in(2);
    exchange.fee_discount_account_tier_ttl.push_back({second, {1, setting.now + duration}});
    exchange.fee_discount_bucket_volume_accounts.push_back(
        {setting.now - duration, {{first, 1000}}});
  }
  if (setting.profile.has(Area::stake_grants)) {
    const Integer amount = whole_part(ten_to(19));
    exchange.grant_authorizations.push_back(
        {first, amount, setting.now, {{to_string(second), amount}}});
    exchange.active_grants.push_back({second, {first, amount}});
  }
}

}  // namespace

ObservedState markets_of(const ExchangeGenesis& exchange) {
  ObservedState state;
  for (const auto& market : exchange.spot_markets) state.spot_markets[market.market_id] = market;
  for (const auto& market : exchange.derivative_markets) {
    state.derivative_markets[market.market_id] = market;
  }
  for (const auto& market : exchange.binary_options_markets) {
    state.binary_options_markets[market.market_id] = market;
  }
  return state;
}

void import_book(Setting& setting, const Venue& venue, const Depth& depth, Genesis& genesis) {
  for (const Side side : {Side::buy, Side::sell}) {
    (venue.spot != nullptr ? import_spot_side : import_derivative_side)(setting, venue, side, depth,
                                                                        genesis);
  }
}

void import_history(Setting& setting, const Prices& prices, Genesis& genesis) {
  const ObservedState markets = markets_of(genesis.exchange);
  for (const Venue& venue : survey(markets, prices)) import_market(setting, venue, genesis);
  import_incentives(setting, genesis.exchange);
  // The larger nonce soon wraps.
  genesis.exchange.subaccount_trade_nonces.push_back(
      {setting.any_trader(), {setting.choices.among({41U, 4'294'967'290U})}});
  genesis.exchange.auction_exchange_transfer_denom_decimals.push_back({tokens()[0].denom, 6});
}

}  // namespace dexspec::properties
