#include "harness/json_comparer.h"

#include <algorithm>
#include <map>

#include "harness/amounts.h"
#include "support/json/node.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/records.h"

namespace dexspec::harness {
namespace {

using support::join_path;
using support::Members;
using support::Node;
using Kind = Node::Kind;
using Value = std::optional<Node>;  ///< Absent if that side has none.

/// Both sides of one place in a result.
struct Pair {
  Value expected;
  Value actual;
  std::string field;
  std::string kind;
};

bool is(const Value& value, Kind kind) { return value && value->kind() == kind; }
bool is_true(const Value& value) { return value && value->is_true(); }
bool is_zero(const Value& value) { return is(value, Kind::number) && value->number() == "0"; }

std::string text_of(const Value& value) {
  if (is(value, Kind::number)) return value->number();
  return is(value, Kind::string) ? std::string{value->string()} : "";
}

Value member_of(const Value& value, std::string_view name) {
  return is(value, Kind::object) ? value->member(name) : std::nullopt;
}

/// `EventOrderFail`, for a value with that `@type`.
std::string short_type(const Value& value) {
  const std::string type = text_of(member_of(value, "@type"));
  return type.substr(type.rfind('.') + 1);
}

/// With the members of objects in the same order, which spares most of the search.
bool identical(Node left, Node right) {
  if (left.kind() != right.kind()) return false;
  if (left.is_string()) return left.string() == right.string();
  if (left.kind() == Kind::number) return left.number() == right.number();
  if (left.kind() != Kind::array && left.kind() != Kind::object) {
    return left.is_true() == right.is_true();
  }
  Node other = right.begin();
  for (const Node child : left) {
    if (other == right.end() || !identical(child, other)) return false;
    ++other;
  }
  return other == right.end();
}

Pair member_pair(const Pair& pair, std::string_view name) {
  return {member_of(pair.expected, name), member_of(pair.actual, name), join_path(pair.field, name),
          join_path(pair.kind, name)};
}

/// Every member of either side, the expected ones first. Their fields are their bare names.
std::vector<Pair> member_pairs(const Pair& pair) {
  std::vector<Pair> pairs;
  std::map<std::string_view, std::size_t> unmatched;
  if (pair.expected) {
    for (const auto& [name, member] : Members{*pair.expected}) {
      unmatched[name] = pairs.size();
      pairs.push_back({member, {}, std::string{name}});
    }
  }
  if (!pair.actual) return pairs;
  for (const auto& [name, member] : Members{*pair.actual}) {
    if (const auto match = unmatched.extract(name)) {
      pairs[match.mapped()].actual = member;
    } else {
      pairs.push_back({{}, member, std::string{name}});
    }
  }
  return pairs;
}

/// A list's elements, which are absent past its end.
struct Elements {
  explicit Elements(const Value& list) {
    if (!list) return;
    for (const Node node : *list) nodes.push_back(node);
  }
  Value operator[](std::size_t index) const {
    return index < nodes.size() ? nodes[index] : Value{};
  }
  std::vector<Node> nodes;
};

std::vector<Pair> element_pairs(const Pair& list) {
  const Elements expected{list.expected};
  const Elements actual{list.actual};
  std::vector<Pair> pairs;
  for (std::size_t index = 0; expected[index] || actual[index]; ++index) {
    pairs.push_back(
        {expected[index], actual[index], list.field + support::index_step(index), list.kind});
  }
  return pairs;
}

class Comparer {
 public:
  Comparer(const Block& block, const Scope& scope, std::string_view trace_name)
      : block_{block}, scope_{scope}, parts_{scope.parts}, trace_name_{trace_name} {}

  Comparison result(const Pair& results) {
    if (halts(member_pair(results, "halt"))) return comparison_;
    only_known(results, {"begin_events", "txs", "proposals", "end_events", "state", "halt"});
    const bool has_events = !parts_.events.is_empty();
    if (has_events) typed_list(member_pair(results, "begin_events"), compared().events);
    if (parts_.outcome || parts_.responses || has_events) {
      transactions(member_pair(results, "txs"));
    }
    if (parts_.outcome) keyed(member_pair(results, "proposals"), compared().outcomes);
    if (has_events) typed_list(member_pair(results, "end_events"), compared().events);
    if (!parts_.state.is_empty()) {
      keyed(member_pair(results, "state"), compared().state_keys);
    }
    return comparison_;
  }

 private:
  Compared& compared() { return comparison_.compared; }

