#include "cli/conform/judge.h"

#include <algorithm>
#include <map>

#include "cli/reports/amounts.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/records.h"

namespace dexspec::cli {
namespace {

using support::Json;
using Value = std::optional<Json>;  ///< Absent if that side has none.
using enum Json::Kind;

/// Both sides of one place in a result.
struct Pair {
  Value expected;
  Value actual;
  std::string field;
  std::string kind;
};

bool is(const Value& value, Json::Kind kind) { return value && value->kind() == kind; }

std::string shown(const Value& value) { return value ? value->dump() : "(absent)"; }

Value member_of(const Value& value, std::string_view name) {
  if (!is(value, object)) return std::nullopt;
  for (const auto& [key, member] : value->members()) {
    if (key == name) return member;
  }
  return std::nullopt;
}

std::string text_of(const Value& value) { return is(value, string) ? value->text() : ""; }

/// `EventOrderFail`, for a value with that `@type`.
std::string type_of(const Value& value) {
  const std::string type = text_of(member_of(value, "@type"));
  return type.substr(type.rfind('.') + 1);
}

Pair member_pair(const Pair& pair, std::string_view name) {
  return {member_of(pair.expected, name), member_of(pair.actual, name),
          support::join_path(pair.field, name), support::join_path(pair.kind, name)};
}

/// Every member of either side, the expected ones first. Their paths are their bare names.
std::vector<Pair> member_pairs(const Pair& pair) {
  std::vector<Pair> pairs;
  std::map<std::string_view, std::size_t> unmatched;
  if (pair.expected) {
    for (const auto& [name, member] : pair.expected->members()) {
      unmatched[name] = pairs.size();
      pairs.push_back({member, {}, std::string{name}});
    }
  }
  if (!pair.actual) return pairs;
  for (const auto& [name, member] : pair.actual->members()) {
    if (const auto match = unmatched.extract(name)) {
      pairs[match.mapped()].actual = member;
    } else {
      pairs.push_back({{}, member, std::string{name}});
    }
  }
  return pairs;
}

std::vector<Json> elements_of(const Value& list) {
  return list ? list->elements() : std::vector<Json>{};
}

Value element(const std::vector<Json>& elements, std::size_t index) {
  return index < elements.size() ? Value{elements[index]} : std::nullopt;
}

std::string indexed(const std::string& field, std::size_t index) {
  return field + '[' + std::to_string(index) + ']';
}

class Judge {
 public:
  Judge(const Scope& scope, std::string_view trace_name, const Block& block)
      : scope_{scope}, parts_{scope.parts}, trace_name_{trace_name}, block_{block} {}

  /// In the order in which a block runs.
  Judgement result(const Pair& results) {
    const Pair halt = member_pair(results, "halt");
    const bool should_halt = shown(halt.expected) == "true";
    const bool halts = shown(halt.actual) == "true";
    if (should_halt != halts) differ(halt);
    if (should_halt || halts) return judgement_;

    if (parts_.events) typed_list(member_pair(results, "begin_events"));
    if (parts_.outcome || parts_.responses || parts_.events) {
      transactions(member_pair(results, "txs"));
    }
    if (parts_.outcome) keyed(member_pair(results, "proposals"));
    if (parts_.events) typed_list(member_pair(results, "end_events"));
    if (parts_.whole_state || !parts_.tables.empty()) keyed(member_pair(results, "state"));
    return judgement_;
  }

 private:
  /// Whether each side is of this kind, or absent, which counts as empty.
  bool both_are(const Pair& pair, Json::Kind kind) {
    if ((!pair.expected || is(pair.expected, kind)) && (!pair.actual || is(pair.actual, kind))) {
      return true;
    }
    differ(pair);
    return false;
  }

  void transactions(const Pair& list) {
    if (!both_are(list, array)) return;
    const auto expected = elements_of(list.expected);
    const auto actual = elements_of(list.actual);
    for (std::size_t index = 0; index < std::max(expected.size(), actual.size()); ++index) {
      const Pair pair{element(expected, index), element(actual, index), indexed("txs", index)};
      transaction_ = index;
      log_ = text_of(member_of(pair.actual, "log"));
      if (log_.empty()) log_ = text_of(member_of(pair.expected, "log"));
      if (is(pair.expected, object) && is(pair.actual, object)) {
        transaction(pair);
      } else {
        differ({pair.expected, pair.actual, pair.field, "txs"});
      }
    }
    transaction_.reset();
    log_.clear();
  }

