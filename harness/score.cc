#include "harness/score.h"

#include <algorithm>

#include "spec/catalogue.h"
#include "support/text/spelling.h"
#include "support/text/words.h"

namespace dexspec::harness {

std::string shared_cause(const Verdict& verdict) {
  if (!verdict.difference || verdict.failure->kind != Failure::Kind::mismatch)
    return verdict.failure->cause;
  return "mismatch in " + support::one_line(support::abridged(verdict.difference->kind));
}

std::string_view RuleScore::status() const {
  return failed > 0 ? "failed" : passed > 0 ? "passed" : "never reached";
}

Score score_of(std::span<const Outcome> outcomes) {
  Score score;
  for (const catalogue::Entry& rule : catalogue::rules()) score.rules[rule.id] = {};
  for (const Outcome& outcome : outcomes) {
    const Verdict& verdict = outcome.verdict;
    ++score.total.counts[verdict.status()];
    ++score.areas[outcome.file.area].counts[verdict.status()];
    score.compared += verdict.compared;
    if (verdict.status() == Status::failed) score.causes[shared_cause(verdict)].push_back(&outcome);
    if (verdict.status() == Status::skipped) score.skips[verdict.skip->reason].push_back(&outcome);
    if (verdict.difference) ++score.kinds[verdict.difference->kind];
    for (const std::string_view rule : outcome.failed_rules) ++score.rules[rule].failed;
    for (const std::string_view rule : outcome.passed_rules) {
      if (std::ranges::count(outcome.failed_rules, rule) == 0) ++score.rules[rule].passed;
    }
  }
  return score;
}

std::vector<std::pair<std::string_view, RuleScore>> failed_rules(const Score& score) {
  std::vector<std::pair<std::string_view, RuleScore>> rules;
  for (const auto& rule : score.rules) {
    if (rule.second.failed > 0) rules.emplace_back(rule);
  }
  std::ranges::stable_sort(rules, [](const auto& left, const auto& right) {
    // By the ratio of failures to passes, with one pass added so that more failures still lead.
    return left.second.failed * (right.second.passed + 1) >
           right.second.failed * (left.second.passed + 1);
  });
  return rules;
}

}  // namespace dexspec::harness
