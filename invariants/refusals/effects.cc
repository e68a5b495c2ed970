// What a request that succeeds does at once. Trades are left to the events.
#include "invariants/dust.h"
#include "invariants/oracle.h"
#include "invariants/refusals/causes.h"

namespace dexspec::invariants::refusals {
namespace {

using Stage = OpenOrder::Stage;

Stage first_stage(const Placement& order) {
  if (is_conditional(order.type)) {
    return order.is_market_order ? Stage::stop_market : Stage::stop_limit;
  }
  if (order.is_market_order) return Stage::queued;
  return is_post_only(order.type) ? Stage::resting : Stage::incoming;
}

/// What the exchange hands back for an order, which it works out from today's rates.
Funds refund_of(const Terms& terms, const OpenOrder& order) {
  if (!terms.is_spot() && order.margin.is_zero()) return {};
  const Exact rate = order.stage == Stage::resting ? terms.maker_rate : terms.taker_rate;
  const Exact notional = Exact{order.price} * order.fillable;
  const bool is_signed = terms.is_spot() && order.stage == Stage::incoming;
  const Exact fee = notional * (is_signed ? rate : max(rate, 0));
  Exact principal = terms.is_spot() ? notional : order.margin;
  if (!terms.is_spot() && order.fillable != order.quantity) {
    principal = (principal * order.fillable).over(order.quantity);
  }
  const Exact slack = dust::of_hold(terms, order.price, order.quantity);
  // A waiting market order gets back what it held, at a rate that may have changed since.
  const bool is_dated = order.stage == Stage::stop_market;
  return {terms.on_chain(principal + (is_dated ? 0 : fee) - slack),
          terms.on_chain(principal + (is_dated ? notional : fee) + slack)};
}

}  // namespace

Exact binary_margin(const Terms& terms, const Placement& order) {
  const Exact stake = order.side() == Side::buy ? order.price() : terms.prize() - order.price();
  return as_decimal(stake * order.quantity());
}

Exact margin_of(const Terms& terms, const Placement& order) {
  if (terms.product != Product::binary || !order.sheds_excess_margin) return order.margin;
  return min(order.margin, binary_margin(terms, order));
}

Exact rate_of(const Moment& moment, const Terms& terms, const Placement& order) {
  if (is_post_only(order.type) || order.is_liquidators) return terms.maker_rate;
  const bool pays_atomic_rate =
      is_atomic(order.type) && (order.is_market_order || !terms.is_spot());
  return pays_atomic_rate ? moment.atomic_rate(terms) : terms.taker_rate;
}

Hold hold_of(const Moment& moment, const Terms& terms, const Placement& order,
             Precision precision) {
  if (terms.is_spot() && order.side() == Side::sell) {
    const Exact coins = Exact{order.quantity()}.shifted(terms.base_decimals);
    return {{order.subaccount, terms.base}, coins, coins};
  }
  const BalanceKey purse{order.subaccount, terms.quote};
  if (!terms.is_spot() && order.margin.is_zero()) return {purse};
  const bool is_exact = precision == Precision::exact;
  const auto rounded = [&](const Exact& number) { return is_exact ? as_decimal(number) : number; };
  const Exact notional = rounded(Exact{order.price()} * order.quantity());
  const Exact rate = rate_of(moment, terms, order);
  // Only a spot buy that takes liquidity counts on a rebate.
  const bool is_signed = terms.is_spot() && !is_post_only(order.type);
  const Exact fee = notional * (is_signed ? rate : max(rate, 0));
  const Exact principal = terms.is_spot() ? notional : margin_of(terms, order);
  const bool rounds_sum = terms.is_spot() && order.is_market_order;
  const Exact amount = rounds_sum ? rounded(principal + fee) : principal + rounded(fee);
  const Exact slack = is_exact ? 0 : dust::last_places(abs(rate) + 1);
  return {purse, terms.on_chain(amount - slack), terms.on_chain(amount + slack)};
}

void Moment::grant(const Request& request, const Address& sender) {
  if (const auto* payment = std::get_if<Payment>(&request.what)) {
    purses.add(payment->from, -payment->amount);
    if (payment->to) purses.add(*payment->to, payment->amount);
  } else if (const auto* order = std::get_if<Placement>(&request.what)) {
    place(*order, request.hash);
  } else if (const auto* one = std::get_if<Cancellation>(&request.what)) {
    const std::vector<OrderId> named = orders_named(book, *one);
    if (named.size() != 1) go_blind();
    if (!is_blind()) cancel(named.front());
  } else if (const auto* all = std::get_if<CancellationOfAll>(&request.what)) {
    cancel_all(*all);
  } else if (const auto* change = std::get_if<MarginChange>(&request.what)) {
    change_margin(*change);
  } else if (const auto* closure = std::get_if<Closure>(&request.what)) {
    // An entry of a batch is a deed of its own.
    if (request.is_item && succeeds_) ++deeds_;
    close(*closure, sender);
  }
}

void Moment::deny(const Request& request) {
  const auto* order = std::get_if<Placement>(&request.what);
  const Terms* terms = order ? market(order->market, order->product) : nullptr;
  const bool is_late = request.failure == error::access_denied.code ||
                       request.failure == error::insufficient_market_balance.code;
  if (!terms || terms->is_spot() || !is_late) return;
  // An atomic order that fails at its match keeps its hold, and may have paused the market.
  const Hold hold = hold_of(*this, *terms, *order);
  purses.add(hold.purse, {-hold.most, -hold.least});
  may_pause_.insert(terms->id);
  go_blind();
}

void Moment::place(const Placement& order, const std::optional<OrderHash>& hash) {
  const Terms* terms = market(order.market, order.product);
  if (!terms) {
    journal.edit(is_blind_for_good_) = true;
    return;
  }
  if (order.is_market_order && is_atomic(order.type)) {
    may_pause_.insert(order.market);
    return go_blind();
  }
  const Hold hold = hold_of(*this, *terms, order);
  purses.add(hold.purse, {-hold.most, -hold.least});

  OrderId id{{order.market, order.subaccount}, hash.value_or(OrderHash{})};
  if (!hash) std::memcpy(id.hash.bytes.data(), &++unnamed_orders_, sizeof(unnamed_orders_));
  const Stage stage = first_stage(order);
  if (!terms->is_spot() && !is_conditional(order.type) &&
      holding(id.trader).is_closed_by(order.side())) {
    doubt_reduce_only(id.trader);
  }
  if (stage == Stage::queued) journal.edit(market_order_senders_[id.trader]) = true;
  Decimal margin = order.margin.or_zero();
  if (terms->product == Product::binary) {
    margin = parse_decimal(margin_of(*terms, order).text()).value_or(margin);
  }
  book.put(id,
           OpenOrder{stage, order.type, order.price(), order.quantity(), order.quantity(), margin,
                     order.info->cid},
           journal);
}

void Moment::doubt_reduce_only(const PositionKey& trader) {
  for (const auto& [id, order] : book.orders_of(trader)) {
    if (order.margin.is_zero() && order.is_limit()) in_doubt_.insert(id);
  }
}

void Moment::cancel(const OrderId& id) {
  const OpenOrder* order = book.order(id);
  const Terms* terms = market(id.trader.market);
  if (!order || !terms) return;
  if (terms->is_spot() && order->side() == Side::sell) {
    const Exact held = Exact{order->fillable}.shifted(terms->base_decimals);
    purses.add(BalanceKey{id.trader.subaccount, terms->base}, {held, held});
  } else {
    purses.add(BalanceKey{id.trader.subaccount, terms->quote}, refund_of(*terms, *order));
  }
  book.put(id, {}, journal);
}

void Moment::cancel_all(const CancellationOfAll& request) {
  const Terms* terms = market(request.trader.market, request.product);
  // The exchange makes a market id of any text.
  if (request.trader.market == MarketId{}) go_blind();
  const Truth is_barred = bars_cancellations(step.rules, terms);
  if (is_barred == Truth::maybe) go_blind();
  if (is_blind() || is_barred == Truth::yes) return;
  std::vector<OrderId> ids;
  for (const auto& [id, order] : book.orders_of(request.trader)) {
    if (order.stage == Stage::queued) continue;
    if (is_in_doubt(id) || is_stranded(*this, *terms, id, order)) {
      in_doubt_.insert(id);
    } else {
      ids.push_back(id);
    }
  }
  for (const OrderId& id : ids) cancel(id);
}

void Moment::change_margin(const MarginChange& change) {
  const Terms* terms = market(change.position.market);
  if (!terms) return;
  Exact amount = terms->on_chain(change.amount);
  if (change.is_increase && purses.is_bank_backed(change.payer_or_payee)) amount = ceiling(amount);
  if (!change.is_increase) amount = -amount;
  purses.add(BalanceKey{change.payer_or_payee, terms->quote}, -amount);
  journal.edit(holding(change.position)).margin += amount.shifted(-terms->quote_decimals);
}

void Moment::close(const Closure& closure, const Address& sender) {
  go_blind();
  const Terms* terms = market(closure.position.market);
  if (!terms) return;
  may_pause_.insert(terms->id);
  const BalanceKey trader{closure.position.subaccount, terms->quote};
  const BalanceKey liquidator{default_subaccount(sender), terms->quote};
  purses.may_gain(trader);
  purses.may_lose(trader);
  purses.may_gain(liquidator);
  if (closure.way == Closure::Way::emergency) purses.may_lose(liquidator);
  if (!closure.order) return;
  // No response names this order, so the refund of its unfilled part is not followed.
  const Hold hold = hold_of(*this, *terms, *closure.order);
  purses.add(hold.purse, {.least = -hold.most});
}

}  // namespace dexspec::invariants::refusals
