#include "spec/identifiers.h"

#include <algorithm>

namespace dexspec {
namespace {

constexpr std::string_view hex_digits = "0123456789abcdef";
constexpr std::string_view bech32_digits = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
constexpr std::size_t checksum_size = 6;
constexpr std::size_t longest_address = 255;

constexpr char lower_case(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

/// Each character's value as a digit in either case, or -1.
constexpr std::array<std::int8_t, 256> digit_values(std::string_view digits) {
  std::array<std::int8_t, 256> values{};
  for (std::size_t code = 0; code < values.size(); ++code) {
    values[code] = static_cast<std::int8_t>(digits.find(lower_case(static_cast<char>(code))));
  }
  return values;
}

/// The checksum polynomial of BIP-173 over the prefix and the five-bit groups.
std::uint32_t bech32_remainder(std::string_view prefix, std::string_view groups) {
  constexpr std::array<std::uint32_t, 5> generator{0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd,
                                                   0x2a1462b3};
  std::uint32_t remainder = 1;
  const auto add = [&](int group) {
    const std::uint32_t top = remainder >> 25;
    remainder = (remainder & 0x1ffffff) << 5 ^ group;
    for (std::size_t bit = 0; bit < generator.size(); ++bit) {
      remainder ^= generator[bit] * (top >> bit & 1);
    }
  };
  for (const char letter : prefix) add(letter >> 5);
  add(0);
  for (const char letter : prefix) add(letter & 31);
  for (const char group : groups) add(group);
  return remainder;
}

struct Regrouped {
  std::string groups;
  std::uint32_t spare = 0;  ///< The bits that did not fill a last group.
  int spare_bits = 0;
};

Regrouped regroup(std::string_view groups, int from_bits, int to_bits) {
  Regrouped result;
  result.groups.reserve(groups.size() * 2);
  for (const char group : groups) {
    result.spare = result.spare << from_bits | static_cast<std::uint8_t>(group);
    result.spare_bits += from_bits;
    while (result.spare_bits >= to_bits) {
      result.spare_bits -= to_bits;
      result.groups += static_cast<char>(result.spare >> result.spare_bits);
      result.spare &= (1U << result.spare_bits) - 1;
    }
  }
  return result;
}

bool has_mixed_case(std::string_view text) {
  return std::ranges::any_of(text, [](char letter) { return letter >= 'A' && letter <= 'Z'; }) &&
         std::ranges::any_of(text, [](char letter) { return letter >= 'a' && letter <= 'z'; });
}

}  // namespace

std::string to_hex(std::span<const std::uint8_t> bytes) {
  std::string text(2 * bytes.size(), '0');
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    text[2 * index] = hex_digits[bytes[index] >> 4];
    text[2 * index + 1] = hex_digits[bytes[index] & 15];
  }
  return text;
}

std::optional<Bytes32> parse_hex32(std::string_view text) {
  static constexpr auto values = digit_values(hex_digits);
  if (text.starts_with("0x")) text.remove_prefix(2);
  Bytes32 bytes{};
  if (text.size() != 2 * bytes.size()) return std::nullopt;
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    const int high = values[static_cast<std::uint8_t>(text[2 * index])];
    const int low = values[static_cast<std::uint8_t>(text[2 * index + 1])];
    if (high < 0 || low < 0) return std::nullopt;
    bytes[index] = static_cast<std::uint8_t>(high << 4 | low);
  }
  return bytes;
}

std::string to_string(const Address& address, std::string_view prefix) {
  auto [groups, spare, spare_bits] = regroup(address.bytes, 8, 5);
  if (spare_bits > 0) groups += static_cast<char>(spare << (5 - spare_bits));
  const std::uint32_t checksum =
      bech32_remainder(prefix, groups + std::string(checksum_size, '\0')) ^ 1;
  for (int shift = 25; shift >= 0; shift -= 5) groups += static_cast<char>(checksum >> shift & 31);
  for (char& group : groups) group = bech32_digits[group];
  return std::string{prefix} + '1' + groups;
}

std::optional<Address> parse_address(std::string_view text, std::string_view prefix) {
  static constexpr auto values = digit_values(bech32_digits);
  if (text.size() <= prefix.size() + checksum_size || has_mixed_case(text)) return std::nullopt;
  if (!std::ranges::equal(text.substr(0, prefix.size()), prefix, {}, lower_case) ||
      text[prefix.size()] != '1') {
    return std::nullopt;
  }
  std::string groups{text.substr(prefix.size() + 1)};
  for (char& group : groups) {
    const int value = values[static_cast<std::uint8_t>(group)];
    if (value < 0) return std::nullopt;
    group = static_cast<char>(value);
  }
  if (bech32_remainder(prefix, groups) != 1) return std::nullopt;
  groups.resize(groups.size() - checksum_size);
  auto [bytes, spare, spare_bits] = regroup(groups, 5, 8);
  if (spare != 0 || spare_bits >= 5) return std::nullopt;
  if (bytes.empty() || bytes.size() > longest_address) return std::nullopt;
  return Address{std::move(bytes)};
}

}  // namespace dexspec
