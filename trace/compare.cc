#include "trace/compare.h"

#include <algorithm>

#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/codec/comparer.h"
#include "trace/codec/encoder.h"
#include "trace/codec/scalars.h"
#include "trace/codec/sections.h"
#include "trace/lines.h"

namespace dexspec::trace {
namespace {

using Kind = Node::Kind;
constexpr std::string_view absent = Comparer::absent;

/// What stands for a section that is left out.
Node nothing(Kind kind) {
  static JsonDocument document;
  static const Node both = JsonAccess::node(document.parse("[[],{}]"));
  return kind == Kind::array ? both.begin() : both.begin().next();
}

/// Compares the parts of a result that have no shape, since their JSON depends on the block.
class ResultComparer : Comparer {
 public:
  ResultComparer(const Block& block, Sections sections) : Comparer{sections}, block_{block} {}

  std::optional<Difference> compare(Node expect, const BlockResult& actual) {
    if (same_result(ResultNodes{expect}, actual)) return std::nullopt;
    difference.height = block_.height;
    return std::move(difference);
  }

 private:
  bool same_result(const ResultNodes& expected, const BlockResult& actual) {
    const auto shaped = [&](const Shape& shape, const void* value) {
      return [this, &shape, value](Node node) { return same(node, shape, value); };
    };
    return same_halt(expected.halt, actual.halt) &&
           section("begin_events", expected.begin_events, Kind::array,
                   shaped(events_shape, &actual.begin_events)) &&
           section("txs", expected.txs, Kind::array,
                   [&](Node node) { return same_transactions(node, actual.txs); }) &&
           section("proposals", expected.proposals, Kind::object,
                   shaped(proposals_shape, &actual.proposals)) &&
           section("end_events", expected.end_events, Kind::array,
                   shaped(events_shape, &actual.end_events)) &&
           section("state", expected.state, Kind::object,
                   [&](Node node) { return same_state(node, actual.state); });
  }

  template <class Compare>
  bool section(std::string_view name, const std::optional<Node>& expected, Kind kind,
               const Compare& compare) {
    if (!expected && partial()) return true;
    return inside(name, [&] { return compare(expected.value_or(nothing(kind))); });
  }

  /// A halt is never implied, not even by a partial expectation.
  bool same_halt(const std::optional<Node>& expected, bool actual) {
    return inside("halt", [&] {
      return expected ? same(*expected, boolean_shape, &actual) : !actual || differ(absent, "true");
    });
  }

  bool same_transactions(Node expected, const std::vector<TransactionResult>& actual) {
    const auto compare = [&](Node node, std::size_t index) {
      const TransactionNodes given{node};
      if (same_transaction(given, actual[index], messages_at(block_, index))) return true;
      note_transaction(index, given, actual[index]);
      return false;
    };
    return same_elements(expected, actual.size(), compare, [&](std::size_t index) {
      std::string text;
      encode_transaction(text, actual[index], messages_at(block_, index));
      return text;
    });
  }

  void note_transaction(std::size_t index, const TransactionNodes& expected,
                        const TransactionResult& actual) {
    difference.transaction = index;
    if (index < block_.txs.size()) {
      difference.messages = encoded(*transactions_shape.element, &block_.txs[index]);
    }
    if (expected.log && expected.log->is_string()) difference.log = expected.log->string();
    if (actual.code != 0 && !actual.log.empty()) difference.log = actual.log;
  }

  bool same_transaction(const TransactionNodes& expected, const TransactionResult& actual,
                        std::span<const Message> messages) {
    const bool failed = actual.code != 0;
    if (!member("code", expected.code, uint32_shape, &actual.code)) {
      difference.excess.clear();  // A code is a name, not an amount.
      return false;
    }
    const auto responses = [&] {
      if (!expected.responses) return failed || partial() || differ(absent, "[...]");
      if (failed) return differ(expected.responses->dump(), absent);
      return same_responses(*expected.responses, actual.responses, messages);
    };
    return member("codespace", expected.codespace, text_shape,
                  failed ? &actual.codespace : nullptr) &&
           inside("responses", responses) &&
           member("events", expected.events, events_shape, failed ? nullptr : &actual.events);
  }

