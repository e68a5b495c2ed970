// The accounts, tokens and price sources that every generated chain draws from, in the current
// dialect.
#pragma once

#include <span>

#include "spec/records/oracle.h"

namespace dexspec::properties {

struct Account {
  std::string text;  ///< Bech32.
  Address address;
};

/// The first of the accounts that the real node's adapter can sign for.
std::span<const Account> accounts();
/// An exchange admin, who also relays every price.
inline const Account& operator_account() { return accounts()[0]; }
/// The admin of those markets that have one.
inline const Account& market_admin() { return accounts()[1]; }

std::string validator_text();

SubaccountId subaccount_of(const Account& account, std::uint8_t index);
/// The operator stands in for an owner who is not among `accounts`.
const Account& owner_of(const SubaccountId& subaccount);
inline std::uint8_t index_of(const SubaccountId& subaccount) { return subaccount.bytes.back(); }

struct Token {
  Denom denom;
  std::string symbol;
  std::uint32_t decimals = 0;
  Decimal worth;  ///< Of one human unit, in dollars. It keeps prices and sizes in proportion.
  bool has_metadata = true;
};

/// The first is a dollar, and the second the native token.
std::span<const Token> tokens();
/// The first token stands in for an unknown denom.
const Token& token_of(const Denom& denom);
/// About so many dollars, in chain units.
Integer chain_units(const Token& token, const Decimal& dollars);

/// Named as a derivative market names it: a provider's symbol is `base`, the provider `quote`.
struct PriceSource {
  OracleType type{};
  std::string base;
  std::string quote;
};

struct OpeningPrice {
  PriceSource source;
  Decimal price;
};

inline constexpr std::string_view provider_name = "book";
/// The provider's symbols for binary options. Only the first has a price in the genesis.
inline constexpr std::array<std::string_view, 3> outcome_symbols{"RAIN", "GOAL", "VOTE"};

/// Whether no message in scope can change such a price, so that it keeps that of the genesis.
inline bool is_fixed(OracleType type) {
  return type >= OracleType::ChainlinkDataStreams || type == OracleType::BandIBC ||
         type == OracleType::Coinbase;
}
/// Whether each name has a price in dollars, so that a mark price is a ratio of two.
inline bool is_in_dollars(OracleType type) {
  return type != OracleType::PriceFeed && type != OracleType::Provider;
}

/// The sources that derivative markets use. The fixed ones follow the first `relayed_sources`.
std::span<const OpeningPrice> opening_prices();
inline constexpr std::size_t relayed_sources = 6;
/// Those of Stork and Coinbase, and of Band where it has prices. Only some chains have them.
std::span<const OpeningPrice> other_prices();

}  // namespace dexspec::properties
