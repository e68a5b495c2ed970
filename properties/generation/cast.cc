#include "properties/generation/cast.h"

#include <algorithm>
#include <map>

#include "properties/generation/amounts.h"
#include "spec/chain.h"

namespace dexspec::properties {
namespace {

Account named(std::string_view text) { return {spelt_here(text), well_known(text)}; }

std::vector<Token> tokens_of_injective() {
  return {
      {"usdt", "USDT", 6, 1},
      {"inj", "INJ", 18, 25},
      {"atom", "ATOM", 6, 10},
      {"wbtc", "WBTC", 8, 40'000},
      // A market id respells the address in a Peggy denom.
      {"peggy0xa0b86991c6218b36c1d19d4a2e9eb0ce3606eb48", "USDC", 6, 1},
      // Slashes test state keys; with no metadata, a market may give it any decimals.
      {"factory/mint/dust", "DUST", 9, "0.004"_decimal, false},
  };
}

/// A token whose denom a fork has taken for its own gets the one that the fork gave up.
std::vector<Token> tokens_around(const Denom& native) {
  std::vector<Token> all = tokens_of_injective();
  for (Token& token : all) {
    if (token.denom == native) token.denom = native_denom;
  }
  all[1].denom = native;
  if (native != native_denom) all[1].symbol = "NATIVE";
  return all;
}

}  // namespace

std::span<const Account> accounts() {
  thread_local std::map<std::string, std::vector<Account>> by_prefix;
  std::vector<Account>& all = by_prefix[dialect().chain.prefix];
  if (!all.empty()) return all;
  // Account i has the private key sha256("dexspec account i").
  all = {
      named("inj15kh2qfsx47h7fagtz3cvwdc9vm8a8tptt2exzq"),
      named("inj1ln0cxmhme6m984mxuue5yld0907mzaqmsp5f5m"),
      named("inj1peyhmng3nw2f7uc6fahs4z9yj8fdcc26x2dqgk"),
      named("inj1kapprhk7qqpu7c7swd5xn7cs23nxa5rxaglnrm"),
      named("inj1a3qpd33nk7zrljffurppl7lyexqseyka6zjh7w"),
      named("inj10aa4swgezrh64ng3rnjgq84644fwn9udqyapqz"),
  };
  return all;
}

std::string validator_text() { return to_string(validator(), validator_prefix()); }

SubaccountId subaccount_of(const Account& account, std::uint8_t index) {
  SubaccountId subaccount;
  std::copy(account.address.bytes.begin(), account.address.bytes.end(), subaccount.bytes.begin());
  subaccount.bytes.back() = index;
  return subaccount;
}

const Account& owner_of(const SubaccountId& subaccount) {
  for (const Account& account : accounts()) {
    if (subaccount_of(account, index_of(subaccount)) == subaccount) return account;
  }
  return operator_account();
}

std::span<const Token> tokens() {
  thread_local std::map<Denom, std::vector<Token>> by_native;
  std::vector<Token>& all = by_native[native_token()];
  if (all.empty()) all = tokens_around(native_token());
  return all;
}

const Token& token_of(const Denom& denom) {
  for (const Token& token : tokens()) {
    if (token.denom == denom) return token;
  }
  return tokens().front();
}

Integer chain_units(const Token& token, const Decimal& dollars) {
  return whole_part(dollars / token.worth * ten_to(static_cast<int>(token.decimals)));
}

std::span<const OpeningPrice> opening_prices() {
  static const std::string gold = "0x" + std::string(64, 'a');
  static const std::string euro = "0x" + std::string(64, 'b');
  static const std::string silver(64, 'c');
  static const std::string pound(64, 'd');
  static const std::array<OpeningPrice, 12> all{{
      {{OracleType::PriceFeed, "ATOM", "USDT"}, 10},
      {{OracleType::PriceFeed, "BTC", "USDT"}, 40'000},
      {{OracleType::PriceFeed, "DUST", "USDT"}, "0.00375"_decimal},
      {{OracleType::Provider, "OIL", std::string{provider_name}}, 72},
      {{OracleType::Pyth, gold, euro}, 300},
      {{OracleType::Pyth, euro, "USD"}, "1.2"_decimal},
      {{OracleType::ChainlinkDataStreams, "0x" + silver, "0x" + pound}, 31},
      {{OracleType::ChainlinkDataStreams, "0x" + pound, "USD"}, "1.3"_decimal},
      {{OracleType::PythPro, "7", "4294967295"}, 2200},
      {{OracleType::PythPro, "4294967295", "USD"}, "0.7"_decimal},
      {{OracleType::SedaFast, silver, pound}, 29},
      {{OracleType::SedaFast, pound, "USD"}, "1.25"_decimal},
  }};
  if (dialect().release >= Release::v1_20) return all;
  return std::span{all}.first(relayed_sources + (dialect().release == Release::v1_18 ? 2 : 0));
}

std::span<const OpeningPrice> other_prices() {
  static const std::array<OpeningPrice, 8> all{{
      {{OracleType::Stork, "SOL", "CHF"}, 150},
      {{OracleType::Stork, "CHF", "USD"}, "1.1"_decimal},
      {{OracleType::Coinbase, "ETH", "DAI"}, 2000},
      {{OracleType::Coinbase, "DAI", "USD"}, "0.999"_decimal},
      {{OracleType::Band, "OSMO", "GBP"}, "0.8"_decimal},
      {{OracleType::Band, "GBP", "USD"}, "1.27"_decimal},
      {{OracleType::BandIBC, "TIA", "JPY"}, 11},
      {{OracleType::BandIBC, "JPY", "USD"}, "0.007"_decimal},
  }};
  return std::span{all}.first(dialect().release == Release::v1_17 ? all.size() : 4);
}

}  // namespace dexspec::properties
