#include "engine/neighbours/coinbase.h"

#include "engine/neighbours/oracle.h"

namespace dexspec::engine {
namespace {

constexpr std::int64_t averaged_seconds = 300;

struct Sighting {
  const std::string* key;
  std::int64_t time;
  const PriceState* state;
};

/// In the order in which the node reads them: from the end of the symbol's range of keys.
std::vector<Sighting> sightings(const Chain& chain, const std::string& symbol) {
  std::vector<Sighting> list;
  const auto& history = chain.oracle.coinbase;
  for (auto row = history.lower_bound(symbol); row != history.end(); ++row) {
    if (chain.rules.coinbase_keys_exact ? row->first != symbol : !row->first.starts_with(symbol))
      break;
    for (const auto& [time, state] : row->second) list.push_back({&row->first, time, &state});
  }
  std::ranges::reverse(list);
  return list;
}

std::optional<Dec> five_minute_average(const Chain& chain, const std::string& symbol) {
  const std::int64_t opening = chain.now - averaged_seconds;
  std::optional<Dec> sum;
  std::int64_t until = chain.now;
  for (const Sighting& each : sightings(chain, symbol)) {
    sum = sum.value_or(0) + (Dec{until} - std::max(each.time, opening)) * Dec{each.state->price};
    if (each.time < opening) break;
    until = each.time;
  }
  if (!sum) return std::nullopt;
  const Dec step = Dec::fraction(1, 18);
  return sum->whole_quotient(step * averaged_seconds) * step;
}

void forget_covered(Chain& chain, const std::string& symbol) {
  const std::vector<Sighting> list = sightings(chain, symbol);
  auto first_old = std::ranges::find_if(
      list, [&](const Sighting& each) { return each.time < chain.now - averaged_seconds; });
  if (first_old == list.end()) return;
  while (++first_old != list.end())
    chain.oracle.coinbase.at(*first_old->key).erase(first_old->time);
}

}  // namespace

void import_coinbase(Chain& chain, const std::vector<CoinbasePriceState>& records) {
  for (const CoinbasePriceState& record : records) {
    const auto time = static_cast<std::int64_t>(record.timestamp);
    const std::vector<Sighting> known = sightings(chain, record.key);
    if (!known.empty() && time < known.front().time) panic("Coinbase records are out of order");
    if (!known.empty() && time == known.front().time) continue;
    chain.oracle.coinbase[record.key][time] = record.price_state;
    forget_covered(chain, record.key);
  }
  for (const auto& [key, states] : chain.oracle.coinbase) {
    if (!states.empty())
      import_dollar_price(chain, OracleType::Coinbase, key, states.rbegin()->second);
  }
}

const PriceState* last_coinbase_state(const Chain& chain, const std::string& symbol) {
  const std::vector<Sighting> list = sightings(chain, symbol);
  return list.empty() ? nullptr : list.front().state;
}

std::optional<Dec> coinbase_price(const Chain& chain, const std::string& base,
                                  const std::string& quote) {
  const std::optional<Dec> price = five_minute_average(chain, base);
  if (!price || quote == dollar) return price;
  const std::optional<Dec> divisor = five_minute_average(chain, quote);
  return divisor ? std::optional{*price / *divisor} : std::nullopt;
}

}  // namespace dexspec::engine
