#include "invariants/ledger.h"

#include <algorithm>

#include "invariants/dust.h"

namespace dexspec::invariants {
namespace {

/// Adds to a sum, and forgets a sum of 0.
template <class Key>
void add_to(std::map<Key, Exact>& sums, const Key& key, const Exact& amount) {
  const auto entry = sums.try_emplace(key).first;
  entry->second += amount;
  if (entry->second.sign() == 0) sums.erase(entry);
}

template <class Stored>
void count_order(Ledger& ledger, const OrderKey& key, const Stored& order, bool is_added) {
  const Exact quantity = directed(is_added, order.fillable);
  const LevelKey level{key.market, key.side, order.order_info.price.or_zero()};
  add_to(ledger.level_changes, level, quantity);
  if constexpr (requires { order.margin; }) {
    const PositionKey trader{key.market, order.order_info.subaccount_id};
    add_to(ledger.open_order_changes, {trader, key.side}, directed(is_added, 1));
    if (!order.margin.is_zero()) return;
    add_to(ledger.reduce_only, {trader, key.side}, quantity);
    ledger.reduce_only_changes.insert(trader);
  }
}

template <class Stored>
void count_orders(Ledger& ledger, const Rows<OrderKey, Stored>& before,
                  const ChangedRows<OrderKey, Stored>& changes) {
  for (const auto& [key, order] : changes) {
    if (const Stored* old = find(before, key)) count_order(ledger, key, *old, false);
    if (order) count_order(ledger, key, *order, true);
  }
}

void count_conditional(Ledger& ledger, const MarketId& market,
                       const ConditionalDerivativeOrderBook& book, bool is_added) {
  const auto count = [&](const auto& order) {
    const TraderSide key{{market, order.order_info.subaccount_id}, side_of(order.order_type)};
    add_to(ledger.open_order_changes, key, directed(is_added, 1));
  };
  std::ranges::for_each(book.limit_buy_orders, count);
  std::ranges::for_each(book.limit_sell_orders, count);
  std::ranges::for_each(book.market_buy_orders, count);
  std::ranges::for_each(book.market_sell_orders, count);
}

void follow_orders(Ledger& ledger, const Transition& transition) {
  const Snapshot& before = transition.before;
  count_orders(ledger, before.spot_orderbook, transition.changes.spot_orderbook);
  count_orders(ledger, before.derivative_orderbook, transition.changes.derivative_orderbook);
  for (const auto& [market, book] : transition.changes.conditional_derivative_orderbooks) {
    count_conditional(ledger, market, row(before.conditional_derivative_orderbooks, market), false);
    if (book) count_conditional(ledger, market, *book, true);
  }
  for (const auto& [level, change] : ledger.level_changes) add_to(ledger.levels, level, change);
  for (const auto& [key, change] : ledger.open_order_changes) {
    add_to(ledger.open_orders, key, change);
  }
}

/// Placing an order cancels the reduce-only orders that it would leave without a position. But it
/// does not see a queued market order, and liquidations and offsets pass that test by.
void note_overtaken(Ledger& ledger, const Transition& transition) {
  const auto note = [&](const TraderSide& key) {
    if (ledger.reduce_only.contains(key)) ledger.overtaken.insert(key);
  };
  for (const PositionKey& trader : ledger.reduce_only_changes) {
    for (const TraderSide& key : {TraderSide{trader, Side::buy}, TraderSide{trader, Side::sell}}) {
      if (!ledger.reduce_only.contains(key)) ledger.overtaken.erase(key);
      if (transition.is_opening) note(key);
    }
  }
  for (const Match& match : transition.activity.matches) {
    for (const Fill& fill : match.fills) {
      const bool was_queued = !match.transaction && fill.type == ExecutionType::Market;
      if (was_queued || match.is_liquidation) {
        note({{match.market->id, fill.subaccount}, fill.side});
      }
    }
  }
}

void count_position(MarketTotals& totals, const Position& position, bool is_added) {
  const Exact size = directed(position.isLong, position.quantity);
  const Exact entry = Exact{position.entry_price} - position.cumulative_funding_entry;
  totals.net_quantity += directed(is_added, size);
  totals.gross_quantity += directed(is_added, position.quantity);
  totals.cost += directed(is_added, Exact{position.margin} - size * entry);
}

/// Null for a market that has never existed.
MarketMove* move_of(Ledger& ledger, const Transition& transition, const MarketId& id) {
  const Market* market = find(transition.after.markets, id);
  if (!market) return nullptr;
  const auto [entry, is_new] = ledger.moves.try_emplace(id);
  MarketMove& move = entry->second;
  if (is_new) {
    move.market = market;
    move.before = move.after = ledger.markets[id];
  }
  return &move;
}

void start_moves(Ledger& ledger, const Transition& transition) {
  const auto touch_all = [&](const auto& rows) {
    for (const auto& entry : rows) move_of(ledger, transition, entry.first);
  };
  touch_all(transition.changes.market_balances);
  touch_all(transition.changes.open_interest);
  touch_all(transition.changes.perpetual_market_funding_state);
  touch_all(transition.activity.settlements);

  for (const auto& [key, position] : transition.changes.positions) {
    MarketMove* move = move_of(ledger, transition, key.market);
    if (!move) continue;
    count_position(move->after, row(transition.before.positions, key), false);
    if (position) count_position(move->after, *position, true);
    // Applying funding rounds once, even to a position that does not trade.
    move->dust += move->market->on_chain(dust::last_places(1));
  }
  for (const Match& match : transition.activity.matches) {
    MarketMove* move = move_of(ledger, transition, match.market->id);
    if (!move || match.market->is_spot()) continue;
    for (const Fill& fill : match.fills) {
      move->dust += match.market->on_chain(dust::of_position(fill));
    }
  }
}

/// A proposal that reopens a market without positions sets its balance to 0.
bool was_reset(const MarketMove& move, const Transition& transition, const Exact& balance) {
  if (!transition.activity.any_proposal_passed) return false;
  // A trade with oneself can take a balance of dust to 0 too, in a market that was open all along.
  const MarketId& id = move.market->id;
  for (const Match& match : transition.activity.matches) {
    if (match.market->id == id && !transition.activity.announced.contains(id)) return false;
  }
  if (balance.sign() != 0 || move.after.gross_quantity.sign() != 0) return false;
  return move.written_off || move.before.gross_quantity.sign() == 0;
}

void finish_move(MarketMove& move, const Transition& transition) {
  const MarketId& id = move.market->id;
  const Exact balance = row(transition.after.market_balances, id);
  const Exact funding = move.after.net_quantity * transition.after.cumulative_funding(id);
  move.after.worth = move.market->on_chain(move.after.cost - funding);

  // An import restores positions but not the market balance behind them.
  if (transition.is_opening) move.after.unrecorded = move.after.worth - balance;
  if (const Settlement* settlement = find(transition.activity.settlements, id)) {
    account_for_settlement(move, *settlement, transition);
  }
  if (was_reset(move, transition, balance)) {
    if (!move.written_off) move.written_off = move.before.funds;
    move.after.unrecorded = 0;
  }
  move.after.funds = balance + move.after.unrecorded;
  move.after.dust += move.dust;
}

void follow_stakes(Ledger& ledger, const Transition& transition) {
  using Grants = std::map<Address, Exact>;
  const auto overwrite = [](Grants& grants, const std::vector<GrantAuthorization>& list) {
    for (const GrantAuthorization& grant : list) {
      grants[parse_address(grant.grantee).value_or(Address{})] = grant.amount;
    }
  };
  std::map<Address, Grants> granters;
  for (const StakeAction& action : transition.activity.stake_actions) {
    const Exact& stake = ledger.stakes[action.account] += action.delegated;
    if (!action.grants) continue;
    const auto [entry, is_first] = granters.try_emplace(action.account);
    Grants& grants = entry->second;
    if (is_first) {
      overwrite(grants, row(transition.before.grant_authorizations, action.account).grants);
    }
    overwrite(grants, *action.grants);
    Exact total;
    for (const auto& [grantee, amount] : grants) total += amount;
    ledger.authorizations.push_back({action.account, total, stake});
  }
}

}  // namespace

bool changes_holds(const Market& old_terms, const Market& new_terms) {
  return old_terms.maker_rate != new_terms.maker_rate ||
         old_terms.taker_rate != new_terms.taker_rate ||
         old_terms.base_decimals != new_terms.base_decimals ||
         old_terms.quote_decimals != new_terms.quote_decimals;
}

void Ledger::advance(const Transition& transition) {
  moves.clear();
  level_changes.clear();
  open_order_changes.clear();
  reduce_only_changes.clear();
  hold_dust.clear();
  authorizations.clear();

  follow_orders(*this, transition);
  note_overtaken(*this, transition);

  start_moves(*this, transition);
  for (auto& [id, move] : moves) {
    finish_move(move, transition);
    markets[id] = move.after;
  }
  allow_dust(*this, transition);
  follow_stakes(*this, transition);
}

const LevelKey* Ledger::best(const MarketId& market, Side side) const {
  // Buys sort before sells, so the best of each lie next to each other.
  auto level = levels.lower_bound({market, Side::sell, 0});
  if (side == Side::buy) {
    if (level == levels.begin()) return nullptr;
    --level;
  }
  const bool exists =
      level != levels.end() && level->first.market == market && level->first.side == side;
  return exists ? &level->first : nullptr;
}

}  // namespace dexspec::invariants
