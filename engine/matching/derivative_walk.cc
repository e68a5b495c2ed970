#include "engine/matching/derivative_walk.h"

#include "engine/markets/markets.h"

namespace dexspec::engine {
namespace {

enum class Screening : std::uint8_t { passes, fails_margin, fails };

/// The change of open interest if a position of this signed size trades.
Dec growth(const Dec& size, bool is_buy, const Dec& quantity) {
  return (is_buy ? size + quantity : size - quantity).abs() - size.abs();
}

class Walk {
 public:
  Walk(MatchContext& context, WalkSide& first, WalkSide& second)
      : context_{context},
        market_{context.market},
        rules_{context.chain.rules},
        first_{first},
        second_{second},
        is_auction_{first.market_orders.empty()},
        is_capped_{market_.terms.cap_kind != CapKind::uncapped &&
                   !(context.is_liquidation && rules_.liquidation_ignores_cap)},
        mark_{context.mark.value_or(0)} {}

  WalkResult run() {
    WalkResult result;
    while (true) {
      Fill* const one = is_auction_ ? limit_head(first_) : market_head(first_);
      Fill* const other = limit_head(second_);
      if (one == nullptr || other == nullptr) break;
      if (is_better(one->order->is_buy, other->order->price, one->order->price)) break;
      const Dec traded = min(one->unfilled, other->unfilled);
      fill(first_, *one, traded);
      fill(second_, *other, traded);
      result.quantity += traded;
      result.last_first_price = one->order->price;
      result.last_second_price = other->order->price;
      if (!is_auction_) result.notional += traded * other->order->price;
    }
    for (const WalkSide* side : {&first_, &second_}) {
      if (side->resting_cancels.size() > side->limits.drawn.size() ||
          side->incoming_cancels.size() > side->limits.incoming.size()) {
        halt(Fault::order_cancelled_twice, "more cancellations than orders");
      }
    }
    for (const Fault fault : faults_) context_.chain.mark(fault, market_);
    return result;
  }

 private:
  /// A walk that stops the node leaves only the mark of its cause.
  [[noreturn]] void halt(Fault fault, const char* reason) {
    context_.chain.mark(fault, market_);
    panic(reason);
  }

  void fill(WalkSide& side, Fill& fill, const Dec& traded) {
    const bool is_buy = fill.order->is_buy;
    Dec& size = context_.position_of(*fill.order, true).size;
    const Dec added = growth(size, is_buy, traded);
    context_.interest_change += added;
    if (is_capped_) side.grown += added * mark_;
    side.pending = 0;
    size += is_buy ? traded : -traded;
    fill.unfilled -= traded;
    if (!rules_.screening_follows_walk) return;
    const Order& order = *fill.order;
    screened_position(order).trade(rules_, is_buy, traded, order.price,
                                   order.margin * traded / order.quantity, 0);
  }

  Exposure& screened_position(const Order& order) {
    Exposure& working = context_.position_of(order, true);
    if (!rules_.screening_follows_walk) return working;
    std::optional<Exposure>& walked = context_.walked_positions[*order.trader];
    if (!walked) walked = working;
    return *walked;
  }

  /// Whether the position can bear the part of the order that closes it.
  [[nodiscard]] bool may_close(const Exposure& position, const Fill& fill) const {
    const Order& order = *fill.order;
    const bool closes = position.opposes(order.is_buy);
    if (rules_.screening_follows_walk && order.is_reduce_only() &&
        (!closes || position.quantity < fill.unfilled)) {
      return false;
    }
    if (!closes || market_.is_binary()) return true;
    const Dec& tested = rules_.screening_follows_walk ? fill.unfilled : order.quantity;
    const Dec closing_margin = order.margin * min(tested, position.quantity) / order.quantity;
    return !position.bankrupt_at(order.price, closing_margin, context_.fee_rate(fill));
  }

  bool has_margin(const Order& order) {
    const Dec& ratio = market_.terms.initial_margin_ratio;
    try {
      return margin_holds_at(mark_, order.is_buy, order.price * order.quantity, order.quantity,
                             order.margin, ratio);
    } catch (const Panic&) {
      if (!order.is_buy || !((ratio - 1) * order.quantity).is_zero()) throw;
      halt(Fault::margin_test_divides_by_zero, "the margin test divides by zero");
    }
  }

