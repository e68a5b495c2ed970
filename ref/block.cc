#include "ref/block.h"

#include "ref/derivatives/funding.h"
#include "ref/derivatives/positions.h"
#include "ref/derivatives/triggers.h"
#include "ref/governance/params.h"
#include "ref/governance/proposals.h"
#include "ref/incentives/discounts.h"
#include "ref/incentives/rewards.h"
#include "ref/markets/updates.h"
#include "ref/matching/auction.h"
#include "ref/matching/market_orders.h"
#include "ref/matching/unmatched.h"
#include "ref/neighbours/authz.h"
#include "ref/neighbours/redemptions.h"
#include "ref/neighbours/staking.h"
#include "ref/orders/cancellation.h"
#include "ref/orders/registers.h"
#include "ref/settlement/schedule.h"
#include "ref/spot/cancel.h"
#include "ref/spot/matching.h"
#include "ref/transaction.h"

namespace dexspec::ref {
namespace {

void begin_block(State& state, Duration gap) {
  state.rule("blocks.begin");
  expire_grants(state);
  update_post_only_mode(state, gap);
  expire_orders(state);
  pay_funding(state);
  close_scheduled_spot_markets(state);
  settle_scheduled_markets(state);
  settle_expiring_futures(state);
  expire_binary_options(state);
  settle_binary_options(state);
  advance_rewards(state);
  advance_discount_buckets(state);
  prune_trade_records(state);
}

/// Market orders go first, then the auctions. In each round the derivative batches are worked out
/// before anything is written, so none of them sees another market's trades.
void match_orders(State& state) {
  const auto stop_limit_orders = triggered_orders(state, Style::limit);
  fire(state, triggered_orders(state, Style::market));
  refresh_active_tiers(state);

  Activity activity;
  const auto market_batches = match_derivative_market_orders(state, activity);
  match_spot_market_orders(state, activity);
  fire(state, stop_limit_orders);
  for (const Batch& batch : market_batches) commit(state, activity, batch);
  cancel_unmatched_market_orders(state, market_batches);

  const auto auction_batches = match_derivative_auctions(state, activity);
  run_spot_auctions(state, activity);
  for (const Batch& batch : auction_batches) commit(state, activity, batch);
  cancel_unmatched_limit_orders(state, auction_batches);

  record_closing_prices(state, activity);
  record_incentives(state, activity);
}

void end_block(State& state) {
  state.rule("blocks.end");
  match_orders(state);
  apply_spot_updates(state);
  apply_derivative_updates(state);
  apply_binary_updates(state);
  cancel_unbacked_conditional_orders(state);
  emit_deposit_updates(state);
  emit_position_updates(state);
  emit_orderbook_updates(state);
}

}  // namespace

BlockResult run_block(State& state, const Block& block) {
  BlockResult result;
  const Duration gap = block.time - state.time;
  state.height = block.height;
  state.time = block.time;

  state.phase = Phase::begin_block;
  begin_block(state, gap);
  result.begin_events = state.take_events();

  state.phase = Phase::transactions;
  for (state.transaction = 0; state.transaction < block.txs.size(); ++state.transaction) {
    result.txs.push_back(run_transaction(state, block.txs[state.transaction]));
  }

  state.phase = Phase::end_block;
  result.proposals = carry_out_proposals(state);
  return_unbonded_stake(state);
  end_block(state);
  redeem_due_shares(state);
  result.end_events = state.take_events();
  return result;
}

}  // namespace dexspec::ref
