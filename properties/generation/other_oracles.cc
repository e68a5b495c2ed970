#include "properties/generation/other_oracles.h"

#include <secp256k1_recovery.h>

#include "ref/signatures.h"

namespace dexspec::properties {
namespace {

/// One more than these signs, whom no genesis lists.
constexpr std::uint8_t listed_publishers = 3;

/// The private key of publisher `index` is the number `index + 1`.
Blob signature_by(std::uint8_t index, const Bytes32& digest) {
  static const secp256k1_context* const context = secp256k1_context_create(SECP256K1_CONTEXT_SIGN);
  Bytes32 key{};
  key.back() = index + 1;
  secp256k1_ecdsa_recoverable_signature signature;
  secp256k1_ecdsa_sign_recoverable(context, &signature, digest.data(), key.data(), nullptr,
                                   nullptr);
  std::array<unsigned char, ref::signature_size - 1> bytes{};
  int parity = 0;
  secp256k1_ecdsa_recoverable_signature_serialize_compact(context, bytes.data(), &parity,
                                                          &signature);
  return {std::string{bytes.begin(), bytes.end()} + static_cast<char>(parity)};
}

const std::string& publisher_key(std::uint8_t index) {
  static const auto keys = [] {
    std::vector<std::string> texts;
    for (std::uint8_t each = 0; each <= listed_publishers; ++each) {
      texts.push_back("0x" + to_hex(ref::signer_of({}, signature_by(each, {})).value()));
    }
    return texts;
  }();
  return keys.at(index);
}

SignedPriceOfAssetPair signed_price(std::uint8_t publisher, const std::string& symbol,
                                    std::uint64_t time, const Decimal& price) {
  SignedPriceOfAssetPair quote{publisher_key(publisher), time, price * ten_to(18)};
  quote.signature =
      signature_by(publisher, ref::stork_digest(symbol, quote, whole_part(quote.price)));
  return quote;
}

void add_coinbase_history(Setting& setting, const std::string& symbol, const Decimal& price,
                          OracleGenesis& oracle) {
  for (const std::int64_t age : {setting.choices.among({900, 301, 300}), 200, 35}) {
    const std::int64_t time = setting.now - age;
    const Decimal then = down_to(percent_of(price, setting.choices.between(99, 101)), ten_to(-6));
    oracle.coinbase_price_states.push_back({"prices",
                                            static_cast<std::uint64_t>(time),
                                            symbol,
                                            whole_part(then * ten_to(6)).magnitude[0],
                                            {then, 0, time}});
  }
  // Earlier releases would mix this key's records into the price that the generator counts on.
  if (!setting.profile.rules.coinbase_keys_exact) return;
  CoinbasePriceState longer = oracle.coinbase_price_states.back();
  longer.key += '2';
  longer.price_state.price = 2 * price;
  oracle.coinbase_price_states.push_back(longer);
}

void relay_other_price(Scene& scene, OracleType type) {
  if (!scene.profile.has_other_oracles) return;
  const std::string symbol = scene.choices.among<std::string>({"ODD", "EVEN", ""});
  const Decimal price = draw_decimal(scene.choices, {"3", "2.5", "0", "299", "301", "0.02", "-4"});
  if (type == OracleType::Stork) return relay_stork(scene, symbol, price);
  // Later releases refuse it, and some clients cannot even build it for them.
  if (!scene.profile.is_from(Release::v1_18) || scene.profile.selection.is_limited()) {
    relay_band(scene, symbol, ref::abs(price));
  }
}

}  // namespace

void add_other_oracles(Setting& setting, OracleGenesis& oracle, Prices& prices) {
  oracle.band_relayers = {operator_account().text};
  for (std::uint8_t index = 0; index < listed_publishers; ++index) {
    oracle.stork_publishers.push_back(publisher_key(index));
  }
  const auto time = static_cast<std::uint64_t>(setting.now);
  for (const auto& [source, price] : other_prices()) {
    const PriceState state{price, 0, setting.now};
    prices[price_key(source)] = price;
    if (source.type == OracleType::Stork) {
      const std::uint64_t stated = time * setting.choices.among<std::uint64_t>({1'000'000'000, 1});
      oracle.stork_price_states.push_back({stated, source.base, price, state});
    } else if (source.type == OracleType::Coinbase) {
      add_coinbase_history(setting, source.base, price, oracle);
    } else {
      // The rate need not agree with the price.
      const Integer rate =
          whole_part(percent_of(price, setting.choices.among({100, 101})) * ten_to(9));
      (source.type == OracleType::Band ? oracle.band_price_states : oracle.band_ibc_price_states)
          .push_back({source.base, rate, time, 1, state});
    }
  }
}

Decimal relay_band(Scene& scene, const std::string& symbol, const Decimal& price) {
  const Integer rate = whole_part(price * ten_to(9));
  const auto time = static_cast<std::uint64_t>(scene.now);
  scene.send(
      MsgRelayBandRates{operator_account().text, {symbol}, {rate.magnitude[0]}, {time}, {1}});
  return as_decimal(rate) / ten_to(9);
}

void relay_stork(Scene& scene, const std::string& symbol, const Decimal& price) {
  Choices& choices = scene.choices;
  // Each is later than the one before it, whatever the clock does.
  const std::uint64_t time =
      (static_cast<std::uint64_t>(scene.now) * 1000 + ++scene.notebook.serial) * 1000;
  AssetPair pair{symbol};
  const auto add = [&](std::uint64_t publisher, const Decimal& quoted) {
    const std::uint64_t stated = choices.among({time, time, time * 1000, time / 1000, time + 7});
    pair.signed_prices.push_back(
        signed_price(static_cast<std::uint8_t>(publisher), symbol, stated, quoted));
  };
  add(0, price);
  // The median stays what it was, to the last digit.
  if (choices.one_in(2)) add(1, price + last_place);
  if (pair.signed_prices.size() == 2 && choices.one_in(2)) add(2, price - last_place);
  if (choices.one_in(6)) add(listed_publishers, price + 1);
  if (scene.dare(20)) add(0, price + percent_of(price, 1));
  if (scene.edge() && !scene.prices.contains(price_key({OracleType::Stork, symbol}))) {
    pair.signed_prices.back().signature.bytes.resize(choices.among({64U, 65U, 66U}));
  }
  scene.send(MsgRelayStorkPrices{scene.any_account().text, {std::move(pair)}});
}

std::vector<Move> other_oracle_moves() {
  return {
      {Area::derivatives, 2, [](Scene& scene) { relay_other_price(scene, OracleType::Band); },
       types<MsgRelayBandRates>()},
      {Area::derivatives, 2, [](Scene& scene) { relay_other_price(scene, OracleType::Stork); },
       types<MsgRelayStorkPrices>()},
  };
}

}  // namespace dexspec::properties
