// How subaccounts, markets and orders get their ids.
#pragma once

#include "spec/messages/orders.h"
#include "spec/records/oracle.h"

namespace dexspec::ref {

/// Keccak-256.
Bytes32 keccak_bytes(std::string_view text);

/// Collects the protocol's fees.
SubaccountId auction_subaccount();

SubaccountId subaccount_of(const Address& owner, std::uint32_t index);
Address owner_of(const SubaccountId& subaccount);
/// Index 0.
bool is_default(const SubaccountId& subaccount);

/// The last 20 bytes, padded with zeros on the left.
Bytes20 account_bytes(const Address& address);

/// The number in the short form of a subaccount, which may be signed. Empty text is 0.
std::optional<int> short_form_index(std::string_view text);
/// One of the sender's subaccounts, named by its index or by its full id.
std::optional<SubaccountId> own_subaccount(const Address& sender, std::string_view text);

/// Reads hex of any length as the node does where it checks nothing: up to the first bad digit,
/// padded or cut on the left.
Bytes32 lenient_hex32(std::string_view text);

/// What tells one derivative market from another. Binary options give symbol and provider as base
/// and quote.
struct Listing {
  OracleType oracle_type{};
  std::string ticker;
  Denom quote_denom;
  std::string oracle_base;
  std::string oracle_quote;
};

MarketId spot_market_id(const Denom& base, const Denom& quote);
MarketId perpetual_market_id(const Listing& listing);
MarketId expiry_market_id(const Listing& listing, std::int64_t expiry);
MarketId binary_market_id(const Listing& listing);

/// The EIP-712 digest of an order as its sender spelled it.
OrderHash order_hash(const SpotOrder& order, const SubaccountId& subaccount, std::uint32_t nonce);
OrderHash order_hash(const DerivativeOrder& order, const SubaccountId& subaccount,
                     std::uint32_t nonce);

/// The highest number that the current release has a name for.
OracleType last_oracle_type();

}  // namespace dexspec::ref
