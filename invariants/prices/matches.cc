// Who trades in a match, and at what price. Orders fill by priority, so the last order that each
// side fills tells all that a walk would.
#include <algorithm>

#include "invariants/prices/orders.h"

namespace dexspec::invariants::prices {
namespace {

/// The last by priority of one side's filled orders, among those whose terms are known.
std::optional<Rank> last_filled(const Match& match, Side side) {
  std::optional<Rank> last;
  for (const Fill& fill : match.fills) {
    if (fill.side != side || !fill.order || fill.quantity.sign() <= 0) continue;
    const Rank rank{match.market->id, side, fill.order->price,
                    fill.type == ExecutionType::LimitMatchNewOrder, fill.hash};
    if (!last || *last < rank) last = rank;
  }
  return last;
}

Exact halfway(const Decimal& one, const Decimal& other) {
  return as_decimal((Exact{one} + other) * Exact{5}.shifted(-1));
}

std::optional<Exact> mid_price(const Book& book, const MarketId& market) {
  const Rank* bid = book.best(market, Side::buy);
  const Rank* ask = book.best(market, Side::sell);
  if (bid && ask) return halfway(bid->price, ask->price);
  if (bid) return bid->price;
  return ask ? std::optional<Exact>{ask->price} : std::nullopt;
}

bool accepts_any_price(const Step& step, const MarketId& market, Side side) {
  return step.rules.market_sell_without_limit && side == Side::sell &&
         step.after.spot_markets.contains(market);
}

/// Whether anything but funding can have changed the position before this match.
bool may_have_changed(const Step& step, const Match& match, const PositionKey& key,
                      std::size_t deeds) {
  const auto moves_margin = [&](const auto* message, const auto holder) {
    return message && key == PositionKey{market_named(message->market_id),
                                         subaccount_named(message->sender, message->*holder)};
  };
  for (const Deed& deed : std::span{step.activity.deeds}.first(deeds)) {
    using Increase = MsgIncreasePositionMargin;
    using Decrease = MsgDecreasePositionMargin;
    if (moves_margin(deed.as<Increase>(), &Increase::destination_subaccount_id) ||
        moves_margin(deed.as<Decrease>(), &Decrease::source_subaccount_id)) {
      return true;
    }
  }
  return std::any_of(step.activity.matches.data(), &match, [&](const Match& earlier) {
    return earlier.market->id == key.market &&
           std::ranges::count(earlier.fills, key.subaccount, &Fill::subaccount) > 0;
  });
}

/// The mark price, or the trader's bankruptcy price where that is better for the trader.
Exact direct_offset_price(const Step& step, const Match& match, const Exact& mark,
                          std::size_t deeds) {
  const auto closing = std::ranges::find(match.fills, true, &Fill::is_liquidation);
  if (closing == match.fills.end()) return mark;
  const PositionKey key{match.market->id, closing->subaccount};
  // Of a changed position only the trade tells: a bankrupt trader is paid nothing.
  Exact bankrupt_at = closing->payout.sign() == 0 ? closing->price : mark;
  if (!may_have_changed(step, match, key, deeds)) {
    const Position& position = row(step.before.positions, key);
    const Exact size = step.before.size(key);
    const auto* funding = find(step.after.perpetual_market_funding_state, key.market);
    const Exact due =
        funding ? Exact{funding->cumulative_funding} - position.cumulative_funding_entry : 0;
    const Exact margin = position.margin - as_decimal(size * due);
    bankrupt_at = position.entry_price - as_decimal(margin.over(size));
  }
  return closing->side == Side::sell ? max(mark, bankrupt_at) : min(mark, bankrupt_at);
}

void check_offset_price(const Step& step, const Match& match, const Exact& mark, std::size_t deeds,
                        Verdict& verdict) {
  const Fill& fill = match.fills.front();
  const Exact due =
      step.rules.offset_without_book ? direct_offset_price(step, match, mark, deeds) : mark;
  if (verdict.holds(fill.price == due)) return;
  verdict.report(about(fill, match), "it was offset at ", fill.price, ", but the ",
                 due == mark ? "mark" : "bankruptcy", " price is ", due);
}

}  // namespace

void check_clearing_price(const Moment& moment, const Match& match) {
  const Market& market = *match.market;
  const Fill& first = match.fills.front();
  if (!is_auction(first.type) || !moment.book.is_sorted(market.id)) return;
  const std::optional<Rank> buy = last_filled(match, Side::buy);
  const std::optional<Rank> sell = last_filled(match, Side::sell);
  if (!buy || !sell) return;

  std::optional<Exact> reference = mid_price(moment.book, market.id);
  if (!reference || (sell->price < *reference && *reference < buy->price)) {
    const auto mark = mark_of(moment.step, market, moment.step.activity.deeds.size());
    if (mark) reference = mark;
  }
  const Exact due =
      reference ? min(buy->price, max(sell->price, *reference)) : halfway(buy->price, sell->price);
  Verdict& verdict = moment.verdicts[auctions_clear_at_the_reference];
  if (verdict.holds(first.price == due)) return;
  verdict.report(about("trades", market.id), "the auction cleared at ", first.price,
                 ", but with its last buy at ", buy->price, " and its last sell at ", sell->price,
                 " the price is ", due);
}

void check_worst_price(const Moment& moment, const Match& match) {
  const Fill& first = match.fills.front();
  if (first.type != ExecutionType::Market || !moment.book.is_sorted(match.market->id)) return;
  if (accepts_any_price(moment.step, match.market->id, first.side)) return;
  const std::optional<Rank> taker = last_filled(match, first.side);
  const std::optional<Rank> maker = last_filled(match, opposite(first.side));
  if (!taker || !maker) return;
  Verdict& verdict = moment.verdicts[market_orders_keep_their_limit];
  if (verdict.holds(reaches(taker->side, taker->price, maker->price))) return;
  verdict.report(about(taker->key(), moment.step), "a market ", name_of(taker->side),
                 " with the worst price ", taker->price, " was filled against a maker at ",
                 maker->price);
}

void check_turns(const Moment& moment, const Match& match, const std::set<Rank>& incoming) {
  const MarketId& market = match.market->id;
  const Fill& first = match.fills.front();
  if (!moment.book.is_sorted(market)) return;
  Verdict& verdict = moment.verdicts[orders_fill_in_turn];
  for (const Side side : {Side::buy, Side::sell}) {
    const std::optional<Rank> last = last_filled(match, side);
    if (!last || (first.type == ExecutionType::Market && side == first.side)) continue;
    const Rank* waiting = moment.book.best(market, side);
    if (is_auction(first.type) && !(waiting && *waiting < *last)) {
      const auto next = incoming.lower_bound(*last);
      const Rank* ahead = next == incoming.begin() ? nullptr : &*std::prev(next);
      if (ahead && ahead->market == market && ahead->side == side) waiting = ahead;
    }
    if (verdict.holds(!waiting || !(*waiting < *last))) continue;
    verdict.report(about(last->key(), moment.step), "a ", name_of(side), " at ", last->price,
                   " was filled before the order ", to_string(waiting->hash), " at ",
                   waiting->price, ", which comes first");
  }
}

std::optional<std::string> missed_chance(const Moment& moment, const Rank& order,
                                         std::span<const Match* const> matches) {
  if (!moment.book.is_sorted(order.market)) return std::nullopt;
  const std::string left = "a market " + std::string{name_of(order.side)} +
                           " with the worst price " + Exact{order.price}.text() +
                           " was not filled in full, ";
  const Rank* maker = moment.book.best(order.market, opposite(order.side));
  if (maker && (reaches(order.side, order.price, maker->price) ||
                accepts_any_price(moment.step, order.market, order.side))) {
    return left + "and left a maker at " + Exact{maker->price}.text();
  }
  for (const Match* match : matches) {
    const Fill& first = match->fills.front();
    if (match->market->id != order.market || first.side != order.side) continue;
    if (std::ranges::count(match->fills, order.hash, &Fill::hash) == 0 && match->transaction) {
      continue;
    }
    const std::optional<Rank> last = last_filled(*match, order.side);
    if (last && order < *last) return left + "but the later " + to_string(last->hash) + " traded";
  }
  return std::nullopt;
}

void check_liquidation_price(const Moment& moment, const Match& match, std::size_t deeds) {
  const Market& market = *match.market;
  const Fill& fill = match.fills.front();
  const std::optional<Exact> mark = moment.step.oracle.mark(market, deeds);
  if (!mark || fill.quantity.sign() <= 0) return;
  Verdict& verdict = moment.verdicts[liquidations_follow_the_mark];
  if (fill.type != ExecutionType::Market) {
    return check_offset_price(moment.step, match, *mark, deeds, verdict);
  }
  if (!moment.book.is_sorted(market.id)) return;

  // At the bankruptcy price the payout would have been 0.
  const bool buys = fill.side == Side::buy;
  Exact limit = fill.price + directed(buys, fill.payout.over(fill.quantity));
  if (!moment.step.activity.deeds[deeds].as<MsgOffsetPosition>()) {
    limit = buys ? max(limit, *mark) : min(limit, *mark);
  }
  const Exact slack =
      directed(buys, dust::of_position(fill).over(fill.quantity) + dust::last_places(1));
  for (const Fill& maker : match.fills) {
    if (!maker.is_maker() || verdict.holds(reaches(fill.side, limit + slack, maker.price)))
      continue;
    return verdict.report(about(fill, match), "a liquidation with the worst price ", limit,
                          " was filled against a maker at ", maker.price);
  }
  const Exact size = abs(fill.size_before);
  const Rank* maker = moment.book.best(market.id, opposite(fill.side));
  if (fill.quantity >= size || !maker || !reaches<Exact>(fill.side, limit - slack, maker->price) ||
      (!moment.step.rules.liquidation_ignores_cap && may_reach_cap(moment, market, size, deeds))) {
    return;
  }
  verdict.report(about(fill, match), "a liquidation with the worst price ", limit, " closed ",
                 fill.quantity, " of ", size, ", and left a maker at ", maker->price);
}

}  // namespace dexspec::invariants::prices
