// Orders and fills bring their margin, and the mark price limits funding and liquidation.
#include "invariants/claims/claims.h"

namespace dexspec::invariants {
namespace {

struct Range {
  Exact least;
  Exact greatest;

  void include(const Exact& value) {
    least = min(least, value);
    greatest = max(greatest, value);
  }
};

/// An admin can change a margin ratio between two transactions.
Range ratio_in_block(const Step& step, const Market& market, Decimal Market::*ratio) {
  Range range{market.*ratio, market.*ratio};
  const auto [first, last] = step.activity.announced.equal_range(market.id);
  for (auto update = first; update != last; ++update) range.include(update->second.*ratio);
  return range;
}

/// The oracle joins a pair's names without a separator.
std::string without_slashes(std::string key) {
  std::erase(key, '/');
  return key;
}

/// The prices that a key can have had during the first `transactions` of the block.
std::optional<Range> prices_of(const Step& step, const PriceKey& key, std::size_t transactions) {
  const PriceState* state = find(step.before.prices, key);
  if (!state) return std::nullopt;
  Range range{state->price, state->price};
  for (const Relay& relay : step.activity.relays) {
    if (relay.transaction >= transactions) break;
    if (without_slashes(relay.key) == without_slashes(key)) range.include(relay.price);
  }
  return range;
}

std::optional<Range> pyth_prices(const Step& step, const Market& market, std::size_t transactions) {
  const auto of = [&](const std::string& id) {
    const MarketId bytes{parse_hex32(id).value_or(Bytes32{})};
    return prices_of(step, "Pyth/" + to_string(bytes), transactions);
  };
  const std::optional<Range> base = of(market.oracle_base);
  if (market.oracle_quote == "USD") return base;
  const std::optional<Range> quote = of(market.oracle_quote);
  if (!base || !quote) return std::nullopt;
  return Range{base->least.over(quote->greatest) - dust::last_places(1),
               base->greatest.over(quote->least) + dust::last_places(1)};
}

/// Nothing if the state before the block shows no price for the market.
std::optional<Range> marks_of(const Step& step, const Market& market, std::size_t transactions) {
  const std::string& base = market.oracle_base;
  const std::string& quote = market.oracle_quote;
  std::optional<Range> range;
  if (market.oracle_type == OracleType::Pyth) {
    range = pyth_prices(step, market, transactions);
  } else if (market.oracle_type == OracleType::Provider) {
    range = prices_of(step, "Provider/" + quote + '/' + base, transactions);
  } else if (market.oracle_type == OracleType::PriceFeed) {
    range = prices_of(step, "PriceFeed/" + base + '/' + quote, transactions);
  }
  if (!range) return std::nullopt;
  return Range{range->least.shifted(market.oracle_scale),
               range->greatest.shifted(market.oracle_scale)};
}

/// All that a binary option can lose.
Exact stake_in_option(const Market& market, Side side, const Exact& price, const Exact& quantity) {
  return quantity * (side == Side::buy ? price : market.prize() - price);
}

void check_fill_margin(const Fill& fill, const Match& match, Verdict& verdict) {
  const Order& order = *fill.order;
  const bool is_option = match.market->kind == MarketKind::binary;
  const Exact share = is_option
                          ? stake_in_option(*match.market, fill.side, fill.price, fill.quantity)
                          : (fill.quantity * order.margin).over(order.quantity);
  const Exact bound = is_option ? dust::last_places(1) : dust::of_share(order.quantity);
  // A closing fill whose margin rounds to 0 pays its fee twice, which is more than dust.
  const bool closes = directed(fill.side == Side::sell, fill.size_before) > 0;
  const bool vanishes = closes && fill.margin == 0 && fill.fee != 0;
  if (verdict.holds(agree(fill.margin, share, bound) && !vanishes)) return;
  verdict.report(about(fill, match), "a fill of ", fill.quantity, " brings a margin of ",
                 fill.margin, ", but its share of the order's is ", share);
}

/// Under `narrow_liquidation_cancels`, an offset's trader can first meet its own resting order, and
/// so is offset with another position than the one that failed the test.
bool has_refilled(const Step& step, const Fill& offset, const Match& match) {
  if (offset.type != ExecutionType::OffsettingPosition) return false;
  for (const Match& other : step.activity.matches) {
    if (!other.is_liquidation || other.transaction != match.transaction) continue;
    for (const Fill& fill : other.fills) {
      if (fill.is_maker() && fill.subaccount == offset.subaccount) return true;
    }
  }
  return false;
}

void check_liquidation(const Step& step, const Fill& fill, const Match& match, Verdict& verdict) {
  const std::optional<Range> marks = marks_of(step, *match.market, *match.transaction + 1);
  if (!marks || has_refilled(step, fill, match)) return;
  const bool was_long = fill.side == Side::sell;
  const Exact& mark = was_long ? marks->least : marks->greatest;
  // The payout is what the closed part was worth at the trade's price, and no fee comes out of it.
  const Exact equity = fill.payout + directed(was_long, fill.quantity * (mark - fill.price));
  const Exact ratio =
      ratio_in_block(step, *match.market, &Market::maintenance_margin_ratio).greatest;
  const Exact needed = ratio * mark * fill.quantity;
  if (verdict.holds(equity <= needed + dust::of_position(fill))) return;
  verdict.report(about(fill, match), "at the mark price ", mark, " the ", fill.quantity,
                 " liquidated were worth ", equity, ", above the maintenance margin of ", needed);
}

}  // namespace

void orders_bring_initial_margin(const Step& step, Verdict& verdict) {
  for (const auto& [hash, order] : step.activity.placed) {
    if (order.margin.is_zero()) continue;
    const Market* market = step.activity.terms(order.market, step.before);
    if (!market) continue;
    const Exact needed = market->kind == MarketKind::binary
                             ? stake_in_option(*market, order.side, order.price, order.quantity)
                             : ratio_in_block(step, *market, &Market::initial_margin_ratio).least *
                                   order.price * order.quantity;
    if (verdict.holds(order.margin >= needed - dust::last_places(1))) continue;
    verdict.report(about(OrderKey{order.market, order.side, hash}, step), "an order of ",
                   order.quantity, " at ", order.price, " was accepted with a margin of ",
                   order.margin, ", but needs ", needed);
  }
}

void fills_bring_margin(const Step& step, Verdict& verdict) {
  for (const Match& match : step.activity.matches) {
    for (const Fill& fill : match.fills) {
      if (fill.order && !fill.order->margin.is_zero()) check_fill_margin(fill, match, verdict);
    }
  }
}

void only_unsafe_positions_are_liquidated(const Step& step, Verdict& verdict) {
  for (const Match& match : step.activity.matches) {
    if (!match.is_liquidation || !match.transaction) continue;
    for (const Fill& fill : match.fills) {
      if (fill.is_liquidation) check_liquidation(step, fill, match, verdict);
    }
  }
}

void funding_within_cap(const Step& step, Verdict& verdict) {
  for (const auto* event : step.activity.fundings) {
    const MarketId& id = event->market_id;
    const std::optional<Range> marks = marks_of(step, row(step.before.markets, id), 0);
    const Exact mark = marks ? marks->greatest : event->mark_price.value_or(0);
    const Exact cap = row(step.before.perpetual_market_info, id).hourly_funding_rate_cap;
    const Exact payment = event->funding_rate.value_or(0);
    if (verdict.holds(abs(payment) <= abs(cap) * mark + dust::last_places(1))) continue;
    verdict.report(about("perpetual_market_funding_state", id), "the payment is ", payment,
                   " a contract, but the cap ", cap, " at the mark price ", mark, " allows ",
                   cap * mark);
  }
}

}  // namespace dexspec::invariants
