// Each position's margin and entry price, and each payout, follow from what happened to it.
#include <algorithm>

#include "invariants/dust.h"
#include "invariants/flows/flows.h"
#include "invariants/oracle.h"

namespace dexspec::invariants::flows {
namespace {

/// A fill, or else a message that changes the margin.
struct Change {
  Trade* trade = nullptr;
  const Match* match = nullptr;
  const Deed* cause = nullptr;  ///< Of the match, if a message brought it about.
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
      if (!change.trade) continue;
      fill(*change.trade, *change.match);
      if (is_direct_offset(step_, change.trade->fill)) {
        bear_loss(change);
      } else {
        cover_shortfall(*change.trade, find(poverty, change.match));
      }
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

  void fill(Trade& trade, const Match& match) {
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
  }

  void cover_shortfall(Trade& trade, const Exact* unaffordable) {
    if (step_.rules.shortfall_from_position) {
      if (!trade.shortfall || size_.sign() == 0) return;
      const Estimate& shortfall = *trade.shortfall;
      return charge(trade,
                    shortfall.low() >= 0 ? shortfall : Estimate::between(0, shortfall.high()));
    }
    const bool is_charged = trade.shortfall && unaffordable &&
                            trade.shortfall->value >= *unaffordable &&
                            margin_.value > trade.shortfall->value;
    trade.charged = is_charged ? *trade.shortfall : Estimate{};
    margin_ -= trade.charged;
  }

  void charge(Trade& trade, const Estimate& amount) {
    trade.charged = amount;
    trade.spares_deposit = true;
    margin_ -= amount;
  }

  /// In a direct offset only a counterparty can lose, and only from a position that stays safe.
  void bear_loss(const Change& change) {
    const Fill& fill = change.trade->fill;
    if (fill.payout.sign() >= 0) return;
    charge(*change.trade, {-fill.payout});
    if (payouts.holds(!fill.is_liquidation && size_.sign() != 0 && may_be_safe(change))) return;
    payouts.report(about(fill, *change.match), "an offset pays out ", fill.payout,
                   ", which what is left of the position cannot bear");
  }

  [[nodiscard]] bool may_be_safe(const Change& change) const {
    if (!change.cause) return true;
    const Market& market = *change.match->market;
    const auto deeds = static_cast<std::size_t>(change.cause - step_.activity.deeds.data());
    const Exact mark = step_.oracle.mark(market, deeds).value_or(0);
    Exact ratio = market.maintenance_margin_ratio;
    const auto [first, last] = step_.activity.announced.equal_range(market.id);
    for (auto update = first; update != last; ++update) {
      ratio = min(ratio, update->second.maintenance_margin_ratio);
    }
    const Estimate worth = margin_ + (Estimate{mark} - entry_).times(size_);
    return worth.high() >= product(mark, abs(size_)).times(ratio).low();
  }

  /// A bankrupt trader is offset at the price that leaves nothing, but for that price's rounding.
  [[nodiscard]] bool is_written_off(const Fill& fill) const {
    if (!fill.is_liquidation || !is_direct_offset(step_, fill) || fill.payout.sign() != 0)
      return false;
    const Estimate worth = margin_ + (Estimate{fill.price} - entry_).times(size_);
    return abs(worth.value) <= worth.dust + dust::last_places(abs(size_));
  }

  /// Takes the margin of the part that is closed, and returns the payout.
  Estimate release(const Fill& fill, const Estimate& pnl, const Exact& closed) {
    const Exact held = abs(size_);
    const Estimate whole = margin_;
    if (is_written_off(fill)) {
      margin_ = closed == held ? Estimate{} : whole + Estimate{fill.pnl};
      // It may instead have been an ordinary close that came to 0.
      if (!step_.rules.closing_conserves_margin) margin_.dust += dust::of_share(held);
      return {};
    }
    margin_ = whole.share(held - closed, held);
    if (!step_.rules.closing_conserves_margin) return pnl + whole.share(closed, held);

    // The part that is paid and the part that stays have one rounding between them.
    const Exact rounding = margin_.dust - (whole.dust * (held - closed)).over(held);
    const Estimate paid{whole.value - margin_.value, (whole.dust * closed).over(held) + rounding};
    const Exact left = whole.value - (fill.payout - fill.pnl);
    if (whole.dust.sign() == 0 && margin_.admits(left)) margin_ = {left};
    return (pnl.admits(fill.pnl) ? Estimate{fill.pnl} : pnl) + paid;
  }

  void close(const Trade& trade, const Match& match, const Exact& closed) {
    const Fill& fill = trade.fill;
    Estimate pnl;
    Estimate payout;
    if (closed.sign() > 0) {
      const Exact part = directed(size_.sign() > 0, closed);
      pnl = (Estimate{fill.price} - entry_).times(part);
      if (fill.margin.sign() == 0) pnl -= trade.fee.trader;
      payout = release(fill, pnl, closed);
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
  const bool may_be_poor = !flows.step.rules.shortfall_from_position;
  if (may_be_poor && plain.fits()) {
    doubt_charges(changes, plain.tolerance * 2);
  } else if (may_be_poor) {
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
            {&trade, moment.match, moment.deed});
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
