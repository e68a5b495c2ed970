// A market's status, and what each status allows.
#include <algorithm>
#include <boost/describe/enum_to_string.hpp>

#include "invariants/claims/claims.h"
#include "invariants/prices/claims.h"

namespace dexspec::invariants {
namespace {

using enum MarketStatus;

std::string status_name(MarketStatus status) {
  const char* const name = boost::describe::enum_to_string(status, nullptr);
  return name ? name : std::to_string(static_cast<int>(status));
}

/// Whether the start of the block can have looked at its expiry record.
bool is_scanned(const Step& step, const MarketId& id) {
  const auto* expiry = find(step.before.expiry_futures_market_info_state, id);
  return expiry && step.now >= expiry->twap_start_timestamp;
}

/// The changes that the exchange makes by itself: expiry, settlement, insolvency, forced closure.
bool happens_unasked(const Step& step, const Market& market, MarketStatus to) {
  const MarketStatus from = market.status;
  if (market.kind == MarketKind::binary) {
    return to == Demolished || (from == Active && to == Expired);
  }
  if (market.is_spot()) {
    const auto& closing = row(step.before.spot_market_ids_scheduled_to_force_close, Whole{});
    return to == Paused && std::count(closing.begin(), closing.end(), market.id) > 0 &&
           !(step.rules.status_graph && from == Demolished);
  }
  const auto* entry = prices::scheduled_settlement(step.before, market.id);
  if (entry && step.activity.settlements.contains(market.id)) {
    if (entry->is_forced_settlement) return to == Demolished;
    // The vocabulary of an earlier release does not show which entries are forced.
    const bool may_be_forced =
        step.rules.forced_settlement_demolishes && step.rules.release < Release::v1_20;
    if (may_be_forced && to == Demolished) return true;
  }
  const bool is_running =
      from == Active || (step.rules.inactive_future_expires && is_scanned(step, market.id));
  return is_running && (to == Paused || (to == Expired && market.kind == MarketKind::future));
}

bool proposal_may_move(const Step& step, MarketKind kind, MarketStatus from, MarketStatus to) {
  if (kind == MarketKind::binary) return false;
  const bool is_spot = kind == MarketKind::spot;
  const bool may_suspend = is_spot && step.rules.suspended_status;
  if (to < Active || to > (may_suspend ? Suspended : Expired)) return false;
  if (!is_spot || !step.rules.status_graph) return true;
  const auto is_halted = [](MarketStatus status) {
    return status == Paused || status == Suspended;
  };
  if (to == Demolished) return is_halted(from);
  return (from == Active || is_halted(from)) && (to == Active || is_halted(to));
}

bool may_change(const Step& step, const Market& market, MarketStatus to) {
  if (to == market.status || happens_unasked(step, market, to)) return true;
  if (!step.activity.any_proposal_passed) return false;
  return proposal_may_move(step, market.kind, market.status, to) ||
         (happens_unasked(step, market, Paused) &&
          proposal_may_move(step, market.kind, Paused, to));
}

void check_active(const Step& step, const MarketId& id, std::string_view what, Verdict& verdict) {
  const Market* market = step.activity.terms(id, step.before);
  const bool closed = step.activity.closed_early.contains(id);
  if (verdict.holds(market && market->status == Active && !closed)) return;
  const std::string status = !market ? "unknown" : closed ? "closed" : status_name(market->status);
  verdict.report(about("markets", id), "an order was ", what, " in a market that is ", status);
}

template <class Range>
std::int64_t count(const Range& rows) {
  return std::distance(rows.begin(), rows.end());
}

void check_no_orders(const Step& step, const MarketId& id, std::string_view why, Verdict& verdict) {
  const auto& conditional = row(step.after.conditional_derivative_orderbooks, id);
  const std::int64_t orders =
      count(rows_of(step.after.spot_orderbook, id)) +
      count(rows_of(step.after.derivative_orderbook, id)) + count(conditional.limit_buy_orders) +
      count(conditional.limit_sell_orders) + count(conditional.market_buy_orders) +
      count(conditional.market_sell_orders);
  if (verdict.holds(orders == 0)) return verdict.mend("markets", id);
  verdict.report_lasting(about("markets", id), orders, 0, "the market is ", why, ", but has ",
                         orders, " open orders");
}

/// The rest of a batch message can place a post-only order in an option that it has just stopped.
bool may_outlast_stop(const Step& step, const Market& market) {
  return step.rules.unmatched_orders_cancelled && market.kind == MarketKind::binary &&
         prices::scheduled_settlement(step.after, market.id) &&
         std::ranges::any_of(step.activity.deeds, [](const Deed& deed) {
           const auto* batch = deed.as<MsgBatchUpdateOrders>();
           return batch && !batch->binary_options_market_orders_to_create.empty() &&
                  !batch->binary_options_orders_to_create.empty();
         });
}

void check_future(const Step& step, const MarketId& id, MarketStatus status, Verdict& verdict) {
  const ExpiryFuturesMarketInfo* info = find(step.after.expiry_futures_market_info_state, id);
  if (!info) {
    if (status != Active) return;
    const Exact& quantity = row(step.ledger.markets, id).gross_quantity;
    if (verdict.holds(quantity == 0)) return verdict.mend("derivative_markets", id);
    return verdict.report_lasting(about("derivative_markets", id), quantity, 0,
                                  "an active future has positions of ", quantity,
                                  " and no expiry that would settle them");
  }
  // A future first starts its averaging window, however late, and settles in a later block.
  const auto& old = row(step.before.expiry_futures_market_info_state, id);
  const bool was_running =
      (row(step.before.markets, id).status == Active || step.rules.inactive_future_expires) &&
      !old.expiration_twap_start_base_cumulative_price.is_zero() &&
      step.now >= old.twap_start_timestamp;
  const bool is_due = was_running && step.now >= old.expiration_timestamp;
  // A future that was paused for want of a price can be reopened in the same block.
  if (verdict.holds(!is_due || step.activity.announced.contains(id))) return;
  verdict.report_lasting(about("derivative_markets", id), 1, 0, "the future expired at ",
                         old.expiration_timestamp, ", but is not settled at ", step.now);
}

void check_option(const Step& step, const MarketId& id, const BinaryOptionsMarket& old,
                  Verdict& verdict) {
  const MarketStatus status = row(step.after.markets, id).status;
  const bool settles = old.settlement_timestamp < step.now;
  const bool expires = old.expiration_timestamp < step.now;
  if (verdict.holds(settles ? status == Demolished : !expires || status != Active)) return;
  verdict.report_lasting(about("binary_options_markets", id), settles ? 2 : 1, 0,
                         "the market expires at ", old.expiration_timestamp, " and settles at ",
                         old.settlement_timestamp, ", but is ", status_name(status), " at ",
                         step.now);
}

}  // namespace

void status_changes_are_allowed(const Step& step, Verdict& verdict) {
  for (const MarketId& id : changed_markets(step)) {
    const Market* old = find(step.before.markets, id);
    Market from = old ? *old : row(step.after.markets, id);
    if (!old) from.status = Active;
    const MarketStatus to = row(step.after.markets, id).status;
    if (verdict.holds(may_change(step, from, to))) continue;
    verdict.report(about("markets", id), "the status went from ", status_name(from.status), " to ",
                   status_name(to));
  }
}

void only_active_markets_trade(const Step& step, Verdict& verdict) {
  for (const auto& [hash, order] : step.activity.placed) {
    check_active(step, order.market, "accepted", verdict);
  }
  for (const Match& match : step.activity.matches) {
    check_active(step, match.market->id, "matched", verdict);
  }
  for (const MarketId& id : step.activity.unknown_markets) {
    check_active(step, id, "matched", verdict);
  }
}

void closed_markets_are_empty(const Step& step, Verdict& verdict) {
  std::set<MarketId> markets = changed_markets(step);
  for (const auto& [level, change] : step.ledger.level_changes) markets.insert(level.market);
  for (const MarketId& id : markets) {
    const Market& market = row(step.after.markets, id);
    if (may_outlast_stop(step, market)) continue;
    // A proposal that sets a spot market to `Expired` leaves its orders.
    if (market.status == Demolished || (market.status == Expired && !market.is_spot())) {
      check_no_orders(step, id, status_name(market.status), verdict);
    }
  }
  for (const auto& [id, settlement] : step.activity.settlements) {
    check_no_orders(step, id, "settled", verdict);
    const std::int64_t positions = count(rows_of(step.after.positions, id));
    if (verdict.holds(positions == 0)) continue;
    verdict.report(about("positions", id), "the market is settled, but has ", positions,
                   " positions");
  }
}

void expired_markets_settle(const Step& step, Verdict& verdict) {
  for (const auto& [id, market] : step.after.derivative_markets) {
    // One that lacks a price stays paused.
    const bool can_expire =
        market.status == Active || (step.rules.inactive_future_expires && market.status != Paused);
    if (!market.isPerpetual && can_expire) check_future(step, id, market.status, verdict);
  }
  for (const auto& [id, old] : step.before.binary_options_markets) {
    check_option(step, id, old, verdict);
  }
}

void records_belong_to_markets(const Step& step, Verdict& verdict) {
  const auto check = [&](const MarketId& id, std::string_view what) {
    if (verdict.holds(step.after.lists(id))) return verdict.mend("markets", id);
    verdict.report_lasting(about("markets", id), 1, 0, what);
  };
  for (const MarketId& id : changed_markets(step)) check(id, "the market's record was deleted");
  for (const auto& [level, change] : step.ledger.level_changes) {
    check(level.market, "orders rest in a market that has no record");
  }
  for (const auto& [key, position] : step.changes.positions) {
    check(key.market, "positions are open in a market that has no record");
  }
}

}  // namespace dexspec::invariants
