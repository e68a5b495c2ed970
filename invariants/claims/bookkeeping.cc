// Counters only rise, nothing changes without a cause, and the update events tell the truth.
#include <algorithm>

#include "invariants/claims/claims.h"

namespace dexspec::invariants {
namespace {

/// Rewards without points, the end of an unbonding and the burning of void shares move coins at
/// their time, and have no event.
bool is_moved_by_time(const Step& step, const BankKey& key) {
  const Modules& known = modules();
  const bool reward_is_due = !step.changes.pending_trading_reward_pool_campaign_schedule.empty() ||
                             !step.changes.trading_reward_pool_campaign_schedule.empty();
  if (key.address == known.rewards || key.address == known.distribution) return reward_is_due;
  if (key.address == known.insurance && is_share(key.denom)) return true;
  return rise(step.before.bank, step.after.bank, BankKey{known.unbonding, key.denom}) < 0;
}

std::string describe(const Deposit& deposit) {
  return Exact{deposit.available_balance}.text() + " of " + Exact{deposit.total_balance}.text();
}

std::string describe(const Position& position) {
  if (position.quantity.is_zero()) return "none";
  return (position.isLong ? "long " : "short ") + Exact{position.quantity}.text() + " at " +
         Exact{position.entry_price}.text() + " with the margin " + Exact{position.margin}.text() +
         " and the funding entry " + Exact{position.cumulative_funding_entry}.text();
}

bool is_absent(const Deposit& deposit) { return deposit == Deposit{}; }
bool is_absent(const Position& position) { return position.quantity.is_zero(); }

/// Each changed row is announced, and each announced value is the one in the state.
template <class Key, class Value>
void compare_updates(const std::map<Key, const Value*>& updates, const Rows<Key, Value>& state,
                     const ChangedRows<Key, Value>& changes, Verdict& verdict) {
  for (const auto& entry : changes) {
    if (verdict.holds(updates.contains(entry.first))) continue;
    verdict.report(about(entry.first), "it changed to ", describe(row(state, entry.first)),
                   " without an event");
  }
  for (const auto& [key, announced] : updates) {
    const Value* stored = find(state, key);
    if (verdict.holds(stored ? *stored == *announced : is_absent(*announced))) continue;
    verdict.report(about(key), "the event says ", describe(*announced), ", but the state ",
                   describe(row(state, key)));
  }
}

}  // namespace

void nonces_only_rise(const Step& step, Verdict& verdict) {
  constexpr std::uint32_t half_way_round = std::uint32_t{1} << 31;
  for (const auto& [subaccount, record] : step.changes.subaccount_trade_nonces) {
    const std::uint32_t before = row(step.before.subaccount_trade_nonces, subaccount).nonce;
    const std::uint32_t after = record ? record->nonce : 0;
    // A nonce wraps at 32 bits.
    if (verdict.holds(record && after - before < half_way_round)) continue;
    verdict.report({"subaccount_trade_nonces/" + to_string(subaccount)}, "the nonce went from ",
                   before, " to ", after);
  }
}

void sequences_count_updates(const Step& step, Verdict& verdict) {
  std::map<MarketId, const OrderbookUpdate*> updates;
  for (const auto* update : step.activity.book_updates) {
    updates[update->orderbook.market_id] = update;
  }
  for (const auto& entry : step.changes.orderbook_sequences) updates[entry.first];
  for (const auto& [market, update] : updates) {
    const std::uint64_t before = row(step.before.orderbook_sequences, market);
    const std::uint64_t after = row(step.after.orderbook_sequences, market);
    if (verdict.holds(update && update->seq == after && after == before + 1)) continue;
    verdict.report(about("orderbook_sequences", market), "the sequence went from ",
                   std::to_string(before), " to ", std::to_string(after), ", with ",
                   update ? "the update " + std::to_string(update->seq) : "no update");
  }
}

void idle_blocks_change_nothing(const Step& step, Verdict& verdict) {
  const Activity& activity = step.activity;
  if (activity.any_transaction_succeeded || activity.any_proposal_passed) return;
  if (activity.anything_was_due) return;
  const StateChanges& changes = step.changes;
  const auto check = [&](std::string table, std::int64_t rows) {
    if (verdict.holds(rows == 0)) return;
    verdict.report({std::move(table)}, rows, " of its rows changed, although no transaction ",
                   "succeeded and nothing was due");
  };
  check("bank", std::count_if(changes.bank.begin(), changes.bank.end(), [&](const auto& entry) {
          return !is_moved_by_time(step, entry.first);
        }));
  check("balances", std::ssize(changes.balances));
  check("positions", std::ssize(changes.positions));
  check("market_balances", std::ssize(changes.market_balances));
  check("open_interest", std::ssize(changes.open_interest));
  check("spot_markets", std::ssize(changes.spot_markets));
  check("binary_options_markets", std::ssize(changes.binary_options_markets));
  check("spot_orderbook", std::ssize(changes.spot_orderbook));
  check("derivative_orderbook", std::ssize(changes.derivative_orderbook));
  check("conditional_derivative_orderbooks", std::ssize(changes.conditional_derivative_orderbooks));
  check("orderbook_sequences", std::ssize(changes.orderbook_sequences));
  check("subaccount_trade_nonces", std::ssize(changes.subaccount_trade_nonces));
  check("perpetual_market_funding_state", std::ssize(changes.perpetual_market_funding_state));
  check("market_volumes", std::ssize(changes.market_volumes));
  check("subaccount_volumes", std::ssize(changes.subaccount_volumes));
  check("rewards_opt_out_addresses", std::ssize(changes.rewards_opt_out_addresses));
  check("grant_authorizations", std::ssize(changes.grant_authorizations));
  check("active_grants", std::ssize(changes.active_grants));
  check("insurance_funds", std::ssize(changes.insurance_funds));
  check("insurance_vouchers", std::ssize(changes.insurance_vouchers));
  check("failed_redemptions", std::ssize(changes.failed_redemptions));
  check("subaccount_risk_profiles", std::ssize(changes.subaccount_risk_profiles));
  check("prices", std::ssize(changes.prices));
}

void deposit_events_match_state(const Step& step, Verdict& verdict) {
  compare_updates(step.activity.deposit_updates, step.after.balances, step.changes.balances,
                  verdict);
}

void position_events_match_state(const Step& step, Verdict& verdict) {
  compare_updates(step.activity.position_updates, step.after.positions, step.changes.positions,
                  verdict);
}

void book_events_match_state(const Step& step, Verdict& verdict) {
  std::map<LevelKey, const Decimal*> levels;
  for (const OrderbookUpdate* update : step.activity.book_updates) {
    const Orderbook& book = update->orderbook;
    for (const Level& level : book.buy_levels) {
      levels[{book.market_id, Side::buy, level.p.or_zero()}] = &level.q;
    }
    for (const Level& level : book.sell_levels) {
      levels[{book.market_id, Side::sell, level.p.or_zero()}] = &level.q;
    }
  }
  for (const auto& entry : step.ledger.level_changes) levels[entry.first];
  for (const auto& [level, announced] : levels) {
    const Exact& resting = row(step.ledger.levels, level);
    if (!announced) {
      verdict.report(about(level), "orders for ", resting, " rest there now, without an event");
    } else if (verdict.holds(resting == *announced)) {
      verdict.mend(level);
    } else {
      // The exchange keeps the levels apart from the orders, so a miscount stays.
      verdict.report_lasting(about(level), abs(resting - *announced), 0, "orders for ", resting,
                             " rest there, but the event says ", *announced);
    }
  }
}

}  // namespace dexspec::invariants
