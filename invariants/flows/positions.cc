// Each position's margin and entry price, and each payout, follow from what happened to it.
#include <algorithm>

#include "invariants/flows/flows.h"

namespace dexspec::invariants::flows {
namespace {

/// A fill, or else a message that changes the margin.
struct Change {
  Trade* trade = nullptr;
  const Match* match = nullptr;
  Estimate added_margin;
};

/// For each match, the least shortfall that the trader could not pay. No event says which that was.
using Poverty = std::map<const Match*, Exact>;

/// One position's way through a block.
class Course {
 public:
  Course(const Step& step, const PositionKey& key) : step_{step}, key_{key} {
    const Market* market = step.activity.terms(key.market, step.before);
    const auto* funding = find(step.after.perpetual_market_funding_state, key.market);
    if (funding && market && market->kind == MarketKind::perpetual) {
      funding_ = funding->cumulative_funding;
    }
    const Position* old = find(step.before.positions, key);
    if (!old || row(step.activity.settlements, key.market).balance_left) return;
    size_ = directed(old->isLong, old->quantity);
    entry_ = {old->entry_price};
    margin_ = {old->margin};
    funding_entry_ = old->cumulative_funding_entry;
  }

  void follow(const std::vector<Change>& changes, const Poverty& poverty) {
    for (const Change& change : changes) {
      // Only adding margin leaves the funding unsettled.
      if (change.trade || change.added_margin.value.sign() < 0) settle_funding();
      margin_ += change.added_margin;
      if (change.trade) fill(*change.trade, *change.match, find(poverty, change.match));
    }
    compare(row(step_.after.positions, key_));
  }

  [[nodiscard]] bool fits() const {
    return position.objections.empty() && payouts.objections.empty();
  }

  Verdict position;
  Verdict payouts;
  Exact tolerance;  ///< Of all its tests together.

 private:
  void settle_funding() {
    if (!funding_ || *funding_ == funding_entry_) return;
    margin_ -= product(size_, *funding_ - funding_entry_);
    funding_entry_ = *funding_;
  }

  void fill(Trade& trade, const Match& match, const Exact* unaffordable) {
    const Fill& fill = trade.fill;
    const bool buys = fill.side == Side::buy;
    const Exact closed = min(fill.quantity, max(directed(!buys, size_), 0));
    close(trade, match, closed);

    const Exact opened = fill.quantity - closed;
    if (opened.sign() > 0) {
      const Exact held = abs(size_);
      trade.locked = Estimate{fill.margin} - Estimate{fill.margin}.share(closed, fill.quantity);
      entry_ = (entry_.times(held) + product(fill.price, opened)).over(held + opened);
      margin_ += trade.locked;
      size_ += directed(buys, opened);
    }

    const bool is_charged = trade.shortfall && unaffordable &&
                            trade.shortfall->value >= *unaffordable &&
                            margin_.value > trade.shortfall->value;
    trade.charged = is_charged ? *trade.shortfall : Estimate{};
    margin_ -= trade.charged;
  }

  void close(const Trade& trade, const Match& match, const Exact& closed) {
    const Fill& fill = trade.fill;
    Estimate pnl;
    Estimate payout;
    if (closed.sign() > 0) {
      const Exact held = abs(size_);
      const Exact part = directed(size_.sign() > 0, closed);
      pnl = (Estimate{fill.price} - entry_).times(part);
      if (fill.margin.sign() == 0) pnl -= trade.fee.trader;
      payout = pnl + margin_.share(closed, held);
      margin_ = margin_.share(held - closed, held);
      size_ -= part;
    }
    tolerance += payout.dust;
    if (payouts.holds(payout.admits(fill.payout) && pnl.admits(fill.pnl))) return;
    payouts.report(about(fill, match), "it pays out ", fill.payout, " with a profit of ", fill.pnl,
                   ", but closing ", closed, " at ", fill.price, " gives ", payout.value, " and ",
                   pnl.value, " (dust: ", payout.dust, ")");
  }

  void compare(const Position& actual) {
    // The quantity is for `positions_follow_trades`.
    if (size_.sign() == 0) return;
    // A batch settles the funding of each position that it looks at, traded or not.
    if (funding_ && *funding_ == actual.cumulative_funding_entry) settle_funding();
    tolerance += margin_.dust;
    expect("margin", actual.margin, margin_);
    expect("entry price", actual.entry_price, entry_);
    if (funding_) expect("funding entry", actual.cumulative_funding_entry, {funding_entry_});
  }

  void expect(std::string_view field, const Exact& actual, const Estimate& expected) {
    if (position.holds(expected.admits(actual))) return;
    position.report(about(key_), "its ", field, " is ", actual,
                    ", but its fills, funding and messages give ", expected.value,
                    " (dust: ", expected.dust, ")");
  }

