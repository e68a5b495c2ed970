// Rewrites an `expect` that a person wrote into the one spelling in which results are compared.
#include <functional>
#include <set>

#include "support/json/text.h"
#include "trace/codec/decoder.h"
#include "trace/codec/scalars.h"
#include "trace/codec/sections.h"
#include "trace/codec/vocabulary.h"
#include "trace/lines.h"

namespace dexspec::trace {
namespace {

class Respeller {
 public:
  Respeller(Node expect, ForeignParts* foreign) : decoder_{Reading::result, expect, foreign} {}

  std::string result(Node expect) {
    const ResultNodes given{expect};
    JsonObject out;
    add(out, "begin_events", given.begin_events, events_shape);
    add(out, "txs", given.txs, [&](Node list) { return each(list, &Respeller::transaction); });
    add(out, "end_events", given.end_events, events_shape);
    add(out, "proposals", given.proposals, proposals_shape);
    add(out, "state", given.state, [&](Node node) { return state(node); });
    add(out, "halt", given.halt, boolean_shape);
    return out.str();
  }

 private:
  using Kind = Node::Kind;

  void add(JsonObject& out, std::string_view name, const std::optional<Node>& node,
           const std::function<std::string(Node)>& respell) {
    if (node) out.raw(name, within(name, [&] { return respell(*node); }));
  }

  void add(JsonObject& out, std::string_view name, const std::optional<Node>& node,
           const Shape& shape) {
    field_ = name;
    add(out, name, node, [&](Node given) { return value(given, shape); });
  }

  template <class Respell, class... More>
  std::string each(Node list, Respell respell, const More&... more) {
    std::vector<std::string> elements;
    for (const Node node : list.require(Kind::array)) {
      elements.push_back(within(elements.size(), [&] { return (this->*respell)(node, more...); }));
    }
    return json_array(elements);
  }

  std::string transaction(Node node) {
    const TransactionNodes given{node};
    JsonObject out;
    add(out, "code", given.code, uint32_shape);
    add(out, "codespace", given.codespace, text_shape);
    add(out, "log", given.log, text_shape);
    add(out, "responses", given.responses,
        [&](Node list) { return each(list, &Respeller::response); });
    add(out, "events", given.events, events_shape);
    return out.str();
  }

  std::string response(Node node) {
    if (!node.require(Kind::object).member("@type")) {
      if (node.size() != 1 || !node.member("results")) return node.dump();
      JsonObject out;
      add(out, "results", node.member("results"),
          [&](Node list) { return each(list, &Respeller::response); });
      return out.str();
    }
    const RecordShape* shape = nullptr;
    const auto look_up = [&] { shape = response_named(type_of(node)).shape; };
    return decoder_.is_in_scope(node, look_up) ? record(node, *shape, type_of(node)) : node.dump();
  }

  std::string state(Node node) {
    JsonObject out;
    std::set<std::string> seen;
    for (const auto& member : Members{node.require(Kind::object)}) {
      const std::string_view given = member.first;
      const StateTable* table = nullptr;
      if (!decoder_.is_in_scope(member.second, [&] { table = &table_of(given); })) {
        out.raw(given, member.second.dump());
        continue;
      }
      std::string key{table->rows->name};
      key += given.substr(std::min(given.find('/'), given.size()));
      if (!seen.insert(key).second) throw repeated_key(key_step(given));
      out.raw(key, within(key_step(given), [&] { return value(member.second, *table->value); }));
    }
    return out.str();
  }

  std::string value(Node node, const Shape& shape) {
    if (shape.form == Form::scalar) return scalar(node, shape.as<ScalarShape>());
    if (shape.form == Form::nullable) return value(node, *shape.as<NullableShape>().inner);
    if (node.kind() != (shape.form == Form::list ? Kind::array : Kind::object)) return node.dump();
    if (shape.form == Form::record) return record(node, shape.as<RecordShape>());
    if (shape.form == Form::list) {
      return each(node, &Respeller::value, *shape.as<ListShape>().element);
    }
    if (shape.form == Form::map) return node.dump();  // Proposals' results have one spelling.
    const Alternative* event = nullptr;
    const auto look_up = [&] {
      event = &alternative_named(shape.as<ChoiceShape>(), type_of(node));
    };
    if (!decoder_.is_in_scope(node, look_up)) return node.dump();
    in_event_ = &shape == &event_shape;
    std::string text = record(node, *event->shape, event->type);
    in_event_ = false;
    return text;
  }

  std::string record(Node node, const RecordShape& shape, std::string_view type = {}) {
    JsonObject out;
    if (!type.empty()) out.text("@type", type);
    FieldMatcher matcher{shape};
    for (const auto& member : Members{node}) {
      const std::string_view key = member.first;
      if (!type.empty() && key == "@type") continue;
      const Field* const field = matcher.match(key);
      const auto look_up = [&] {
        if (field == nullptr) matcher.refuse(key, node);
        require_alive(field->lifetime, "field", field->name);
      };
      if (decoder_.is_in_scope(member.second, look_up) && field != nullptr) {
        add(out, field->name, member.second, *field->shape);
      } else {
        out.raw(key, member.second.dump());
      }
    }
    return out.str();
  }

  [[nodiscard]] std::string scalar(Node node, const ScalarShape& shape) const {
    const bool is_text = node.is_string() && shape.token != Token::boolean;
    const auto given = is_text ? std::string{node.string()} : scalar_text(node, shape, field_);
    // In an event, "0" is an unset number and not a decimal zero.
    if (!given || given->empty() ||
        (in_event_ && is_text && *given == "0" && &shape == &decimal_shape)) {
      return node.dump();
    }
    const auto text = shape.respell(*given);
    if (!text) return node.dump();
    const bool is_bare = shape.token == Token::boolean || shape.token == Token::narrow ||
                         (shape.token == Token::name && text->front() < 'A');
    return is_bare ? *text : quote(*text);
  }

  Decoder decoder_;  ///< It only says what is in scope.
  bool in_event_ = false;
  std::string_view field_;  ///< The name of the innermost field.
};

}  // namespace

std::string respell_result(Json expect, ForeignParts* foreign) {
  const Node node = JsonAccess::node(expect);
  return Respeller{node, foreign}.result(node);
}

}  // namespace dexspec::trace
