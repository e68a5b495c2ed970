#include "harness/compare.h"

#include <algorithm>
#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>

#include "harness/json_comparer.h"
#include "support/json/text.h"
#include "support/text/words.h"
#include "trace/lines.h"

namespace dexspec::harness {
namespace {

template <class Kind>
bool same_but_for(std::string Kind::*free_text, const Event& left, const Event& right) {
  const auto* const one = std::get_if<Kind>(&left.body);
  const auto* const other = std::get_if<Kind>(&right.body);
  if (one == nullptr || other == nullptr) return false;
  Kind reworded = *one;
  reworded.*free_text = other->*free_text;
  return reworded == *other;
}

bool same_event(const Event& left, const Event& right) {
  return left == right || same_but_for(&EventOrderCancelFail::description, left, right);
}

bool same_transaction(const TransactionResult& left, const TransactionResult& right) {
  return left.code == right.code && left.codespace == right.codespace &&
         left.responses == right.responses &&
         std::ranges::equal(left.events, right.events, same_event);
}

/// A short cut past the common kinds of free text. Whatever it refuses is compared as JSON.
bool surely_agree(const BlockResult& left, const BlockResult& right) {
  return left.halt == right.halt && left.proposals == right.proposals &&
         left.state == right.state && std::ranges::equal(left.txs, right.txs, same_transaction) &&
         std::ranges::equal(left.begin_events, right.begin_events, same_event) &&
         std::ranges::equal(left.end_events, right.end_events, same_event);
}

Compared all_of(const BlockResult& result) {
  Compared all{.outcomes = result.txs.size() + result.proposals.size() + (result.halt ? 1 : 0),
               .events = result.begin_events.size() + result.end_events.size()};
  for (const TransactionResult& transaction : result.txs) {
    all.responses += transaction.responses.size();
    all.events += transaction.events.size();
  }
  using Members =
      boost::describe::describe_members<Tables<ChangedRows>, boost::describe::mod_public>;
  boost::mp11::mp_for_each<Members>(
      [&](auto table) { all.state_keys += (result.state.*table.pointer).size(); });
  return all;
}

support::Json as_json(const Block& block, const Result& result, support::JsonDocument& document) {
  const auto* const records = std::get_if<BlockResult>(&result);
  return document.parse(records != nullptr ? trace::encode_result(block, *records)
                                           : std::get<std::string>(result));
}

}  // namespace

bool is_halt(const Result& result) {
  if (const auto* records = std::get_if<BlockResult>(&result)) return records->halt;
  const std::string& text = std::get<std::string>(result);
  support::JsonDocument document;
  return text.find("halt") != std::string::npos && says_halt(document.parse(text));
}

Compared& Compared::operator+=(const Compared& more) {
  return *this = {outcomes + more.outcomes, responses + more.responses, events + more.events,
                  state_keys + more.state_keys, absences + more.absences};
}

std::string describe(const Compared& compared) {
  using support::counted;
  if (!compared.any()) return "nothing";
  return counted(compared.outcomes, "outcome") + ", " + counted(compared.responses, "response") +
         ", " + counted(compared.events, "event") + ", " +
         counted(compared.state_keys, "state key") +
         (compared.absences > 0 ? ", " + counted(compared.absences, "empty result") : "");
}

std::string to_json(const Compared& compared) {
  support::JsonObject object;
  boost::mp11::mp_for_each<
      boost::describe::describe_members<Compared, boost::describe::mod_public>>(
      [&](auto count) { object.number(count.name, compared.*count.pointer); });
  return object.str();
}

Comparison compare(const Block& block, const Result& expected, const Result& actual,
                   const Scope& scope, std::string_view trace_name) {
  const auto* const wanted = std::get_if<BlockResult>(&expected);
  const auto* const given = std::get_if<BlockResult>(&actual);
  const bool is_whole = scope.parts == Parts{} && !scope.only_given;
  Comparison comparison;
  if (is_whole && wanted != nullptr && given != nullptr && surely_agree(*wanted, *given)) {
    comparison.compared = all_of(*wanted);
  } else {
    thread_local support::JsonDocument left;
    thread_local support::JsonDocument right;
    comparison = compare_json(block, as_json(block, expected, left), as_json(block, actual, right),
                              scope, trace_name);
  }
  if (is_whole && !comparison.compared.any() && !comparison.difference &&
      comparison.accepted.empty()) {
    comparison.compared.absences = 1;
  }
  return comparison;
}

}  // namespace dexspec::harness
