// Stateless checks that many messages share. Those named for a value return it.
#pragma once

#include <algorithm>
#include <set>

#include "ref/core/context.h"
#include "ref/identity.h"
#include "spec/records/markets.h"

namespace dexspec::ref {

Address address_from(std::string_view text, const Error& otherwise = error::sdk::bad_address);
MarketId market_id_from(std::string_view text);
/// A full id, of any owner.
SubaccountId subaccount_from(std::string_view text);
/// A full id or an index, of the sender's own.
SubaccountId own_subaccount_from(std::string_view sender, std::string_view text);

/// 10^32, the limit on an order's numbers.
Decimal largest_amount();
/// False for an unset value.
bool is_between(const Decimal& value, const Decimal& least, const Decimal& most);

bool is_denom(std::string_view text);
bool is_positive_coin(const Coin& coin);
/// Positive coins in ascending order of denom. The list may be empty.
bool is_coin_list(const std::vector<Coin>& coins);

bool is_ticker(std::string_view text);
void check_maker_rate(const Decimal& rate);
/// From 0 to 1.
void check_rate(const Decimal& rate);
void check_margin_ratio(const Decimal& ratio);
void check_price_tick(const Decimal& tick);
void check_quantity_tick(const Decimal& tick);
void check_min_notional(const Decimal& notional);
void check_cap(const OpenNotionalCap& cap);
/// A proposal's title and description.
void check_text(std::string_view title, std::string_view description);

template <class Value>
void if_given(const std::optional<Value>& value, void (&check)(const Value&)) {
  if (value) check(*value);
}

template <class Value>
bool contains(const std::vector<Value>& values, const Value& value) {
  return std::ranges::find(values, value) != values.end();
}

template <class Value>
bool are_distinct(const std::vector<Value>& values) {
  return std::set<Value>(values.begin(), values.end()).size() == values.size();
}

}  // namespace dexspec::ref
