#include "trace/codec/decoder.h"

#include <algorithm>
#include <set>

#include "support/json/numbers.h"
#include "support/limits.h"
#include "support/text/spelling.h"
#include "trace/codec/scalars.h"
#include "trace/codec/vocabulary.h"
#include "trace/records.h"

namespace dexspec::trace {
namespace {

using Kind = Node::Kind;

void unset_numbers(const Shape& shape, void* value) {
  if (shape.form == Form::scalar) make_unset(shape.as<ScalarShape>(), value);
  if (shape.form != Form::record) return;
  for (const Field& field : shape.as<RecordShape>().fields) {
    if (field.exists()) unset_numbers(*field.shape, field.in(value));
  }
}

/// Whether a field that is out of scope says nothing, as an export's or a client's defaults do.
bool says_nothing(Node node) {
  switch (node.kind()) {
    case Kind::null:
      return true;
    case Kind::boolean:
      return !node.is_true();
    case Kind::number:
      return node.number() == "0";
    case Kind::string:
      return node.string().empty() || node.string() == "0";
    case Kind::array:
      return node.empty();
    case Kind::object:
      break;
  }
  return node.empty();
}

InputError malformed(Node node, const ScalarShape& shape) {
  const std::string text = node.is_string()              ? std::string{node.string()}
                           : node.kind() == Kind::number ? node.number()
                                                         : "";
  const bool is_numeric = shape.token != Token::text && shape.token != Token::word;
  if (is_numeric && text.size() > longest_number) {
    return InputError{"longer than " + std::to_string(longest_number) +
                      " characters, the limit for a number"};
  }
  return InputError{"expected " + description_of(shape) + ", found " + node.excerpt() +
                    suggestion(text, shape.names)};
}

}  // namespace

std::optional<std::string> scalar_text(Node node, const ScalarShape& shape,
                                       std::string_view field) {
  if (shape.token == Token::boolean) {
    if (node.kind() != Kind::boolean) return std::nullopt;
    return node.is_true() ? "true" : "false";
  }
  if (node.kind() != Kind::number || shape.token == Token::word) return std::nullopt;
  if (shape.token != Token::text) return plain_number(node.number());
  if (!may_be_digits(field)) return std::nullopt;
  return node.number();
}

Decoder::Decoder(Reading reading, Node line, ForeignParts* foreign)
    : reading_{reading},
      foreign_{foreign},
      allowance_{std::max(largest_decoded_line,
                          line.tape().text_size * (largest_decoded_line / longest_line))} {}

void Decoder::spend(std::size_t count, std::size_t size) {
  spent_ += count * size;
  if (spent_ <= allowance_) return;
  throw InputError{"too many records for one line: they would take more than " +
                   std::to_string(allowance_ / mebibyte) + " MiB, the limit"};
}

void Decoder::read(Node node, const Shape& shape, void* value) {
  if (node.is_null()) return read_null(node, shape, value);
  switch (shape.form) {
    case Form::scalar:
      return read_scalar(node, shape.as<ScalarShape>(), value);
    case Form::record:
      return read_record(node, shape.as<RecordShape>(), value);
    case Form::list:
      return read_list(node, shape.as<ListShape>(), value);
    case Form::choice:
      return read_choice(node, shape.as<ChoiceShape>(), value);
    case Form::map:
      return read_map(node, shape.as<MapShape>(), value);
    case Form::nullable:
      break;
  }
  const auto& nullable = shape.as<NullableShape>();
  const bool is_blank_number = nullable.inner == &decimal_shape && node.is_string() &&
                               node.string().empty() && reading_ != Reading::result;
  if (!is_blank_number) read(node, *nullable.inner, nullable.emplace(value));
}

void Decoder::read_null(Node node, const Shape& shape, void* value) const {
  const bool may_be_unset = (&shape == &decimal_shape || &shape == &integer_shape) && !in_event_;
  const bool needs_value = reading_ == Reading::result && !may_be_unset;
  if (shape.form == Form::choice || (needs_value && shape.form != Form::nullable)) {
    throw InputError{"expected a value, found " + node.excerpt()};
  }
  if (reading_ == Reading::message || reading_ == Reading::result) unset_numbers(shape, value);
}

void Decoder::read_scalar(Node node, const ScalarShape& shape, void* value) const {
  if (!node.is_string() || shape.token == Token::boolean) {
    const auto text = scalar_text(node, shape, field_);
    if (!text || !shape.parse(*text, value)) throw malformed(node, shape);
    return;
  }
  const std::string_view text = node.string();
  if (in_event_ && shape.token == Token::decimal && text == "0") return make_unset(shape, value);
  if (!shape.parse(text, value)) throw malformed(node, shape);
  if (shape.token == Token::name && reading_ != Reading::result) {
    if (const auto named = value_named(text, shape))
      require_alive(shape.lifetimes[*named], "value", text);
  }
  if (text.empty() && reading_ != Reading::message && is_unset(shape, value)) {
    throw malformed(node, shape);
  }
}

void Decoder::read_record(Node node, const RecordShape& shape, void* record,
                          std::string_view besides) {
  FieldMatcher matcher{shape};
  for (const auto& member : Members{node.require(Kind::object)}) {
    const std::string_view key = member.first;
    if (!besides.empty() && key == besides) continue;
    const Field* const field = matcher.match(key);
    if (field != nullptr && !field->exists()) {
      is_in_scope(member.second, [&] { pass_over(member.second, *field); });
    } else if (field != nullptr) {
      field_ = field->name;
      within(key, [&] { read(member.second, *field->shape, field->in(record)); });
    } else {
      is_in_scope(member.second, [&] { pass_over_unknown(key, member.second, node, shape); });
    }
  }
  if (matcher.seen_all()) return;
  for (std::size_t index = 0; index < shape.fields.size(); ++index) {
    const Field& field = shape.fields[index];
    if (!matcher.seen(index) && field.exists()) leave_out(shape, field, record);
  }
}

/// Client libraries that are newer than the node write such a field, with nothing in it.
void Decoder::pass_over(Node node, const Field& field) const {
  const bool is_first_name = field.shape->form == Form::scalar && node.is_string() &&
                             value_named(node.string(), field.shape->as<ScalarShape>()) == 0;
  const bool is_empty = reading_ != Reading::result && (is_first_name || says_nothing(node));
  if (reading_ == Reading::exported || is_empty) return;
  require_alive(field.lifetime, "field", field.name);
}

void Decoder::pass_over_unknown(std::string_view key, Node value, Node object,
                                const RecordShape& shape) const {
  if (reading_ == Reading::exported) return;  // The export's `Survey` has listed it.
  if (is_idle(shape, key)) return;
  if (reading_ == Reading::result || !is_out_of_scope(shape, key)) {
    FieldMatcher{shape}.refuse(key, object);
  }
  if (!says_nothing(value)) throw Unsupported{"the field " + std::string{key} + " is out of scope"};
}

void Decoder::leave_out(const RecordShape& shape, const Field& field, void* record) const {
  if (reading_ == Reading::message) unset_numbers(*field.shape, field.in(record));
  if (reading_ != Reading::result || (in_event_ && shape.is_oneof) || is_free_text(field.name)) {
    return;
  }
  throw missing_field(field.name);
}

void Decoder::read_list(Node node, const ListShape& shape, void* list) {
  const std::size_t size = node.require(Kind::array).size();
  spend(size, shape.element_size);
  auto* const elements = static_cast<char*>(shape.reset(list, size));
  std::size_t index = 0;
  for (const Node element : node) {
    within(index, [&] {
      if (shape.element == &boolean_shape) {
        (*static_cast<std::vector<bool>*>(list))[index] = element.require(Kind::boolean).is_true();
      } else if (element.is_null() && shape.element != &decimal_shape) {
        throw InputError{"expected a value, found null"};
      } else {
        read(element, *shape.element, elements + index * shape.element_size);
      }
    });
    ++index;
  }
}

void Decoder::read_choice(Node node, const ChoiceShape& shape, void* choice) {
  const Alternative* alternative = nullptr;
  const auto look_up = [&] {
    alternative = &alternative_named(shape, type_of(node));
    // A fork may have taken a later release's event along with its switch.
    if (&shape != &event_shape) require_alive(alternative->lifetime, shape.noun, alternative->type);
  };
  if (!is_in_scope(node, look_up)) return;
  in_event_ = &shape == &event_shape;
  read_record(node, *alternative->shape, alternative->emplace(choice), "@type");
  in_event_ = false;
}

void Decoder::read_map(Node node, const MapShape& shape, void* map) {
  constexpr std::size_t entry_size = 192;  // A tree node here, and one in `seen`.
  spend(node.require(Kind::object).size(), entry_size);
  std::set<const void*> seen;
  for (const auto& member : Members{node}) {
    const auto step = [&] { return key_step(member.first); };
    void* const slot = shape.slot(map, member.first);
    if (slot == nullptr) {
      throw InputError{"expected " + description_of(*shape.key) + " as the key", step()};
    }
    if (!seen.insert(slot).second) throw repeated_key(step());
    within(step, [&] { read(member.second, *shape.value, slot); });
  }
}

void Decoder::read_state(Node node, void* changes) {
  constexpr std::size_t row_size = 512;  // Few rows are larger.
  spend(node.require(Kind::object).size(), row_size);
  struct Given {
    std::vector<std::string_view> keys;
    std::vector<Node> values;
  };
  const auto tables = state_tables();
  std::vector<Given> given(tables.size());
  for (const auto& member : Members{node}) {
    const std::string_view key = member.first;
    const StateTable* table = nullptr;
    if (!is_in_scope(member.second, [&] { table = &table_of(key); })) continue;
    Given& rows = given[table - tables.data()];
    rows.keys.push_back(key.substr(std::min(key.find('/'), key.size())));
    rows.values.push_back(member.second);
  }
  for (const StateTable& table : tables) {
    const Given& rows = given[&table - tables.data()];
    for (const std::size_t index : table.rows->key->order(table.rows->name, rows.keys)) {
      const std::string_view key = rows.keys[index];
      void* const value = table.rows->append(changes, key, !rows.values[index].is_null());
      if (value == nullptr) continue;
      within([&] { return key_step(std::string{table.rows->name}.append(key)); },
             [&] { read(rows.values[index], *table.value, value); });
      if (const Field* const field = table.key_field) {
        field->shape->as<ScalarShape>().parse(key.substr(1), field->in(value));
      }
    }
  }
}

}  // namespace dexspec::trace
