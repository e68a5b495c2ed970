// A deposit holds back exactly what its open orders need.
#include "invariants/claims/claims.h"
#include "invariants/order_needs.h"

namespace dexspec::invariants {
namespace {

const MarketId& market_of(const OrderKey& key) { return key.market; }
const MarketId& market_of(const MarketId& key) { return key; }

/// Counts the rows that changed, and every row of a market whose terms changed.
template <class Key, class Value>
void count_table(OrderNeeds& needs, const Step& step, const std::set<MarketId>& repriced,
                 Rows<Key, Value> Tables<Rows>::*table, const ChangedRows<Key, Value>& changes) {
  const auto count = [&](const Snapshot& state, const Key& key, const Value* value) {
    const Market* market = find(state.markets, market_of(key));
    if (market && value) needs.count(*market, key, *value, &state == &step.after);
  };
  for (const auto& [key, value] : changes) {
    if (repriced.contains(market_of(key))) continue;
    count(step.before, key, find(step.before.*table, key));
    count(step.after, key, value ? &*value : nullptr);
  }
  for (const MarketId& market : repriced) {
    for (const Snapshot* state : {&step.before, &step.after}) {
      if constexpr (std::is_same_v<Key, MarketId>) {
        count(*state, market, find(state->*table, market));
      } else {
        for (const auto& [key, value] : rows_of(state->*table, market)) count(*state, key, &value);
      }
    }
  }
}

std::map<BalanceKey, Exact> rise_of_needs(const Step& step) {
  std::set<MarketId> repriced;
  for (const MarketId& id : changed_markets(step)) {
    const Market* old_terms = find(step.before.markets, id);
    if (old_terms && changes_holds(*old_terms, row(step.after.markets, id))) repriced.insert(id);
  }
  OrderNeeds needs;
  count_table(needs, step, repriced, &Snapshot::spot_orderbook, step.changes.spot_orderbook);
  count_table(needs, step, repriced, &Snapshot::derivative_orderbook,
              step.changes.derivative_orderbook);
  count_table(needs, step, repriced, &Snapshot::conditional_derivative_orderbooks,
              step.changes.conditional_derivative_orderbooks);
  return std::move(needs.sums);
}

Exact held_in(const Deposit& deposit) {
  return Exact{deposit.total_balance} - deposit.available_balance;
}

/// By how much the available balance lies outside its bounds.
Exact overdraft_of(const Deposit& deposit) {
  return max(-Exact{deposit.available_balance}, 0) + max(-held_in(deposit), 0);
}

void compare(const Step& step, const BalanceKey& key, const Exact& held, const Exact& needed,
             Verdict& verdict) {
  if (verdict.holds(held == needed)) return;
  const Exact& bound = row(step.ledger.hold_dust, key);
  if (agree(held, needed, bound)) return;
  verdict.report(about(key), "the hold ", is_or_changed_by(step), held,
                 ", but what its orders need ", is_or_changed_by(step), needed, " (dust: ", bound,
                 ")");
}

}  // namespace

void holds_match_orders(const Step& step, Verdict& verdict) {
  std::map<BalanceKey, Exact> needs = rise_of_needs(step);
  for (const auto& [key, deposit] : step.changes.balances) {
    const Exact held =
        held_in(deposit.value_or(Deposit{})) - held_in(row(step.before.balances, key));
    const auto needed = needs.extract(key);
    compare(step, key, held, needed ? needed.mapped() : Exact{}, verdict);
  }
  for (const auto& [key, needed] : needs) compare(step, key, 0, needed, verdict);
}

void available_within_total(const Step& step, Verdict& verdict) {
  for (const auto& [key, deposit] : step.changes.balances) {
    const Exact excess = overdraft_of(deposit.value_or(Deposit{}));
    const Exact& bound = row(step.ledger.deposit_dust, key);
    if (verdict.holds(excess <= bound)) {
      verdict.mend(key);
      continue;
    }
    verdict.report_lasting(about(key), excess, bound, deposit->available_balance,
                           " is available of a total of ", deposit->total_balance,
                           " (dust: ", bound, ")");
  }
}

}  // namespace dexspec::invariants
