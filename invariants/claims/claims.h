// The claims about sums, one function each. family.cc gives their claims in words.
#pragma once

#include "invariants/dust.h"
#include "invariants/family.h"

namespace dexspec::invariants {

// Balance conservation.
Check supply_is_conserved;
Check coins_back_deposits;
Check market_balance_backs_positions;
Check settlement_empties_the_market;
Check available_within_total;
Check holds_match_orders;
Check insurance_funds_are_backed;
Check community_pool_is_backed;
Check fees_follow_the_rates;
Check auction_gets_its_share;
Check relayers_get_their_share;
Check rewards_within_pool;
Check rewards_are_paid_out;
Check grants_within_stake;
Check grants_add_up;

// Margin bounds.
Check positions_have_quantity;
Check longs_equal_shorts;
Check open_interest_counts_positions;
Check orders_bring_initial_margin;
Check fills_bring_margin;
Check reduce_only_within_position;
Check reduce_only_never_opens;
Check only_unsafe_positions_are_liquidated;
Check funding_within_cap;
Check funding_is_zero_sum;
Check haircut_within_profit;

// Status transitions.
Check status_changes_are_allowed;
Check only_active_markets_trade;
Check closed_markets_are_empty;
Check expired_markets_settle;
Check records_belong_to_markets;

// Matching and bookkeeping.
Check one_price_per_auction;
Check fills_respect_limits;
Check best_prices_fill_first;
Check bought_equals_sold;
Check books_are_not_crossed;
Check orders_are_well_formed;
Check orders_follow_events;
Check positions_follow_trades;
Check only_full_sides_refuse;
Check volumes_add_up;
Check nonces_only_rise;
Check sequences_count_updates;
Check idle_blocks_change_nothing;
Check deposit_events_match_state;
Check position_events_match_state;
Check book_events_match_state;

}  // namespace dexspec::invariants
