#include "ref/neighbours/coinbase.h"

#include "ref/neighbours/oracle.h"

namespace dexspec::ref {
namespace {

constexpr std::int64_t coinbase_window = 300;

using CoinbaseKey = tuple<std::string, std::uint64_t>;

std::int64_t time_of(const CoinbaseKey& key) { return static_cast<std::int64_t>(std::get<1>(key)); }

/// The records that the node finds for a symbol, by descending key and then newest first.
std::vector<CoinbaseKey> records_of(const State& state, const std::string& symbol) {
  std::vector<CoinbaseKey> keys;
  for (const auto& [key, record] : state.coinbase_history) {
    const std::string& name = std::get<0>(key);
    if (state.rules.coinbase_keys_exact ? name == symbol : name.starts_with(symbol)) {
      keys.insert(keys.begin(), key);
    }
  }
  return keys;
}

std::optional<Decimal> average_price(const State& state, const std::string& symbol) {
  const std::vector<CoinbaseKey> keys = records_of(state, symbol);
  if (keys.empty()) return {};
  const std::int64_t start = state.now() - coinbase_window;
  std::int64_t end = state.now();
  Decimal sum = 0;
  for (const CoinbaseKey& key : keys) {
    if (end < start) break;
    sum += (end - std::max(time_of(key), start)) * state.coinbase_history.at(key).price;
    end = time_of(key);
  }
  return truncated_quotient(sum, coinbase_window);
}

/// The state shows the newest record of each key.
void show_newest(State& state, const std::string& name) {
  const std::string shown = dollar_key(state, OracleType::Coinbase, name);
  state.prices.erase(shown);
  for (const auto& [key, record] : state.coinbase_history) {
    if (std::get<0>(key) == name) state.prices.set(shown, record);
  }
}

}  // namespace

void import_coinbase_record(State& state, const CoinbasePriceState& record) {
  if (const auto earlier = records_of(state, record.key); !earlier.empty()) {
    if (record.timestamp == std::get<1>(earlier.front())) return;
    if (record.timestamp < std::get<1>(earlier.front())) {
      throw Panic{"a Coinbase record is older than the one before it"};
    }
  }
  state.coinbase_history[{record.key, record.timestamp}] = record.price_state;
  bool is_window_covered = false;
  for (const CoinbaseKey& key : records_of(state, record.key)) {
    if (is_window_covered) state.coinbase_history.erase(key);
    is_window_covered |= time_of(key) < state.now() - coinbase_window;
    show_newest(state, std::get<0>(key));
  }
}

const PriceState* newest_coinbase_record(const State& state, const std::string& symbol) {
  const std::vector<CoinbaseKey> keys = records_of(state, symbol);
  return keys.empty() ? nullptr : &state.coinbase_history.at(keys.front());
}

std::optional<Decimal> coinbase_price(const State& state, const std::string& base,
                                      const std::string& quote) {
  state.rule("oracle.coinbase");
  const auto base_price = average_price(state, base);
  if (quote == dollar) return base_price;
  const auto quote_price = average_price(state, quote);
  if (!base_price || !quote_price) return {};
  return *base_price / *quote_price;
}

}  // namespace dexspec::ref
