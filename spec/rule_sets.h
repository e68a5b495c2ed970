// The table of rule sets. spec/rule-sets.md describes each row.
#pragma once

#include <algorithm>
#include <array>
#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>
#include <string_view>

#include "spec/rule_set.h"

namespace dexspec {

struct NamedRuleSet {
  std::string_view name;
  std::string_view release;  ///< The node's, which it follows wherever no switch says otherwise.
  RuleSet switches;
};

/// What each release changes, as a list of `RuleSet`'s members.
struct ChangesOf118 : RuleSet {};
BOOST_DESCRIBE_STRUCT(ChangesOf118, (),
                      (immediate_trades_fund_at_end, status_change_announced,
                       only_governance_sets_params, admins_force_settlement, screening_follows_walk,
                       open_interest_floor, offset_keeps_books, inactive_future_expires,
                       refused_sweep_stays, distinct_grantees, silent_grant_activation,
                       launch_checks_admin, band_retired, usd_quote_is_fresh, evm_blocked_not_erc20,
                       atomic_option_panics, reclaim_is_unrouted))
struct ChangesOf120 : RuleSet {};
BOOST_DESCRIBE_STRUCT(
    ChangesOf120, (),
    (shortfall_from_position, closing_conserves_margin, cap_tests_unfilled, liquidation_ignores_cap,
     forced_settlement_demolishes, emergency_needs_admin, insolvent_liquidation_discarded,
     unmatched_orders_cancelled, unmarked_market_skips_premium, offset_without_book,
     new_schedule_forgets_tiers, trigger_panic_undoes_failures, margin_to_own_position,
     provider_zero_is_no_mark, zero_price_replaceable, pyth_positive_exponent,
     relay_keeps_feed_name, chainlink_retired, fund_restarts_when_empty, lone_market_order_cancels,
     panic_drops_batch, bridges_unblocked, self_transfer_leaves_deposit, premium_at_closing_mark,
     redemptions_merge, oracle_names_checked, rest_refunded_at_maker_rate, refund_rounds_apart,
     batch_authorization_sees_all, spend_limit_accepts, coinbase_keys_exact, stork_prices_screened))

template <class... Lists>
using SwitchesOf = boost::mp11::mp_append<
    boost::describe::describe_members<Lists, boost::describe::mod_public>...>;

template <class... Changes>
constexpr RuleSet rules_with(Release release) {
  RuleSet rules{.release = release};
  boost::mp11::mp_for_each<SwitchesOf<Changes...>>([&](auto each) { rules.*each.pointer = true; });
  return rules;
}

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
    NamedRuleSet{"injective-1.18", "1.18.2", rules_with<ChangesOf118>(Release::v1_18)},
    NamedRuleSet{"injective-1.20", "1.20.1",
                 rules_with<ChangesOf118, ChangesOf120>(Release::v1_20)},
};

/// The row that is exactly this release of the node.
constexpr const NamedRuleSet& rule_set_of(Release release) {
  return *std::ranges::find(rule_sets, release,
                            [](const NamedRuleSet& row) { return row.switches.release; });
}

}  // namespace dexspec
