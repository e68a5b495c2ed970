#include "trace/pasted/rewriter.h"

#include <algorithm>

#include "spec/implementation.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/codec/decoder.h"
#include "trace/codec/encoder.h"
#include "trace/codec/scalars.h"
#include "trace/codec/vocabulary.h"
#include "trace/pasted/decimals.h"

namespace dexspec::trace {
namespace {

Api api_of(const Alternative& kind) {
  return kind.type.starts_with(v1beta1_package) ? Api::v1beta1 : Api::v2;
}

bool has_room_for(const Shape& shape, Node node) {
  if (shape.form == Form::nullable) return has_room_for(*shape.as<NullableShape>().inner, node);
  if (shape.form == Form::list && node.kind() == Node::Kind::array) {
    for (const Node element : node) {
      if (!has_room_for(*shape.as<ListShape>().element, element)) return false;
    }
  } else if (shape.form == Form::record && node.kind() == Node::Kind::object) {
    for (const auto& [key, value] : Members{node}) {
      const Field* const field = FieldMatcher{shape.as<RecordShape>()}.match(key);
      if (field == nullptr || !has_room_for(*field->shape, value)) return false;
    }
  }
  return true;
}

InputError two_apis(const Envelope& envelope, const Alternative& older) {
  const std::string name{last_word(older.type)};
  std::string readings = "the " + name + " of v1beta1 or that of v2";
  if (const Print print{envelope.content, *older.shape}; !print.decimals.empty()) {
    const GivenDecimal& first = print.decimals.front();
    readings += ": " + first.path + " is " + abridged(first.text, 60) +
                " in chain units under v1beta1, and in human units under v2";
  }
  return InputError{"the amino name " + quote(abridged(envelope.type)) + " can mean " + readings +
                    "; say which with --api v1beta1|v2"};
}

InputError two_readings(const GivenDecimal& decimal) {
  return InputError{"this means " + abridged(decimal.text, 60) + " if decimals are text, and " +
                        abridged(decimal.from_wire(), 60) +
                        " if they are as on the wire; say which with --decimals text|wire",
                    decimal.path};
}

class Rewriter {
 public:
  explicit Rewriter(const PastedOptions& options) : options_{options} {}

  std::string typed(Node node, const ChoiceShape& choice) {
    const auto envelope = envelope_of(node);
    if (!envelope) return node.dump();
    const auto rewrite = [&] { return content(*envelope, choice); };
    return envelope->content_key.empty() ? rewrite() : within(envelope->content_key, rewrite);
  }

 private:
  std::string content(const Envelope& envelope, const ChoiceShape& choice) {
    if (!envelope.content_key.empty() && envelope.type.starts_with('/')) {
      if (const auto bytes = bytes_in(envelope.content))
        return options_.decode(envelope.type, *bytes);
    }
    envelope.content.require(Node::Kind::object);
    const Alternative* const kind = kind_of(envelope, choice);
    JsonObject out;
    out.text("@type", kind != nullptr ? kind->type : envelope.type);
    Rewriter own{options_};
    own.is_wire_ = kind != nullptr && is_wire(envelope, *kind);
    own.add_fields(out, envelope.content, kind != nullptr ? kind->shape : nullptr);
    return out.str();
  }

  /// Null for a type that the specification lacks.
  const Alternative* kind_of(const Envelope& envelope, const ChoiceShape& choice) const {
    constexpr std::string_view standard_host = "type.googleapis.com";
    std::string_view type = envelope.type;
    if (type.starts_with(standard_host)) type.remove_prefix(standard_host.size());
    if (!type.starts_with('/') && !envelope.content_key.empty())
      return kind_of_amino(envelope, choice);
    const auto found = std::ranges::find(choice.alternatives, type, &Alternative::type);
    return found != choice.alternatives.end() ? &*found : nullptr;
  }