  [[nodiscard]] bool is_left_out(const Pair& pair) const {
    return scope_.only_given && !pair.expected;
  }

  /// A halt is never implied, not even by a partial expectation.
  bool halts(const Pair& halt) {
    const bool is_malformed = (halt.expected && !is(halt.expected, Kind::boolean)) ||
                              (halt.actual && !is(halt.actual, Kind::boolean));
    if (is_malformed || is_true(halt.expected) != is_true(halt.actual)) differ(halt);
    if (is_true(halt.expected) && is_true(halt.actual)) ++compared().outcomes;
    return is_true(halt.expected) || is_true(halt.actual);
  }

  /// A section that is misspelt or repeated would otherwise pass for one that is empty.
  void only_known(const Pair& pair, std::vector<std::string_view> names) {
    for (const auto& [name, member] : Members{*pair.actual}) {
      if (std::erase(names, name) > 0) continue;
      differ({{}, member, join_path(pair.field, name), std::string{name}});
    }
  }

  /// Whether there is something to compare, and each side is of this kind or absent, which counts
  /// as empty.
  bool both_are(const Pair& pair, Kind kind) {
    if (is_left_out(pair)) return false;
    if ((!pair.expected || is(pair.expected, kind)) && (!pair.actual || is(pair.actual, kind))) {
      return true;
    }
    differ(pair);
    return false;
  }

  void transactions(const Pair& list) {
    if (!both_are(list, Kind::array)) return;
    for (std::size_t index = 0; const Pair& pair : element_pairs(list)) {
      transaction_ = index++;
      log_ = text_of(member_of(pair.actual, "log"));
      if (log_.empty()) log_ = text_of(member_of(pair.expected, "log"));
      if (is(pair.expected, Kind::object) && is(pair.actual, Kind::object)) {
        transaction({pair.expected, pair.actual, pair.field});
      } else {
        differ(pair);
      }
    }
    transaction_.reset();
    log_.clear();
  }

  void transaction(const Pair& pair) {
    const Pair code = member_pair(pair, "code");
    const bool should_succeed = is_zero(is_left_out(code) ? code.actual : code.expected);
    if (parts_.outcome && !is_left_out(code)) {
      if (should_succeed != is_zero(code.actual) || !is(code.actual, Kind::number)) {
        return differ({code.expected, code.actual, code.field, "outcome"});
      }
      ++compared().outcomes;
    }
    const Pair codespace = member_pair(pair, "codespace");
    if (parts_.codes && !is_left_out(code)) values(code);
    if (parts_.codes && (codespace.expected || (!should_succeed && !scope_.only_given))) {
      values(codespace);
    }
    only_known(pair, {"code", "codespace", "log", "responses", "events"});
    const auto list = [&](const Pair& both, std::uint64_t& count) {
      // An answer may leave an empty list out, but a success is recorded with both and a failure
      // with neither.
      const bool is_misrecorded = both.expected.has_value() != should_succeed &&
                                  both.expected.has_value() != both.actual.has_value();
      if (is_misrecorded && !is_left_out(both)) differ(both);
      typed_list(both, count);
    };
    if (parts_.responses) list(member_pair(pair, "responses"), compared().responses);
    if (!parts_.events.is_empty()) list(member_pair(pair, "events"), compared().events);
  }

  /// Events or responses. One that is not chosen, or is on one side only and accepted, is stepped
  /// over, so that the rest stay aligned.
  void typed_list(const Pair& list, std::uint64_t& count) {
    if (!both_are(list, Kind::array)) return;
    if (scope_.only_given && list.expected->empty()) ++compared().absences;
    const Elements expected{list.expected};
    const Elements actual{list.actual};
    const auto is_chosen = [&](const std::string& type) {
      return !list.kind.ends_with("events") || parts_.events.has(type);
    };
    std::size_t left = 0;
    std::size_t right = 0;
    while (!comparison_.difference && (expected[left] || actual[right])) {
      Pair pair{expected[left], actual[right], list.field + support::index_step(left)};
      const std::string wanted = short_type(pair.expected);
      const std::string given = short_type(pair.actual);
      const bool aligned = pair.expected && pair.actual && wanted == given;
      if (pair.expected && !is_chosen(wanted)) {
        ++left;
      } else if (pair.actual && !is_chosen(given)) {
        ++right;
      } else if (!aligned && pair.expected && accepts(pair.field, wanted)) {
        ++left;
      } else if (!aligned && pair.actual && accepts(pair.field, given)) {
        ++right;
      } else {
        pair.kind = !wanted.empty() ? wanted : !given.empty() ? given : list.kind;
        typed_value(pair, wanted, given, count);
        ++left;
        ++right;
      }
    }
  }

