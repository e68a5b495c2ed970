#include "invariants/figures/records.h"

#include <algorithm>

#include "invariants/dust.h"
#include "invariants/oracle.h"
#include "invariants/prices/claims.h"

namespace dexspec::invariants::figures {
namespace {

constexpr std::int64_t record_lifetime_seconds = 300;
constexpr std::int64_t blocks_between_prunings = 100'000;

bool is_immediate(const Match& match) { return match.transaction || match.is_liquidation; }

/// No event says which message of a transaction made a match, so each one's mark price is possible.
std::vector<Exact> marks_met(const Step& step, const Match& match) {
  const Market& market = *match.market;
  const std::vector<Deed>& deeds = step.activity.deeds;
  if (market.is_spot() || market.kind == MarketKind::binary) return {};
  if (!is_immediate(match)) return {mark_after(step, market, deeds.size())};
  std::vector<Exact> marks;
  const std::size_t transaction = match.transaction.value_or(step.block.txs.size());
  for (auto deed = std::ranges::lower_bound(deeds, transaction, {}, &Deed::transaction);
       deed != deeds.end() && deed->transaction == transaction; ++deed) {
    if (deed->message.type_name().starts_with("/injective.oracle.v1beta1.MsgRelay")) continue;
    marks.push_back(mark_after(step, market, static_cast<std::size_t>(deed - deeds.begin())));
  }
  return marks;
}

/// At the price of the market orders, which is their makers' average, or at that of the auction.
Lot lot_of(const Match& match) {
  const Fill& first = match.fills.front();
  Exact quantity;
  for (const Fill& fill : match.fills) {
    if (fill.side == first.side) quantity += fill.quantity;
  }
  Lot lot;
  lot.add(quantity, first.price);
  return lot;
}

bool has_price(const Lot& lot) { return abs(lot.notional) * 2 > dust::last_places(1); }

/// A derivative market's two passes of market orders are one lot, so one may lend the other a
/// price.
bool joins_priced_pass(const Step& step, const Match& match) {
  const auto is_pass = [&](const Match& each) {
    return each.market == match.market && !is_immediate(each) && !each.fills.empty() &&
           each.fills.front().type == ExecutionType::Market;
  };
  return !match.market->is_spot() && is_pass(match) &&
         std::ranges::any_of(step.activity.matches, [&](const Match& other) {
           return is_pass(other) && has_price(lot_of(other));
         });
}

/// The immediate trades of a perpetual join the round at the end of the block, or make one.
void defer_premium(const Step& step, const Market& market, std::vector<Round>& rounds,
                   bool has_closing_round) {
  if (!has_closing_round) {
    const Exact mark = mark_after(step, market, step.activity.deeds.size());
    rounds.push_back(
        {{}, step.rules.premium_at_closing_mark ? std::vector{mark} : rounds.front().marks});
  }
  Lot& all = rounds.back().lot;
  for (Round& round : std::span{rounds}.first(rounds.size() - 1)) {
    // On top of the merges behind its own record, it is merged twice more.
    all = {all.quantity + round.lot.quantity, all.notional + round.lot.notional,
           all.dust + round.lot.dust * 2};
    round.marks.clear();
  }
}

/// A market that traded was active, and only a pause changes that before the premium is gathered.
void skip_premium_unless_open(const Step& step, const Market& market, MarketRounds& rounds) {
  const MarketId& id = market.id;
  bool is_paused = step.activity.new_statuses.contains(id);
  if (!step.rules.status_change_announced && prices::scheduled_settlement(step.after, id)) {
    // A proposal's update hides the status that the market had.
    rounds.may_skip_premium = step.activity.announced.contains(id) || !step.after.lists(id);
    is_paused = row(step.after.markets, id).status != MarketStatus::Active;
  }
  if (is_paused || !step.oracle.mark(market, step.activity.deeds.size())) {
    rounds.rounds.back().marks.clear();
  }
}

void check_new_record(const Step& step, const MarketId& id, const TradeRecord& record,
                      const Lot& lot, Verdict& verdict) {
  if (verdict.holds(record.timestamp == step.now && lot.quantity == record.quantity &&
                    lot.price().contains(record.price))) {
    return;
  }
  verdict.report(about("historical_trade_records", id), "the record is of ", record.quantity,
                 " at ", record.price, " at the time ", record.timestamp, ", but ", lot.quantity,
                 " traded at ", lot.notional.over(lot.quantity), " at the time ", step.now);
}

void check_records(const Step& step, const MarketId& id, const std::vector<Round>& rounds,
                   Verdict& verdict) {
  const std::vector<TradeRecord>& before = row(step.before.historical_trade_records, id);
  const std::vector<TradeRecord>& after = row(step.after.historical_trade_records, id);
  const auto is_recent = [&](const TradeRecord& record) {
    return record.timestamp >= step.now - record_lifetime_seconds;
  };
  const bool prunes = !rounds.empty() || step.block.height % blocks_between_prunings == 0;
  const std::span kept{prunes ? std::ranges::find_if(before, is_recent) : before.begin(),
                       before.end()};
  if (!verdict.holds(after.size() == kept.size() + rounds.size() &&
                     std::equal(kept.begin(), kept.end(), after.begin()))) {
    verdict.report(about("historical_trade_records", id), "the records are not the ",
                   std::ssize(kept), " that stay, followed by ", std::ssize(rounds), " new ones");
    return;
  }
  for (std::size_t index = 0; index < rounds.size(); ++index) {
    check_new_record(step, id, after[kept.size() + index], rounds[index].lot, verdict);
  }
}

}  // namespace

void Lot::add(const Exact& more, const Exact& price) {
  quantity += more;
  notional += more * price;
  // It is merged twice, and no later merge magnifies an error.
  dust += dust::of_share(more) * 2;
}

Exact mark_after(const Step& step, const Market& market, std::size_t deeds) {
  return step.oracle.mark(market, deeds).value_or(0);
}

Rounds rounds_of(const Step& step) {
  Rounds all;
  std::set<MarketId> at_end;
  for (const Match& match : step.activity.matches) {
    if (match.fills.empty() || match.fills.front().type == ExecutionType::OffsettingPosition) {
      continue;
    }
    const Lot lot = lot_of(match);
    if (!has_price(lot) && !joins_priced_pass(step, match)) continue;
    MarketRounds& market = all[match.market->id];
    std::vector<Exact> marks = marks_met(step, match);
    const auto positive = std::ranges::count(marks, 1, &Exact::sign);
    if (!is_auction(match.fills.front().type) && positive < std::ssize(marks)) {
      market.is_undecided |= positive > 0;
      continue;
    }
    if (is_immediate(match) || at_end.insert(match.market->id).second) {
      market.rounds.push_back({lot, std::move(marks)});
    } else {
      market.rounds.back().lot.add(lot.quantity, match.fills.front().price);
    }
  }
  for (auto& [id, rounds] : all) {
    const Market& market = *step.activity.terms(id, step.before);
    if (market.kind != MarketKind::perpetual || rounds.rounds.empty()) continue;
    const bool defers = step.rules.immediate_trades_fund_at_end;
    if (defers) defer_premium(step, market, rounds.rounds, at_end.contains(id));
    if (step.rules.unmarked_market_skips_premium && (defers || at_end.contains(id))) {
      skip_premium_unless_open(step, market, rounds);
    }
  }
  return all;
}

void trade_records_follow_fills(const Step& step, const Rounds& rounds, Verdict& verdict) {
  for (const auto& [id, market] : rounds) {
    if (!market.is_undecided) check_records(step, id, market.rounds, verdict);
  }
  for (const auto& [id, records] : step.changes.historical_trade_records) {
    if (!rounds.contains(id)) check_records(step, id, {}, verdict);
  }
}

}  // namespace dexspec::invariants::figures
