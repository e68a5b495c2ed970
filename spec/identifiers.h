// Addresses, ids and hashes, and their text. All of them are ordered by their bytes.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "spec/dialect.h"

namespace dexspec {

using Denom = std::string;
using Bytes20 = std::array<std::uint8_t, 20>;
using Bytes32 = std::array<std::uint8_t, 32>;

/// 32 bytes. `Kind` keeps ids of different things apart.
template <class Kind>
struct Id {
  Bytes32 bytes{};

  friend bool operator==(const Id&, const Id&) = default;
  friend std::strong_ordering operator<=>(const Id& left, const Id& right) {
    return std::memcmp(left.bytes.data(), right.bytes.data(), sizeof(Bytes32)) <=> 0;
  }
};

/// Hex in JSON.
using MarketId = Id<struct MarketKind>;
/// The owner's 20 address bytes, then a 12-byte index. Hex in JSON.
using SubaccountId = Id<struct SubaccountKind>;
/// Base64 in JSON, hex in a state key.
using OrderHash = Id<struct OrderKind>;

/// An id in a field that JSON shows as base64 instead of hex.
template <class Value>
struct AsBytes : Value {
  AsBytes() = default;
  AsBytes(const Value& value) : Value{value} {}
};

/// Any bytes. Base64 in JSON, as is `Bytes20`.
struct Blob {
  std::string bytes;
  friend bool operator==(const Blob&, const Blob&) = default;
};

/// 20 bytes for an account that can sign, but coins can go to any 1 to 255. Bech32 in JSON.
struct Address {
  std::string bytes;
  friend auto operator<=>(const Address&, const Address&) = default;
};

/// Lower case, with no prefix.
std::string to_hex(std::span<const std::uint8_t> bytes);
/// 64 hex digits of either case, with or without `0x`.
std::optional<Bytes32> parse_hex32(std::string_view text);

/// The canonical text: `0x` and lower case.
template <class Kind>
std::string to_string(const Id<Kind>& id) {
  return "0x" + to_hex(id.bytes);
}

/// Bech32 in lower case.
std::string to_string(const Address& address, std::string_view prefix = dialect().chain.prefix);
/// Bech32, all in one case.
std::optional<Address> parse_address(std::string_view text,
                                     std::string_view prefix = dialect().chain.prefix);

}  // namespace dexspec
