#include "trace/schema.h"

#include <map>

#include "support/json/text.h"
#include "trace/codec/ready_made.h"
#include "trace/codec/scalars.h"
#include "trace/codec/vocabulary.h"

namespace dexspec::trace {
namespace {

std::string reference(std::string_view name) {
  return JsonObject{}.text("$ref", "#/$defs/" + std::string{name}).str();
}

std::string list_of(std::string_view items) {
  return JsonObject{}.text("type", "array").raw("items", items).str();
}

std::string either(std::string_view one, std::string_view other) {
  return R"({"anyOf":[)" + std::string{one} + ',' + std::string{other} + "]}";
}

std::string or_null(std::string_view schema) { return either(R"({"type":"null"})", schema); }

JsonObject object_with(const JsonObject& properties) {
  JsonObject object;
  object.text("type", "object").raw("properties", properties.str());
  return object.boolean("additionalProperties", false);
}

std::string scalar_schema(const ScalarShape& shape) {
  if (shape.token == Token::name) {
    std::vector<std::string> names;
    for (const std::string_view name : shape.names) names.push_back(quote(name));
    if (value_named(force_paused, shape)) names.push_back(quote(force_paused));
    return either(JsonObject{}.raw("enum", json_array(names)).str(), R"({"type":"integer"})");
  }
  JsonObject schema;
  switch (shape.token) {
    case Token::boolean:
      schema.text("type", "boolean");
      break;
    case Token::narrow:
    case Token::wide:
      schema.raw("type", R"(["string","integer"])");
      break;
    case Token::integer:
      schema.raw("type", R"(["string","integer","null"])");
      break;
    case Token::decimal:
      schema.raw("type", R"(["string","number","null"])");
      break;
    default:
      schema.text("type", "string");
  }
  if (!shape.pattern.empty()) schema.text("pattern", shape.pattern);
  return schema.str();
}

class SchemaBuilder {
 public:
  std::string build() {
    define_results();
    define_lines();
    std::string text = R"({
"$schema": "https://json-schema.org/draft/2020-12/schema",
"title": "A line of a dexspec trace, format 1",
"if": {"required":["dexspec_trace"]},
"then": {"$ref":"#/$defs/header"},
"else": {"$ref":"#/$defs/block"},
"$defs": {)";
    for (const auto& [name, schema] : definitions_) {
      text.append(text.back() == '{' ? "\n" : ",\n")
          .append(quote(name))
          .append(": ")
          .append(schema);
    }
    return text + "\n}\n}\n";
  }

 private:
  /// Defines `name` once. It counts as defined while `make` runs, which ends recursion.
  template <class Make>
  std::string named(const std::string& name, const Make& make) {
    if (definitions_.emplace(name, "").second) definitions_[name] = make();
    return reference(name);
  }

  std::string of(const Shape& shape) {
    switch (shape.form) {
      case Form::scalar:
        return of_scalar(shape.as<ScalarShape>());
      case Form::list:
        return list_of(of(*shape.as<ListShape>().element));
      case Form::nullable:
        return or_null(of(*shape.as<NullableShape>().inner));
      case Form::map: {
        const std::string values = of(*shape.as<MapShape>().value);
        return JsonObject{}.text("type", "object").raw("additionalProperties", values).str();
      }
      case Form::choice: {
        const auto& choice = shape.as<ChoiceShape>();
        return named(std::string{choice.noun}, [&] { return of_choice(choice); });
      }
      case Form::record:
        break;
    }
    const auto& record = shape.as<RecordShape>();
    return named(name_of(record), [&] { return object_with(fields_of(record)).str(); });
  }

  std::string of_scalar(const ScalarShape& shape) {
    if (&shape == &decimal_shape) return named("decimal", [&] { return scalar_schema(shape); });
    if (&shape == &integer_shape) return named("integer", [&] { return scalar_schema(shape); });
    return scalar_schema(shape);
  }

  JsonObject fields_of(const RecordShape& record) {
    JsonObject properties;
    for (const Field& field : record.fields) properties.raw(field.name, of(*field.shape));
    return properties;
  }

