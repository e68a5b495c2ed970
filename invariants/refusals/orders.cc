// The grounds against a new order in an open market.
#include "invariants/dust.h"
#include "invariants/oracle.h"
#include "invariants/refusals/causes.h"

namespace dexspec::invariants::refusals {
namespace {

Truth is_off_tick(const Decimal& amount, const Decimal& tick) {
  if (tick.or_zero() <= 0) return Truth::maybe;
  if (amount <= 0) return Truth::yes;
  // The remainder of the amount's digits, a word at a time. Most ticks fit in one.
  const Magnitude& step = tick.magnitude;
  if (step != Magnitude{step[0]}) return known(Exact{amount}.over(tick).floor() * tick != amount);
  unsigned __int128 rest = 0;
  for (auto word = amount.magnitude.rbegin(); word != amount.magnitude.rend(); ++word) {
    rest = ((rest << 64) | *word) % step[0];
  }
  return known(rest != 0);
}

/// The owner's other orders in the market.
struct Company {
  std::int64_t on_side = 0;
  std::int64_t in_doubt = 0;  ///< Of those on the side.
  bool has_limit_order = false;
  bool has_margin = false;
  bool has_like_stop = false;  ///< A conditional market order that waits for the same move.
};

class Admission {
 public:
  Admission(Grounds& grounds, Moment& moment, const Terms& terms, const Placement& order)
      : grounds_{grounds},
        moment_{moment},
        terms_{terms},
        order_{order},
        notional_{Exact{order.price()} * order.quantity()} {}

  void examine() {
    examine_terms();
    examine_crossing();
    if (!terms_.is_spot()) examine_derivative();
    const Hold hold = hold_of(moment_, terms_, order_);
    if (moment_.purses.lacks(hold.purse, hold.most) == Truth::no) return;
    moment_.purses.require(grounds_, hold.purse,
                           hold_of(moment_, terms_, order_, Precision::exact).most);
  }

 private:
  void examine_terms() {
    grounds_.add(is_off_tick(order_.price(), terms_.price_tick), error::bad_price,
                 "its price is off the tick");
    grounds_.add(is_off_tick(order_.quantity(), terms_.quantity_tick), error::bad_quantity,
                 "its quantity is off the tick");
    const Exact least = terms_.min_notional;
    grounds_.add(known(notional_ < least && as_decimal(notional_) < least), error::bad_notional,
                 "its notional is below the minimum");
    grounds_.allow(moment_.book.hides(order_.subaccount, order_.info->cid), error::cid_in_use);
    for (const OrderId& id : moment_.book.with_cid(order_.subaccount, order_.info->cid)) {
      grounds_.add(moment_.is_in_doubt(id) ? Truth::maybe : Truth::yes, error::cid_in_use,
                   "its client id is in use");
    }
  }

  /// Whether its price reaches the best resting order of the other side.
  [[nodiscard]] Truth crosses(const Book::Queue& queue) const {
    if (queue.empty()) return Truth::no;
    // The exchange sorts the largest price out of its place.
    if (queue.rbegin()->first >= largest_amount()) return Truth::maybe;
    const bool is_buy = order_.side() == Side::buy;
    const auto& [price, id] = is_buy ? *queue.begin() : *queue.rbegin();
    if (is_buy ? order_.price() < price : order_.price() > price) return Truth::no;
    // The liquidated trader's orders are cancelled first.
    return moment_.is_in_doubt(id) || order_.is_liquidators ? Truth::maybe : Truth::yes;
  }

  void examine_crossing() {
    const Book::Queue& queue = moment_.book.resting(terms_.id, opposite(order_.side()));
    const Truth in_mode = moment_.is_post_only_mode();
    if (!order_.is_market_order) {
      return grounds_.add(both(either(known(is_post_only(order_.type)), in_mode), crosses(queue)),
                          error::post_only_order_crosses, "it must post, and crosses the book");
    }
    if (terms_.is_spot() && queue.empty()) {
      return grounds_.add(Truth::yes, error::no_liquidity, "the other side is empty");
    }
    const bool takes_any_price = terms_.is_spot() && order_.side() == Side::sell &&
                                 moment_.step.rules.market_sell_without_limit;
    if (is_conditional(order_.type) || takes_any_price) return;
    grounds_.add(contrary(crosses(queue)), error::worst_price_not_reached,
                 "its worst price does not reach the book");
  }

  [[nodiscard]] Company company() const {
    Company others;
    for (const auto& [id, other] : moment_.book.orders_of(trader())) {
      if (other.stage == OpenOrder::Stage::queued) continue;
      if (other.side() == order_.side()) {
        ++others.on_side;
        if (moment_.is_in_doubt(id)) ++others.in_doubt;
      }
      others.has_limit_order |= other.is_limit();
      others.has_margin |= !other.margin.is_zero();
      others.has_like_stop |= other.stage == OpenOrder::Stage::stop_market &&
                              waits_for_rise(other.type) == waits_for_rise(order_.type);
    }
    return others;
  }