  void transaction(const Pair& pair) {
    const Pair code = member_pair(pair, "code");
    const bool should_succeed = shown(code.expected) == "0";
    const bool succeeds = shown(code.actual) == "0";
    if (parts_.outcome && (should_succeed != succeeds || !is(code.actual, number))) {
      return differ({code.expected, code.actual, code.field, "outcome"});
    }
    if (parts_.codes && !should_succeed) {
      values(code);
      values(member_pair(pair, "codespace"));
    }
    if (parts_.responses) typed_list(member_pair(pair, "responses"));
    if (parts_.events) typed_list(member_pair(pair, "events"));
  }

  /// Events or responses. One that is on one side only may be accepted; it is then stepped over, so
  /// that the rest stay aligned.
  void typed_list(const Pair& list) {
    if (!both_are(list, array)) return;
    const auto expected = elements_of(list.expected);
    const auto actual = elements_of(list.actual);
    std::size_t left = 0;
    std::size_t right = 0;
    while (!judgement_.mismatch && (left < expected.size() || right < actual.size())) {
      Pair pair{element(expected, left), element(actual, right), indexed(list.field, left)};
      const std::string wanted = type_of(pair.expected);
      const std::string given = type_of(pair.actual);
      const bool aligned = pair.expected && pair.actual && wanted == given;
      if (!aligned && pair.expected && accepts(pair.field, wanted)) {
        ++left;
      } else if (!aligned && pair.actual && accepts(pair.field, given)) {
        ++right;
      } else {
        pair.kind = !wanted.empty() ? wanted : !given.empty() ? given : list.kind;
        if (pair.kind.starts_with("Event") && aligned) {
          event_ = text_of(member_of(pair.expected, "@type"));
        }
        if (aligned) {
          values(pair);
        } else {
          differ(pair);
        }
        event_.clear();
        ++left;
        ++right;
      }
    }
  }

  /// The state or the proposals, whose keys are data and no part of a kind.
  void keyed(const Pair& section) {
    if (!both_are(section, object)) return;
    const bool is_state = section.field == "state";
    for (Pair& pair : member_pairs(section)) {
      const std::string table = pair.field.substr(0, pair.field.find('/'));
      if (is_state && !parts_.has_table(table)) continue;
      pair.kind = is_state ? "state." + table : section.kind;
      pair.field = section.field + '[' + support::quote(pair.field) + ']';
      values(pair);
    }
  }

  void values(const Pair& pair) {
    if (judgement_.mismatch || shown(pair.expected) == shown(pair.actual)) return;
    if (is(pair.expected, object) && is(pair.actual, object)) {
      for (const Pair& member : member_pairs(pair)) {
        const std::string& name = member.field;
        if (!event_.empty() && (name == "description" || name == "trigger_err")) continue;
        values({member.expected, member.actual, support::join_path(pair.field, name),
                support::join_path(pair.kind, name)});
      }
    } else if (is(pair.expected, array) && is(pair.actual, array)) {
      const auto expected = pair.expected->elements();
      const auto actual = pair.actual->elements();
      for (std::size_t index = 0; index < std::max(expected.size(), actual.size()); ++index) {
        values({element(expected, index), element(actual, index), indexed(pair.field, index),
                pair.kind});
      }
    } else {
      differ(pair);
    }
  }

  bool accepts(std::string_view field, std::string_view kind) {
    const auto found = std::ranges::find_if(scope_.acceptances, [&](const Acceptance& acceptance) {
      return acceptance.covers(trace_name_, field, kind);
    });
    if (found != scope_.acceptances.end()) judgement_.accepted.insert(found->line);
    return found != scope_.acceptances.end();
  }

  void differ(const Pair& pair) {
    if (judgement_.mismatch || accepts(pair.field, pair.kind)) return;
    judgement_.mismatch = {{.height = block_.height,
                            .transaction = transaction_,
                            .field = pair.field,
                            .expected = shown(pair.expected),
                            .actual = shown(pair.actual),
                            .excess = signed_change(text_of(pair.expected), text_of(pair.actual)),
                            .event = event_,
                            .messages = messages(),
                            .log = log_},
                           pair.kind};
  }

  [[nodiscard]] std::string messages() const {
    if (!transaction_ || *transaction_ >= block_.txs.size()) return {};
    std::vector<std::string> texts;
    for (const Message& message : block_.txs[*transaction_]) {
      texts.push_back(trace::to_json(message));
    }
    return support::json_array(texts);
  }

  const Scope& scope_;
  const Parts& parts_;
  std::string_view trace_name_;
  const Block& block_;
  std::optional<std::size_t> transaction_;
  std::string log_;
  std::string event_;
  Judgement judgement_;
};

}  // namespace

Judgement judge(const Scope& scope, std::string_view trace_name, const Block& block, Json expected,
                Json answer) {
  return Judge{scope, trace_name, block}.result({expected, answer});
}

}  // namespace dexspec::cli
