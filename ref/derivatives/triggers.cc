#include "ref/derivatives/triggers.h"

#include "ref/derivatives/cancel.h"
#include "ref/derivatives/orders.h"
#include "ref/governance/params.h"
#include "ref/identity.h"

namespace dexspec::ref {
namespace {

template <class FailureEvent>
void report_failure(State& state, const Market& market, const ConditionalOrder& order) {
  state.emit(FailureEvent{market.id, order.order_info.subaccount_id, *market.mark, order.order_hash,
                          state.reason(), order.order_info.cid});
}

/// Returns whether it was placed.
bool place_anew(State& state, const Market& market, const ConditionalOrder& order) {
  state.rule("conditional.place-anew");
  const OrderInfo& info = order.order_info;
  const std::string owner = to_string(owner_of(info.subaccount_id));
  const DerivativeOrder plain{
      .market_id = to_string(market.id),
      .order_info = {to_string(info.subaccount_id), info.fee_recipient, info.price, info.quantity,
                     info.cid},
      .order_type = side_of(order) == Side::buy ? OrderType::BUY : OrderType::SELL,
      .margin = order.margin};
  const OrderHash hash = next_order_hash(state, owner, plain);

  const bool is_limit = order.style == Style::limit;
  if (!attempt([&] { place_derivative_order(state, market, {owner, plain, hash, order.style}); })) {
    state.emit(EventConditionalDerivativeOrderTrigger{market.id, is_limit, order.order_hash, hash,
                                                      info.cid});
    return true;
  }
  if (is_limit) {
    report_failure<EventTriggerConditionalLimitOrderFailed>(state, market, order);
  } else {
    report_failure<EventTriggerConditionalMarketOrderFailed>(state, market, order);
  }
  return false;
}

/// A panic loses this one order, without an event.
void place_alone(State& state, const Triggered& triggered) {
  const State::Savepoint before = state.savepoint();
  atomically(state, [&] {
    if (place_anew(state, triggered.market, triggered.order)) return;
    if (!state.rules.trigger_panic_undoes_failures) return;
    Event failure = state.events.back();
    state.restore(before);
    state.emit(std::move(failure));
  });
}

}  // namespace

std::vector<Triggered> triggered_orders(const State& state, Style style) {
  std::vector<Triggered> triggered;
  if (is_post_only_mode(state)) return triggered;
  for (const MarketId& id : state.derivative_markets.keys()) {
    const auto waiting = conditional_orders(state, id, style);
    const auto market = waiting.empty() ? std::nullopt : open_market(state, id);
    if (!market) continue;
    for (const ConditionalOrder& order : waiting) {
      const Decimal& trigger = *order.trigger_price;
      if (order.waits_for_rise ? *market->mark >= trigger : *market->mark <= trigger) {
        triggered.push_back({*market, order});
      }
    }
  }
  return triggered;
}

void fire(State& state, const std::vector<Triggered>& orders) {
  for (const Triggered& triggered : orders) {
    state.rule("conditional.trigger");
    cancel_conditional(state, triggered.market, triggered.order);
    // The auction runs even if the order cannot be placed.
    if (triggered.order.style == Style::limit) {
      state.block->derivative_auctions.insert(triggered.market.id);
    }
  }
  const auto place_all = [&] {
    for (const auto& [market, order] : orders) place_anew(state, market, order);
  };
  if (!atomically(state, place_all)) return;
  for (const Triggered& triggered : orders) place_alone(state, triggered);
}

void cancel_unbacked_conditional_orders(State& state) {
  for (const auto& [id, subaccount, side] : state.block->unbacked_conditional_orders.keys()) {
    if (state.positions.contains({id, subaccount})) continue;
    if (has_vanilla_orders(state, id, subaccount, opposite(side))) continue;
    state.rule("conditional.unbacked");
    if (const auto market = find_market(state, id)) {
      cancel_own_conditional_orders(state, *market, subaccount);
    }
  }
}

}  // namespace dexspec::ref