  void examine_derivative() {
    const Company others = company();
    const bool is_miscounted = moment_.book.is_miscounted(trader());
    if (!order_.is_market_order || is_conditional(order_.type)) {
      const std::int64_t limit = moment_.params().max_derivative_order_side_count;
      const bool is_full = others.on_side - others.in_doubt >= limit && !is_miscounted;
      grounds_.add(is_full ? Truth::yes : suspected(others.on_side >= limit || is_miscounted),
                   error::too_many_orders, "its side is full");
    }
    if (is_conditional(order_.type)) {
      examine_conditional(others, is_miscounted);
    } else {
      examine_rivals(others.has_limit_order || is_miscounted);
      examine_position(is_miscounted);
    }
    examine_margin();
    grounds_.allow(order_.is_market_order && is_atomic(order_.type),
                   error::insufficient_market_balance);
  }

  void examine_conditional(const Company& others, bool is_miscounted) {
    if (terms_.product == Product::binary) {
      return grounds_.add(Truth::yes, error::derivative_market_not_found,
                          "a binary option takes no conditional order");
    }
    const Exact move = trigger() - moment_.mark(terms_).value_or(0);
    grounds_.add(known(move.sign() != (waits_for_rise(order_.type) ? 1 : -1)),
                 error::bad_trigger_price, "the mark price has reached its trigger");
    grounds_.add(known(order_.is_market_order && others.has_like_stop),
                 error::conditional_market_order_exists,
                 "a conditional market order waits for the same move");
    if (!order_.margin.is_zero() || moment_.holding(trader()).size.sign() != 0) return;
    grounds_.add(is_miscounted ? Truth::maybe : known(!others.has_margin), error::no_margin_locked,
                 "it has nothing to reduce");
  }

  void examine_rivals(bool may_have_limit_order) {
    const bool is_exclusive =
        moment_.step.rules.limit_or_market_order && terms_.product == Product::derivative;
    grounds_.add(
        known(moment_.has_sent_market_order(trader()) && (order_.is_market_order || is_exclusive)),
        error::market_order_already_placed, "its owner has sent a market order in this block");
    grounds_.allow(is_exclusive && order_.is_market_order && may_have_limit_order,
                   error::market_order_already_placed);
  }

  void examine_position(bool is_miscounted) {
    const Holding& holding = moment_.holding(trader());
    const bool closes = holding.is_closed_by(order_.side());
    if (closes && terms_.product == Product::derivative) {
      grounds_.add(
          is_bankrupt_at(holding, order_.price(), order_.margin, rate_of(moment_, terms_, order_)),
          error::beyond_bankruptcy_price, "its price is beyond the bankruptcy price");
    }
    if (!order_.margin.is_zero()) return;
    if (!closes) {
      const bool has_position = holding.size.sign() != 0;
      return grounds_.add(
          Truth::yes, has_position ? error::reduce_only_on_wrong_side : error::position_not_found,
          "it has nothing to reduce");
    }
    Exact offered;
    for (const auto& [id, other] : moment_.book.orders_of(trader())) {
      if (other.is_limit() && other.side() == order_.side()) offered += other.fillable;
    }
    const Exact room = abs(holding.size) - offered;
    const bool must_fit = moment_.step.rules.refuse_stale_reduce_only;
    grounds_.allow(is_miscounted || (must_fit ? room < order_.quantity() : room.sign() <= 0),
                   error::position_too_small);
  }

  void examine_margin() {
    const bool is_binary = terms_.product == Product::binary;
    grounds_.add(known(is_binary && order_.price() >= terms_.prize()), error::bad_price,
                 "its price is not below the payout");
    if (order_.margin.is_zero()) return;
    if (is_binary) {
      return grounds_.add(known(margin_of(terms_, order_) != binary_margin(terms_, order_)),
                          error::insufficient_margin, "its margin is not what it can lose");
    }
    const Exact mark = is_conditional(order_.type) ? trigger() : moment_.mark(terms_).value_or(0);
    const Holding opened{directed(order_.side() == Side::buy, order_.quantity()), order_.price(),
                         order_.margin};
    const Exact& ratio = terms_.initial_margin_ratio;
    const bool is_near = opened.margin < ratio * notional_ + dust::last_places(1);
    grounds_.add(either(known(is_near && opened.margin < as_decimal(ratio * as_decimal(notional_))),
                        lacks_margin(opened, ratio, mark)),
                 error::insufficient_margin, "its margin is below the initial margin");
  }

  [[nodiscard]] PositionKey trader() const { return {terms_.id, order_.subaccount}; }
  [[nodiscard]] Exact trigger() const { return order_.trigger.value_or(Decimal{}); }

  Grounds& grounds_;
  Moment& moment_;
  const Terms& terms_;
  const Placement& order_;
  Exact notional_;
};

}  // namespace

void add_grounds(Grounds& grounds, Moment& moment, const Terms& terms, const Placement& order) {
  Admission{grounds, moment, terms, order}.examine();
}

}  // namespace dexspec::invariants::refusals
