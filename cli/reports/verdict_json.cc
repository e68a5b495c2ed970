#include "cli/reports/verdict_json.h"

#include "cli/reports/verdict_text.h"
#include "cli/terminal.h"

namespace dexspec::cli {
namespace {

using harness::Status;
using support::json_array;
using support::JsonObject;

JsonObject counts_json(const harness::StatusCounts& counts) {
  JsonObject object;
  for (const Status status :
       {Status::passed, Status::failed, Status::skipped, Status::accepted, Status::unchecked}) {
    object.number(name_of(status), counts[status]);
  }
  return object.number("errors", counts[Status::error]);
}

void add_violations(JsonObject& object, const harness::Verdict& verdict) {
  std::vector<std::string> violations;
  for (const auto& [height, violation] : verdict.violations) {
    JsonObject entry;
    entry.number("height", height).text("invariant", violation.invariant);
    entry.text("key", violation.key).text("detail", violation.detail);
    if (violation.known_as) entry.text("known_as", name_of(*violation.known_as));
    violations.push_back(entry.str());
  }
  std::size_t findings = 0;
  JsonObject known;
  for (const auto& [fault, count] : verdict.violation_counts) {
    if (fault) known.number(name_of(*fault), count);
    if (!fault) findings = count;
  }
  object.raw("violations", json_array(violations)).number("findings", findings);
  object.raw("known_faults", known.str());
  if (verdict.not_checked) object.raw("not_checked", not_checked_as_json(*verdict.not_checked));
  if (!verdict.coarse_dust.empty()) {
    object.raw("coarse_dust", coarse_dust_as_json(verdict.coarse_dust));
  }
}

std::string outcome_json(const harness::Outcome& outcome) {
  const harness::Verdict& verdict = outcome.verdict;
  JsonObject object;
  object.text("trace", outcome.file.name).text("path", outcome.file.path);
  object.text("area", outcome.file.area).text("status", name_of(verdict.status()));
  object.number("blocks", verdict.work.blocks).number("compared", verdict.lines_compared);
  if (verdict.difference) {
    object.raw("mismatch", to_json(*verdict.difference)).text("kind", verdict.difference->kind);
    object.raw("rules", support::json_texts(outcome.failed_rules));
  }
  if (verdict.failure) object.text("cause", shared_cause(verdict));
  if (verdict.skip) object.raw("skipped_at", place_json(*verdict.skip).str());
  add_violations(object, verdict);
  if (verdict.halted_at) object.number("halted_at", *verdict.halted_at);
  if (!verdict.reason().empty()) object.text("reason", printable(verdict.reason()));
  if (!verdict.log.empty()) object.text("log", printable(verdict.log));
  return object.str();
}

std::string causes_json(const harness::Groups& groups, const std::string& command) {
  std::vector<std::string> causes;
  for (const auto& [cause, outcomes] : groups) {
    std::vector<std::string> names;
    for (const harness::Outcome* outcome : outcomes) names.push_back(outcome->file.name);
    JsonObject entry;
    entry.text("cause", cause).raw("traces", support::json_texts(names));
    causes.push_back(
        entry.text("reproduce", command + ' ' + support::shell_word(names.front())).str());
  }
  return json_array(causes);
}

}  // namespace

JsonObject json_report(std::span<const harness::Outcome> outcomes, bool scores_rules,
                       const std::string& command) {
  const harness::Score score = score_of(outcomes);
  JsonObject areas;
  for (const auto& [name, counts] : score.areas) areas.raw(name, counts_json(counts).str());
  JsonObject kinds;
  for (const auto& [kind, traces] : score.kinds) kinds.number(kind, traces);
  JsonObject skips;
  for (const auto& [reason, skipped] : score.skips) skips.number(reason, skipped.size());
  JsonObject rules;
  for (const auto& [id, rule] : score.rules) {
    JsonObject entry;
    entry.text("status", rule.status()).number("passed", rule.passed).number("failed", rule.failed);
    rules.raw(id, entry.str());
  }
  std::vector<std::string> traces;
  for (const harness::Outcome& outcome : outcomes) traces.push_back(outcome_json(outcome));

  JsonObject report = counts_json(score.total);
  report.raw("areas", areas.str()).raw("kinds", kinds.str());
  report.raw("causes", causes_json(score.causes, command)).raw("skips", skips.str());
  report.raw("compared", to_json(score.compared));
  report.raw("coarse_dust", coarse_dust_as_json(widest_dust(outcomes)));
  if (scores_rules) report.raw("rules", rules.str());
  return report.raw("traces", json_array(traces));
}

std::string not_checked_as_json(std::span<const invariants::NotChecked> list) {
  std::vector<std::string> entries;
  for (const auto& [invariant, reason] : list) {
    entries.push_back(JsonObject{}.text("invariant", invariant).text("reason", reason).str());
  }
  return json_array(entries);
}

std::string coarse_dust_as_json(const invariants::CoarseDust& dust) {
  JsonObject object;
  for (const auto& [denom, units] : dust) object.text(denom, units);
  return object.str();
}

}  // namespace dexspec::cli
