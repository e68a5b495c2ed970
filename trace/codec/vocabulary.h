// What the shapes alone do not say: which names are known, misspelt or out of scope, and how
// tables and responses appear in JSON.
#pragma once

#include "support/json/node.h"
#include "trace/codec/shape.h"

namespace dexspec::trace {

/// Matches the keys of one JSON object with the fields of a record.
class FieldMatcher {
 public:
  explicit FieldMatcher(const RecordShape& record) : fields_{record.fields} {}

  /// Null for an unknown key. Throws `InputError` for a repeated one.
  const Field* match(std::string_view key) {
    // Keys mostly come in the order of the fields.
    const bool in_order = next_ < fields_.size() && fields_[next_].name == key;
    const std::size_t index = in_order ? next_ : search(key);
    if (index == fields_.size()) return nullptr;
    if (seen(index)) throw repeated_key(key);
    seen_ |= std::uint64_t{1} << index;
    next_ = index + 1;
    return &fields_[index];
  }

  [[nodiscard]] bool seen(std::size_t index) const { return (seen_ >> index & 1) != 0; }
  [[nodiscard]] bool seen_all() const { return seen_ + 1 == std::uint64_t{1} << fields_.size(); }
  [[nodiscard]] InputError unknown(std::string_view key) const;
  /// For an unknown key of `object`. Throws `InputError` if it is misspelt, and else `Unsupported`,
  /// since a fork may have added it.
  [[noreturn]] void refuse(std::string_view key, Node object) const;

 private:
  [[nodiscard]] std::size_t search(std::string_view key) const;
  [[nodiscard]] std::vector<std::string_view> names() const;

  std::span<const Field> fields_;
  std::uint64_t seen_ = 0;
  std::size_t next_ = 0;
};

/// `dexspec::AuthorityMessage<dexspec::X>` gives `AuthorityMessage.X`.
std::string name_of(const RecordShape& record);

/// A type without its package.
std::string_view last_word(std::string_view type);

/// The `@type` of an object. Throws `InputError` if it has none, or two.
std::string_view type_of(Node object);

/// Throws `Unsupported` for a type that is out of scope, and `InputError` for one that is misspelt.
const Alternative& alternative_named(const ChoiceShape& choice, std::string_view type);

/// Throws `Unsupported` unless the current release has the `noun` that is called `name`.
void require_alive(const Lifetime& lifetime, std::string_view noun, std::string_view name);

/// Whether the node or a client library has this field, which the specification leaves out.
bool is_out_of_scope(const RecordShape& record, std::string_view key);

/// Whether the node's genesis has this field, and its content changes no result.
bool is_idle(const RecordShape& record, std::string_view key);

/// Whether a text field often holds only digits, which people then write as a JSON number.
bool may_be_digits(std::string_view field);

/// The `@type` of the response to a message; empty if that response is just `{}`.
std::string response_type(std::string_view message_type);
/// The record of the response with this `@type`. Throws as `alternative_named` does.
Alternative response_named(std::string_view type);
/// A response's record, with the fields that it has under this `@type`.
Alternative in_api_of(std::string_view type, Alternative response);

struct StateTable {
  const TableShape* rows;
  const Shape* value;                ///< As JSON shows it, which is without `key_field`.
  const Field* key_field = nullptr;  ///< The field of the value that repeats the key.
};

/// In the order of their names.
std::span<const StateTable> state_tables();
/// The table of a state key. Throws as `alternative_named` does.
const StateTable& table_of(std::string_view key);

struct StateRow {
  std::string key;
  const Shape* shape;
  const void* value;  ///< Null for a row that is gone.
};

/// The rows of a `StateChanges`, in the order of their keys' text.
std::vector<StateRow> rows_of(const void* changes);

}  // namespace dexspec::trace
