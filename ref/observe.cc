#include "ref/observe.h"

#include "ref/derivatives/book.h"
#include "ref/incentives/grants.h"

namespace dexspec::ref {
namespace {

/// One table of the observed state.
template <class Key, class Value>
struct Section {
  ChangedRows<Key, Value>& changes;
  const Rows<Key, Value>& shown;

  void show(const Key& key, const std::optional<Value>& value) const {
    const auto old = shown.find(key);
    if (old == shown.end() ? value.has_value() : value != old->second) {
      changes.emplace_back(key, value);
    }
  }

  /// An empty list has no row.
  void show_list(const Key& key, const Value& list) const {
    show(key, list.empty() ? std::nullopt : std::optional{list});
  }

  /// For a table of the same shape, but for the tuple in its key.
  template <class StoredKey>
  void mirror(const Table<StoredKey, Value>& table) const {
    for (const StoredKey& key : table.written()) {
      const std::optional value =
          table.contains(key) ? std::optional{table.get(key)} : std::nullopt;
      if constexpr (std::is_same_v<StoredKey, Key>) {
        show(key, value);
      } else {
        show(std::apply([](const auto&... parts) { return Key{parts...}; }, key), value);
      }
    }
  }

  template <class StoredKey, class Item>
  void list_values(const Table<StoredKey, Item>& table) const {
    if (!table.written().empty()) show_list({}, table.values());
  }

  template <class Item>
  void list_keys(const Set<Item>& set) const {
    if (!set.written().empty()) show_list({}, set.keys());
  }

  /// One list of accounts for each time.
  void list_by_time(const Table<tuple<std::int64_t, Address>, Decimal>& table) const {
    for (const std::int64_t time : first_parts(table.written())) {
      Value list;
      for (const auto& [key, amount] : table.under(time)) {
        list.push_back({std::get<Address>(key), amount});
      }
      show_list(time, list);
    }
  }

