// The outline of a block, and the comparison with the state at its end.
#include "invariants/effects/follower.h"

#include <algorithm>
#include <utility>

namespace dexspec::invariants::effects {
namespace {

std::string_view stage_name(Stage stage) {
  if (stage == Stage::waiting) return "a conditional order";
  return stage == Stage::resting ? "a resting order" : "an order that has yet to be matched";
}

/// The node loses a fired order without a word if its admission divides by zero or overflows.
bool can_panic(const OpenOrder& order, const Market& market, const Exact& ratio) {
  const Exact notional = Exact{order.terms.price} * order.terms.quantity;
  const Exact divisor = abs(ratio - 1) * order.terms.quantity;
  return divisor.shifted(decimal_places) < 1 || market.taker_rate == 1 ||
         market.on_chain(notional + order.terms.margin) >= Exact{1}.shifted(58);
}

}  // namespace

void Follower::follow_block() {
  using enum Occasion::Phase;
  const BlockResult& result = step_.result;
  const std::size_t count = step_.block.txs.size();
  follow_phase(result.begin_events, begin, 0);
  for (const MarketId& market : step_.activity.closed_early) check_emptied(market);
  for (std::size_t index = 0; index < std::min(count, result.txs.size()); ++index) {
    follow_phase(result.txs[index].events, messages, index);
  }
  follow_phase(result.end_events, end, count);
  check_last_closures();
  finish();
}

void Follower::follow_phase(const std::vector<Event>& events, Occasion::Phase phase,
                            std::size_t transaction) {
  happenings_ = happenings_in(events);
  next_ = 0;
  const std::vector<Deed>& deeds = step_.activity.deeds;
  const bool has_deeds = phase != Occasion::Phase::begin;
  for (; has_deeds && deed_ < deeds.size() && deeds[deed_].transaction == transaction; ++deed_) {
    if (const auto* message = deeds[deed_].as<MsgDecreasePositionMargin>()) {
      const SubaccountId source = subaccount_named(message->sender, message->source_subaccount_id);
      holder({market_named(message->market_id), source}).has_changed = true;
    }
    for (const Request& request : requests_of(deeds[deed_], verdicts_[answered])) {
      occasion_ = {Occasion::Phase::messages, deed_};
      std::visit([this](const auto& kind) { follow(kind); }, request);
    }
  }
  occasion_ = {phase, deed_};
  while (next_ < happenings_.size()) take(happenings_[next_++]);
  for (const OrderId& id : std::exchange(maybe_unbacked_, {})) {
    expect(caused, false, id, "the conditional order was cancelled without a cause");
  }
}

const Happening* Follower::take_through(const Test& test) {
  std::size_t last = next_;
  while (last < happenings_.size() && !test(happenings_[last])) ++last;
  if (last == happenings_.size()) return nullptr;
  while (next_ <= last) take(happenings_[next_++]);
  return &happenings_[last];
}

void Follower::take_while(const Test& test) {
  while (next_ < happenings_.size() && test(happenings_[next_])) take(happenings_[next_++]);
}

void Follower::check_emptied(const MarketId& market) {
  emptied_.insert(market);
  const auto orders = orders_.of(market);
  const auto left = std::find_if(orders.begin(), orders.end(), [](const auto& entry) {
    return entry.second.stage == Stage::resting || entry.second.stage == Stage::waiting;
  });
  Verdict& verdict = verdicts_[closures_empty];
  if (verdict.holds(left == orders.end())) return;
  verdict.report(about(left->first), "it outlasts the closure of its market");
}

void Follower::check_last_closures() {
  for (const auto& [market, amendment] : amendments_) {
    if (amendment.empties_book) check_emptied(market);
  }
  for (const auto& [market, side] : screened_) {
    // An update can pause a market too, and that leaves its orders.
    if (emptied_.contains(market) || row(amendments_, market).is_updated) continue;
    if (was_paused(step_, amendments_, market)) check_emptied(market);
  }
}

void Follower::finish() {
  for (const auto& [hash, fired] : fired_) {
    const OpenOrder& order = fired.order;
    const Market& market = market_of(order.id.trader);
    expect(accounted_for, !fired.must_be_placed || can_panic(order, market, highest_ratio(market)),
           order.id, "the order fired, and was neither placed nor refused");
  }
  auto outcomes = orders_.outcomes(step_);
  for (auto& [id, outcome] : outcomes) {
    if (!step_.is_opening && !is_unanswered(id.trader.subaccount)) compare(id, outcome);
  }
  orders_.adopt(step_, std::move(outcomes));
  count_misfires();
  if (!step_.is_opening) check_nonces();
}

/// What is left of `fired_` was lost to a panic, if it fired at all.
void Follower::count_misfires() {
  for (const OpenOrder& order : misfired_) {
    bool is_undone = false;
    bool may_be_undone = false;
    for (const auto& [hash, lost] : fired_) {
      if (!step_.rules.trigger_panic_undoes_failures) break;
      if (lost.order.terms.is_market_order != order.terms.is_market_order) continue;
      is_undone |= lost.must_be_placed;
      may_be_undone |= lost.is_triggered;
    }
    Nonces& nonces = nonces_[order.id.trader.subaccount];
    if (!is_undone) ++(may_be_undone ? nonces.doubtful : nonces.used);
  }
}

void Follower::compare(const OrderId& id, OpenOrders::Outcome& outcome) {
  auto& [order, stored] = outcome;
  if (!order) {
    expect(accounted_for, !stored, id, "it is stored, but was never placed or is gone");
  } else if (stored) {
    compare_terms(stored->terms, *order);
    expect(accounted_for, stored->stage == order->stage, id, "it is stored as ",
           stage_name(stored->stage), ", but is ", stage_name(order->stage));
    expect(accounted_for, stored->unfilled == order->unfilled, id, stored->unfilled,
           " of it is stored, but its fills leave ", order->unfilled);
  } else if (order->stage == Stage::resting || order->stage == Stage::waiting) {
    // The state does not show the orders of a market without a record.
    expect(caused, !step_.after.lists(id.trader.market), id, "it vanished, as ",
           stage_name(order->stage), ", without a fill or a cancellation");
  } else {
    const bool is_paused = was_paused(step_, amendments_, id.trader.market);
    const bool is_unmatched = may_lack_batch(
        step_, id.trader.market, order->is_limit() ? Turn::auction : Turn::market_orders);
    bool can_vanish = is_unmatched || (is_paused && order->is_reduce_only());
    if (market_of(id.trader).is_spot()) {
      can_vanish &= !order->is_limit();
    } else if (step_.rules.unmatched_orders_cancelled) {
      can_vanish &= is_stuck(*order);
    }
    if ((is_paused || is_unmatched) && order->is_limit()) order->stage = Stage::lost;
    expect(accounted_for, can_vanish, id, "it was accepted, but ", order->unfilled,
           " of it neither rests nor was filled or ", "cancelled");
  }
}

void Follower::check_nonces() {
  for (const auto& entry : step_.changes.subaccount_trade_nonces) nonces_[entry.first];
  Verdict& verdict = verdicts_[nonces_used];
  for (const auto& [subaccount, nonces] : nonces_) {
    // Unsigned, as a nonce wraps around.
    const std::uint32_t rise = row(step_.after.subaccount_trade_nonces, subaccount).nonce -
                               row(step_.before.subaccount_trade_nonces, subaccount).nonce;
    if (verdict.holds(rise - nonces.used <= nonces.doubtful || is_unanswered(subaccount))) continue;
    verdict.report(
        {"subaccount_trade_nonces/" + to_string(subaccount), {}, {}, owner_of(subaccount)},
        "it rose by ", std::int64_t{rise}, " for ", std::int64_t{nonces.used}, " orders");
  }
}

bool Follower::is_unanswered(const SubaccountId& subaccount) const {
  return has_unanswered_ && owner_of(subaccount) == modules().governance;
}

const Market& Follower::market_of(const PositionKey& trader) const {
  static const Market unknown;
  const Market* market = step_.activity.terms(trader.market, step_.before);
  return market ? *market : unknown;
}

Holder& Follower::holder(const PositionKey& trader) {
  const auto [entry, is_new] = holders_.try_emplace(trader);
  Holder& holder = entry->second;
  if (is_new && !step_.activity.settlements.contains(trader.market)) {
    holder.greatest = holder.least = holder.size = step_.before.size(trader);
    holder.was_long = holder.size.sign() > 0;
    holder.was_short = holder.size.sign() < 0;
  }
  return holder;
}

}  // namespace dexspec::invariants::effects
