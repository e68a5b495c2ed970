// The text of a state key, such as `balances/SUBACCOUNT/DENOM`.
#pragma once

#include "spec/state.h"
#include "trace/codec/shape.h"

namespace dexspec::trace {

/// Instantiated for the key of every table. `text` is what follows the table's name.
template <class Key>
struct StateKey {
  static std::string print(std::string_view table, const Key& key);
  /// Only the spelling that `print` gives is well formed.
  static std::optional<Key> parse(std::string_view text);
  static const KeyShape shape;
};

extern template struct StateKey<Whole>;
extern template struct StateKey<MarketId>;
extern template struct StateKey<SubaccountId>;
extern template struct StateKey<Address>;
extern template struct StateKey<std::int64_t>;
extern template struct StateKey<std::string>;
extern template struct StateKey<OrderKey>;
extern template struct StateKey<BalanceKey>;
extern template struct StateKey<PositionKey>;
extern template struct StateKey<VolumeKey>;
extern template struct StateKey<BankKey>;
extern template struct StateKey<GrantKey>;

}  // namespace dexspec::trace
