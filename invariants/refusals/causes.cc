// The grounds against payments and cancellations, and against a market that is not open.
#include "invariants/refusals/causes.h"

namespace dexspec::invariants::refusals {
namespace {

/// Three pairs of bits, from the second on. One bit of a pair alone excludes the other's orders.
bool is_masked(std::int32_t mask, const OpenOrder& order) {
  const auto excludes = [&](int shift, bool is_of_first_bit) {
    return ((mask >> shift) & 3) == (is_of_first_bit ? 2 : 1);
  };
  if (order.is_limit()) return excludes(1, true) || excludes(3, order.side() == Side::buy);
  return excludes(1, false) || excludes(3, waits_for_rise(order.type)) ||
         excludes(5, order.stage == OpenOrder::Stage::stop_market);
}

Grounds against(Moment& moment, const Cancellation& wanted) {
  Grounds grounds;
  const Terms* terms = moment.market(wanted.market, wanted.product);
  grounds.add(
      bars_cancellations(moment.step.rules, terms),
      market_not_open(wanted.product == Product::spot ? Product::spot : Product::derivative),
      "its market takes no cancellations");
  const std::vector<OrderId> named = orders_named(moment.book, wanted);
  const Error& unknown = wanted.cid.empty() ? error::order_not_found : error::bad_field;
  if (named.empty()) {
    const bool may_be_new = wanted.cid.empty() && moment.has_unnamed_order();
    grounds.add(may_be_new ? Truth::maybe : Truth::yes, unknown,
                "the subaccount has no such order");
    grounds.allow(moment.book.hides(wanted.subaccount, wanted.cid), error::order_not_found);
  }
  for (const OrderId& id : named) {
    const OpenOrder& order = *moment.book.order(id);
    const bool is_missed = id.trader.market != wanted.market ||
                           order.stage == OpenOrder::Stage::queued || is_masked(wanted.mask, order);
    const bool is_sure = named.size() == 1 && !moment.is_in_doubt(id);
    grounds.add(is_sure ? known(is_missed) : Truth::maybe, error::order_not_found,
                "its market and its mask do not reach the order");
    grounds.allow(!is_sure, unknown);
    grounds.allow(terms && is_stranded(moment, *terms, id, order), error::position_not_found);
  }
  return grounds;
}

Grounds against(Moment& moment, const Payment& payment) {
  Grounds grounds;
  moment.purses.require(grounds, payment.from, payment.amount);
  const auto* deposit = std::get_if<BalanceKey>(&payment.from);
  if (deposit && payment.to && std::holds_alternative<BankKey>(*payment.to)) {
    // Only a genesis or a known fault leaves the exchange without the coins.
    const BankKey vault{modules().exchange, deposit->denom};
    const Exact coins =
        min(row(moment.step.before.bank, vault), row(moment.step.after.bank, vault));
    grounds.allow(coins < payment.amount, error::sdk::insufficient_funds);
  }
  // Nobody has a coin that does not exist.
  grounds.allow(!grounds.list.empty(), error::sdk::bad_coins);
  return grounds;
}

Grounds against(Moment& /*moment*/, const CancellationOfAll& /*wanted*/) { return {}; }

template <class Wanted>
std::optional<Grounds> in_open_market(Moment& moment, const Wanted& wanted, const MarketId& market,
                                      Product product, bool needs_mark) {
  Grounds grounds;
  const Terms* terms = moment.market(market, product);
  if (terms && needs_mark && moment.is_repriced(*terms)) return std::nullopt;
  const bool is_usable = terms && (!needs_mark || moment.mark(*terms));
  grounds.add(is_usable ? contrary(terms->is_active) : Truth::yes, market_not_open(product),
              "its market is not open");
  if (is_usable && terms->is_active != Truth::no) add_grounds(grounds, moment, *terms, wanted);
  return grounds;
}

/// These hold whether or not the market is open.
void add_timing(Grounds& grounds, const Moment& moment, const Placement& order) {
  const bool can_wait = !order.is_market_order && order.expiration > moment.step.block.height;
  grounds.add(known(order.expiration != 0 && !can_wait), error::bad_expiration_block,
              "its expiration does not lie ahead");
  grounds.add(both(known(order.is_market_order), moment.is_post_only_mode()), error::post_only_mode,
              "the exchange is in post-only mode");
}

std::optional<Grounds> against(Moment& moment, const Placement& order) {
  std::optional<Grounds> grounds = in_open_market(moment, order, order.market, order.product,
                                                  order.product == Product::derivative);
  if (!grounds) return std::nullopt;
  add_timing(*grounds, moment, order);
  return grounds;
}

std::optional<Grounds> against(Moment& moment, const MarginChange& change) {
  return in_open_market(moment, change, change.position.market, Product::derivative,
                        !change.is_increase);
}

std::optional<Grounds> against(Moment& moment, const Closure& closure) {
  // The exchange mixes up two markets if the liquidator's order names another one.
  if (closure.order && closure.order->market != closure.position.market) return std::nullopt;
  std::optional<Grounds> grounds =
      in_open_market(moment, closure, closure.position.market, Product::derivative, true);
  if (grounds && closure.order) add_timing(*grounds, moment, *closure.order);
  return grounds;
}

}  // namespace

std::optional<Grounds> grounds_against(const Request& request, Moment& moment) {
  if (moment.is_blind()) return std::nullopt;
  return std::visit(
      [&](const auto& wanted) -> std::optional<Grounds> { return against(moment, wanted); },
      request.what);
}

std::vector<OrderId> orders_named(const Book& book, const Cancellation& cancellation) {
  if (!cancellation.cid.empty()) return book.with_cid(cancellation.subaccount, cancellation.cid);
  const OrderId id{{cancellation.market, cancellation.subaccount},
                   {parse_hex32(cancellation.hash).value_or(Bytes32{})}};
  return book.order(id) ? std::vector{id} : std::vector<OrderId>{};
}

Truth bars_cancellations(const RuleSet& rules, const Terms* terms) {
  using enum MarketStatus;
  if (!terms) return Truth::yes;
  if (terms->product == Product::derivative && rules.derivative_cancel_needs_active) {
    return contrary(terms->is_active);
  }
  const MarketStatus halted = terms->is_spot() && rules.suspended_status ? Suspended : Paused;
  const MarketStatus status = terms->status;
  return known(status != Active && status != halted && status != Demolished && status != Expired);
}

bool is_stranded(Moment& moment, const Terms& terms, const OrderId& id, const OpenOrder& order) {
  return !terms.is_spot() && order.stage == OpenOrder::Stage::incoming && order.margin.is_zero() &&
         moment.holding(id.trader).size.sign() == 0;
}

}  // namespace dexspec::invariants::refusals
