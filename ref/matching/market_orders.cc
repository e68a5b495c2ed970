#include "ref/matching/market_orders.h"

#include "ref/matching/accounting.h"
#include "ref/matching/unmatched.h"
#include "ref/matching/walk.h"
#include "ref/orders/admission.h"

namespace dexspec::ref {
namespace {

/// The market orders of one side. Each maker trades at its own price, and they at the average.
Lot run_pass(State& state, Activity& activity, Batch& batch, const std::vector<HeldOrder>& orders) {
  if (orders.empty()) return {};
  state.rule("matching.market-orders");
  const Side side = side_of(orders.front());
  Queue takers{side};
  for (const HeldOrder& order : orders) takers.market_orders.push_back({order, Origin::market});
  Queue makers{opposite(side), resting_entries(state, batch.market.id, opposite(side))};

  Decimal quantity;
  Decimal notional;
  for (const Step& step : walk(state, batch, takers, makers)) {
    quantity += step.quantity;
    notional += step.quantity * step.second_price;
  }
  const Decimal price = quantity > 0 ? notional / quantity : 0;

  for (const Entry& entry : takers.market_orders) {
    if (quantity > 0) {
      account(state, activity, batch, entry, price);
    } else {
      batch.ledger.add(entry.owner(), {entry.order.margin_hold, 0});
      batch.market_orders[side].accounted.push_back(entry);
    }
  }
  for (const Entry& entry : makers.resting) account(state, activity, batch, entry, entry.price());
  return {price, quantity};
}

Batch run(State& state, Activity& activity, Batch batch,
          const BySide<std::vector<HeldOrder>>& orders) {
  const Lot sold = run_pass(state, activity, batch, orders.sell);
  const Lot bought = run_pass(state, activity, batch, orders.buy);
  refund_cancelled(state, batch);
  batch.average = merged(merged({}, bought), sold);
  return batch;
}

BySide<std::vector<HeldOrder>> alone(const HeldOrder& order) {
  BySide<std::vector<HeldOrder>> orders;
  orders[side_of(order)] = {order};
  return orders;
}

}  // namespace

std::vector<Batch> match_derivative_market_orders(State& state, Activity& activity) {
  std::vector<Batch> batches;
  for (const MarketId& id : markets_with_market_orders(state)) {
    const auto market = open_market(state, id);
    if (!market) continue;
    const Book<HeldOrder>& queued = state.block->queued_derivative_orders;
    if (queued.under(id).empty()) {
      if (state.rules.lone_market_order_cancels) continue;
      halt(state, Fault::cancelled_market_order, *market);
    }
    survives(state, activity, [&] {
      batches.push_back(
          run(state, activity, {*market, BatchKind::market_orders},
              {best_first(queued.under(id, Side::buy)), best_first(queued.under(id, Side::sell))}));
    });
  }
  return batches;
}

std::optional<DerivativeMarketOrderResults> match_atomic_order(State& state, const Market& market,
                                                               const HeldOrder& order) {
  state.rule("matching.atomic-order");
  Batch batch{market, BatchKind::atomic_order,
              atomic_fee_rate(state, market.family, market.id, market.taker_fee_rate)};
  // The provider is asked for a binary option's price only at the end of a block.
  if (market.is_binary()) batch.market.mark.reset();

  Activity activity;
  batch = run(state, activity, batch, alone(order));
  if (!commit_at_once(state, activity, batch)) return {};

  const auto& trades = batch.market_orders[side_of(order)].trades;
  const DerivativeTradeLog trade = trades.empty() ? DerivativeTradeLog{} : trades.front();
  const PositionDelta& delta = trade.position_delta;
  return DerivativeMarketOrderResults{delta.execution_quantity, delta.execution_price, trade.fee,
                                      delta, trade.payout};
}

Batch match_liquidation_order(State& state, Activity& activity, const Market& market,
                              const HeldOrder& order) {
  return run(state, activity, {market, BatchKind::liquidation, 0}, alone(order));
}

}  // namespace dexspec::ref