  /// `actual` is null if the result has no such member.
  bool member(std::string_view name, const std::optional<Node>& expected, const Shape& shape,
              const void* actual) {
    return inside(name, [&] {
      if (!expected) {
        return actual == nullptr || partial() || differ(absent, encoded(shape, actual));
      }
      return actual != nullptr ? same(*expected, shape, actual) : differ(expected->dump(), absent);
    });
  }

  bool same_responses(Node expected, const std::vector<Response>& actual,
                      std::span<const Message> messages) {
    const auto show = [&](std::size_t index) {
      std::string text;
      encode_response(text, actual[index], response_type_at(messages, index));
      return text;
    };
    const auto compare = [&](Node node, std::size_t index) {
      const std::string wanted = response_type_at(messages, index);
      const bool typed = node.require(Kind::object).member("@type").has_value();
      if (typed ? wanted.empty() || type_of(node) != wanted : !wanted.empty() && !partial()) {
        return differ(node.dump(), show(index));
      }
      const Alternative& chosen = response_shape.chosen(&actual[index]);
      if (typed && &chosen != &response_named(wanted)) return differ(node.dump(), show(index));
      return same_record(node, *chosen.shape, chosen.get(&actual[index]), true);
    };
    return same_elements(expected, actual.size(), compare, show);
  }

  const Block& block_;
};

void add_line(std::string& out, std::string_view label, std::string_view text, std::size_t width) {
  constexpr std::size_t longest_value = 2000;
  if (text.empty()) return;
  out.append("  ").append(label).append(width - label.size() + 2, ' ');
  out.append(abridged(text, longest_value)) += '\n';
}

}  // namespace

std::optional<Difference> compare(Json expect, const StateChanges& actual, Sections sections) {
  return compare(expect, Block{.height = Tip{}.height}, BlockResult{.state = actual}, sections);
}

std::optional<Difference> compare(Json expect, const Block& block, const BlockResult& actual,
                                  Sections sections) {
  return ResultComparer{block, sections}.compare(JsonAccess::node(expect), actual);
}

std::optional<Difference> compare(const StateChanges& expected, const StateChanges& actual) {
  if (expected == actual) return std::nullopt;
  JsonDocument document;
  return compare(document.parse(encode_result(expected)), actual);
}

std::optional<Difference> compare(const BlockResult& expected, const Block& block,
                                  const BlockResult& actual) {
  if (expected == actual) return std::nullopt;
  JsonDocument document;
  return compare(document.parse(encode_result(block, expected)), block, actual);
}

std::string describe(const Difference& difference, std::string_view expected_label,
                     std::string_view actual_label) {
  const std::size_t width =
      std::max({expected_label.size(), actual_label.size(), std::string_view{"difference"}.size()});
  std::string place = std::to_string(difference.height);
  if (difference.transaction) place += ", transaction " + std::to_string(*difference.transaction);
  std::string out;
  add_line(out, "block", place, width);
  add_line(out, "message", difference.messages, width);
  add_line(out, "event", difference.event, width);
  add_line(out, "field", difference.field, width);
  add_line(out, expected_label, difference.expected, width);
  add_line(out, actual_label, difference.actual, width);
  add_line(out, "difference", difference.excess, width);
  add_line(out, "log", difference.log, width);
  return out;
}

std::string to_json(const Difference& difference) {
  JsonObject object;
  object.number("height", difference.height);
  if (difference.transaction) {
    object.number("transaction", static_cast<std::int64_t>(*difference.transaction));
  }
  object.text("field", difference.field);
  if (difference.expected != absent) object.raw("expected", difference.expected);
  if (difference.actual != absent) object.raw("actual", difference.actual);
  if (!difference.excess.empty()) object.text("difference", difference.excess);
  if (!difference.event.empty()) object.text("event", difference.event);
  if (!difference.messages.empty()) object.raw("messages", difference.messages);
  if (!difference.log.empty()) object.text("log", difference.log);
  return object.str();
}

}  // namespace dexspec::trace