  template <class Second>
  static std::set<Key> first_parts(const std::set<tuple<Key, Second>>& keys) {
    std::set<Key> parts;
    for (const auto& key : keys) parts.insert(std::get<0>(key));
    return parts;
  }
};

template <class Key, class Value>
Section(ChangedRows<Key, Value>&, const Rows<Key, Value>&) -> Section<Key, Value>;

void show_conditional_books(const Section<MarketId, ConditionalDerivativeOrderBook>& section,
                            const State& state) {
  std::set<MarketId> markets = section.first_parts(state.conditional_orders.written());
  markets.insert(state.derivative_markets.written().begin(),
                 state.derivative_markets.written().end());
  for (const MarketId& id : markets) {
    ConditionalDerivativeOrderBook book{id};
    for (const ConditionalOrder& order : conditional_orders(state, id, Style::limit)) {
      (side_of(order) == Side::buy ? book.limit_buy_orders : book.limit_sell_orders)
          .push_back(order);
    }
    for (const ConditionalOrder& order : conditional_orders(state, id, Style::market)) {
      (side_of(order) == Side::buy ? book.market_buy_orders : book.market_sell_orders)
          .push_back(as_market_order(order));
    }
    const bool is_shown =
        state.derivative_markets.contains(id) && !state.conditional_orders.under(id).empty();
    section.show(id, is_shown ? std::optional{book} : std::nullopt);
  }
}

bool has_market(const State& state, const MarketId& id) {
  return state.derivative_markets.contains(id) || state.binary_markets.contains(id);
}

/// The orders of a market that a fault has deleted are no longer shown.
void show_derivative_books(const Section<OrderKey, DerivativeLimitOrder>& section,
                           const State& state) {
  auto keys = state.derivative_orders.written();
  for (const MarketId& id : state.derivative_markets.written()) {
    for (const auto& [key, order] : state.derivative_orders.under(id)) keys.insert(key);
  }
  for (const auto& [market, side, hash] : keys) {
    const DerivativeLimitOrder* order = state.derivative_orders.find({market, side, hash});
    section.show({market, side, hash},
                 order && has_market(state, market) ? std::optional{*order} : std::nullopt);
  }
}

/// Every market has a row, zero included.
void show_open_interest(const Section<MarketId, Decimal>& section, const State& state) {
  std::set<MarketId> markets = state.open_interest.written();
  markets.insert(state.derivative_markets.written().begin(),
                 state.derivative_markets.written().end());
  markets.insert(state.binary_markets.written().begin(), state.binary_markets.written().end());
  for (const MarketId& id : markets) {
    section.show(id,
                 has_market(state, id) ? std::optional{state.open_interest.get(id)} : std::nullopt);
  }
}

/// An imported Pyth price is shown under its id as the genesis spelled it.
void show_prices(const Section<PriceKey, PriceState>& section, const State& state) {
  for (const std::string& key : state.prices.written()) {
    const PriceState* price = state.prices.find(key);
    section.show(state.pyth_spellings.contains(key) ? state.pyth_spellings.at(key) : key,
                 price ? std::optional{*price} : std::nullopt);
  }
}

/// Whatever writes a grant also writes the time of its granter's last check.
void show_grants(const Section<Address, FullGrantAuthorizations>& section, const State& state) {
  for (const Address& granter : state.grants_checked_at.written()) {
    FullGrantAuthorizations record{granter, total_granted(state, granter),
                                   state.grants_checked_at.get(granter)};
    for (const auto& [key, amount] : state.grants.under(granter)) {
      record.grants.push_back({to_string(std::get<1>(key)), amount});
    }
    section.show(granter, record.grants.empty() ? std::nullopt : std::optional{record});
  }
}

}  // namespace

StateChanges changes_since(const ObservedState& shown, const State& state) {
  StateChanges changes;
#define SECTION(name) Section(changes.name, shown.name)
  SECTION(params).show({}, *state.params);
  SECTION(is_spot_exchange_enabled).show({}, *state.spot_enabled);
  SECTION(is_derivatives_exchange_enabled).show({}, *state.derivatives_enabled);
  SECTION(auction_exchange_transfer_denom_decimals).list_values(state.auction_denoms);
  SECTION(denom_min_notionals).list_values(state.min_notionals);
  SECTION(market_fee_multipliers).list_values(state.atomic_multipliers);

  SECTION(spot_markets).mirror(state.spot_markets);
  SECTION(derivative_markets).mirror(state.derivative_markets);
  SECTION(binary_options_markets).mirror(state.binary_markets);
  SECTION(perpetual_market_info).mirror(state.perpetuals);
  SECTION(perpetual_market_funding_state).mirror(state.funding);
  SECTION(expiry_futures_market_info_state).mirror(state.futures);
  SECTION(spot_market_ids_scheduled_to_force_close).list_keys(state.spot_closures);
  SECTION(derivative_market_settlement_scheduled).list_values(state.settlements);
  SECTION(binary_options_market_ids_scheduled_for_settlement).list_keys(state.binary_settlements);

  SECTION(spot_orderbook).mirror(state.spot_orders);
  show_derivative_books(SECTION(derivative_orderbook), state);
  show_conditional_books(SECTION(conditional_derivative_orderbooks), state);
  SECTION(orderbook_sequences).mirror(state.sequences);
  SECTION(subaccount_trade_nonces).mirror(state.nonces);

  SECTION(balances).mirror(state.deposits);
  SECTION(positions).mirror(state.positions);
  SECTION(market_balances).mirror(state.market_balances);
  show_open_interest(SECTION(open_interest), state);

  SECTION(historical_trade_records).mirror(state.trade_records);
  SECTION(market_volumes).mirror(state.market_volumes);
  SECTION(subaccount_volumes).mirror(state.subaccount_volumes);

  SECTION(trading_reward_campaign_info).show({}, *state.campaign);
  SECTION(trading_reward_pool_campaign_schedule).list_values(state.reward_pools);
  SECTION(trading_reward_campaign_account_points).mirror(state.points);
  SECTION(pending_trading_reward_pool_campaign_schedule).list_values(state.pending_pools);
  SECTION(pending_trading_reward_campaign_account_points).list_by_time(state.pending_points);
  SECTION(rewards_opt_out_addresses).list_keys(state.opted_out);
  SECTION(fee_discount_schedule).show({}, *state.discount_schedule);
  SECTION(fee_discount_account_tier_ttl).mirror(state.tiers);
  SECTION(fee_discount_bucket_volume_accounts).list_by_time(state.bucket_volumes);
  SECTION(is_first_fee_cycle_finished).show({}, *state.first_cycle_finished);
  show_grants(SECTION(grant_authorizations), state);
  SECTION(active_grants).mirror(state.active_grants);

  SECTION(bank).mirror(state.bank);
  SECTION(authz_grants).mirror(state.authz_grants);
  SECTION(community_pool).mirror(state.community_pool);
  SECTION(insurance_funds).mirror(state.insurance_funds);
  SECTION(insurance_vouchers).mirror(state.vouchers);
  SECTION(failed_redemptions).mirror(state.failed_redemptions);
  show_prices(SECTION(prices), state);
#undef SECTION
  return changes;
}

}  // namespace dexspec::ref
