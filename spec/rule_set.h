// A rule set is a release and a list of named switches. spec/rule-sets.md says where each is told.
#pragma once

#include <boost/describe/class.hpp>

#include "spec/dialect.h"

namespace dexspec {

/// The default, with every switch off, is `injective-1.17`. spec/rule_sets.h has the named sets.
struct RuleSet {
  // The source documents.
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

  // Release 1.18.
  bool immediate_trades_fund_at_end = false;
  bool status_change_announced = false;
  bool only_governance_sets_params = false;
  bool admins_force_settlement = false;
  bool screening_follows_walk = false;
  bool open_interest_floor = false;
  bool offset_keeps_books = false;
  bool inactive_future_expires = false;
  bool refused_sweep_stays = false;
  bool distinct_grantees = false;
  bool silent_grant_activation = false;
  bool launch_checks_admin = false;
  bool band_retired = false;
  bool usd_quote_is_fresh = false;
  bool evm_blocked_not_erc20 = false;
  bool atomic_option_panics = false;
  bool reclaim_is_unrouted = false;

  // Release 1.20.
  bool shortfall_from_position = false;
  bool closing_conserves_margin = false;
  bool cap_tests_unfilled = false;
  bool liquidation_ignores_cap = false;
  bool forced_settlement_demolishes = false;
  bool emergency_needs_admin = false;
  bool insolvent_liquidation_discarded = false;
  bool unmatched_orders_cancelled = false;
  bool unmarked_market_skips_premium = false;
  bool offset_without_book = false;
  bool new_schedule_forgets_tiers = false;
  bool trigger_panic_undoes_failures = false;
  bool margin_to_own_position = false;
  bool provider_zero_is_no_mark = false;
  bool zero_price_replaceable = false;
  bool pyth_positive_exponent = false;
  bool relay_keeps_feed_name = false;
  bool chainlink_retired = false;
  bool fund_restarts_when_empty = false;
  bool lone_market_order_cancels = false;
  bool panic_drops_batch = false;
  bool bridges_unblocked = false;
  bool self_transfer_leaves_deposit = false;
  bool premium_at_closing_mark = false;
  bool redemptions_merge = false;
  bool oracle_names_checked = false;
  bool rest_refunded_at_maker_rate = false;
  bool refund_rounds_apart = false;
  bool batch_authorization_sees_all = false;
  bool spend_limit_accepts = false;
  bool coinbase_keys_exact = false;
  bool stork_prices_screened = false;

  Release release = Release::v1_17;

  friend bool operator==(const RuleSet&, const RuleSet&) = default;
};
// One list cannot hold all switches. Those of the releases are listed in spec/rule_sets.h.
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