  const Step& step_;
  const PositionKey& key_;
  std::optional<Exact> funding_;  ///< The market's cumulative funding, if it is a perpetual.
  Exact size_;
  Estimate entry_;
  Estimate margin_;
  Exact funding_entry_;
};

/// Each way in which the trader can have been short of funds, up to a number that bounds the work.
std::vector<Poverty> ways_to_be_poor(const std::vector<Change>& changes) {
  constexpr std::size_t most_ways = 1024;
  std::vector<Poverty> ways(1);
  for (const Change& change : changes) {
    if (!change.trade || !change.trade->shortfall) continue;
    for (std::size_t index = 0, count = ways.size(); index < count; ++index) {
      if (ways[index].contains(change.match) || ways.size() == most_ways) continue;
      Poverty way = ways[index];
      way[change.match] = change.trade->shortfall->value;
      ways.push_back(std::move(way));
    }
  }
  ways.erase(ways.begin());
  return ways;
}

/// Nothing shows whether the position paid a shortfall of `visible` or less.
void doubt_charges(const std::vector<Change>& changes, const std::optional<Exact>& visible) {
  for (const Change& change : changes) {
    if (!change.trade || !change.trade->shortfall) continue;
    const Estimate& shortfall = *change.trade->shortfall;
    if (visible && shortfall.low() > *visible) continue;
    change.trade->charged = Estimate::between(0, shortfall.high());
  }
}

void pass_on(Verdict& from, Verdict& to) {
  to.has_data |= from.has_data;
  std::ranges::move(from.objections, std::back_inserter(to.objections));
}

void follow_position(Flows& flows, const PositionKey& key, const std::vector<Change>& changes) {
  Course plain{flows.step, key};
  plain.follow(changes, {});
  if (plain.fits()) {
    doubt_charges(changes, plain.tolerance * 2);
  } else {
    for (const Poverty& poverty : ways_to_be_poor(changes)) {
      Course course{flows.step, key};
      course.follow(changes, poverty);
      if (course.fits()) return doubt_charges(changes, course.tolerance * 2);
    }
    doubt_charges(changes, {});
  }
  pass_on(plain.position, flows.verdicts[positions_follow_flows]);
  pass_on(plain.payouts, flows.verdicts[payouts_follow_positions]);
}

using Histories = std::map<PositionKey, std::vector<Change>>;

void note_margin_message(Flows& flows, const Deed& deed, Histories& histories) {
  if (const auto* message = deed.as<MsgIncreasePositionMargin>()) {
    const MarketId id = market_named(message->market_id);
    const Market* market = flows.step.activity.terms(id, flows.step.before);
    if (!market) return;
    const auto source = flows.addresses.subaccount(message->sender, message->source_subaccount_id);
    const Estimate taken{margin_taken(flows.step, source, *market, message->amount)};
    histories[{id, flows.addresses.subaccount(message->sender, message->destination_subaccount_id)}]
        .push_back({.added_margin = taken.over(market->on_chain(1))});
  } else if (const auto* decrease = deed.as<MsgDecreasePositionMargin>()) {
    histories[{market_named(decrease->market_id),
               flows.addresses.subaccount(decrease->sender, decrease->source_subaccount_id)}]
        .push_back({.added_margin = {-Exact{decrease->amount}}});
  }
}

}  // namespace

Exact margin_taken(const Step& step, const SubaccountId& source, const Market& market,
                   const Decimal& amount) {
  const Exact asked = market.on_chain(amount);
  return is_bank_backed(step, source) ? ceiling(asked) : asked;
}

void follow_positions(Flows& flows) {
  Histories histories;
  for (const auto& [key, position] : flows.step.changes.positions) histories[key];
  for (Moment& moment : flows.timeline.moments) {
    if (!moment.match) {
      note_margin_message(flows, *moment.deed, histories);
    } else if (!moment.match->market->is_spot()) {
      for (Trade& trade : moment.trades) {
        histories[{moment.match->market->id, trade.fill.subaccount}].push_back(
            {&trade, moment.match});
      }
    }
  }
  for (const auto& [key, changes] : histories) follow_position(flows, key, changes);
}

void check_closings(const Step& step, Verdict& verdict) {
  for (const auto& [id, settlement] : step.activity.settlements) {
    for (const auto& [holder, closing] : settlement.closings) {
      const Claim* claim = find(row(step.ledger.moves, id).claims, holder);
      // A haircut that wipes a position out leaves nothing to charge for.
      const bool is_wiped =
          settlement.cuts_margins && closing->position_delta.execution_quantity.is_zero();
      const Exact fee = claim && !is_wiped ? claim->fee : 0;
      if (!verdict.holds(claim != nullptr)) {
        verdict.report(about(PositionKey{id, holder}),
                       "a settlement closes it, but it is not open");
      } else if (!verdict.holds(agree(closing->fee, fee, claim->dust))) {
        verdict.report(about(PositionKey{id, holder}), "its closing fee is ", closing->fee,
                       ", but the rate gives ", fee);
      }
    }
  }
}

}  // namespace dexspec::invariants::flows
