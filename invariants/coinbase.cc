#include "invariants/coinbase.h"

#include <algorithm>

namespace dexspec::invariants {
namespace {

constexpr std::int64_t five_minutes = 300;

}  // namespace

CoinbaseHistory::CoinbaseHistory(const Genesis& genesis, const RuleSet& rules)
    : reads_longer_keys_{!rules.coinbase_keys_exact} {
  const std::int64_t horizon = Timestamp::of(genesis.time).seconds - five_minutes;
  for (const CoinbasePriceState& record : genesis.oracle.coinbase_price_states) {
    const auto time = static_cast<std::int64_t>(record.timestamp);
    if (const auto keys = keys_of(record.key); !keys.empty() && keys.front().second >= time)
      continue;
    records_[{record.key, time}] = record.price_state;
    const std::vector<Key> keys = keys_of(record.key);
    auto old = std::ranges::find_if(keys, [&](const Key& key) { return key.second < horizon; });
    while (old != keys.end() && ++old != keys.end()) records_.erase(*old);
  }
}

const PriceState* CoinbaseHistory::newest(const std::string& symbol) const {
  const std::vector<Key> keys = keys_of(symbol);
  return keys.empty() ? nullptr : &records_.at(keys.front());
}

std::optional<Exact> CoinbaseHistory::average(const std::string& symbol, std::int64_t now) const {
  if (!newest(symbol)) return std::nullopt;
  Exact weighted;
  std::int64_t later = now;
  for (const Key& key : keys_of(symbol)) {
    const std::int64_t since = std::max(key.second, now - five_minutes);
    weighted += (Exact{later} - since) * records_.at(key).price;
    if (since > key.second) break;
    later = since;
  }
  return cut_off(weighted.over(five_minutes));
}

std::vector<CoinbaseHistory::Key> CoinbaseHistory::keys_of(const std::string& symbol) const {
  std::vector<Key> keys;
  for (const auto& [key, record] : records_) {
    if (reads_longer_keys_ ? key.first.starts_with(symbol) : key.first == symbol)
      keys.push_back(key);
  }
  return keys;
}

}  // namespace dexspec::invariants
