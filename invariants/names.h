// What the texts in a message stand for. A text that stands for nothing gives zeros.
#pragma once

#include "spec/identifiers.h"

namespace dexspec::invariants {

MarketId market_named(std::string_view text);
Address account_named(std::string_view text);
/// A full id, or the sender's subaccount with this number.
SubaccountId subaccount_named(std::string_view sender, std::string_view text);

Address owner_of(const SubaccountId& subaccount);
bool is_default(const SubaccountId& subaccount);

}  // namespace dexspec::invariants
