#include "invariants/known_faults.h"

#include <algorithm>

namespace dexspec::invariants {
namespace {

constexpr std::string_view backing = "coins_back_deposits";
constexpr std::string_view market_balance = "market_balance_backs_positions";
constexpr std::string_view settlement = "settlement_empties_the_market";
constexpr std::string_view available = "available_within_total";
constexpr std::string_view holds = "holds_match_orders";
constexpr std::string_view order_events = "orders_follow_events";
constexpr std::string_view book_events = "book_events_match_state";
constexpr std::string_view side_count = "only_full_sides_refuse";
constexpr std::string_view reduce_only = "reduce_only_within_position";
constexpr std::string_view open_interest = "open_interest_counts_positions";
constexpr std::string_view halt = "chain_keeps_running";

bool reaches(const FaultMark& mark, const Violation& violation, const Snapshot& state) {
  if (mark.market && violation.market) return mark.market == violation.market;
  if (violation.denom.empty()) return true;
  if (!mark.denom.empty()) return mark.denom == violation.denom;
  if (!mark.market) return true;
  const Market& market = row(state.markets, *mark.market);
  return violation.denom == market.quote || violation.denom == market.base;
}

}  // namespace

std::vector<std::string_view> broken_by(Fault fault) {
  switch (fault) {
    case Fault::refused_payout:
      return {backing, "relayers_get_their_share"};
    case Fault::unbacked_genesis:
      return {backing, market_balance, settlement, available};
    case Fault::negative_deposit:
    case Fault::rebate_exceeds_fee:
      return {available};
    case Fault::full_discount_locks_fee:
    case Fault::atomic_limit_order_locks_fee:
    case Fault::refused_atomic_order_keeps_hold:
      return {holds};
    case Fault::fee_above_notional:
    case Fault::taker_rate_breaks_stop_hold:
    case Fault::uncharged_hold_refunded:
      return {available, holds};
    case Fault::decimals_change_breaks_holds:
      return {settlement, available, holds, "haircut_within_profit"};
    case Fault::order_in_paused_market:
      return {holds, "closed_markets_are_empty", side_count};
    case Fault::trigger_cancels_matched_order:
      return {reduce_only, "closed_markets_are_empty", order_events, side_count, book_events};
    case Fault::order_cancelled_twice:
      return {available,
              holds,
              reduce_only,
              "best_prices_fill_first",
              "books_are_not_crossed",
              order_events,
              side_count,
              book_events,
              halt};
    case Fault::one_sided_fill:
      return {market_balance, settlement, "longs_equal_shorts", open_interest,
              "bought_equals_sold"};
    case Fault::position_without_margin:
      return {market_balance, settlement, reduce_only, "reduce_only_never_opens"};
    case Fault::fee_charged_twice:
      return {market_balance, "fills_bring_margin"};
    case Fault::funding_skipped:
    case Fault::offset_drops_funding:
      return {market_balance, "funding_is_zero_sum"};
    case Fault::negative_payout_leaves_books:
    case Fault::discarded_batch_keeps_shortfall:
    case Fault::margin_charge_strands_funds:
      return {backing, market_balance};
    case Fault::offset_keeps_open_interest:
      return {open_interest};
    case Fault::rounding_cancels_payouts:
      return {backing, settlement, "positions_follow_trades"};
    case Fault::haircut_strands_funds:
    case Fault::closing_fee_unbacked:
    case Fault::winner_debt_paid_twice:
      return {settlement};
    case Fault::import_forgets_positions:
      return {settlement, open_interest};
    case Fault::import_miscounts_orders:
      return {side_count, reduce_only};
    case Fault::uninsured_market_update:
      return {available,    holds,       open_interest, "records_belong_to_markets",
              order_events, book_events, halt};
    case Fault::revived_future:
      return {"expired_markets_settle"};
    case Fault::rewards_stranded:
      return {"rewards_are_paid_out"};
    case Fault::grants_exceed_stake:
      return {"grants_within_stake"};
    case Fault::missing_fee_tier:
    case Fault::settled_future_scheduled:
    case Fault::cancelled_market_order:
    case Fault::cap_without_variant:
      return {halt};
  }
  return {};
}

void KnownFaults::add(const FaultMark& mark) {
  std::erase(marks_, mark);
  marks_.push_back(mark);
}

std::optional<Fault> KnownFaults::explain(const Violation& violation, const Snapshot& state) const {
  for (auto mark = marks_.rbegin(); mark != marks_.rend(); ++mark) {
    const std::vector<std::string_view> broken = broken_by(mark->fault);
    if (std::count(broken.begin(), broken.end(), violation.invariant) > 0 &&
        reaches(*mark, violation, state)) {
      return mark->fault;
    }
  }
  return std::nullopt;
}

}  // namespace dexspec::invariants
