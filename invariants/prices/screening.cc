// The tests that the mark price and a position put to a derivative order.
#include <algorithm>

#include "invariants/prices/orders.h"

namespace dexspec::invariants::prices {
namespace {

/// An admin can change the ratio between two messages.
std::pair<Decimal, Decimal> initial_ratios(const Step& step, const Market& market) {
  std::pair ratios{market.initial_margin_ratio, market.initial_margin_ratio};
  const auto [first, last] = step.activity.announced.equal_range(market.id);
  for (auto update = first; update != last; ++update) {
    const Decimal& ratio = update->second.initial_margin_ratio;
    ratios = {std::min(ratios.first, ratio), std::max(ratios.second, ratio)};
  }
  return ratios;
}

bool has_mark_test(const Market& market, const Order& order) {
  return !market.is_spot() && market.kind != MarketKind::binary && !order.margin.is_zero();
}

/// The margin, less the loss at the mark price and the initial margin there.
Exact spare_margin(const Order& order, const Decimal& ratio, const Exact& mark) {
  return order.margin +
         order.quantity * (directed(order.side == Side::buy, mark - order.price) - ratio * mark);
}

/// The notional (½), the divisor (½, times the mark) and the quotient (½, times the divisor).
Exact spare_margin_dust(const Order& order, const Exact& mark) {
  return dust::last_places(1 + abs(mark) + order.quantity);
}

void check_spare_margin(const Moment& moment, const Market& market, const OrderHash& hash,
                        const Order& order, const Exact& mark, std::string_view what) {
  const Decimal ratio = initial_ratios(moment.step, market).first;
  // Only a genesis can have such a ratio, with which the node's test turns around.
  if (ratio >= 1) return;
  const Exact spare = spare_margin(order, ratio, mark);
  Verdict& verdict = moment.verdicts[orders_have_margin_at_the_mark];
  if (verdict.holds(spare.sign() >= 0 || -spare <= spare_margin_dust(order, mark))) return;
  verdict.report(about(OrderKey{market.id, order.side, hash}, moment.step), "an order of ",
                 order.quantity, " at ", order.price, " was ", what, ", but at the price ", mark,
                 " its margin of ", order.margin, " is short by ", -spare);
}

/// What the block's trades did to a market order, and to the position of its owner.
struct Dealings {
  Exact filled;            ///< Of the order.
  Exact alongside;         ///< Of the owner's other orders on its side.
  Exact opposed;           ///< Of those on the other side.
  std::int64_t fills = 0;  ///< In the market.
};

Dealings dealings_of(const Step& step, const Market& market, const DerivativeMarketOrder& order) {
  Dealings dealings;
  for (const Match& match : step.activity.matches) {
    if (match.market->id != market.id) continue;
    dealings.fills += std::ssize(match.fills);
    for (const Fill& fill : match.fills) {
      if (fill.subaccount != order.order_info.subaccount_id) continue;
      (fill.hash == order.order_hash            ? dealings.filled
       : fill.side == side_of(order.order_type) ? dealings.alongside
                                                : dealings.opposed) += fill.quantity;
    }
  }
  return dealings;
}

/// Whether the order, by closing a position at its worst price, may leave less than nothing.
bool may_bankrupt(const Step& step, const Market& market, const DerivativeMarketOrder& stored,
                  const Dealings& dealings) {
  const Order order = summarize_order(market.id, stored);
  const PositionKey key{market.id, stored.order_info.subaccount_id};
  // A test that follows the walk meets the position and the order less the order's fills.
  const Exact walked = step.rules.screening_follows_walk ? dealings.filled : 0;
  const Exact open = directed(order.side == Side::sell, step.before.size(key)) - walked;
  const bool closes = open > 0 || dealings.opposed > 0;
  const bool has_moved = dealings.alongside + dealings.opposed > 0 ||
                         std::ranges::any_of(step.activity.deeds, [](const Deed& deed) {
                           return deed.as<MsgDecreasePositionMargin>();
                         });
  constexpr std::int64_t greatest_multiplier = 100;
  const bool is_plain = stored.order_type == OrderType::BUY || stored.order_type == OrderType::SELL;
  const Exact rate = max(market.taker_rate, 0) * (is_plain ? 1 : greatest_multiplier);
  if (!closes || has_moved || rate >= 1) return closes;

  const Position& position = row(step.before.positions, key);
  const Exact funding =
      Exact{step.after.cumulative_funding(market.id)} - position.cumulative_funding_entry;
  const Exact share = (order.margin * min(order.quantity - walked, open)).over(order.quantity);
  const Exact gain = Exact{order.price} - position.entry_price - funding;
  const Exact left = (position.margin * open).over(position.quantity) + share +
                     open * (directed(position.isLong, gain) - rate * order.price);
  // Funding, the share, and the two quotients of the bankruptcy price, each times the size. Each
  // step of the walk keeps a share of the margin.
  return left <= dust::of_share(order.quantity) + dust::last_places(1 + 2 * open) +
                     (walked > 0 ? dust::of_share(open) * dealings.fills : 0);
}

}  // namespace

void check_margin(const Moment& moment, const Ticket& ticket) {
  const Market* market = moment.step.activity.terms(ticket.order.market, moment.step.before);
  if (!market || !has_mark_test(*market, ticket.order)) return;
  const std::optional<Exact> mark = is_conditional(ticket.type)
                                        ? Exact{ticket.trigger_price}
                                        : moment.step.oracle.mark(*market, ticket.deed);
  if (mark) check_spare_margin(moment, *market, ticket.hash, ticket.order, *mark, "accepted");
}

void check_margins(const Moment& moment, const Match& match, std::size_t deeds) {
  const std::optional<Exact> mark = moment.step.oracle.mark(*match.market, deeds);
  for (const Fill& fill : match.fills) {
    if (!mark || !fill.order || !has_mark_test(*match.market, *fill.order)) continue;
    check_spare_margin(moment, *match.market, fill.hash, *fill.order, *mark, "matched");
  }
}

bool may_reach_cap(const Moment& moment, const Market& market, const Exact& quantity,
                   std::size_t deeds) {
  const Step& step = moment.step;
  // The open interest can have grown by each fill, and any order can be pending beside this one.
  Exact interest = row(step.before.open_interest, market.id) + quantity;
  for (const Match& match : step.activity.matches) {
    if (match.market->id != market.id) continue;
    for (const Fill& fill : match.fills) interest += fill.quantity;
  }
  Exact pending;
  for (const auto& [key, order] : rows_of(step.before.derivative_orderbook, market.id)) {
    pending = max(pending, order.order_info.quantity);
  }
  for (const auto& [hash, order] : step.activity.placed) {
    if (order.market == market.id) pending = max(pending, order.quantity);
  }
  for (const auto& [transaction, orders] : step.activity.liquidators_orders) {
    for (const Order& order : orders) pending = max(pending, order.quantity);
  }
  const Exact notional = (interest + pending) * abs(mark_of(step, market, deeds).value_or(0));

  bool may_reach = false;
  const auto consider = [&](const auto& record) {
    const auto& cap = record.open_notional_cap.capped;
    may_reach |= record.market_id == market.id && cap && notional >= cap->value;
  };
  const auto consider_event = [&](const auto& event) { consider(event.market); };
  consider(row(step.before.derivative_markets, market.id));
  consider(row(step.before.binary_options_markets, market.id));
  for_each_later_event<EventPerpetualMarketUpdate>(step.result, consider_event);
  for_each_later_event<EventExpiryFuturesMarketUpdate>(step.result, consider_event);
  for_each_later_event<EventBinaryOptionsMarketUpdate>(step.result, consider_event);
  return may_reach;
}

bool may_fail_a_test(const Moment& moment, const Market& market,
                     const DerivativeMarketOrderCancel& rest, std::size_t deeds) {
  const Step& step = moment.step;
  const DerivativeMarketOrder& order = rest.market_order;
  const Order terms = summarize_order(market.id, order);
  if (has_mark_test(market, terms)) {
    const Exact mark = moment.step.oracle.mark(market, deeds).value_or(0);
    const Decimal ratio = initial_ratios(moment.step, market).second;
    if (ratio >= 1 || spare_margin(terms, ratio, mark) < spare_margin_dust(terms, mark))
      return true;
  }
  const Dealings dealings = dealings_of(step, market, order);
  const Exact size = step.before.size({market.id, order.order_info.subaccount_id});
  if (step.rules.screening_follows_walk && terms.margin.is_zero() &&
      directed(terms.side == Side::sell, size) - dealings.alongside < terms.quantity) {
    return true;
  }
  if (market.kind != MarketKind::binary && may_bankrupt(step, market, order, dealings)) return true;
  return may_reach_cap(
      moment, market, step.rules.cap_tests_unfilled ? rest.cancel_quantity : terms.quantity, deeds);
}

}  // namespace dexspec::invariants::prices
