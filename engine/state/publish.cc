// The changes of the tables, in the form in which a trace shows them.
#include "engine/block_end.h"
#include "engine/incentives/incentives.h"

namespace dexspec::engine {
namespace {

/// The keys whose rows differ from what they were after the last block.
template <class Key, class Value>
std::vector<Key> differing_keys(Table<Key, Value>& table) {
  std::vector<Key> keys;
  for (const auto& [key, before] : table.take_written()) {
    const Value* const now = table.find(key);
    if (now != nullptr ? !before || !(*before == *now) : before.has_value()) keys.push_back(key);
  }
  return keys;
}

template <class Key, class Value>
void publish(Table<Key, Value>& table, ChangedRows<Key, Value>& rows) {
  for (const Key& key : differing_keys(table)) {
    auto& row = rows.emplace_back(key, std::nullopt);
    if (const Value* now = table.find(key)) row.second = *now;
  }
}

/// The whole table is one row, a list of its values.
template <class Key, class Value>
void publish_list(Table<Key, Value>& table, ChangedRows<Whole, std::vector<Value>>& rows) {
  if (differing_keys(table).empty()) return;
  auto& list = rows.emplace_back().second;
  if (!table.rows().empty()) list.emplace();
  for (const auto& row : table.rows()) list->push_back(row.second);
}

/// The rows with one start time are one row.
template <class Entry>
void publish_groups(Table<DatedAccount, Decimal>& table,
                    ChangedRows<std::int64_t, std::vector<Entry>>& rows) {
  for (const auto& [start, account] : differing_keys(table)) {
    if (!rows.empty() && rows.back().first == start) continue;
    auto& list = rows.emplace_back(start, std::nullopt).second;
    for (const auto& [member, amount] : rows_at(table, start)) {
      if (!list) list.emplace();
      list->push_back({member, amount});
    }
  }
}

/// A granter without grants is not shown.
std::optional<FullGrantAuthorizations> authorizations_of(const Address& address,
                                                         const Granter& granter) {
  if (granter.grants.empty()) return std::nullopt;
  FullGrantAuthorizations shown{address, granter.total.integer(), granter.checked_at};
  for (const auto& [grantee, amount] : granter.grants) {
    shown.grants.push_back({to_string(grantee), amount});
  }
  return shown;
}

void publish_markets(MarketTables& tables, StateChanges& changes) {
  publish(tables.spot, changes.spot_markets);
  publish(tables.derivative, changes.derivative_markets);
  publish(tables.binary, changes.binary_options_markets);
  publish(tables.perpetual_info, changes.perpetual_market_info);
  publish(tables.funding, changes.perpetual_market_funding_state);
  publish(tables.expiry_info, changes.expiry_futures_market_info_state);
  publish(tables.balances, changes.market_balances);
  publish(tables.open_interest, changes.open_interest);
  publish(tables.volumes, changes.market_volumes);
  publish(tables.sequences, changes.orderbook_sequences);
  publish(tables.conditional_books, changes.conditional_derivative_orderbooks);
  publish_list(tables.fee_multipliers, changes.market_fee_multipliers);
  publish_list(tables.forced_spot, changes.spot_market_ids_scheduled_to_force_close);
  publish_list(tables.forced_binary, changes.binary_options_market_ids_scheduled_for_settlement);
  publish_list(tables.settlements, changes.derivative_market_settlement_scheduled);
}

void publish_rewards(RewardTables& tables, StateChanges& changes) {
  publish(tables.campaign, changes.trading_reward_campaign_info);
  publish(tables.points, changes.trading_reward_campaign_account_points);
  publish_list(tables.pools, changes.trading_reward_pool_campaign_schedule);
  publish_list(tables.pending_pools, changes.pending_trading_reward_pool_campaign_schedule);
  publish_list(tables.opted_out, changes.rewards_opt_out_addresses);
  publish_groups(tables.pending_points, changes.pending_trading_reward_campaign_account_points);
}

void publish_discounts(DiscountTables& tables, StateChanges& changes) {
  publish(tables.schedule, changes.fee_discount_schedule);
  publish(tables.first_cycle_finished, changes.is_first_fee_cycle_finished);
  publish(tables.tiers, changes.fee_discount_account_tier_ttl);
  publish(tables.active_grants, changes.active_grants);
  publish_groups(tables.buckets, changes.fee_discount_bucket_volume_accounts);
  for (const auto& [address, before] : tables.granters.take_written()) {
    auto now = authorizations_of(address, tables.granters.get(address));
    if (now == authorizations_of(address, before.value_or(Granter{}))) continue;
    changes.grant_authorizations.emplace_back(address, std::move(now));
  }
}

}  // namespace

void publish_tables(Chain& chain, StateChanges& changes) {
  publish(chain.parameters, changes.params);
  publish(chain.spot_enabled, changes.is_spot_exchange_enabled);
  publish(chain.derivatives_enabled, changes.is_derivatives_exchange_enabled);
  publish_list(chain.auction_decimals, changes.auction_exchange_transfer_denom_decimals);
  publish_list(chain.min_notionals, changes.denom_min_notionals);
  publish(chain.community_pool, changes.community_pool);
  publish(chain.authz_grants, changes.authz_grants);
  publish(chain.insurance.funds, changes.insurance_funds);
  publish(chain.insurance.vouchers, changes.insurance_vouchers);
  publish(chain.insurance.failed_redemptions, changes.failed_redemptions);
  publish(chain.oracle.prices, changes.prices);
  publish_markets(chain.markets, changes);
  publish_rewards(chain.rewards, changes);
  publish_discounts(chain.discounts, changes);
}

}  // namespace dexspec::engine
