// Stork's signed prices and their median.
#include <secp256k1_recovery.h>

#include "engine/handlers.h"
#include "engine/neighbours/oracle.h"
#include "engine/orders/checks.h"
#include "spec/genesis.h"

namespace dexspec::engine {
namespace {

Bytes20 publisher_of(std::string_view text) {
  Bytes20 publisher{};
  std::memcpy(publisher.data(), lenient_hex(text).data() + 12, publisher.size());
  return publisher;
}

std::uint64_t nanoseconds_of(std::uint64_t timestamp) {
  std::uint64_t factor = 1;
  for (std::uint64_t bound = 1'000'000'000'000'000'000;
       timestamp <= bound && factor < 1'000'000'000; bound /= 1000) {
    factor *= 1000;
  }
  return timestamp * factor;
}

std::string_view bytes_of(const auto& array) {
  return {reinterpret_cast<const char*>(array.data()), sizeof array};
}

void append_big_endian(std::string& text, const Dec::Raw& words) {
  const std::string_view lowest_first = bytes_of(words).substr(0, 32);
  text.append(lowest_first.rbegin(), lowest_first.rend());
}

Digest signed_digest(const std::string& asset, const SignedPriceOfAssetPair& price) {
  const Integer whole = Dec{price.price}.integer();
  std::string text = std::string{bytes_of(publisher_of(price.publisher_key))} + asset;
  append_big_endian(text, {price.timestamp});
  append_big_endian(text, Dec::Math::negate_if(whole.sign == Sign::minus, whole.magnitude));
  return keccak("\031Ethereum Signed Message:\n32" + std::string{bytes_of(keccak(text))});
}

bool is_signed_by_publisher(const Chain& chain, const std::string& asset,
                            const SignedPriceOfAssetPair& price) {
  const Digest digest = signed_digest(asset, price);
  const std::string& bytes = price.signature.bytes;
  if (bytes.size() > 65 && !chain.rules.stork_prices_screened) panic("a signature is too long");
  if (bytes.size() != 65) return false;
  const int last = static_cast<unsigned char>(bytes.back());
  if (last != 0 && last != 1 && last != 27 && last != 28) return false;

  const auto* const context = secp256k1_context_static;
  const auto* const hash = reinterpret_cast<const unsigned char*>(digest.data());
  secp256k1_ecdsa_recoverable_signature recoverable;
  secp256k1_ecdsa_signature signature;
  secp256k1_pubkey key;
  std::array<unsigned char, 65> point{};
  std::size_t size = point.size();
  // Verifying refuses the high form of a signature, which recovering accepts.
  const bool is_valid =
      secp256k1_ecdsa_recoverable_signature_parse_compact(
          context, &recoverable, reinterpret_cast<const unsigned char*>(bytes.data()), last % 27) !=
          0 &&
      secp256k1_ecdsa_recover(context, &key, &recoverable, hash) != 0 &&
      secp256k1_ecdsa_recoverable_signature_convert(context, &signature, &recoverable) != 0 &&
      secp256k1_ecdsa_verify(context, &signature, hash, &key) != 0 &&
      secp256k1_ec_pubkey_serialize(context, point.data(), &size, &key,
                                    SECP256K1_EC_UNCOMPRESSED) != 0;
  return is_valid && bytes_of(keccak(bytes_of(point).substr(1))).substr(12) ==
                         bytes_of(publisher_of(price.publisher_key));
}

void take_median(Chain& chain, const AssetPair& pair) {
  std::vector<std::pair<Bytes20, std::uint64_t>> counted;
  std::vector<Dec> prices;
  std::uint64_t latest = 0;
  for (const SignedPriceOfAssetPair& price : pair.signed_prices) {
    const std::pair vote{publisher_of(price.publisher_key), price.timestamp};
    if (!chain.oracle.stork_publishers.contains(vote.first) ||
        (chain.rules.stork_prices_screened && std::ranges::count(counted, vote) > 0)) {
      continue;
    }
    counted.push_back(vote);
    prices.emplace_back(price.price);
    latest = std::max(latest, nanoseconds_of(price.timestamp));
  }
  const std::uint64_t* const stored = chain.oracle.stork_times.find(pair.asset_id);
  if (prices.empty() || (stored != nullptr && latest <= *stored)) return;
  std::sort(prices.begin(), prices.end());
  Dec median = prices[prices.size() / 2];
  if (prices.size() % 2 == 0) median = (prices[prices.size() / 2 - 1] + median) / 2;
  const Dec price = median.trunc() * Dec::fraction(1, 18);
  if (relay_dollar_price(chain, OracleType::Stork, pair.asset_id, price)) {
    chain.oracle.stork_times.set(pair.asset_id, latest);
  }
}

}  // namespace

void import_stork(Chain& chain, const OracleGenesis& genesis) {
  for (const std::string& text : genesis.stork_publishers) {
    chain.oracle.stork_publishers.insert(publisher_of(text));
  }
  for (const StorkPriceState& record : genesis.stork_price_states) {
    import_dollar_price(chain, OracleType::Stork, record.symbol, record.price_state);
    chain.oracle.stork_times.set(record.symbol, record.timestamp);
  }
}

void validate_relay(Chain& chain, const MsgRelayStorkPrices& message) {
  checked_party(chain, message.sender, error::unregistered);
  std::vector<std::string> assets;
  for (const auto& [asset, prices] : message.asset_pairs) {
    require(!chain.rules.stork_prices_screened || !asset.empty(), error::oracle::empty_asset);
    require(!contains(assets, asset), error::oracle::repeated_asset);
    assets.push_back(asset);
    std::uint64_t earliest = UINT64_MAX;
    std::uint64_t latest = 0;
    for (const SignedPriceOfAssetPair& price : prices) {
      require(is_signed_by_publisher(chain, asset, price), error::oracle::bad_signature);
      earliest = std::min(earliest, nanoseconds_of(price.timestamp));
      latest = std::max(latest, nanoseconds_of(price.timestamp));
    }
    require(prices.empty() || latest - earliest <= 500'000'000, error::unregistered);
  }
}

void execute(Chain& chain, const MsgRelayStorkPrices& message) {
  validate_relay(chain, message);
  for (const AssetPair& pair : message.asset_pairs) take_median(chain, pair);
}

}  // namespace dexspec::engine
