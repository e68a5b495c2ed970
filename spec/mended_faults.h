// The switch that mends each known fault. spec/faults.md has the same table.
#pragma once

#include <algorithm>
#include <array>

#include "spec/faults.h"
#include "spec/rule_set.h"

namespace dexspec {

/// Under this switch no implementation has cause to mark the fault, whatever the other switches
/// are.
struct Mending {
  Fault fault;
  bool RuleSet::*by;
};

inline constexpr std::array mendings{
    Mending{Fault::order_in_paused_market, &RuleSet::unmatched_orders_cancelled},
    Mending{Fault::uncharged_hold_refunded, &RuleSet::insolvent_liquidation_discarded},
    Mending{Fault::order_cancelled_twice, &RuleSet::screening_follows_walk},
    Mending{Fault::one_sided_fill, &RuleSet::screening_follows_walk},
    Mending{Fault::rest_refunded_at_taker_rate, &RuleSet::rest_refunded_at_maker_rate},
    Mending{Fault::premium_ignores_later_trades, &RuleSet::immediate_trades_fund_at_end},
    Mending{Fault::discarded_batch_keeps_shortfall, &RuleSet::shortfall_from_position},
    Mending{Fault::offset_drops_funding, &RuleSet::offset_keeps_books},
    Mending{Fault::offset_keeps_open_interest, &RuleSet::offset_keeps_books},
    Mending{Fault::grants_exceed_stake, &RuleSet::distinct_grantees},
    Mending{Fault::missing_fee_tier, &RuleSet::new_schedule_forgets_tiers},
    Mending{Fault::cancelled_market_order, &RuleSet::lone_market_order_cancels},
    Mending{Fault::cap_without_variant, &RuleSet::panic_drops_batch},
    Mending{Fault::margin_test_divides_by_zero, &RuleSet::panic_drops_batch},
    Mending{Fault::batch_authorization_skips_lists, &RuleSet::batch_authorization_sees_all},
};

constexpr bool is_mended(Fault fault, const RuleSet& rules) {
  return std::ranges::any_of(
      mendings, [&](const Mending& each) { return each.fault == fault && rules.*each.by; });
}

}  // namespace dexspec