  /// An object whose `@type` picks its record.
  std::string typed(const std::vector<std::pair<std::string, const RecordShape*>>& kinds) {
    std::vector<std::string> types;
    std::vector<std::string> cases;
    for (const auto& kind : kinds) {
      types.push_back(quote(kind.first));
      const std::string record = named('@' + name_of(*kind.second), [&] {
        return object_with(fields_of(*kind.second).boolean("@type", true)).str();
      });
      cases.push_back(R"({"if":{"properties":{"@type":{"const":)" + types.back() +
                      R"(}}},"then":)" + record + '}');
    }
    return R"({"type":"object","required":["@type"],"properties":{"@type":{"enum":)" +
           json_array(types) + R"(}},"allOf":)" + json_array(cases) + '}';
  }

  std::string of_choice(const ChoiceShape& choice) {
    std::vector<std::pair<std::string, const RecordShape*>> kinds;
    for (const Alternative& each : choice.alternatives) kinds.emplace_back(each.type, each.shape);
    return typed(kinds);
  }

  std::string of_response() {
    std::vector<std::pair<std::string, const RecordShape*>> kinds;
    for (const Alternative& message : message_shape.alternatives) {
      const std::string type = response_type(message.type);
      if (!type.empty()) kinds.emplace_back(type, response_named(type).shape);
    }
    const JsonObject untyped = JsonObject{}.raw("results", list_of(reference("response")));
    return either(object_with(untyped).str(), typed(kinds));
  }

  std::string of_state() {
    JsonObject patterns;
    for (const StateTable& table : state_tables()) {
      const std::string value = table.key_field == nullptr
                                    ? of(*table.value)
                                    : object_with(fields_of(table.value->as<RecordShape>())).str();
      patterns.raw('^' + std::string{table.rows->name} + "(/|$)", or_null(value));
    }
    return object_with({}).raw("patternProperties", patterns.str()).str();
  }

  void define_results() {
    definitions_["response"] = of_response();
    definitions_["state"] = of_state();
    JsonObject transaction;
    transaction.raw("code", of(uint32_shape)).raw("codespace", of(text_shape));
    transaction.raw("log", of(text_shape)).raw("responses", list_of(reference("response")));
    transaction.raw("events", of(events_shape));
    definitions_["transaction_result"] = object_with(transaction).str();
    JsonObject result;
    result.raw("begin_events", of(events_shape));
    result.raw("txs", list_of(reference("transaction_result")));
    result.raw("end_events", of(events_shape)).raw("proposals", of(proposals_shape));
    result.raw("state", reference("state")).raw("halt", of(boolean_shape));
    definitions_["result"] = object_with(result).str();
  }

  void define_lines() {
    std::vector<std::string> names;
    for (const ReadyMade& each : ready_made_geneses()) names.push_back(quote(each.name));
    const std::string ready_made = JsonObject{}.raw("enum", json_array(names)).str();
    definitions_["genesis"] =
        either(ready_made, object_with(fields_of(genesis_shape).raw("base", ready_made)).str());
    JsonObject header;
    header.raw("dexspec_trace", R"({"const":1})").raw("about", of(text_shape));
    JsonObject chain;
    chain.raw("prefix", of(text_shape)).raw("denom", of(text_shape));
    header.raw("chain", object_with(chain).str());
    header.raw("rules", of(text_shape)).raw("genesis", reference("genesis"));
    header.raw("expect", object_with(JsonObject{}.raw("state", reference("state"))).str());
    definitions_["header"] = object_with(header).raw("required", R"(["genesis"])").str();
    JsonObject block;
    block.raw("height", of(int64_shape)).raw("time", of(time_shape));
    block.raw("txs", of(transactions_shape)).raw("expect", reference("result"));
    definitions_["block"] = object_with(block).str();
  }

  std::map<std::string, std::string> definitions_;
};

}  // namespace

std::string json_schema() { return SchemaBuilder{}.build(); }

}  // namespace dexspec::trace
