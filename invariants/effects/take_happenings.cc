// What each event does to its order, and whether it shows that order as it was placed.
#include <utility>

#include "invariants/effects/follower.h"

namespace dexspec::invariants::effects {
namespace {

using What = Happening::What;

/// A trade shows an address of another length cut or padded, so only the usual one is compared.
bool names_recipient(const Happening& fill, const Terms& terms) {
  const Address recipient = account_named(terms.fee_recipient);
  return recipient.bytes.size() != sizeof(Bytes20) || recipient == address_of(fill.fee_recipient);
}

bool fits_stage(ExecutionType type, const OpenOrder& order, std::int64_t height) {
  using enum ExecutionType;
  if (!order.is_limit()) return order.stage == Stage::queued && type == Market;
  if (order.auction_height == height) return type == LimitMatchNewOrder;
  return type == LimitFill || type == LimitMatchRestingOrder;
}

}  // namespace

void Follower::take(Happening& happening) {
  const OrderId& id = happening.order.id;
  happening.is_requested = occasion_.asks && occasion_.asks(happening);
  if (happening.what == What::fired || happening.what == What::misfired) {
    return take_trigger(happening);
  }
  const bool is_fill = happening.what == What::filled;
  // A settlement closes positions, not orders.
  if (is_fill && occasion_.phase == Occasion::Phase::begin) return;
  if (is_fill) take_trade(happening);
  recognize_offer(happening);
  if (OpenOrder* order = orders_.edit(id); !order) {
    expect(
        accounted_for,
        happening.fills(ExecutionType::OffsettingPosition) || is_unanswered(id.trader.subaccount),
        id, "an event tells of it, but it was never placed or is gone");
  } else if (is_fill) {
    take_fill(happening, *order);
  } else if (happening.cancels()) {
    take_cancellation(happening, *order);
  } else {
    take_listing(happening, *order);
  }
  std::erase_if(maybe_unbacked_, [this](const OrderId& each) { return is_unbacked(each.trader); });
}

/// No response gives the hash of a liquidator's order.
void Follower::recognize_offer(const Happening& happening) {
  const OrderId& id = happening.order.id;
  std::optional<OpenOrder>& offer = occasion_.offer;
  if (!offer || id.trader != offer->id.trader) return;
  if (orders_.get(id) || step_.activity.placed.contains(id.hash)) return;
  occasion_.passing = offer->id = id;
  orders_.add(*std::exchange(offer, {}));
}

void Follower::restore_uncut(OpenOrder& order) {
  expect(cut_to_fit, false, order.id, "it has kept its quantity of ", *order.uncut,
         ", but its position has room for ", order.terms.quantity);
  order.unfilled += Exact{*order.uncut} - order.terms.quantity;
  order.terms.quantity = *std::exchange(order.uncut, {});
}

void Follower::compare_terms(const Terms& shown, OpenOrder& order) {
  if (order.is_made_up) return;
  if (order.uncut) verdicts_[cut_to_fit].holds(true);
  if (order.uncut == shown.quantity) restore_uncut(order);
  const std::string clause = difference(shown, order.terms);
  expect(terms_kept, clause.empty(), order.id, "its ", clause);
}

void Follower::take_listing(const Happening& happening, OpenOrder& order) {
  Terms shown = happening.order.terms;
  const bool waits = happening.what == What::waits;
  // This one event leaves the expiration out.
  if (waits) shown.expiration_block = order.terms.expiration_block;
  compare_terms(shown, order);
  const bool is_due = happening.is_requested || (!waits && occasion_.phase == Occasion::Phase::end);
  expect(accounted_for, is_due && order.stage == (waits ? Stage::waiting : Stage::incoming),
         order.id, "it is announced as ", waits ? "conditional" : "resting", " out of turn");
  if (!waits) order.stage = Stage::resting;
}

void Follower::take_cancellation(const Happening& happening, OpenOrder& order) {
  const OrderId id = order.id;
  compare_terms(happening.order.terms, order);
  const bool is_known = !order.is_made_up || order.stage == Stage::queued;
  expect(accounted_for, !is_known || happening.order.unfilled == order.unfilled, id,
         happening.order.unfilled, " of it was cancelled, but its fills leave ", order.unfilled);
  const bool is_at_end = occasion_.phase == Occasion::Phase::end;
  if (is_at_end && !fired_.empty() && order.is_limit()) {
    // The order that displaces this one is announced after all that it displaces.
    std::size_t index = next_;
    while (index < happenings_.size() && happenings_[index].cancels()) ++index;
    const bool is_firing = index < happenings_.size() && happenings_[index].what == What::fired;
    const Fired* fired = is_firing ? find(fired_, happenings_[index].order.id.hash) : nullptr;
    if (fired) occasion_.newcomer = successor_of(*fired, {});
  }
  bool is_explained =
      happening.is_requested || is_unanswered(id.trader.subaccount) || has_cause(order);
  if (is_at_end) occasion_.newcomer.reset();
  if (is_at_end && order.stage == Stage::waiting) {
    const bool fires = is_triggered(order);
    fired_[id.hash] = {order, fires && !is_explained, fires};
    is_explained |= fires;
    // There is an auction even if the order is refused, or lost to a panic.
    if (fires && !order.terms.is_market_order) {
      screened_.insert({{id.trader.market, Side::buy}, {id.trader.market, Side::sell}});
    }
  }
  if (!is_explained && order.stage == Stage::waiting && order.is_reduce_only() &&
      (is_at_end || occasion_.matching || occasion_.liquidation)) {
    maybe_unbacked_.push_back(id);
  } else {
    expect(caused, is_explained, id, "the order was cancelled without a cause");
  }
  if (is_at_end && order.is_limit()) holder(id.trader).lost_order = true;
  orders_.remove(id);
}

void Follower::take_trade(const Happening& fill) {
  const PositionKey& trader = fill.order.id.trader;
  if (market_of(trader).is_spot()) return;
  Holder& position = holder(trader);
  const Liquidation* liquidation = occasion_.liquidation;
  if (fill.is_liquidation) {
    const Exact size = directed(fill.side == Side::sell, position.size);
    expect(liquidations_act, liquidation && liquidation->trader == trader, trader,
           "it was liquidated, but no message asked for that");
    expect(liquidations_act, fill.order.unfilled.sign() > 0 && fill.order.unfilled <= size, trader,
           "its liquidation closes ", fill.order.unfilled, " of ", size);
    if (fill.type == ExecutionType::Market) {
      orders_.add({.id = fill.order.id, .unfilled = size, .is_made_up = true});
    }
  } else if (fill.type == ExecutionType::OffsettingPosition) {
    expect(liquidations_act, liquidation && liquidation->offsetting.contains(trader.subaccount),
           trader, "it was offset, but no message listed it");
  }
  traded_[trader.market] += fill.order.unfilled;
  const Exact bought = directed(fill.side == Side::buy, fill.order.unfilled);
  position.size += bought;
  (fill.side == Side::buy ? position.greatest : position.least) += bought;
  position.was_long |= position.size.sign() > 0;
  position.was_short |= position.size.sign() < 0;
  position.has_changed = true;
}

void Follower::take_fill(const Happening& fill, OpenOrder& order) {
  const OrderId id = order.id;
  if (!order.is_made_up) {
    expect(terms_kept, fill.side == order.side(), id, "it traded as a ", name_of(fill.side));
    expect(terms_kept,
           fill.order.terms.cid == order.terms.cid && names_recipient(fill, order.terms), id,
           "its trade shows another client id or fee recipient");
  }
  const bool is_in_turn = occasion_.matching || occasion_.phase == Occasion::Phase::end;
  expect(accounted_for, is_in_turn && fits_stage(fill.type, order, step_.block.height), id,
         "it traded out of turn, as ", text_of(fill.type));
  if (order.uncut) verdicts_[cut_to_fit].holds(true);
  if (order.uncut && fill.order.unfilled > order.unfilled) restore_uncut(order);
  expect(accounted_for, fill.order.unfilled <= order.unfilled, id, fill.order.unfilled,
         " of it was filled, but ", order.unfilled, " was left");
  order.unfilled -= fill.order.unfilled;
  // The rest of a spot market order is dropped without an event.
  const bool is_dropped = order.stage == Stage::queued && market_of(id.trader).is_spot();
  if (order.unfilled.sign() <= 0 || is_dropped) orders_.remove(id);
}

OpenOrder Follower::successor_of(const Fired& fired, const OrderHash& hash) {
  OpenOrder order{{fired.order.id.trader, hash}, fired.order.terms};
  Terms& terms = order.terms;
  terms.order_type = order.side() == Side::buy ? OrderType::BUY : OrderType::SELL;
  terms.trigger_price = 0;
  terms.expiration_block = 0;
  if (terms.fee_recipient.empty()) {
    terms.fee_recipient = to_string(owner_of(order.id.trader.subaccount));
  }
  return admitted(std::move(order));
}

void Follower::take_trigger(const Happening& trigger) {
  const auto fired = fired_.extract(trigger.order.id.hash);
  if (!expect(accounted_for, !fired.empty(), trigger.order.id,
              "it fired, but no such conditional order left the book")) {
    return;
  }
  const OpenOrder& order = fired.mapped().order;
  if (trigger.what == What::misfired) return misfired_.push_back(order);
  ++nonces_[order.id.trader.subaccount].used;
  open(successor_of(fired.mapped(), trigger.successor));
}

}  // namespace dexspec::invariants::effects
