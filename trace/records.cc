#include "trace/records.h"

#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/codec/decoder.h"
#include "trace/codec/encoder.h"
#include "trace/codec/ready_made.h"
#include "trace/codec/scalars.h"
#include "trace/codec/vocabulary.h"
#include "trace/translation.h"

namespace dexspec::trace {
namespace {

constexpr Time default_genesis_time = std::chrono::sys_days{std::chrono::year{2024} / 1 / 1};

template <class Value>
Value decode(Json json, Reading reading, const Shape& shape) {
  const Node node = JsonAccess::node(json);
  Value value{};
  Decoder{reading, node}.read(node, shape, &value);
  return value;
}

template <class Value>
Value decode_scalar(Json json, const ScalarShape& shape) {
  if (json.is_null()) {
    throw InputError{"expected " + description_of(shape) + ", found null"};
  }
  return decode<Value>(json, Reading::genesis, shape);
}

/// `json` is written as on Injective.
Genesis decode_for_this_chain(std::string_view json) {
  JsonDocument document;
  const std::string translated = Translation{.to = dialect().chain}.json(document.parse(json));
  return decode_genesis(document.parse(translated));
}

Genesis ready_made(Node name) {
  std::vector<std::string_view> names;
  for (const ReadyMade& each : ready_made_geneses()) {
    if (each.name == name.string()) return decode_for_this_chain(each.json);
    names.push_back(each.name);
  }
  throw InputError{"no ready-made genesis is called " + name.excerpt() +
                   suggestion(name.string(), names)};
}

/// The fields of `Genesis`, and `base`, which names a ready-made genesis to start from.
Genesis decode_genesis_object(Node node, ForeignParts* foreign) {
  std::optional<Node> base;
  for (const auto& [key, value] : Members{node.require(Node::Kind::object)}) {
    if (key != "base") continue;
    if (base) throw repeated_key(key);
    base = value;
  }
  Genesis genesis{.time = default_genesis_time};
  if (base) within("base", [&] { genesis = ready_made(base->require(Node::Kind::string)); });
  Decoder{Reading::genesis, node, foreign}.read_record(node, genesis_shape, &genesis, "base");
  return genesis;
}

void find_records(const Shape& shape, const void* value, const std::type_info& type,
                  std::vector<const void*>& found) {
  if (shape.form == Form::record) {
    const auto& record = shape.as<RecordShape>();
    if (*record.type == type) found.push_back(value);
    for (const Field& field : record.fields)
      find_records(*field.shape, field.of(value), type, found);
  } else if (shape.form == Form::list) {
    const auto& list = shape.as<ListShape>();
    for (std::size_t index = 0; index < list.size(value); ++index) {
      find_records(*list.element, list.at(value, index), type, found);
    }
  } else if (shape.form == Form::nullable) {
    const auto& nullable = shape.as<NullableShape>();
    if (const void* const inner = nullable.get(value))
      find_records(*nullable.inner, inner, type, found);
  } else if (shape.form == Form::choice) {
    const Alternative& chosen = shape.as<ChoiceShape>().chosen(value);
    find_records(*chosen.shape, chosen.get(value), type, found);
  }
}

}  // namespace

std::string to_json(const Message& message) { return encoded(message_shape, &message); }

std::string to_json(const std::vector<Transaction>& transactions) {
  return encoded(transactions_shape, &transactions);
}

std::string to_json(const Genesis& genesis) {
  const Genesis defaults;
  JsonObject object;
  for (const Field& field : genesis_shape.fields) {
    std::string text;
    if (field.shape->form == Form::record) {
      encode_changes(text, field.shape->as<RecordShape>(), field.of(&genesis), field.of(&defaults));
    } else {
      encode(text, *field.shape, field.of(&genesis));
    }
    // The node's recorder needs `bank`, even when it is empty.
    if (text != "{}" || field.name == "bank") object.raw(field.name, text);
  }
  return object.str();
}

Genesis decode_genesis(Json json, ForeignParts* foreign) {
  const Node node = JsonAccess::node(json);
  return node.is_string() ? ready_made(node) : decode_genesis_object(node, foreign);
}

std::vector<const void*> records_in(const Message& message, const std::type_info& type) {
  std::vector<const void*> found;
  find_records(message_shape, &message, type, found);
  return found;
}

std::vector<const void*> records_in(const Genesis& genesis, const std::type_info& type) {
  std::vector<const void*> found;
  find_records(genesis_shape, &genesis, type, found);
  return found;
}

Decimal decode_decimal(Json json) { return decode_scalar<Decimal>(json, decimal_shape); }
Integer decode_integer(Json json) { return decode_scalar<Integer>(json, integer_shape); }
Address decode_address(Json json) { return decode_scalar<Address>(json, address_shape); }

std::vector<Coin> decode_coins(Json json) {
  return decode<std::vector<Coin>>(json, Reading::genesis, coins_shape);
}

std::vector<std::string_view> table_names() {
  std::vector<std::string_view> names;
  for (const StateTable& table : state_tables()) names.push_back(table.rows->name);
  return names;
}

std::vector<std::string_view> event_names() {
  std::vector<std::string_view> names;
  for (const Alternative& event : event_shape.alternatives) names.push_back(last_word(event.type));
  return names;
}

std::string_view message_type_named(std::string_view name) {
  std::vector<std::string_view> words;
  for (const Alternative& message : message_shape.alternatives) {
    words.push_back(last_word(message.type));
    if (name == message.type || name == message.type.substr(1) ||
        message.type.ends_with('.' + std::string{name})) {
      return message.type;
    }
  }
  throw InputError{"the specification has no message " + quote(abridged(name)) +
                   suggestion(last_word(name), words)};
}

std::vector<StateEntry> flatten(const StateChanges& changes) {
  std::vector<StateEntry> entries;
  for (StateRow& row : rows_of(&changes)) {
    entries.push_back({std::move(row.key), encoded(*row.shape, row.value)});
  }
  return entries;
}

}  // namespace dexspec::trace
