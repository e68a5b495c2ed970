#include "invariants/judge.h"

#include <utility>

namespace dexspec::invariants {

void Judge::begin(const Genesis& genesis) {
  for (const Family& family : families()) {
    if (family.make_examiner) examiners_.push_back(family.make_examiner(genesis));
  }
}

Violations Judge::examine(const Step& step, std::span<const FaultMark> marks) {
  has_seen_block_ |= !step.is_opening;
  faults_.mark(marks, step);
  for (const auto& examiner : examiners_) examiner->examine(step, verdicts_);
  Violations violations;
  for (const Entry& entry : entries()) {
    Verdict& verdict = verdicts_[entry.name];
    if (step.is_opening && entry.needs == Needs::block) {
      verdict = {};
      continue;
    }
    verdict.has_data |= entry.name == chain_keeps_running;
    if (entry.check) entry.check(step, verdict);
    std::set<std::string> keys;  // One objection for each is enough.
    for (auto& [subject, detail] : std::exchange(verdict.objections, {})) {
      if (!keys.insert(subject.key).second) continue;
      if (subject.market && subject.denom.empty()) {
        subject.denom = row(step.after.markets, *subject.market).quote;
      }
      violations.push_back({std::string{entry.name}, subject.key, std::move(detail), subject.market,
                            subject.denom, faults_.explain(entry, subject, step.after)});
    }
  }
  return violations;
}

void Judge::blame_genesis(Violation& violation) {
  violation.known_as = Fault::unbacked_genesis;
  faults_.inherit(violation);
}

Violation Judge::record_halt(std::int64_t height, std::span<const FaultMark> marks) {
  verdicts_[chain_keeps_running].has_data = true;
  return {.invariant = std::string{chain_keeps_running},
          .key = "halt",
          .detail = "the chain stopped in block " + std::to_string(height),
          .known_as = faults_.explain_halt(marks)};
}

std::vector<NotChecked> Judge::not_checked(std::string_view without_blocks) const {
  std::vector<NotChecked> skipped;
  for (const Entry& entry : entries()) {
    if (row(verdicts_, entry.name).has_data) continue;
    const bool lacks_blocks = entry.needs == Needs::block && !has_seen_block_;
    skipped.push_back(
        {std::string{entry.name},
         std::string{lacks_blocks ? without_blocks : "the input has no data for it"}});
  }
  return skipped;
}

}  // namespace dexspec::invariants
