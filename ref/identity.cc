#include "ref/identity.h"

#include <cryptopp/keccak.h>

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>
#include <cctype>

namespace dexspec::ref {
namespace {

constexpr std::size_t address_size = sizeof(Bytes20);

/// The digest as text, ready to be joined with others.
std::string keccak(std::string_view text) {
  const Bytes32 digest = keccak_bytes(text);
  return {digest.begin(), digest.end()};
}

bool is_hex_digit(unsigned char letter) { return std::isxdigit(letter) != 0; }
bool is_digit(unsigned char letter) { return std::isdigit(letter) != 0; }

std::string_view without_hex_prefix(std::string_view text) {
  return text.starts_with("0x") || text.starts_with("0X") ? text.substr(2) : text;
}

/// A bridged Ethereum token is hashed with its address in the mixed case of EIP-55.
std::string canonical(const Denom& denom) {
  constexpr std::string_view prefix = "peggy";
  if (!denom.starts_with(prefix)) return denom;
  std::string digits{without_hex_prefix(std::string_view{denom}.substr(prefix.size()))};
  if (digits.size() != 2 * address_size || !std::ranges::all_of(digits, is_hex_digit)) return denom;

  for (char& digit : digits) digit = static_cast<char>(std::tolower(digit));
  const std::string checksum = to_hex(keccak_bytes(digits));
  for (std::size_t index = 0; index < digits.size(); ++index) {
    if (checksum[index] >= '8') digits[index] = static_cast<char>(std::toupper(digits[index]));
  }
  return "peggy0x" + digits;
}

/// A type that the node has no name for enters as its number.
std::string name_of(OracleType type) {
  const std::string number = std::to_string(static_cast<int>(type));
  return type > last_oracle_type() ? number : boost::describe::enum_to_string(type, number.c_str());
}

std::string joined(const Listing& listing) {
  return name_of(listing.oracle_type) + listing.ticker + canonical(listing.quote_denom) +
         listing.oracle_base + listing.oracle_quote;
}

const std::string info_type =
    "OrderInfo(string SubaccountId,string FeeRecipient,string Price,string Quantity)";

std::string info_digest(const SubmittedOrderInfo& info, const SubaccountId& subaccount) {
  static const std::string type = keccak(info_type);
  return keccak(type + keccak(to_string(subaccount)) + keccak(info.fee_recipient) +
                keccak(to_string(info.price)) + keccak(to_string(info.quantity)));
}

/// The order type is hashed as one byte, not as a digit or a name.
std::string type_digest(OrderType type) { return keccak(std::string(1, static_cast<char>(type))); }

std::string trigger_digest(const std::optional<Decimal>& price) {
  return keccak(price ? to_string(*price) : "");
}

OrderHash typed_data_hash(const std::string& members) {
  // The chain id is 888 on every chain.
  static const std::string domain = keccak(
      keccak("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract,"
             "bytes32 salt)") +
      keccak("Injective Protocol") + keccak("2.0.0") + std::string(30, '\0') + "\x03\x78" +
      std::string(12, '\0') + std::string(address_size, '\xcc') + std::string(32, '\0'));
  return {keccak_bytes("\x19\x01" + domain + keccak(members))};
}

}  // namespace

OracleType last_oracle_type() {
  if (dialect().release == Release::v1_17) return OracleType::Stork;
  return dialect().release == Release::v1_18 ? OracleType::ChainlinkDataStreams
                                             : OracleType::SedaFast;
}

Bytes32 keccak_bytes(std::string_view text) {
  Bytes32 digest{};
  CryptoPP::Keccak_256{}.CalculateDigest(
      digest.data(), reinterpret_cast<const CryptoPP::byte*>(text.data()), text.size());
  return digest;
}

SubaccountId auction_subaccount() {
  SubaccountId subaccount;
  subaccount.bytes.fill(0x11);
  return subaccount;
}

SubaccountId subaccount_of(const Address& owner, std::uint32_t index) {
  SubaccountId subaccount;
  std::ranges::copy(account_bytes(owner), subaccount.bytes.begin());
  for (auto byte = subaccount.bytes.rbegin(); index != 0; ++byte, index >>= 8) *byte = index & 0xff;
  return subaccount;
}

Address owner_of(const SubaccountId& subaccount) {
  return {{subaccount.bytes.begin(), subaccount.bytes.begin() + address_size}};
}

bool is_default(const SubaccountId& subaccount) {
  return subaccount == subaccount_of(owner_of(subaccount), 0);
}

Bytes20 account_bytes(const Address& address) {
  Bytes20 bytes{};
  std::copy_n(address.bytes.rbegin(), std::min(address.bytes.size(), address_size), bytes.rbegin());
  return bytes;
}

std::optional<int> short_form_index(std::string_view text) {
  if (text.empty()) return 0;
  const std::string_view digits = text.substr(text[0] == '+' || text[0] == '-' ? 1 : 0);
  if (text.size() > 3 || digits.empty() || !std::ranges::all_of(digits, is_digit)) return {};
  return std::stoi(std::string{text});
}

std::optional<SubaccountId> own_subaccount(const Address& sender, std::string_view text) {
  if (const auto index = short_form_index(text); index >= 0) return subaccount_of(sender, *index);
  const auto id = parse_hex32(text);
  if (id && owner_of({*id}) == sender) return SubaccountId{*id};
  return {};
}

Bytes32 lenient_hex32(std::string_view text) {
  std::string digits{without_hex_prefix(text)};
  if (digits.size() % 2 == 1) digits.insert(0, 1, '0');
  digits.resize((std::ranges::find_if_not(digits, is_hex_digit) - digits.begin()) / 2 * 2);
  const std::string padded = std::string(2 * sizeof(Bytes32), '0') + digits;
  return parse_hex32(padded.substr(digits.size())).value();
}

MarketId spot_market_id(const Denom& base, const Denom& quote) {
  return {keccak_bytes("-SPOT-MARKET-" + canonical(base) + canonical(quote))};
}

MarketId perpetual_market_id(const Listing& listing) {
  return {keccak_bytes("-PERPETUAL-MARKET-" + joined(listing))};
}

MarketId expiry_market_id(const Listing& listing, std::int64_t expiry) {
  return {keccak_bytes("-EXPIRY-FUTURES-MARKET-" + joined(listing) + std::to_string(expiry))};
}

MarketId binary_market_id(const Listing& listing) {
  return {keccak_bytes("-BINARY-OPTIONS-MARKET-" + joined(listing))};
}

OrderHash order_hash(const SpotOrder& order, const SubaccountId& subaccount, std::uint32_t nonce) {
  static const std::string type = keccak(
      "SpotOrder(string MarketId,OrderInfo OrderInfo,string Salt,string OrderType,"
      "string TriggerPrice)" +
      info_type);
  return typed_data_hash(type + keccak(order.market_id) +
                         info_digest(order.order_info, subaccount) + keccak(std::to_string(nonce)) +
                         type_digest(order.order_type) + trigger_digest(order.trigger_price));
}

OrderHash order_hash(const DerivativeOrder& order, const SubaccountId& subaccount,
                     std::uint32_t nonce) {
  static const std::string type = keccak(
      "DerivativeOrder(string MarketId,OrderInfo OrderInfo,string OrderType,string Margin,"
      "string TriggerPrice,string Salt)" +
      info_type);
  return typed_data_hash(type + keccak(order.market_id) +
                         info_digest(order.order_info, subaccount) + type_digest(order.order_type) +
                         keccak(to_string(order.margin)) + trigger_digest(order.trigger_price) +
                         keccak(std::to_string(nonce)));
}

}  // namespace dexspec::ref
