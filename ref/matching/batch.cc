#include "ref/matching/batch.h"

#include "ref/derivatives/cancel.h"
#include "ref/derivatives/positions.h"
#include "ref/neighbours/insurance.h"
#include "ref/orders/registers.h"

namespace dexspec::ref {
namespace {

void write_positions(State& state, const Batch& batch) {
  for (const auto& [subaccount, position] : batch.positions) {
    write_position(state, batch.market, subaccount, position);
  }
}

void fill_resting(State& state, const Market& market, const DerivativeLimitOrder& order,
                  const Decimal& quantity) {
  if (!state.derivative_orders.contains(key_of(market.id, order))) {
    // It was displaced after the batch was worked out. What is left of it returns to the book.
    mark_fault(state, Fault::trigger_cancels_matched_order, market);
    state.orders_lost_to_owner.insert(order.order_hash);
  }
  reduce_resting(state, state.derivative_orders, market.id, order, quantity);
  reduce_own_order(state, market.id, order, quantity);
}

std::vector<DerivativeLimitOrder> left_to_rest(const Group& incoming) {
  std::vector<DerivativeLimitOrder> orders;
  for (const Entry& entry : incoming.accounted) {
    if (entry.unfilled() != 0 && !entry.is_cancelled) orders.push_back(entry.rest());
  }
  return orders;
}

void write_orders(State& state, const Batch& batch) {
  const MarketId& id = batch.market.id;
  for (const Side side : both_sides) {
    for (const Entry& entry : batch.resting[side].accounted) {
      fill_resting(state, batch.market, entry.order, entry.filled);
    }
    for (const Entry& entry : batch.incoming[side].accounted) {
      reduce_own_order(state, id, entry.order, entry.filled);
    }
    for (const auto& order : left_to_rest(batch.incoming[side])) {
      start_resting(state, state.derivative_orders, id, order);
    }
    for (const auto& order : batch.resting[side].cancelled) {
      reduce_resting(state, state.derivative_orders, id, order, order.fillable);
      reduce_own_order(state, id, order, order.fillable);
    }
    for (const auto& order : batch.incoming[side].cancelled) {
      reduce_own_order(state, id, order, order.fillable);
    }
    for (const Entry& entry : batch.market_orders[side].accounted) {
      state.block->queued_derivative_orders.erase(key_of(id, entry.order));
    }
  }
}

void emit_trades(State& state, const Batch& batch, const BySide<Group>& groups, Side side,
                 ExecutionType type) {
  if (groups[side].trades.empty()) return;
  const bool is_liquidation = batch.kind == BatchKind::liquidation && type == ExecutionType::Market;
  state.emit(EventBatchDerivativeExecution{batch.market.id, side == Side::buy, is_liquidation,
                                           cumulative_funding(state, batch.market), type,
                                           groups[side].trades});
}

void emit_cancels(State& state, const MarketId& market, const BySide<Group>& groups) {
  for (const Side side : both_sides) {
    for (const auto& order : groups[side].cancelled) {
      state.emit(EventCancelDerivativeOrder{market, true, order});
    }
  }
}

/// A trigger can also displace an order that the batch is about to cancel.
void note_displaced_cancels(State& state, const Batch& batch) {
  for (const Side side : both_sides) {
    for (const auto& order : batch.resting[side].cancelled) {
      if (state.derivative_orders.contains(key_of(batch.market.id, order))) continue;
      mark_fault(state, Fault::trigger_cancels_matched_order, batch.market);
    }
  }
}

void commit_market_orders(State& state, const Batch& batch) {
  const MarketId& id = batch.market.id;
  note_displaced_cancels(state, batch);
  write_orders(state, batch);
  write_positions(state, batch);
  for (const auto& [subaccount, position] : batch.positions) {
    state.block->moved_by_market_orders.insert({id, subaccount});
  }

  for (const Side side : both_sides) {
    emit_trades(state, batch, batch.market_orders, side, ExecutionType::Market);
    emit_trades(state, batch, batch.resting, opposite(side), ExecutionType::LimitFill);
  }
  emit_cancels(state, id, batch.resting);
  for (const Side side : both_sides) {
    for (const Entry& entry : batch.market_orders[side].accounted) {
      const DerivativeMarketOrderCancel rest{as_market_order(entry.order), entry.unfilled()};
      if (rest.cancel_quantity > 0) state.emit(EventCancelDerivativeOrder{id, false, {}, rest});
    }
  }
}

void commit_auction(State& state, const Batch& batch) {
  const MarketId& id = batch.market.id;
  write_positions(state, batch);
  write_orders(state, batch);

  const EventNewDerivativeOrders rested{id, left_to_rest(batch.incoming.buy),
                                        left_to_rest(batch.incoming.sell)};
  if (!rested.buy_orders.empty() || !rested.sell_orders.empty()) state.emit(rested);
  for (const Side side : both_sides) {
    emit_trades(state, batch, batch.resting, side, ExecutionType::LimitMatchRestingOrder);
  }
  for (const Side side : both_sides) {
    emit_trades(state, batch, batch.incoming, side, ExecutionType::LimitMatchNewOrder);
  }
  emit_cancels(state, id, batch.resting);
  emit_cancels(state, id, batch.incoming);
}

}  // namespace

bool commit(State& state, Activity& activity, const Batch& batch) {
  state.rule("matching.solvency");
  const Market& market = batch.market;
  const Decimal change = market.in_chain_units(batch.market_balance_change);
  // The insurance fund counts, but is not drawn on.
  if (state.market_balances.get(market.id) + insurance_balance(state, market.id) + change < 0) {
    if (batch.took_shortfall_from_margin) {
      mark_fault(state, Fault::discarded_batch_keeps_shortfall, market);
    }
    pause(state, market);
    if (batch.kind == BatchKind::auction && state.rules.unmatched_orders_cancelled) {
      cancel_incoming_orders(state, market, every_order());
    }
    return false;
  }

  state.rule("matching.commit");
  for (const Fault fault : batch.faults) mark_fault(state, fault, market);
  change_market_balance(state, market.id, change);
  change_open_interest(state, market.id, batch.open_interest_change);
  post(state, activity, batch.ledger, market.id, market.quote_denom, market.quote_decimals,
       batch.kind == BatchKind::liquidation ? BankPull::forbidden : BankPull::allowed);

  state.rule("matching.commit");
  const bool is_auction = batch.kind == BatchKind::auction;
  if (is_auction) {
    commit_auction(state, batch);
  } else {
    commit_market_orders(state, batch);
  }
  if (is_auction || market.is_binary() || market.mark > 0) {
    activity.add_trades(market.id, batch.average);
  }
  return true;
}

bool commit_at_once(State& state, Activity& activity, const Batch& batch) {
  const bool is_solvent = commit(state, activity, batch);
  record_incentives(state, activity);
  record_prices(state, activity);
  return is_solvent;
}

void pause(State& state, const Market& market) {
  state.rule("matching.pause");
  cancel_queued_orders(state, market, every_order());
  empty_book(state, market);
  cancel_incoming_orders(state, market, every_order());

  if (!market.is_binary()) {
    state.settlements.set(market.id, {market.id, *market.mark});
    change_status(state, market.id, MarketStatus::Paused);
    return;
  }
  state.rule("binary.insolvency");
  BinaryOptionsMarket record = state.binary_markets.at(market.id);
  state.settlements.set(market.id, {market.id, view_of(state, record).mark.value_or(refund_price)});
  record.status = MarketStatus::Demolished;
  write_market(state, record);
}

}  // namespace dexspec::ref
