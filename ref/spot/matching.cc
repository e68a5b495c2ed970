#include "ref/spot/matching.h"

#include "ref/formulas/prices.h"
#include "ref/orders/registers.h"
#include "ref/spot/cancel.h"
#include "ref/spot/fills.h"

namespace dexspec::ref {
namespace {

/// One side of a match, by priority.
using SpotQueue = std::vector<SpotFill>;

SpotQueue queue_of(const std::vector<SpotLimitOrder>& orders, bool are_resting) {
  SpotQueue queue;
  for (const SpotLimitOrder& order : orders) queue.push_back({order, are_resting});
  return queue;
}

SpotQueue resting_queue(const State& state, const MarketId& market, Side side) {
  return queue_of(best_first(state.spot_orders.under(market, side)), true);
}

/// Fills the first unfinished order of each queue by the smaller remainder, while they `agree`.
template <class Agree>
std::vector<Step> fill_in_turn(SpotQueue& first_queue, SpotQueue& second_queue,
                               const Agree& agree) {
  std::vector<Step> steps;
  auto first = first_queue.begin();
  auto second = second_queue.begin();
  while (first != first_queue.end() && second != second_queue.end() &&
         agree(first->order, second->order.order_info.price)) {
    const Decimal quantity = min(first->unfilled(), second->unfilled());
    first->quantity += quantity;
    second->quantity += quantity;
    steps.push_back({quantity, first->order.order_info.price, second->order.order_info.price});
    if (first->unfilled() == 0) ++first;
    if (second->unfilled() == 0) ++second;
  }
  return steps;
}

/// Drops the resting orders behind the first that is not filled in full. The node reads that one,
/// and so looks up its owner's fee tier, but no other.
void drop_unread(SpotQueue& queue) {
  const auto is_open = [](const SpotFill& fill) { return fill.is_resting && fill.unfilled() > 0; };
  const auto last_read = std::ranges::find_if(queue, is_open);
  if (last_read == queue.end()) return;
  queue.erase(std::remove_if(std::next(last_read), queue.end(), is_open), queue.end());
}

void reduce_filled(State& state, const MarketId& market, const SpotQueue& queue) {
  for (const SpotFill& fill : queue) {
    if (!fill.is_resting || fill.quantity == 0) continue;
    reduce_resting(state, state.spot_orders, market, fill.order, fill.quantity);
  }
}

void emit_trades(State& state, const MarketId& market, Side side, ExecutionType type,
                 const std::vector<TradeLog>& trades) {
  if (!trades.empty()) state.emit(EventBatchSpotExecution{market, side == Side::buy, type, trades});
}

/// Each maker trades at its own price, and all takers at the average. Returns the takers' trades.
std::vector<TradeLog> run_market_orders(State& state, Activity& activity, const SpotMarket& market,
                                        const std::vector<SpotLimitOrder>& orders,
                                        const Decimal& fee_rate) {
  state.rule("spot.market-run");
  const MarketId& id = market.market_id;
  const Side side = side_of(orders.front().order_type);
  SpotQueue takers = queue_of(orders, false);
  SpotQueue makers = resting_queue(state, id, opposite(side));
  Decimal quantity;
  Decimal notional;
  const auto agree = std::bind_front(accepts_price, std::cref(state));
  for (const Step& step : fill_in_turn(takers, makers, agree)) {
    quantity += step.quantity;
    notional += step.quantity * step.second_price;
  }
  const Decimal price = quantity > 0 ? notional / quantity : 0;
  drop_unread(makers);

  SpotRound round{state, activity, market};
  std::vector<TradeLog> taker_trades;
  std::vector<TradeLog> maker_trades;
  for (const SpotFill& fill : takers) {
    taker_trades.push_back(settle_market_order(round, fill, price, fee_rate));
  }
  for (const SpotFill& fill : makers) {
    const TradeLog trade = settle_limit_order(round, fill, fill.order.order_info.price);
    if (fill.quantity > 0) maker_trades.push_back(trade);
  }
  post_deposits(round);
  reduce_filled(state, id, makers);
  emit_trades(state, id, side, ExecutionType::Market, taker_trades);
  emit_trades(state, id, opposite(side), ExecutionType::LimitFill, maker_trades);
  activity.add_trades(id, merged({}, {price, quantity}));
  return taker_trades;
}

/// Resting and incoming orders together. At one price the resting ones go first.
SpotQueue auction_queue(const State& state, const MarketId& market, Side side) {
  const SpotQueue incoming =
      queue_of(best_first(state.block->incoming_spot_orders.under(market, side)), false);
  SpotQueue queue;
  std::ranges::merge(resting_queue(state, market, side), incoming, std::back_inserter(queue),
                     [&](const SpotFill& fill, const SpotFill& other) {
                       return is_better(side, fill.order.order_info.price,
                                        other.order.order_info.price);
                     });
  return queue;
}

/// Fills both queues, and returns the total at its one price.
Lot clear(const State& state, const MarketId& market, BySide<SpotQueue>& queues) {
  const auto steps = fill_in_turn(queues.buy, queues.sell, [](const auto& buy, const auto& price) {
    return buy.order_info.price >= price;
  });
  if (steps.empty()) return {};

  state.rule("spot.auction-price");
  const auto& [last_quantity, last_buy, last_sell] = steps.back();
  const auto mid = mid_price(state.spot_orders, market);
  Lot lot{mid ? clearing_price(last_buy, last_sell, *mid) : midpoint(last_buy, last_sell)};
  for (const Step& step : steps) lot.quantity += step.quantity;
  return lot;
}

void rest_what_is_left(State& state, const MarketId& market, const BySide<SpotQueue>& queues) {
  BySide<std::vector<SpotLimitOrder>> rested;
  for (const Side side : both_sides) {
    for (const SpotFill& fill : queues[side]) {
      if (fill.is_resting || fill.unfilled() == 0) continue;
      rested[side].push_back(fill.order);
      rested[side].back().fillable = fill.unfilled();
      start_resting(state, state.spot_orders, market, rested[side].back());
    }
  }
  if (rested.buy.empty() && rested.sell.empty()) return;
  state.emit(EventNewSpotOrders{market, rested.buy, rested.sell});
}

void run_auction(State& state, Activity& activity, const SpotMarket& market) {
  state.rule("spot.auction");
  const MarketId& id = market.market_id;
  BySide<SpotQueue> queues{auction_queue(state, id, Side::buy),
                           auction_queue(state, id, Side::sell)};
  const bool is_one_sided = queues.buy.empty() || queues.sell.empty();
  const Lot lot = clear(state, id, queues);

  SpotRound round{state, activity, market};
  BySide<std::vector<TradeLog>> resting_trades;
  BySide<std::vector<TradeLog>> incoming_trades;
  for (const Side side : both_sides) {
    drop_unread(queues[side]);
    if (is_one_sided) std::erase_if(queues[side], std::mem_fn(&SpotFill::is_resting));
    // An incoming order is settled even with no fill: a buy's hold drops to the maker rate.
    for (const SpotFill& fill : queues[side]) {
      const TradeLog trade = settle_limit_order(round, fill, lot.price);
      if (fill.quantity > 0) {
        (fill.is_resting ? resting_trades : incoming_trades)[side].push_back(trade);
      }
    }
  }
  post_deposits(round);
  rest_what_is_left(state, id, queues);
  for (const Side side : both_sides) {
    reduce_filled(state, id, queues[side]);
    emit_trades(state, id, side, ExecutionType::LimitMatchRestingOrder, resting_trades[side]);
  }
  for (const Side side : both_sides) {
    emit_trades(state, id, side, ExecutionType::LimitMatchNewOrder, incoming_trades[side]);
  }
  activity.add_trades(id, merged({}, lot));
}

}  // namespace

bool accepts_price(const Context& context, const SpotLimitOrder& order, const Decimal& price) {
  const Side side = side_of(order.order_type);
  if (side == Side::sell && context.rules.market_sell_without_limit) return true;
  return reaches(side, order.order_info.price, price);
}

SpotMarketOrderResults match_atomic_spot_order(State& state, const SpotMarket& market,
                                               const SpotLimitOrder& order,
                                               const Decimal& fee_rate) {
  state.rule("spot.atomic-order");
  Activity activity;
  const TradeLog trade = run_market_orders(state, activity, market, {order}, fee_rate).front();
  record_incentives(state, activity);
  record_prices(state, activity);
  return {trade.quantity, trade.price, trade.fee};
}

void match_spot_market_orders(State& state, Activity& activity) {
  for (const auto& row : state.spot_markets) {
    const SpotMarket& market = row.second;
    for (const Side side : {Side::sell, Side::buy}) {
      const auto orders = best_first(state.block->queued_spot_orders.under(market.market_id, side));
      if (orders.empty()) continue;
      const auto run = [&] {
        run_market_orders(state, activity, market, orders, market.taker_fee_rate);
      };
      if (!survives(state, activity, run)) refund_market_orders(state, market, orders);
    }
  }
}

void run_spot_auctions(State& state, Activity& activity) {
  for (const MarketId& id : state.block->spot_auctions.keys()) {
    const SpotMarket market = state.spot_markets.at(id);
    if (!survives(state, activity, [&] { run_auction(state, activity, market); })) {
      cancel_incoming_orders(state, market);
    }
  }
}

}  // namespace dexspec::ref
