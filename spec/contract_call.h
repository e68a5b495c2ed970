// The two fields of `MsgPrivilegedExecuteContract` that have a syntax of their own.
#pragma once

#include "spec/record.h"

namespace dexspec {

/// Such as `1.5usdt, 2atom`, in the order given and without the fractions. Nothing if an amount is
/// malformed or zero, or a denom is malformed or repeated.
std::optional<std::vector<Coin>> parse_funds(std::string_view text);

struct ContractCall {
  std::string origin;
  std::string name;
};

/// A JSON object, whose keys may be in any case, or null. Nothing if it is malformed.
std::optional<ContractCall> parse_contract_call(std::string_view json);

}  // namespace dexspec
