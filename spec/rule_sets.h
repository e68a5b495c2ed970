// The table of rule sets. spec/rule-sets.md describes each row.
#pragma once

#include <array>
#include <string_view>

#include "spec/rule_set.h"

namespace dexspec {

struct NamedRuleSet {
  std::string_view name;
  std::string_view release;  ///< The node's, which it follows wherever no switch says otherwise.
  RuleSet switches;
};

/// The first is the default for ever, since stored traces name no rules. A released row never
/// changes, so a new switch is off in all of them.
inline constexpr std::array rule_sets{
    NamedRuleSet{"injective-1.17", "1.17.2", {}},
    NamedRuleSet{"documents",
                 "1.17.2",
                 {.suspended_status = true,
                  .status_graph = true,
                  .enabled_flags_gate = true,
                  .ordinary_default_subaccount = true,
                  .half_of_surplus = true,
                  .whole_liquidation = true,
                  .narrow_liquidation_cancels = true,
                  .native_relayer_share = true,
                  .any_proposal_blocks_launch = true,
                  .open_derivative_launch = true,
                  .default_fees_at_launch = true,
                  .limit_or_market_order = true,
                  .refuse_stale_reduce_only = true,
                  .derivative_cancel_needs_active = true,
                  .market_sell_without_limit = true,
                  .batches_are_loops = true,
                  .settle_at_current_mark = true,
                  .delete_disabled_expiry = true,
                  .rewards_at_campaign_end = true,
                  .one_campaign_at_a_time = true,
                  .added_pools_in_future = true,
                  .buckets_hold_fees = true,
                  .zero_grant_deactivates = true}},
};

}  // namespace dexspec
