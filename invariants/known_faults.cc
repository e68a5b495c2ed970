#include "invariants/known_faults.h"

#include <algorithm>

#include "invariants/family.h"

namespace dexspec::invariants {
namespace {

bool reaches(const FaultMark& mark, const Violation& violation, const Snapshot& state) {
  if (mark.market && violation.market) return mark.market == violation.market;
  if (violation.denom.empty()) return true;
  if (!mark.denom.empty()) return mark.denom == violation.denom;
  if (!mark.market) return true;
  const Market& market = row(state.markets, *mark.market);
  return violation.denom == market.quote || violation.denom == market.base;
}

}  // namespace

std::vector<std::string_view> broken_by(Fault fault) {
  std::vector<std::string_view> names;
  for (const Entry& entry : entries()) {
    if (std::ranges::count(entry.excuses, fault, &Excuse::fault) > 0) names.push_back(entry.name);
  }
  return names;
}

void KnownFaults::add(const FaultMark& mark) {
  std::erase(marks_, mark);
  marks_.push_back(mark);
}

std::optional<Fault> KnownFaults::explain(const Violation& violation, const Snapshot& state) const {
  for (auto mark = marks_.rbegin(); mark != marks_.rend(); ++mark) {
    const std::vector<std::string_view> broken = broken_by(mark->fault);
    if (std::count(broken.begin(), broken.end(), violation.invariant) > 0 &&
        reaches(*mark, violation, state)) {
      return mark->fault;
    }
  }
  return std::nullopt;
}

}  // namespace dexspec::invariants
