// The protocol's values as JSON, and state as flat keys.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spec/block.h"
#include "spec/genesis.h"
#include "trace/json.h"

namespace dexspec::trace {

/// Compact JSON with every field. A `Genesis` leaves out what equals the node's defaults.
std::string to_json(const Message& message);
std::string to_json(const Event& event);
std::string to_json(const StateChanges& changes);
std::string to_json(const Genesis& genesis);

/// Each throws `InputError` with the field's path below `json`, or `Unsupported`.
Message decode_message(Json json);
StateChanges decode_state(Json json);
/// A trace's `genesis`: an object, or the name of a ready-made one.
Genesis decode_genesis(Json json);

/// A module's part of an `injectived export`, such as `app_state.exchange`. What the oracle keeps
/// about sources that are out of scope is passed over.
ExchangeGenesis decode_exchange_export(Json json);
OracleGenesis decode_oracle_export(Json json);
InsuranceGenesis decode_insurance_export(Json json);

/// A string or a JSON number, read exactly. Each throws `InputError`.
Decimal decode_decimal(Json json);
Integer decode_integer(Json json);
Address decode_address(Json json);
Time decode_time(Json json);
std::vector<Coin> decode_coins(Json json);

/// One changed key of the state, such as `balances/SUBACCOUNT/DENOM`.
struct StateEntry {
  std::string key;
  std::string value;  ///< JSON text; `null` for a key that is gone.
};

/// In ascending order of the key's text.
std::vector<StateEntry> flatten(const StateChanges& changes);

}  // namespace dexspec::trace