  void typed_value(const Pair& pair, const std::string& wanted, const std::string& given,
                   std::uint64_t& count) {
    if (pair.kind.starts_with("Event")) {
      event_ = text_of(member_of(pair.expected ? pair.expected : pair.actual, "@type"));
    }
    if (wanted == given || wanted.empty() || given.empty()) {
      count_if_agreed(pair, count);
    } else {
      const Pair type = member_pair(pair, "@type");
      differ({type.expected, type.actual, type.field, pair.kind});
    }
    event_.clear();
  }

  /// The state or the proposals, whose keys are data and no part of a kind.
  void keyed(const Pair& section, std::uint64_t& count) {
    if (!both_are(section, Kind::object)) return;
    const bool is_state = section.field == "state";
    for (Pair& pair : member_pairs(section)) {
      const std::string table = pair.field.substr(0, pair.field.find('/'));
      if (is_left_out(pair) || (is_state && !parts_.state.has(table))) continue;
      pair.kind = is_state ? "state." + table : section.kind;
      pair.field = section.field + '[' + support::quote(pair.field) + ']';
      count_if_agreed(pair, count);
    }
  }

  void count_if_agreed(const Pair& pair, std::uint64_t& count) {
    const std::size_t before = differences_;
    values(pair);
    if (differences_ == before && !comparison_.difference) ++count;
  }

  void values(const Pair& pair) {
    if (comparison_.difference || (!pair.expected && !pair.actual)) return;
    if (pair.expected && pair.actual && identical(*pair.expected, *pair.actual)) return;
    if (is(pair.expected, Kind::object) && is(pair.actual, Kind::object)) {
      for (const Pair& member : member_pairs(pair)) {
        if (is_left_out(member) || trace::is_free_text(member.field)) continue;
        values({member.expected, member.actual, join_path(pair.field, member.field),
                join_path(pair.kind, member.field)});
      }
    } else if (is(pair.expected, Kind::array) && is(pair.actual, Kind::array)) {
      for (const Pair& element : element_pairs(pair)) values(element);
    } else {
      differ(pair);
    }
  }

  bool accepts(std::string_view field, std::string_view kind) {
    const auto found = std::ranges::find_if(scope_.acceptances, [&](const Acceptance& acceptance) {
      return acceptance.covers(trace_name_, field, kind);
    });
    if (found != scope_.acceptances.end()) comparison_.accepted.insert(found->line);
    return found != scope_.acceptances.end();
  }

  void differ(const Pair& pair) {
    ++differences_;
    if (comparison_.difference || accepts(pair.field, pair.kind)) return;
    const bool is_code = pair.kind == "code" || pair.kind == "outcome";  // A name, not an amount.
    comparison_.difference = {
        .height = block_.height,
        .transaction = transaction_,
        .field = pair.field,
        .kind = pair.kind,
        .expected = pair.expected ? pair.expected->dump() : std::string{absent},
        .actual = pair.actual ? pair.actual->dump() : std::string{absent},
        .excess = is_code ? "" : signed_change(text_of(pair.expected), text_of(pair.actual)),
        .event = event_,
        .messages = messages(),
        .log = log_};
  }

  [[nodiscard]] std::string messages() const {
    if (!transaction_ || *transaction_ >= block_.txs.size()) return {};
    std::vector<std::string> texts;
    for (const Message& message : block_.txs[*transaction_]) {
      texts.push_back(trace::to_json(message));
    }
    return support::json_array(texts);
  }

  const Block& block_;
  const Scope& scope_;
  const Parts& parts_;
  std::string_view trace_name_;
  std::optional<std::size_t> transaction_;
  std::string log_;
  std::string event_;
  std::size_t differences_ = 0;  ///< The accepted ones included.
  Comparison comparison_;
};

}  // namespace

Comparison compare_json(const Block& block, support::Json expected, support::Json actual,
                        const Scope& scope, std::string_view trace_name) {
  using support::JsonAccess;
  return Comparer{block, scope, trace_name}.result(
      {JsonAccess::node(expected), JsonAccess::node(actual)});
}

bool says_halt(support::Json result) {
  return is_true(member_of(support::JsonAccess::node(result), "halt"));
}

}  // namespace dexspec::harness
