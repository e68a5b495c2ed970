// Coinbase's records. Only a genesis gives any, and the state shows only the newest of each key.
#pragma once

#include "invariants/exact.h"
#include "spec/genesis.h"
#include "spec/records/authorizations.h"
#include "spec/rule_set.h"

namespace dexspec::invariants {

class CoinbaseHistory {
 public:
  CoinbaseHistory() = default;
  CoinbaseHistory(const Genesis& genesis, const RuleSet& rules);

  [[nodiscard]] const PriceState* newest(const std::string& symbol) const;
  /// Over the five minutes before `now`.
  [[nodiscard]] std::optional<Exact> average(const std::string& symbol, std::int64_t now) const;

 private:
  using Key = std::pair<std::string, std::int64_t>;

  [[nodiscard]] std::vector<Key> keys_of(const std::string& symbol) const;

  bool reads_longer_keys_ = false;
  std::map<Key, PriceState, std::greater<>> records_;
};

}  // namespace dexspec::invariants
