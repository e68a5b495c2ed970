// The protocol's values as JSON in the current dialect, and state as flat keys.
#pragma once

#include <string>
#include <typeinfo>
#include <vector>

#include "spec/block.h"
#include "spec/genesis.h"
#include "support/json/document.h"
#include "trace/foreign.h"
#include "trace/input_error.h"

namespace dexspec::trace {

/// Compact JSON with every field. A `Genesis` leaves out what equals the node's defaults.
std::string to_json(const Message& message);
std::string to_json(const std::vector<Transaction>& transactions);
std::string to_json(const Genesis& genesis);

/// A trace's `genesis`: an object, or the name of a ready-made one. Throws `InputError` with the
/// field's path below `json`, or `Unsupported` for what `foreign` is not there to list.
Genesis decode_genesis(Json json, ForeignParts* foreign = nullptr);

/// Each record of this type, at any depth.
std::vector<const void*> records_in(const Message& message, const std::type_info& type);
std::vector<const void*> records_in(const Genesis& genesis, const std::type_info& type);
template <class Record, class Holder>
std::vector<const Record*> records_in(const Holder& holder) {
  std::vector<const Record*> records;
  for (const void* const record : records_in(holder, typeid(Record))) {
    records.push_back(static_cast<const Record*>(record));
  }
  return records;
}

/// A string or a JSON number, read exactly. Each throws `InputError`.
Decimal decode_decimal(Json json);
Integer decode_integer(Json json);
Address decode_address(Json json);
std::vector<Coin> decode_coins(Json json);

/// Whether a field of an event or a response holds free text, which is never compared.
bool is_free_text(std::string_view field);

/// The names of the state's tables.
std::vector<std::string_view> table_names();
/// The last word of each event's `@type`.
std::vector<std::string_view> event_names();

/// The `@type` of the message that `name` stands for: that type, with or without its first slash,
/// or its last word, which means the exchange's v2 message if there is one. Throws `InputError`.
std::string_view message_type_named(std::string_view name);

/// One changed key of the state, such as `balances/SUBACCOUNT/DENOM`.
struct StateEntry {
  std::string key;
  std::string value;  ///< JSON text; `null` for a key that is gone.
};

/// In ascending order of the key's text.
std::vector<StateEntry> flatten(const StateChanges& changes);

}  // namespace dexspec::trace
