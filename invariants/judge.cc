#include "invariants/judge.h"

#include <algorithm>

namespace dexspec::invariants {

void Judge::begin(const Genesis& genesis) {
  for (const Family& family : families()) {
    if (family.make_examiner) examiners_.push_back(family.make_examiner(genesis));
  }
}

Violations Judge::examine(const Step& step) {
  has_seen_block_ |= !step.is_opening;
  Verdicts verdicts;
  for (const auto& examiner : examiners_) examiner->examine(step, verdicts);
  Violations violations;
  for (std::size_t index = 0; index < entries().size(); ++index) {
    const Entry& entry = entries()[index];
    if (step.is_opening && entry.needs == Needs::block) continue;
    Verdict& verdict = verdicts[entry.name];
    verdict.has_data |= entry.name == chain_keeps_running;
    if (entry.check) entry.check(step, verdict);
    if (verdict.has_data) has_data_[index] = true;
    for (auto& [subject, detail, gap, dust] : verdict.objections) {
      if (!reported_.emplace(entry.name, subject.key).second) continue;
      if (subject.market && subject.denom.empty()) {
        subject.denom = row(step.after.markets, *subject.market).quote;
      }
      violations.push_back({.invariant = std::string{entry.name},
                            .key = std::move(subject.key),
                            .detail = std::move(detail),
                            .market = subject.market,
                            .denom = std::move(subject.denom)});
    }
  }
  return violations;
}

Violation Judge::record_halt(std::int64_t height) {
  const auto entry = std::ranges::find(entries(), chain_keeps_running, &Entry::name);
  has_data_[entry - entries().begin()] = true;
  return {.invariant = std::string{chain_keeps_running},
          .key = "halt",
          .detail = "the chain stopped in block " + std::to_string(height)};
}

std::vector<NotChecked> Judge::not_checked(std::string_view without_blocks) const {
  std::vector<NotChecked> skipped;
  for (std::size_t index = 0; index < entries().size(); ++index) {
    if (has_data_[index]) continue;
    const Entry& entry = entries()[index];
    const bool lacks_blocks = entry.needs == Needs::block && !has_seen_block_;
    skipped.push_back(
        {std::string{entry.name},
         std::string{lacks_blocks ? without_blocks : "the input has no data for it"}});
  }
  return skipped;
}

}  // namespace dexspec::invariants
