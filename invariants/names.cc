#include "invariants/names.h"

#include <charconv>

#include "invariants/snapshot.h"

namespace dexspec::invariants {

MarketId market_named(std::string_view text) { return {parse_hex32(text).value_or(Bytes32{})}; }
Address account_named(std::string_view text) { return parse_address(text).value_or(Address{}); }

SubaccountId subaccount_named(std::string_view sender, std::string_view text) {
  if (const auto full = parse_hex32(text)) return {*full};
  if (text.starts_with('+')) text.remove_prefix(1);
  unsigned number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  SubaccountId subaccount = default_subaccount(account_named(sender));
  subaccount.bytes[30] = static_cast<std::uint8_t>(number >> 8);
  subaccount.bytes[31] = static_cast<std::uint8_t>(number);
  return subaccount;
}

Address owner_of(const SubaccountId& subaccount) {
  return {{subaccount.bytes.begin(), subaccount.bytes.begin() + sizeof(Bytes20)}};
}

bool is_default(const SubaccountId& subaccount) {
  return subaccount == default_subaccount(owner_of(subaccount));
}

}  // namespace dexspec::invariants