  /// Both of the exchange's interfaces use the same amino names.
  const Alternative* kind_of_amino(const Envelope& envelope, const ChoiceShape& choice) const {
    const std::string_view module = envelope.type.substr(0, envelope.type.find('/'));
    const std::string package =
        module == "cosmos-sdk" ? "/cosmos." : "/injective." + std::string{module} + '.';
    std::vector<const Alternative*> kinds;
    for (const Alternative& each : choice.alternatives) {
      // One of the exchange's authorizations goes by the SDK's prefix.
      const bool is_of_module = each.type.starts_with(package) || &choice == &authorization_shape;
      if (is_of_module && last_word(each.type) == last_word(envelope.type)) kinds.push_back(&each);
    }
    if (kinds.empty()) {
      throw Unsupported{"the amino name " + abridged(envelope.type) + " is out of scope"};
    }
    const Alternative& older = *kinds.back();
    if (kinds.size() == 1) return &older;
    if (!has_room_for(*older.shape, envelope.content) &&
        has_room_for(*kinds[0]->shape, envelope.content)) {
      return kinds[0];
    }
    if (!options_.api) throw two_apis(envelope, older);
    return options_.api == Api::v2 ? kinds[0] : &older;
  }

  [[nodiscard]] bool is_wire(const Envelope& envelope, const Alternative& kind) const {
    const Print print{envelope.content, *kind.shape};
    if (const auto settled =
            settled_decimals(print, api_of(kind), envelope.content_key == "message")) {
      const bool is_certain =
          print.decimals.empty() || std::ranges::any_of(print.decimals, &GivenDecimal::has_point);
      if (is_certain || !options_.has_wire_decimals) return settled == Decimals::wire;
    }
    if (!options_.has_wire_decimals) throw two_readings(print.decimals.front());
    return *options_.has_wire_decimals;
  }

  void add_fields(JsonObject& out, Node object, const RecordShape* shape) {
    for (const auto& member : Members{object}) {
      if (member.first == "@type") continue;
      const Field* const field =
          shape != nullptr ? FieldMatcher{*shape}.match(member.first) : nullptr;
      const auto rewrite = [&] { return value(member.second, *field->shape); };
      out.raw(member.first,
              field != nullptr ? within(member.first, rewrite) : member.second.dump());
    }
  }

  std::string value(Node node, const Shape& shape) {
    if (shape.form == Form::scalar) return scalar(node, shape.as<ScalarShape>());
    if (shape.form == Form::nullable) return value(node, *shape.as<NullableShape>().inner);
    if (shape.form == Form::choice) return typed(node, shape.as<ChoiceShape>());
    if (shape.form == Form::list && node.kind() == Node::Kind::array) {
      std::vector<std::string> elements;
      for (const Node element : node) {
        elements.push_back(within(elements.size(),
                                  [&] { return value(element, *shape.as<ListShape>().element); }));
      }
      return json_array(elements);
    }
    if (shape.form != Form::record || node.kind() != Node::Kind::object) return node.dump();
    JsonObject out;
    add_fields(out, node, &shape.as<RecordShape>());
    return out.str();
  }

  [[nodiscard]] std::string scalar(Node node, const ScalarShape& shape) const {
    if (&shape == &decimal_shape && is_wire_ &&
        (node.is_string() || node.kind() == Node::Kind::number)) {
      const GivenDecimal given{.text =
                                   node.is_string() ? std::string{node.string()} : node.number()};
      const bool is_number =
          given.text.find_first_not_of("0123456789", given.text.starts_with('-') ? 1 : 0) ==
          std::string::npos;
      if (is_number && given.text.find_first_of("0123456789") != std::string::npos)
        return quote(given.from_wire());
    }
    if (&shape == &blob_shape && !node.is_string()) {
      if (const auto bytes = bytes_in(node)) {
        const Blob blob{*bytes};
        return encoded(blob_shape, &blob);
      }
    }
    const bool is_protobuf_time = &shape == &timestamp_shape && node.kind() == Node::Kind::object;
    return is_protobuf_time ? timestamp(node) : node.dump();
  }

  static std::string timestamp(Node object) {
    static constexpr std::array<std::string_view, 2> names{"seconds", "nanos"};
    std::optional<Node> seconds, nanos;
    pick(object, names, {&seconds, &nanos});
    Timestamp time;
    Decoder decoder{Reading::message, object};
    if (seconds) within("seconds", [&] { decoder.read(*seconds, int64_shape, &time.seconds); });
    if (nanos) within("nanos", [&] { decoder.read(*nanos, int32_shape, &time.nanos); });
    return encoded(timestamp_shape, &time);
  }

  const PastedOptions& options_;
  bool is_wire_ = false;
};

}  // namespace

std::string rewritten_message(Node message, const PastedOptions& options) {
  return Rewriter{options}.typed(message, message_shape);
}

}  // namespace dexspec::trace
