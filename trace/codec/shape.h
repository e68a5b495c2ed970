// The protocol's types, described at run time. Decoding, encoding, respelling and the JSON Schema
// are each one ordinary function over these shapes, so only shapes.cc pays for templates.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <typeinfo>
#include <vector>

#include "spec/lifetimes.h"
#include "trace/input_error.h"

namespace dexspec::trace {

enum class Form : std::uint8_t { scalar, record, list, nullable, choice, map };

/// Every `void*` below points to a value of the type that its shape describes.
struct Shape {
  Form form;

  template <class Derived>
  [[nodiscard]] const Derived& as() const {
    return static_cast<const Derived&>(*this);
  }
};

/// How JSON shows a scalar.
enum class Token : std::uint8_t {
  text,     ///< Any string.
  word,     ///< A string of a fixed form: an id, an address, a time.
  boolean,  ///< `true` or `false`.
  narrow,   ///< A 32-bit integer, as a number.
  wide,     ///< A 64-bit integer, as a string.
  integer,  ///< An `Integer`, which may be unset.
  decimal,  ///< A `Decimal`, which may be unset.
  name,     ///< An enum: its name, or the number of a value that has none.
};

struct ScalarShape : Shape {
  Token token;
  std::string_view description;  ///< Completes "expected ...".
  std::string_view pattern;      ///< A regular expression for the JSON Schema, if there is one.
  bool (*parse)(std::string_view text, void* value);
  /// What `print` makes of what `parse` takes.
  std::optional<std::string> (*respell)(std::string_view text);
  void (*print)(const void* value, std::string& out);  ///< Without quotes.
  std::span<const std::string_view> names;             ///< An enum's, by value from 0.
  std::span<const Lifetime> lifetimes;                 ///< Of each name.
};

struct Field {
  std::string_view name;
  const Shape* shape;
  void* (*in)(void* record);
  Lifetime lifetime;

  [[nodiscard]] bool exists() const { return lifetime.includes(dialect().release); }
  [[nodiscard]] const void* of(const void* record) const { return in(const_cast<void*>(record)); }
};

struct RecordShape : Shape {
  const std::type_info* type;
  std::span<const Field> fields;
  bool is_oneof = false;
  Api api = Api::v2;  ///< v1beta1 only where its fields are not those of v2.
};

struct ListShape : Shape {
  const Shape* element;
  std::size_t element_size;
  std::size_t (*size)(const void* list);
  const void* (*at)(const void* list, std::size_t index);
  /// Replaces the content and returns the first element; null for `std::vector<bool>`.
  void* (*reset)(void* list, std::size_t size);
};

struct NullableShape : Shape {
  const Shape* inner;
  const void* (*get)(const void* nullable);  ///< Null if there is no value.
  void* (*emplace)(void* nullable);
};

struct Alternative {
  std::string_view type;  ///< Its `@type`. A response has none of its own.
  const RecordShape* shape;
  void* (*emplace)(void* choice);
  const void* (*get)(const void* choice);
  Lifetime lifetime;
};

struct ChoiceShape : Shape {
  std::string_view noun;
  std::span<const Alternative> alternatives;
  std::size_t (*index)(const void* choice);

  [[nodiscard]] const Alternative& chosen(const void* choice) const {
    return alternatives[index(choice)];
  }
};

/// A key's text, and its value.
struct Entry {
  std::string key;
  const void* value;
};

struct MapShape : Shape {
  const ScalarShape* key;
  const Shape* value;
  std::vector<Entry> (*entries)(const void* map);
  /// The value of `key`, new or old; null if the key is malformed.
  void* (*slot)(void* map, std::string_view key);
};

/// The part of a state key after the table's name, with its leading slash.
struct KeyShape {
  /// The indexes of `keys` in the order of the table. Throws `InputError` for a bad key.
  std::vector<std::size_t> (*order)(std::string_view table, std::span<const std::string_view> keys);
};

/// A member of `StateChanges`.
struct TableShape {
  std::string_view name;
  const KeyShape* key;
  const Shape* value;
  /// Adds the rows with their whole state keys. A row that is gone has a null value.
  void (*list)(const void* changes, std::vector<Entry>& entries);
  /// Adds a row under a key that `order` accepted, and returns its value if it has one.
  void* (*append)(void* changes, std::string_view key, bool has_value);
};

extern const ChoiceShape message_shape;
extern const ChoiceShape content_shape;
extern const ChoiceShape authorization_shape;
extern const ChoiceShape event_shape;
extern const ChoiceShape response_shape;
extern const RecordShape& v1beta1_batch_response_shape;
extern const RecordShape& genesis_shape;
extern const ListShape& transactions_shape;
extern const ListShape& events_shape;
extern const ListShape& coins_shape;
extern const MapShape& proposals_shape;
extern const std::span<const TableShape> table_shapes;

}  // namespace dexspec::trace
