#include "trace/codec/encoder.h"

#include "support/json/text.h"
#include "trace/codec/scalars.h"
#include "trace/codec/vocabulary.h"

namespace dexspec::trace {
namespace {

void separate(std::string& out) {
  if (out.back() != '{' && out.back() != '[') out += ',';
}

void begin_member(std::string& out, std::string_view key) {
  separate(out);
  append_quoted(out, key);
  out += ':';
}

void encode_scalar(std::string& out, const ScalarShape& shape, const void* value, Style style) {
  if (shape.token == Token::text) {
    return append_quoted(out, *static_cast<const std::string*>(value));
  }
  if (shape.token == Token::boolean || shape.token == Token::narrow) return shape.print(value, out);
  if (is_unset(shape, value)) {
    out += style == Style::event ? "\"0\"" : "null";
    return;
  }
  const std::size_t start = out.size();
  shape.print(value, out += '"');
  if (shape.token == Token::name && out[start + 1] < 'A') {
    out.erase(start, 1);  // A value without a name is a plain number.
  } else {
    out += '"';
  }
}

/// A proposal's formalities are written only if they were given, so that an adapter which knows
/// none of them never meets one.
bool is_blank_formality(const RecordShape& shape, const Field& field, const void* record) {
  if (*shape.type != typeid(MsgSubmitProposal) || field.name == "messages") return false;
  static const MsgSubmitProposal blank;
  return encoded(*field.shape, field.of(record)) == encoded(*field.shape, field.of(&blank));
}

void encode_record(std::string& out, const RecordShape& shape, const void* record,
                   std::string_view type, Style style) {
  out += '{';
  if (!type.empty()) append_quoted(out += "\"@type\":", type);
  for (const Field& field : shape.fields) {
    if (!field.exists() || (!type.empty() && is_blank_formality(shape, field, record))) continue;
    const void* const value = field.of(record);
    if (style != Style::plain && shape.is_oneof &&
        field.shape->as<NullableShape>().get(value) == nullptr) {
      continue;
    }
    begin_member(out, field.name);
    encode(out, *field.shape, value, style);
  }
  out += '}';
}

void encode_list(std::string& out, const ListShape& shape, const void* list, Style style) {
  out += '[';
  for (std::size_t index = 0; index < shape.size(list); ++index) {
    separate(out);
    encode(out, *shape.element, shape.at(list, index), style);
  }
  out += ']';
}

void encode_map(std::string& out, const MapShape& shape, const void* map) {
  out += '{';
  for (const Entry& entry : shape.entries(map)) {
    begin_member(out, entry.key);
    encode(out, *shape.value, entry.value);
  }
  out += '}';
}

void encode_or_null(std::string& out, const Shape& shape, const void* value, Style style) {
  if (value == nullptr) {
    out += "null";
  } else {
    encode(out, shape, value, style);
  }
}

void encode_response(std::string& out, const Response& response, const Message* message) {
  if (const auto* const outer = std::get_if<ExecResponse>(&response)) {
    out += "{\"results\":[";
    for (std::size_t index = 0; index < outer->results.size(); ++index) {
      separate(out);
      encode_response(out, outer->results[index].body, message_at(executed_by(message), index));
    }
    out += "]}";
    return;
  }
  const std::string type = message != nullptr ? response_type(message->type_name()) : "";
  const Alternative chosen = in_api_of(type, response_shape.chosen(&response));
  encode_record(out, *chosen.shape, chosen.get(&response), type, Style::plain);
}

}  // namespace

void encode(std::string& out, const Shape& shape, const void* value, Style style) {
  switch (shape.form) {
    case Form::scalar:
      return encode_scalar(out, shape.as<ScalarShape>(), value, style);
    case Form::record:
      return encode_record(out, shape.as<RecordShape>(), value, "", style);
    case Form::list:
      return encode_list(out, shape.as<ListShape>(), value, style);
    case Form::map:
      return encode_map(out, shape.as<MapShape>(), value);
    case Form::nullable: {
      const auto& nullable = shape.as<NullableShape>();
      return encode_or_null(out, *nullable.inner, nullable.get(value), style);
    }
    case Form::choice: {
      const Alternative& chosen = shape.as<ChoiceShape>().chosen(value);
      return encode_record(out, *chosen.shape, chosen.get(value), chosen.type,
                           &shape == &event_shape ? Style::event : style);
    }
  }
}

std::string encoded(const Shape& shape, const void* value, Style style) {
  std::string out;
  encode_or_null(out, shape, value, style);
  return out;
}

void encode_changes(std::string& out, const RecordShape& shape, const void* record,
                    const void* defaults) {
  out += '{';
  for (const Field& field : shape.fields) {
    if (!field.exists()) continue;
    const std::string text = encoded(*field.shape, field.of(record), Style::genesis);
    if (text == encoded(*field.shape, field.of(defaults), Style::genesis)) continue;
    begin_member(out, field.name);
    if (field.name == "params") {
      encode_changes(out, field.shape->as<RecordShape>(), field.of(record), field.of(defaults));
    } else {
      out += text;
    }
  }
  out += '}';
}

void encode_state(std::string& out, const StateChanges& changes) {
  out += '{';
  for (const StateRow& row : rows_of(&changes)) {
    begin_member(out, row.key);
    encode_or_null(out, *row.shape, row.value, Style::plain);
  }
  out += '}';
}

void encode_transaction(std::string& out, const TransactionResult& result,
                        std::span<const Message> messages) {
  out.append("{\"code\":").append(std::to_string(result.code));
  if (result.code != 0) {
    append_quoted(out += ",\"codespace\":", result.codespace);
    append_quoted(out += ",\"log\":", result.log);
  } else {
    out += ",\"responses\":[";
    for (std::size_t index = 0; index < result.responses.size(); ++index) {
      separate(out);
      encode_response(out, result.responses[index], message_at(messages, index));
    }
    encode(out += "],\"events\":", events_shape, &result.events);
  }
  out += '}';
}

std::span<const Message> messages_at(const Block& block, std::size_t transaction) {
  if (transaction >= block.txs.size()) return {};
  return block.txs[transaction];
}

const Message* message_at(std::span<const Message> messages, std::size_t index) {
  return index < messages.size() ? &messages[index] : nullptr;
}

std::span<const Message> executed_by(const Message* message) {
  const auto* const wrapper = message != nullptr ? std::get_if<MsgExec>(&message->body) : nullptr;
  return wrapper != nullptr ? std::span{wrapper->msgs} : std::span<const Message>{};
}

}  // namespace dexspec::trace
