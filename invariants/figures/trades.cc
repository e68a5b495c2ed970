#include "invariants/figures/trades.h"

#include <algorithm>
#include <utility>

#include "invariants/stoppages.h"

namespace dexspec::invariants::figures {
namespace {

/// Whether a pause shows in a transaction in which only a liquidation, which was undone whole, can
/// have caused it.
bool left_nothing(const Step& step, const MarketId& id) {
  if (!step.rules.insolvent_liquidation_discarded) return false;
  const auto pauses = [&](const TransactionResult& outcome) {
    return std::ranges::any_of(events_of<EventDerivativeMarketUpdate>(outcome.events),
                               [&](const auto* event) { return event->market.market_id == id; });
  };
  const std::vector<TransactionResult>& outcomes = step.result.txs;
  const auto pause = std::ranges::find_if(outcomes, pauses);
  return pause != outcomes.end() &&
         std::ranges::none_of(step.activity.deeds, [&](const Deed& deed) {
           return std::cmp_equal(deed.transaction, pause - outcomes.begin()) &&
                  (deed.as<MsgBatchUpdateOrders>() || deed.as<MsgOffsetPosition>());
         });
}

std::set<MarketId> stopped_markets(const Step& step) {
  std::set<MarketId> stopped;
  for (const auto& entry : row(step.after.derivative_market_settlement_scheduled, Whole{})) {
    const MarketId& id = entry.market_id;
    if (step.activity.new_statuses.contains(id) && left_nothing(step, id)) continue;
    if (may_have_stopped(step, id)) stopped.insert(id);
  }
  return stopped;
}

struct Volumes {
  Range maker;
  Range taker;
};

void check_volume(const VolumeKey& key, std::string_view role, const Exact& growth, Range filled,
                  const Trades& trades, Verdict& verdict) {
  if (trades.stopped.contains(key.market)) filled.most = boundless();
  if (verdict.holds(filled.contains(growth))) return;
  verdict.report(
      {.key = "subaccount_volumes/" + to_string(key.subaccount) + '/' + to_string(key.market),
       .market = key.market,
       .owner = owner_of(key.subaccount)},
      "the ", role, " volume changed by ", growth, ", but the fills come to ", filled.text());
}

}  // namespace

Trades trades_of(const Step& step) {
  Trades trades{.stopped = stopped_markets(step)};
  for (const Match& match : step.activity.matches) {
    for (const Fill& fill : match.fills) {
      if (fill.type == ExecutionType::OffsettingPosition || fill.quantity.sign() == 0) continue;
      trades.all.push_back(
          {match, fill, owner_of(fill.subaccount), rounded_product(fill.quantity, fill.price)});
    }
  }
  for (const auto& [key, volume] : step.changes.subaccount_volumes) {
    if (trades.stopped.contains(key.market)) trades.unseen.insert(owner_of(key.subaccount));
  }
  return trades;
}

void volumes_follow_fills(const Step& step, const Trades& trades, Verdict& verdict) {
  std::map<VolumeKey, Volumes> filled;
  for (const Trade& trade : trades.all) {
    Volumes& volumes = filled[{trade.fill.subaccount, trade.match.market->id}];
    (trade.fill.is_maker() ? volumes.maker : volumes.taker) += trade.notional;
  }
  for (const auto& entry : step.changes.subaccount_volumes) filled[entry.first];
  for (const auto& [key, volumes] : filled) {
    const VolumeRecord& before = row(step.before.subaccount_volumes, key);
    const VolumeRecord& after = row(step.after.subaccount_volumes, key);
    check_volume(key, "maker", Exact{after.maker_volume} - before.maker_volume, volumes.maker,
                 trades, verdict);
    check_volume(key, "taker", Exact{after.taker_volume} - before.taker_volume, volumes.taker,
                 trades, verdict);
  }
}

}  // namespace dexspec::invariants::figures
