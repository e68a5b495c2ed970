#include "ref/neighbours/stork.h"

#include "ref/core/checks.h"
#include "ref/neighbours/oracle.h"
#include "ref/signatures.h"

namespace dexspec::ref {
namespace {

constexpr std::uint64_t widest_spread = 500'000'000;

/// The unit is told from the size. The product wraps around.
std::uint64_t in_nanoseconds(std::uint64_t timestamp) {
  if (timestamp > 1'000'000'000'000'000'000) return timestamp;
  if (timestamp > 1'000'000'000'000'000) return timestamp * 1'000;
  if (timestamp > 1'000'000'000'000) return timestamp * 1'000'000;
  return timestamp * 1'000'000'000;
}

void check_signature(const Context& context, const std::string& asset,
                     const SignedPriceOfAssetPair& price) {
  const Bytes32 digest = stork_digest(asset, price, to_integer(price.price));
  if (price.signature.bytes.size() > signature_size && !context.rules.stork_prices_screened) {
    throw Panic{"a signature is too long"};
  }
  require(signer_of(digest, price.signature) == ethereum_address(price.publisher_key),
          error::oracle::bad_signature);
}

void check_pair(const Context& context, const AssetPair& pair) {
  std::set<std::uint64_t> times;
  for (const SignedPriceOfAssetPair& price : pair.signed_prices) {
    check_signature(context, pair.asset_id, price);
    times.insert(in_nanoseconds(price.timestamp));
  }
  require(times.empty() || *times.rbegin() - *times.begin() <= widest_spread, error::unregistered);
}

Decimal median(std::vector<Decimal> prices) {
  std::ranges::sort(prices);
  const std::size_t middle = prices.size() / 2;
  return prices.size() % 2 == 1 ? prices[middle] : (prices[middle - 1] + prices[middle]) / 2;
}

void relay_pair(State& state, const AssetPair& pair) {
  std::set<tuple<Bytes20, std::uint64_t>> seen;
  std::vector<Decimal> prices;
  std::uint64_t newest = 0;
  for (const SignedPriceOfAssetPair& price : pair.signed_prices) {
    const Bytes20 publisher = ethereum_address(price.publisher_key);
    const bool is_repeat = !seen.emplace(publisher, price.timestamp).second;
    if (!state.stork_publishers.contains(publisher)) continue;
    if (is_repeat && state.rules.stork_prices_screened) continue;
    prices.push_back(price.price);
    newest = std::max(newest, in_nanoseconds(price.timestamp));
  }
  const std::string key = dollar_key(state, OracleType::Stork, pair.asset_id);
  const bool is_stale = state.stork_times.contains(key) && state.stork_times.at(key) >= newest;
  if (prices.empty() || is_stale) return;
  if (relay(state, key, truncated_quotient(median(prices), power_of_ten(18)))) {
    state.stork_times.set(key, newest);
  }
}

}  // namespace

void check_relay(const Context& context, const MsgRelayStorkPrices& message) {
  context.rule("oracle.stork-form");
  address_from(message.sender, error::unregistered);
  std::set<std::string> assets;
  for (const AssetPair& pair : message.asset_pairs) {
    require(!pair.asset_id.empty() || !context.rules.stork_prices_screened,
            error::oracle::empty_asset);
    require(assets.insert(pair.asset_id).second, error::oracle::repeated_asset);
    check_pair(context, pair);
  }
}

void execute(State& state, const MsgRelayStorkPrices& message) {
  check_relay(state, message);
  state.rule("oracle.stork");
  for (const AssetPair& pair : message.asset_pairs) relay_pair(state, pair);
}

}  // namespace dexspec::ref
