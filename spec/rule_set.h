// A rule set is a list of named switches. spec/rule-sets.md says what each one does.
#pragma once

#include <boost/describe/class.hpp>

namespace dexspec {

/// The default, with every switch off, is `injective-1.17`. spec/rule_sets.h has the named sets.
struct RuleSet {
  bool suspended_status = false;
  bool status_graph = false;
  bool enabled_flags_gate = false;
  bool ordinary_default_subaccount = false;
  bool half_of_surplus = false;
  bool whole_liquidation = false;
  bool narrow_liquidation_cancels = false;
  bool native_relayer_share = false;
  bool any_proposal_blocks_launch = false;
  bool open_derivative_launch = false;
  bool default_fees_at_launch = false;
  bool limit_or_market_order = false;
  bool refuse_stale_reduce_only = false;
  bool derivative_cancel_needs_active = false;
  bool market_sell_without_limit = false;
  bool batches_are_loops = false;
  bool settle_at_current_mark = false;
  bool delete_disabled_expiry = false;
  bool rewards_at_campaign_end = false;
  bool one_campaign_at_a_time = false;
  bool added_pools_in_future = false;
  bool buckets_hold_fees = false;
  bool zero_grant_deactivates = false;

  friend bool operator==(const RuleSet&, const RuleSet&) = default;
};
BOOST_DESCRIBE_STRUCT(RuleSet, (),
                      (suspended_status, status_graph, enabled_flags_gate,
                       ordinary_default_subaccount, half_of_surplus, whole_liquidation,
                       narrow_liquidation_cancels, native_relayer_share, any_proposal_blocks_launch,
                       open_derivative_launch, default_fees_at_launch, limit_or_market_order,
                       refuse_stale_reduce_only, derivative_cancel_needs_active,
                       market_sell_without_limit, batches_are_loops, settle_at_current_mark,
                       delete_disabled_expiry, rewards_at_campaign_end, one_campaign_at_a_time,
                       added_pools_in_future, buckets_hold_fees, zero_grant_deactivates))

}  // namespace dexspec
