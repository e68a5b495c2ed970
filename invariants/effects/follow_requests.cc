// What each request must bring about. It takes the events that are its own.
#include <algorithm>

#include "invariants/effects/follower.h"
#include "spec/errors.h"

namespace dexspec::invariants::effects {
namespace {

bool is_post_only(OrderType type) {
  return type == OrderType::BUY_PO || type == OrderType::SELL_PO;
}

Stage first_stage(const Terms& terms) {
  if (terms.order_type >= OrderType::STOP_BUY && terms.order_type <= OrderType::TAKE_SELL)
    return Stage::waiting;
  return terms.is_market_order ? Stage::queued : Stage::incoming;
}

Decimal nearest_decimal(const Exact& number) {
  return parse_decimal(as_decimal(number).text()).value_or(0);
}

OrderFamily family_of(const Market& market) {
  if (market.is_spot()) return OrderFamily::spot;
  return market.kind == MarketKind::binary ? OrderFamily::binary : OrderFamily::derivative;
}

bool allows_cancels(const Market& market, MarketStatus status, const RuleSet& rules) {
  using enum MarketStatus;
  if (family_of(market) == OrderFamily::derivative && rules.derivative_cancel_needs_active) {
    return status == Active;
  }
  const MarketStatus stopped = market.is_spot() && rules.suspended_status ? Suspended : Paused;
  return status == Active || status == stopped || status == Demolished || status == Expired;
}

}  // namespace

OpenOrder Follower::admitted(OpenOrder order) {
  Terms& terms = order.terms;
  const Market& market = market_of(order.id.trader);
  order.stage = first_stage(terms);
  order.waits_for_rise = rises_to_trigger(terms.order_type);
  order.unfilled = terms.quantity;
  if (market.kind == MarketKind::binary && !order.is_reduce_only()) {
    const Exact stake = order.side() == Side::buy ? terms.price : market.prize() - terms.price;
    const Exact needed = stake * terms.quantity;
    if (needed < terms.margin) terms.margin = nearest_decimal(needed);
  }
  if (market.is_spot() || !order.is_reduce_only() || order.stage == Stage::waiting) return order;
  const Exact room = directed(order.side() == Side::sell, holder(order.id.trader).size) -
                     orders_.offered(order.id.trader, order.side(), terms.price);
  if (room < order.unfilled) {
    order.uncut = terms.quantity;
    order.unfilled = max(room, 0);
    terms.quantity = nearest_decimal(order.unfilled);
  }
  return order;
}

void Follower::open(const OpenOrder& order) {
  const MarketId& market = order.id.trader.market;
  expect(answered, !orders_.get(order.id), order.id, "an open order has this hash already");
  orders_.add(order);
  if (order.terms.is_market_order && order.stage == Stage::queued) {
    had_market_order_.insert(market);
    if (is_atomic(order.terms)) return;
    screened_.emplace(market, order.side() == Side::buy ? Side::sell : Side::buy);
  } else if (order.stage == Stage::incoming && !is_post_only(order.terms.order_type)) {
    orders_.edit(order.id)->auction_height = step_.block.height;
    screened_.insert({{market, Side::buy}, {market, Side::sell}});
  }
}

/// A match can cancel an order twice. That is wrong, but does not end the match.
bool Follower::repeats_a_cancellation() const {
  return std::any_of(happenings_.begin(), happenings_.begin() + static_cast<std::ptrdiff_t>(next_),
                     [&](const Happening& earlier) {
                       return earlier.cancels() && earlier.order.id == happenings_[next_].order.id;
                     });
}

/// The makers' fills of a match, and the cancellations that the occasion explains.
void Follower::take_consequences() {
  take_while([this](const Happening& happening) {
    if (happening.fills(ExecutionType::LimitFill)) return occasion_.matching.has_value();
    if (!happening.cancels()) return false;
    recognize_offer(happening);
    const OpenOrder* order = orders_.get(happening.order.id);
    if (!order) return occasion_.matching && repeats_a_cancellation();
    return (occasion_.asks && occasion_.asks(happening)) || has_cause(*order);
  });
}

void Follower::follow(const Placement& placement) {
  if (placement.refusal != 0) return follow_refusal(placement);
  const OpenOrder order = admitted(placement.order);
  const OrderId& id = order.id;
  ++nonces_[id.trader.subaccount].used;
  if (!placement.is_spot && order.stage != Stage::waiting) {
    occasion_.newcomer = order;
    take_consequences();
    occasion_.newcomer.reset();
  }
  open(order);
  occasion_.asks = [&](const Happening& happening) { return happening.order.id == id; };
  if (is_atomic(order.terms)) return follow_atomic(placement);
  expect(answered, !placement.results, id, "the response has results, but the order is not atomic");
  if (order.stage != Stage::waiting && !is_post_only(order.terms.order_type)) return;
  const Happening* listing = take_through(occasion_.asks);
  expect(accounted_for, listing && !listing->cancels(), id,
         "its transaction does not announce the order");
}

void Follower::follow_atomic(const Placement& placement) {
  const OrderId& id = placement.order.id;
  occasion_.matching = id.trader.market;
  const Happening* first = take_through(occasion_.asks);
  if (first) take_consequences();
  expect(accounted_for, !orders_.get(id), id, "the atomic order outlasts its message");
  if (!first || !placement.has_own_response) return;
  const auto& results = placement.results;
  const bool is_fill = first->what == Happening::What::filled;
  expect(answered,
         results &&
             (is_fill ? Exact{results->quantity} == first->order.unfilled &&
                            results->price == first->order.terms.price && results->fee == first->fee
                      : results->quantity.is_zero()),
         id, "the results in the response are not those of the order's trade");
}

/// Nothing that a batch's item did before its refusal is undone.
void Follower::follow_refusal(const Placement& placement) {
  const Terms& terms = placement.order.terms;
  const PositionKey& trader = placement.order.id.trader;
  // A spot market order gets its hash halfway through its checks.
  Nonces& nonces = nonces_[trader.subaccount];
  ++(placement.is_spot && terms.is_market_order ? nonces.doubtful : nonces.used);
  const bool is_insolvent = placement.refusal == error::insufficient_market_balance.code;
  if (placement.is_spot || !is_atomic(terms)) return;
  if (!is_insolvent && placement.refusal != error::access_denied.code) return;
  occasion_.newcomer = admitted(placement.order);
  if (is_insolvent && was_paused(step_, amendments_, trader.market)) {
    occasion_.pausing = trader.market;
  }
  take_consequences();
  if (occasion_.pausing) check_emptied(trader.market);
}

void Follower::follow(const Cancel& cancel) {
  occasion_.asks = [&](const Happening& happening) {
    const OpenOrder& order = happening.order;
    return happening.cancels() && !happening.is_requested && order.stage != Stage::queued &&
           order.id.trader == cancel.id.trader &&
           (cancel.cid.empty() ? order.id.hash == cancel.id.hash : order.terms.cid == cancel.cid);
  };
  bool is_done = take_through(occasion_.asks) != nullptr;
  // Events do not say which message is theirs, so an earlier one can have taken this.
  for (std::size_t index = next_; !is_done && index-- > 0;) {
    is_done = occasion_.asks(happenings_[index]);
    happenings_[index].is_requested |= is_done;
  }
  expect(cancels_remove, is_done, cancel.id, "a cancel succeeded, but did not cancel the order",
         cancel.cid.empty() ? "" : " with the client id ", cancel.cid);
}

/// An incoming reduce-only order cannot be cancelled while its owner has no position.
bool Follower::is_stuck(const OpenOrder& order) {
  return order.stage == Stage::lost ||
         (order.stage == Stage::incoming && order.is_reduce_only() &&
          !market_of(order.id.trader).is_spot() && holder(order.id.trader).size.sign() == 0);
}

void Follower::follow(const CancelAll& cancel) {
  const Market& market = market_of(cancel.trader);
  if (family_of(market) != cancel.family || !allows_cancels(market, market.status, step_.rules)) {
    return;
  }
  occasion_.asks = [&](const Happening& happening) {
    return happening.order.id.trader == cancel.trader && happening.order.stage != Stage::queued;
  };
  take_consequences();
  // A future can be paused without an event.
  const bool may_be_paused = row(step_.after.markets, market.id).status != market.status ||
                             row(amendments_, market.id).is_updated;
  if (may_be_paused && family_of(market) == OrderFamily::derivative &&
      step_.rules.derivative_cancel_needs_active) {
    return;
  }
  for (const auto& [id, order] : orders_.of(cancel.trader)) {
    expect(cancels_remove, order.stage == Stage::queued || is_stuck(order), id,
           "it outlasts the cancel of all its owner's orders");
  }
}

}  // namespace dexspec::invariants::effects
