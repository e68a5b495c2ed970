// The grounds against a change of margin, and against closing a position by force.
#include "invariants/dust.h"
#include "invariants/oracle.h"
#include "invariants/refusals/causes.h"

namespace dexspec::invariants::refusals {
namespace {

/// The exchange compares prices. Their two quotients are off by half a last place each, which the
/// quantity and a factor near 1 magnify. Funding and the notional add one, and a rounded divisor
/// half of one times the price.
Exact dust_of_equity(const Holding& holding, const Exact& price, const Exact& rate) {
  return dust::last_places(abs(holding.size) * (abs(rate) + 1) + abs(price) + 2);
}

/// Whether the walk of a liquidation is sure to accept this order, by spec/matching.md.
bool is_sure_maker(Moment& moment, const Terms& terms, const PositionKey& trader,
                   const OpenOrder& order) {
  const Exact mark = moment.mark(terms).value_or(0);
  const Holding opened{directed(order.side() == Side::buy, order.quantity), order.price,
                       order.margin};
  if (!order.margin.is_zero() &&
      lacks_margin(opened, terms.initial_margin_ratio, mark) != Truth::no) {
    return false;
  }
  const Holding& holding = moment.holding(trader);
  const RuleSet& rules = moment.step.rules;
  if (rules.screening_follows_walk && order.margin.is_zero() &&
      directed(order.side() == Side::sell, holding.size) < order.fillable) {
    return false;
  }
  if (holding.is_closed_by(order.side())) {
    // A second order of one owner would meet another position.
    if (rules.whole_liquidation ||
        is_bankrupt_at(holding, order.price, 0, terms.maker_rate) != Truth::no) {
      return false;
    }
  }
  if (!terms.cap || rules.liquidation_ignores_cap) return true;
  const Decimal& tested = rules.cap_tests_unfilled ? order.fillable : order.quantity;
  const Exact interest = row(moment.step.before.open_interest, terms.id);
  return !moment.has_traded(terms.id) &&
         (interest + tested) * mark + dust::last_places(2) <= *terms.cap;
}

/// Whether a liquidation can find nobody: its limit is the worse of the mark and bankruptcy prices.
bool may_lack_liquidity(Moment& moment, const Terms& terms, const Closure& closure) {
  const Holding& failing = moment.holding(closure.position);
  if (failing.has_traded) return true;
  const Side side = failing.size.sign() > 0 ? Side::buy : Side::sell;
  const Exact mark = moment.mark(terms).value_or(0);
  const auto is_in_reach = [&](const Exact& price) {
    return directed(side == Side::buy, price - mark).sign() >= 0 ||
           is_bankrupt_at(failing, price, 0, 0) == Truth::no;
  };
  const Book::Queue& queue = moment.book.resting(terms.id, side);
  if (!queue.empty() && queue.rbegin()->first >= largest_amount()) return true;

  Exact missing = abs(failing.size);
  const auto completes = [&](const PositionKey& trader, const OpenOrder& order) {
    if (trader == closure.position || !is_sure_maker(moment, terms, trader, order)) return false;
    missing -= order.fillable;
    return !moment.step.rules.whole_liquidation || missing.sign() <= 0;
  };
  if (const auto& bid = closure.order; bid && bid->side() == side && is_in_reach(bid->price())) {
    const OpenOrder order{
        {}, bid->type, bid->price(), bid->quantity(), bid->quantity(), bid->margin.or_zero()};
    if (completes({terms.id, bid->subaccount}, order)) return false;
  }
  const auto lacks_among = [&](auto best, auto end) {
    for (; best != end && is_in_reach(best->first); ++best) {
      const OrderId& id = best->second;
      const bool may_be_displaced = closure.order && moment.book.order(id)->margin.is_zero() &&
                                    id.trader.subaccount == closure.order->subaccount;
      if (moment.is_in_doubt(id) || may_be_displaced) continue;
      if (completes(id.trader, *moment.book.order(id))) return false;
    }
    return true;
  };
  return side == Side::buy ? lacks_among(queue.rbegin(), queue.rend())
                           : lacks_among(queue.begin(), queue.end());
}

/// To the last digit, since liquidators aim at the threshold.
Truth is_healthy(const Holding& holding, const Exact& ratio, const Exact& mark) {
  if (holding.has_traded) return Truth::maybe;
  const bool is_long = holding.size.sign() > 0;
  const Exact bankrupt_at = holding.entry_price - as_decimal(holding.margin.over(holding.size));
  const Exact threshold = as_decimal(bankrupt_at.over(Exact{1} - directed(is_long, ratio)));
  return known(is_long ? mark > threshold : mark < threshold);
}

/// A direct offset closes at the mark price, or at the failing position's bankruptcy price.
void add_direct_offset(Grounds& grounds, Moment& moment, const Terms& terms,
                       const Closure& offset) {
  const Holding& failing = moment.holding(offset.position);
  const Exact mark = moment.mark(terms).value_or(0);
  const Exact bankrupt_at = failing.entry_price - as_decimal(failing.margin.over(failing.size));
  const Exact price = failing.size.sign() > 0 ? max(mark, bankrupt_at) : min(mark, bankrupt_at);
  // Only a rounding makes the payout of a trader who is not bankrupt negative.
  bool may_be_refused = is_bankrupt_at(failing, mark, 0, 0) == Truth::maybe;
  bool has_counterparty = false;
  for (const SubaccountId& other : offset.counterparties) {
    const Holding& holding = moment.holding({terms.id, other});
    may_be_refused |= holding.size.sign() == failing.size.sign();
    // Its payout is a share of its equity, which is rounded as it is divided.
    const Exact part = min(abs(failing.size), abs(holding.size));
    has_counterparty |=
        holding.size.sign() == -failing.size.sign() && !failing.has_traded && !holding.has_traded &&
        holding.equity_at(price) * part > abs(holding.size) * 2 * dust::of_share(abs(holding.size));
  }
  grounds.allow(may_be_refused, error::cannot_offset);
  grounds.allow(!has_counterparty, error::nothing_to_offset);
}

/// Returns whether there is one.
bool require_position(Grounds& grounds, const Holding& holding) {
  const bool exists = holding.size.sign() != 0;
  grounds.add(known(!exists), error::position_not_found, "there is no such position");
  return exists;
}

}  // namespace

Truth lacks_margin(const Holding& holding, const Exact& ratio, const Exact& mark) {
  if (holding.has_traded || ratio >= 1) return Truth::maybe;
  return below(holding.equity_at(mark), abs(holding.size) * mark * ratio,
               dust_of_equity(holding, mark, ratio));
}

Truth is_bankrupt_at(const Holding& holding, const Exact& price, const Exact& extra_margin,
                     const Exact& rate) {
  if (holding.has_traded || abs(rate) >= 1) return Truth::maybe;
  return below(holding.equity_at(price) + extra_margin, abs(holding.size) * price * rate,
               dust_of_equity(holding, price, rate));
}

void add_grounds(Grounds& grounds, Moment& moment, const Terms& terms, const MarginChange& change) {
  Holding rest = moment.holding(change.position);
  const bool exists = require_position(grounds, rest);
  if (change.is_increase) {
    return moment.purses.require(grounds, BalanceKey{change.payer_or_payee, terms.quote},
                                 terms.on_chain(change.amount));
  }
  using enum OracleType;
  const OracleType type = terms.oracle_type;
  const bool has_timestamps = type != PriceFeed && type != Provider && type != Band;
  grounds.add(known(!has_timestamps), error::unusable_oracle_type,
              "its oracle has no trusted timestamps");
  for (const Error& code :
       {error::bad_oracle, error::stale_oracle_price, error::insufficient_market_balance}) {
    grounds.allow(has_timestamps, code);
  }
  if (!exists) return;
  rest.margin -= change.amount;
  const Decimal& ratio = terms.reduce_margin_ratio;
  grounds.add(either(lacks_margin(rest, ratio, rest.entry_price),
                     lacks_margin(rest, ratio, moment.mark(terms).value_or(0))),
              error::insufficient_margin, "it leaves less than the reduce margin ratio");
}

void add_grounds(Grounds& grounds, Moment& moment, const Terms& terms, const Closure& closure) {
  const Holding& holding = moment.holding(closure.position);
  if (!require_position(grounds, holding)) return;
  grounds.add(is_healthy(holding, terms.maintenance_margin_ratio, moment.mark(terms).value_or(0)),
              error::position_is_healthy, "the position is healthy");
  if (closure.order) add_grounds(grounds, moment, terms, *closure.order);

  using enum Closure::Way;
  grounds.allow(closure.way == emergency, error::no_emergency);
  if (closure.way == offset && moment.step.rules.offset_without_book) {
    add_direct_offset(grounds, moment, terms, closure);
  } else {
    grounds.allow(closure.way == offset, error::cannot_offset);
    grounds.allow(closure.way == offset, error::nothing_to_offset);
  }
  grounds.allow(closure.way != offset && may_lack_liquidity(moment, terms, closure),
                error::no_liquidity);
  // The surplus goes to a fund, which a genesis can leave out, from coins that it can leave out.
  const Snapshot& before = moment.step.before;
  const InsuranceFund* fund = find(before.insurance_funds, terms.id);
  grounds.allow(!fund, error::insurance::fund_not_found);
  grounds.allow(Exact{row(before.bank, {modules().exchange, terms.quote})} <
                        row(before.market_balances, terms.id) ||
                    (fund && Exact{row(before.bank, {modules().insurance, fund->deposit_denom})} <
                                 fund->balance),
                error::sdk::insufficient_funds);
}

}  // namespace dexspec::invariants::refusals
