// The node's known faults. spec/faults.md lists the invariants that each one breaks.
#pragma once

#include "spec/record.h"

namespace dexspec {

enum class Fault : std::uint8_t {
  refused_payout,
  unbacked_genesis,
  negative_deposit,
  rebate_exceeds_fee,
  fee_above_notional,
  full_discount_locks_fee,
  decimals_change_breaks_holds,
  atomic_limit_order_locks_fee,
  refused_atomic_order_keeps_hold,
  order_in_paused_market,
  taker_rate_breaks_stop_hold,
  uncharged_hold_refunded,
  trigger_cancels_matched_order,
  order_cancelled_twice,
  one_sided_fill,
  position_without_margin,
  fee_charged_twice,
  funding_skipped,
  negative_payout_leaves_books,
  discarded_batch_keeps_shortfall,
  margin_charge_strands_funds,
  offset_drops_funding,
  offset_keeps_open_interest,
  rounding_cancels_payouts,
  haircut_strands_funds,
  closing_fee_unbacked,
  winner_debt_paid_twice,
  import_forgets_positions,
  import_miscounts_orders,
  uninsured_market_update,
  revived_future,
  rewards_stranded,
  grants_exceed_stake,
  missing_fee_tier,
  settled_future_scheduled,
  cancelled_market_order,
  cap_without_variant,
  premium_ignores_later_trades,
  rest_refunded_at_taker_rate,
  margin_test_divides_by_zero,
  batch_authorization_skips_lists,
  spend_limit_ignored,
};
BOOST_DESCRIBE_ENUM(Fault, refused_payout, unbacked_genesis, negative_deposit, rebate_exceeds_fee,
                    fee_above_notional, full_discount_locks_fee, decimals_change_breaks_holds,
                    atomic_limit_order_locks_fee, refused_atomic_order_keeps_hold,
                    order_in_paused_market, taker_rate_breaks_stop_hold, uncharged_hold_refunded,
                    trigger_cancels_matched_order, order_cancelled_twice, one_sided_fill,
                    position_without_margin, fee_charged_twice, funding_skipped,
                    negative_payout_leaves_books, discarded_batch_keeps_shortfall,
                    margin_charge_strands_funds, offset_drops_funding, offset_keeps_open_interest,
                    rounding_cancels_payouts, haircut_strands_funds, closing_fee_unbacked,
                    winner_debt_paid_twice, import_forgets_positions, import_miscounts_orders,
                    uninsured_market_update, revived_future, rewards_stranded, grants_exceed_stake,
                    missing_fee_tier, settled_future_scheduled, cancelled_market_order,
                    cap_without_variant, premium_ignores_later_trades, rest_refunded_at_taker_rate,
                    margin_test_divides_by_zero, batch_authorization_skips_lists,
                    spend_limit_ignored)

/// An implementation met a known fault, and did what the node does.
struct FaultMark {
  Fault fault{};
  std::optional<MarketId> market;  ///< Absent if the fault belongs to no market.
  Denom denom;                     ///< Whose books it damages; empty if nobody's.
};
BOOST_DESCRIBE_STRUCT(FaultMark, (), (fault, market, denom))

}  // namespace dexspec
