// A perpetual pays its funding when it is due, at the mark price of that moment.
#include "invariants/prices/claims.h"

namespace dexspec::invariants::prices {
namespace {

/// The open perpetuals that are due, and their mark prices.
std::map<MarketId, Exact> due_fundings(const Step& step) {
  const auto& perpetuals = step.before.perpetual_market_info;
  std::map<MarketId, Exact> due;
  // The market with the lowest id decides whether any is looked at.
  if (perpetuals.empty() || step.now < perpetuals.begin()->second.next_funding_timestamp)
    return due;
  for (const auto& [id, info] : perpetuals) {
    if (step.now < info.next_funding_timestamp) continue;
    if (row(step.before.derivative_markets, id).status != MarketStatus::Active) continue;
    if (const auto mark = step.oracle.mark(row(step.before.markets, id), 0)) due[id] = *mark;
  }
  return due;
}

void check_next_funding(const Step& step, const MarketId& id, bool has_paid, Verdict& verdict) {
  const PerpetualMarketInfo* old = find(step.before.perpetual_market_info, id);
  const PerpetualMarketInfo& info = row(step.after.perpetual_market_info, id);
  const Exact next = info.next_funding_timestamp;
  const Exact afresh =
      (Exact{step.now}.over(info.funding_interval).floor() + 1) * info.funding_interval;
  const Exact due =
      old ? Exact{old->next_funding_timestamp} + (has_paid ? old->funding_interval : 0) : afresh;
  const bool may_reopen = step.activity.any_proposal_passed && step.activity.announced.contains(id);
  if (verdict.holds(next == due || (may_reopen && next == afresh))) return;
  verdict.report(about("perpetual_market_info", id), "the next funding is at ", next,
                 ", but is due at ", due);
}

}  // namespace

void funding_is_paid_on_time(const Step& step, Verdict& verdict) {
  const std::map<MarketId, Exact> due = due_fundings(step);
  std::map<MarketId, Exact> unpaid = due;
  for (const auto* event : step.activity.fundings) {
    const Subject subject = about("perpetual_market_funding_state", event->market_id);
    const auto entry = unpaid.extract(event->market_id);
    if (!verdict.holds(!entry.empty())) {
      verdict.report(subject, "funding was paid at ", step.now, ", but was not due");
    } else if (event->mark_price.value_or(0) != entry.mapped()) {
      verdict.report(subject, "funding was paid at the mark price ", event->mark_price.value_or(0),
                     ", but the oracle's is ", entry.mapped());
    }
  }
  for (const auto& [id, mark] : due) {
    if (verdict.holds(!unpaid.contains(id))) {
      check_next_funding(step, id, true, verdict);
      continue;
    }
    verdict.report(about("perpetual_market_funding_state", id), "funding was due at ",
                   row(step.before.perpetual_market_info, id).next_funding_timestamp,
                   ", but was not paid at ", step.now);
  }
  for (const auto& [id, info] : step.changes.perpetual_market_info) {
    if (!due.contains(id)) check_next_funding(step, id, false, verdict);
  }
}

}  // namespace dexspec::invariants::prices