  /// Unless a switch says otherwise, the tests use the order's whole quantity and margin.
  Screening screen(WalkSide& side, const Fill& fill) {
    const Order& order = *fill.order;
    const Exposure& position = screened_position(order);
    const bool is_forced = context_.is_liquidation && order.is_market;
    if (!is_forced && !may_close(position, fill)) return Screening::fails;
    if (!market_.is_binary() && !order.is_reduce_only() && !has_margin(order)) {
      return Screening::fails_margin;
    }
    return fits_cap(side, fill) ? Screening::passes : Screening::fails;
  }

  bool fits_cap(WalkSide& side, const Fill& fill) {
    if (!is_capped_) return true;
    const Order& order = *fill.order;
    const Dec& tested = rules_.cap_tests_unfilled ? fill.unfilled : order.quantity;
    const WalkSide& other = &side == &first_ ? second_ : first_;
    side.pending = growth(context_.position_of(order, true).size, order.is_buy, tested) * mark_;
    if (side.pending.is_negative()) return true;
    if (market_.terms.cap_kind == CapKind::missing) {
      halt(Fault::cap_without_variant, "the open notional cap is of no kind");
    }
    const Dec open_notional = Dec{context_.chain.markets.open_interest.get(market_.id)} * mark_;
    if (open_notional + side.grown + other.grown + other.pending + side.pending <=
        market_.terms.cap) {
      return true;
    }
    side.pending = 0;
    return false;
  }

  /// A market order that is passed over keeps its fills.
  Fill* market_head(WalkSide& side) {
    for (; side.next_market_order < side.market_orders.size(); ++side.next_market_order) {
      Fill& fill = side.market_orders[side.next_market_order];
      if (screen(side, fill) == Screening::passes && !fill.is_done()) return &fill;
    }
    return nullptr;
  }

  /// Cancels orders until one passes. Without `screening_follows_walk` they lose their fills.
  Fill* first_passing(WalkSide& side, std::vector<Fill>& short_of_margin) {
    while (Fill* const fill = side.limits.candidate()) {
      const Screening verdict = screen(side, *fill);
      if (verdict == Screening::passes) return fill;
      if (!rules_.screening_follows_walk) {
        if (verdict == Screening::fails_margin) short_of_margin.push_back(*fill);
        if (!fill->filled().is_zero()) faults_.push_back(Fault::one_sided_fill);
        fill->unfilled = fill->order->fillable;
      }
      fill->cancelled = true;
      (fill->rests ? side.resting_cancels : side.incoming_cancels).push_back(*fill);
    }
    return nullptr;
  }

  /// The node still tests an order that lacked margin against the cap, once it has found the next
  /// head. If that fails too, it cancels the order again, as if it were that head.
  Fill* limit_head(WalkSide& side) {
    std::vector<Fill> short_of_margin;
    Fill* head = first_passing(side, short_of_margin);
    while (!short_of_margin.empty()) {
      const Fill cancelled = short_of_margin.back();
      short_of_margin.pop_back();
      if (fits_cap(side, cancelled) || (head == nullptr && !is_auction_)) continue;
      if (head == nullptr) halt(Fault::order_cancelled_twice, "no order is left to cancel");
      faults_.push_back(Fault::order_cancelled_twice);
      (head->rests ? side.resting_cancels : side.incoming_cancels).emplace_back(*cancelled.order);
      if (!head->rests) side.limits.pass_over_incoming();
      head = first_passing(side, short_of_margin);
    }
    return head;
  }

  MatchContext& context_;
  const Market& market_;
  const RuleSet& rules_;
  WalkSide& first_;
  WalkSide& second_;
  bool is_auction_;
  bool is_capped_;
  Dec mark_;
  std::vector<Fault> faults_;
};

}  // namespace

WorkingPosition& MatchContext::position_of(const Order& order, bool is_screening) {
  WorkingPosition& position = positions[*order.trader];
  if (std::exchange(position.loaded, true)) return position;
  if (order.trader->position->is_open()) {
    static_cast<Exposure&>(position) = *order.trader->position;
    if (is_screening) position.apply_funding(funding);
    position.size = position.directed(position.quantity);
  } else {
    position.is_long = order.is_buy;
    position.funding_entry = funding.value_or(0);
  }
  return position;
}

Dec MatchContext::fee_rate(const Fill& fill) const {
  if (fill.rests) return market.terms.maker_rate;
  if (!fill.order->is_market) return market.terms.taker_rate;
  return is_liquidation ? 0 : taker_rate(chain, market, fill.order->type);
}

WalkResult walk(MatchContext& context, WalkSide& first, WalkSide& second) {
  if (second.limits.is_empty() || (first.market_orders.empty() && first.limits.is_empty())) {
    return {};
  }
  return Walk{context, first, second}.run();
}

}  // namespace dexspec::engine
