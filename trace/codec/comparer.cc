#include "trace/codec/comparer.h"

#include <algorithm>

#include "support/json/numbers.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/codec/decoder.h"
#include "trace/codec/scalars.h"

namespace dexspec::trace {
namespace {

using Kind = Node::Kind;

/// `left - right`. Sizes are below 2^316, so nothing overflows.
Decimal subtract(const Decimal& left, const Decimal& right) {
  const bool adds = left.sign != right.sign;
  Decimal larger{Sign::plus, left.magnitude};
  Decimal smaller{Sign::plus, right.magnitude};
  const bool swapped = !adds && larger < smaller;
  if (swapped) std::swap(larger, smaller);
  __int128 carry = 0;
  for (std::size_t index = 0; index < larger.magnitude.size(); ++index) {
    const __int128 other = smaller.magnitude[index];
    carry += larger.magnitude[index] + (adds ? other : -other);
    larger.magnitude[index] = static_cast<std::uint64_t>(carry);
    carry >>= 64;
  }
  return {(left.sign == Sign::minus) != swapped ? Sign::minus : Sign::plus, larger.magnitude};
}

/// Actual minus expected, or nothing unless both are numbers.
std::string excess_of(Node expected, const ScalarShape& shape, const void* actual) {
  if (shape.token == Token::text || shape.token == Token::word || shape.token == Token::name) {
    return "";
  }
  std::string text;
  shape.print(actual, text);
  const auto got = parse_decimal(text);
  const auto wanted = parse_decimal(
      expected.is_string() ? expected.string() : scalar_text(expected, shape, "").value_or(""));
  if (!got || !wanted) return "";
  text = to_string(subtract(*got, *wanted));
  if (shape.token != Token::decimal) text = plain_number(text).value_or(text);
  return text.starts_with('-') ? text : '+' + text;
}

}  // namespace

bool Comparer::differ(std::string_view expected, std::string_view actual) {
  difference.expected = expected;
  difference.actual = actual;
  return false;
}

bool Comparer::mismatch(Node expected, const Shape& shape, const void* actual) {
  if (shape.form == Form::scalar && actual != nullptr) {
    difference.excess = excess_of(expected, shape.as<ScalarShape>(), actual);
  }
  return differ(expected.dump(), encoded(shape, actual, style()));
}

void Comparer::add_step(std::string_view step) {
  difference.field = join_path(step, difference.field);
}

bool Comparer::same(Node expected, const Shape& shape, const void* actual) {
  if (shape.form == Form::scalar) {
    return same_scalar(expected, shape.as<ScalarShape>(), actual) ||
           mismatch(expected, shape, actual);
  }
  if (shape.form == Form::nullable) {
    const auto& nullable = shape.as<NullableShape>();
    return same_or_null(expected, *nullable.inner, nullable.get(actual));
  }
  if (expected.kind() != (shape.form == Form::list ? Kind::array : Kind::object)) {
    return mismatch(expected, shape, actual);
  }
  if (shape.form == Form::record) return same_record(expected, shape.as<RecordShape>(), actual);
  if (shape.form == Form::choice) return same_choice(expected, shape.as<ChoiceShape>(), actual);
  if (shape.form == Form::list) {
    const auto& list = shape.as<ListShape>();
    return same_elements(
        expected, list.size(actual),
        [&](Node node, std::size_t at) { return same(node, *list.element, list.at(actual, at)); },
        [&](std::size_t at) { return encoded(*list.element, list.at(actual, at), style()); });
  }
  const auto& map = shape.as<MapShape>();
  std::vector<StateRow> rows;
  for (Entry& entry : map.entries(actual)) {
    rows.push_back({std::move(entry.key), map.value, entry.value});
  }
  std::ranges::sort(rows, {}, &StateRow::key);
  return same_rows(expected, rows, false);
}

bool Comparer::same_or_null(Node expected, const Shape& shape, const void* actual) {
  if (actual != nullptr) return same(expected, shape, actual);
  return expected.is_null() || mismatch(expected, shape, nullptr);
}

bool Comparer::same_scalar(Node expected, const ScalarShape& shape, const void* actual) const {
  const bool unset = is_unset(shape, actual);
  if (!expected.is_string()) {
    if (expected.is_null()) return unset && !in_event_;
    const auto text = scalar_text(expected, shape, field_);
    return text && (unset ? in_event_ && *text == "0" : shape.equals(*text, actual));
  }
  // In an event, "0" is an unset number and not a decimal zero.
  const std::string_view text = expected.string();
  if (unset || (in_event_ && shape.token == Token::decimal && text == "0")) {
    return unset && in_event_ && text == "0";
  }
  return shape.token != Token::boolean && shape.equals(text, actual);
}

bool Comparer::is_shown(const RecordShape& shape, const Field& field, const void* record) const {
  return !in_event_ || !shape.is_oneof ||
         field.shape->as<NullableShape>().get(field.of(record)) != nullptr;
}

bool Comparer::same_record(Node expected, const RecordShape& shape, const void* actual,
                           bool typed) {
  FieldMatcher matcher{shape};
  for (const auto& member : Members{expected}) {
    if (typed && member.first == "@type") continue;
    const Field* const field = matcher.match(member.first);
    if (field == nullptr) throw matcher.unknown(member.first);
    if (in_event_ && is_free_text(field->name)) continue;
    field_ = field->name;
    const auto agree = [&] {
      if (!is_shown(shape, *field, actual)) return differ(member.second.dump(), absent);
      return same(member.second, *field->shape, field->of(actual));
    };
    if (!inside(field->name, agree)) return false;
  }
  if (partial_ || matcher.seen_all()) return true;
  for (std::size_t index = 0; index < shape.fields.size(); ++index) {
    const Field& field = shape.fields[index];
    if (matcher.seen(index) || !is_shown(shape, field, actual)) continue;
    if (in_event_ && is_free_text(field.name)) continue;
    add_step(field.name);
    return differ(absent, encoded(*field.shape, field.of(actual), style()));
  }
  return true;
}

bool Comparer::same_choice(Node expected, const ChoiceShape& shape, const void* actual) {
  const Alternative& chosen = shape.chosen(actual);
  if (const std::string_view type = type_of(expected); type != chosen.type) {
    alternative_named(shape, type);  // A misspelling is an error and not a difference.
    add_step("@type");
    return differ(quote(type), quote(chosen.type));
  }
  in_event_ = &shape == &event_shape;
  const bool agree = same_record(expected, *chosen.shape, chosen.get(actual), true);
  if (!agree && in_event_) difference.event = chosen.type;
  in_event_ = false;
  return agree;
}

bool Comparer::same_state(Node expected, const StateChanges& actual) {
  return same_rows(expected.require(Kind::object), rows_of(&actual), true);
}

bool Comparer::same_rows(Node expected, const std::vector<StateRow>& rows, bool is_state) {
  const auto find = [&](std::string_view key) {
    const auto row = std::ranges::lower_bound(rows, key, {}, &StateRow::key);
    return row != rows.end() && row->key == key ? row : rows.end();
  };
  std::vector<bool> seen(rows.size());
  auto row = rows.begin();
  for (const auto& member : Members{expected}) {
    const std::string_view key = member.first;
    const auto step = [&] { return key_step(key); };
    // Keys mostly come in order.
    if (row == rows.end() || row->key != key) row = find(key);
    if (row == rows.end() && is_state) {
      const std::string_view rest = key.substr(std::min(key.find('/'), key.size()));
      row = find(std::string{table_of(key).rows->name}.append(rest));
    }
    if (row == rows.end()) {
      return inside(step, [&] { return differ(member.second.dump(), absent); });
    }
    if (seen[row - rows.begin()]) throw repeated_key(step());
    seen[row - rows.begin()] = true;
    if (!inside(step, [&] { return same_or_null(member.second, *row->shape, row->value); })) {
      return false;
    }
    ++row;
  }
  const std::size_t missed = std::find(seen.begin(), seen.end(), false) - seen.begin();
  if (partial_ || missed == rows.size()) return true;
  add_step(key_step(rows[missed].key));
  return differ(absent, encoded(*rows[missed].shape, rows[missed].value));
}

}  // namespace dexspec::trace
