#include "trace/pasted/decimals.h"

#include <algorithm>

#include "support/text/spelling.h"
#include "trace/codec/scalars.h"
#include "trace/codec/vocabulary.h"

namespace dexspec::trace {
namespace {

constexpr std::size_t places = 18;

void survey(Node node, const Shape& shape, std::string_view field, const std::string& path,
            Print& print);

void survey_record(Node object, const RecordShape& shape, const std::string& path, Print& print) {
  for (const auto& [key, value] : Members{object}) {
    const Field* const field = FieldMatcher{shape}.match(key);
    if (field == nullptr) continue;
    print.has_camel_case |= key != field->name && key.find('_') == std::string_view::npos;
    survey(value, *field->shape, field->name, join_path(path, key), print);
  }
}

void survey(Node node, const Shape& shape, std::string_view field, const std::string& path,
            Print& print) {
  if (shape.form == Form::nullable) {
    survey(node, *shape.as<NullableShape>().inner, field, path, print);
  } else if (shape.form == Form::record && node.kind() == Node::Kind::object) {
    survey_record(node, shape.as<RecordShape>(), path, print);
  } else if (shape.form == Form::list && node.kind() == Node::Kind::array) {
    std::size_t index = 0;
    for (const Node element : node) {
      survey(element, *shape.as<ListShape>().element, field, path + index_step(index++), print);
    }
  } else if (&shape == &decimal_shape && (node.is_string() || node.kind() == Node::Kind::number)) {
    std::string text = node.is_string() ? std::string{node.string()} : node.number();
    if (text.find_first_of("123456789") != std::string::npos ||
        text.find('.') != std::string::npos) {
      print.decimals.push_back({path, field, std::move(text)});
    }
  }
}

bool mentions(std::string_view field, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto word) { return field.find(word) != field.npos; });
}

/// The digits of a whole number, whether or not zeros follow its point. 0 for any other.
std::size_t whole_digits(const std::string& text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  const std::size_t first = text.find_first_of("123456789");
  const bool is_whole = text.find_first_not_of("0.", point) == std::string::npos;
  return is_whole && first < point ? point - first : 0;
}

/// As a wire value it would be below 10^-9. Only a price in chain units is ever so small.
bool is_too_small_for_wire(const GivenDecimal& decimal, Api api) {
  return whole_digits(decimal.text) <= 9 && (api == Api::v2 || !mentions(decimal.field, {"price"}));
}

bool is_too_large_for_text(const GivenDecimal& decimal) {
  if (mentions(decimal.field, {"cumulative"})) return false;
  if (mentions(decimal.field, {"rate", "Rate", "ratio", "multiplier"}))
    return whole_digits(decimal.text) > 9;
  return mentions(decimal.field,
                  {"price", "quantity", "margin", "fillable", "notional", "amount"}) &&
         whole_digits(decimal.text) > 12;
}

std::optional<InputError> suspect_in_record(Node object, const RecordShape& shape, Api api) {
  // A Stork price is times 10^18 even as text.
  if (*shape.type == typeid(MsgRelayStorkPrices)) return std::nullopt;
  const Print print{object, shape};
  const bool is_older_wire =
      api == Api::v1beta1 && settled_decimals(print, api, false) == Decimals::wire;
  for (const GivenDecimal& decimal : print.decimals) {
    if (api == Api::v2 ? !is_too_large_for_text(decimal) : !is_older_wire) continue;
    return InputError{abridged(decimal.text, 60) + " looks like the wire value of " +
                          abridged(decimal.from_wire(), 60) +
                          ", as an SDK prints it, but a trace takes it as it stands; "
                          "`dexspec import` converts such messages",
                      decimal.path};
  }
  return std::nullopt;
}

std::optional<InputError> inside(std::string_view step, std::optional<InputError> error) {
  if (error) error->inside(step);
  return error;
}

std::optional<InputError> suspect_in_typed(Node object, const ChoiceShape& choice) {
  const auto type = object.member("@type");
  if (!type || !type->is_string()) return std::nullopt;
  const auto kind = std::ranges::find(choice.alternatives, type->string(), &Alternative::type);
  if (kind == choice.alternatives.end()) return std::nullopt;
  const Api api = kind->type.starts_with(v1beta1_package) ? Api::v1beta1 : Api::v2;
  if (auto own = suspect_in_record(object, *kind->shape, api)) return own;
  for (const auto& [key, value] : Members{object}) {
    const Field* const field = FieldMatcher{*kind->shape}.match(key);
    if (field == nullptr || field->shape->form == Form::record) continue;
    if (auto error = inside(key, wire_suspect(value, *field->shape))) return error;
  }
  return std::nullopt;
}

}  // namespace

std::string GivenDecimal::from_wire() const {
  const bool is_negative = text.starts_with('-');
  std::string digits = text.substr(is_negative ? 1 : 0, text.find('.') - (is_negative ? 1 : 0));
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  digits.insert(digits.size() - places, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return (is_negative ? "-" : "") + digits;
}

Print::Print(Node object, const RecordShape& shape) { survey_record(object, shape, "", *this); }

std::optional<Decimals> settled_decimals(const Print& print, Api api, bool is_protobuf) {
  const std::vector<GivenDecimal>& all = print.decimals;
  if (all.empty() || std::ranges::any_of(all, &GivenDecimal::has_point)) return Decimals::text;
  const bool suits_only_text = std::ranges::any_of(
      all, [&](const GivenDecimal& decimal) { return is_too_small_for_wire(decimal, api); });
  const bool suits_wire = is_protobuf || print.has_camel_case;
  if (suits_only_text == suits_wire) return std::nullopt;
  return suits_wire ? Decimals::wire : Decimals::text;
}

std::optional<InputError> wire_suspect(Node node, const Shape& shape) {
  if (shape.form == Form::nullable) return wire_suspect(node, *shape.as<NullableShape>().inner);
  if (shape.form == Form::list && node.kind() == Node::Kind::array) {
    const Shape& element = *shape.as<ListShape>().element;
    if (element.form == Form::record || element.form == Form::scalar) return std::nullopt;
    std::size_t index = 0;
    for (const Node each : node) {
      if (auto error = wire_suspect(each, element)) return inside(index_step(index), error);
      ++index;
    }
  }
  if (node.kind() != Node::Kind::object) return std::nullopt;
  if (shape.form == Form::record) return suspect_in_record(node, shape.as<RecordShape>(), Api::v2);
  return shape.form == Form::choice ? suspect_in_typed(node, shape.as<ChoiceShape>())
                                    : std::nullopt;
}

}  // namespace dexspec::trace
