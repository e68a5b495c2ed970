#include "harness/rule_log.h"

#include <algorithm>

#include "harness/key_watcher.h"
#include "trace/rule_sets.h"

namespace dexspec::harness {
namespace {

void add_once(std::vector<std::string_view>& rules, std::string_view rule) {
  if (!rule.empty() && std::ranges::count(rules, rule) == 0) rules.push_back(rule);
}

/// The key in a field such as `state["balances/0x…/inj"].total_balance`.
std::string state_key(const std::string& field) {
  constexpr std::string_view opening = "state[\"";
  if (!field.starts_with(opening)) return {};
  return field.substr(opening.size(), field.find("\"]") - opening.size());
}

std::vector<std::string_view> rules_that_change(const std::string& key, std::int64_t height,
                                                Source& source) {
  KeyWatcher watcher{key};
  const trace::Header& header = *source.next().value().header;
  watcher.start(header.genesis, trace::parse_rules(header.rules));
  std::optional<Line> line;
  while (!watcher.halted() && (line = source.next()) && line->block.height < height) {
    watcher.pass_over(line->block);
  }
  std::vector<std::string_view> rules;
  if (watcher.halted() || !line) return rules;
  for (const KeyChange& change : watcher.apply(line->block)) {
    if (change.key != key) continue;
    for (const std::string_view rule : change.earlier_rules) add_once(rules, rule);
    add_once(rules, change.cause.rule);
  }
  return rules;
}

bool applies_at(const ref::RuleMark& mark, const Difference& difference) {
  if (difference.transaction) {
    return mark.phase == ref::Phase::transactions && mark.transaction == *difference.transaction;
  }
  if (difference.field.starts_with("begin_events")) return mark.phase == ref::Phase::begin_block;
  if (difference.field.starts_with("end_events") || difference.field.starts_with("proposals")) {
    return mark.phase == ref::Phase::end_block;
  }
  return true;
}

}  // namespace

RuleLog::RuleLog() {
  model_.listen([this](const ref::RuleMark& mark) { marks_.push_back(mark); });
}

Observer RuleLog::observer() {
  return [this](const Turn& turn) {
    if (turn.ran) see(turn);
    marks_.clear();
  };
}

void RuleLog::see(const Turn& turn) {
  if (turn.line.foreign) has_met_foreign_ = true;
  if (!turn.modelled && can_go_on_ && !has_met_foreign_)
    can_go_on_ = !run_on(model_, turn.line).halt;
  if (turn.modelled) can_go_on_ = false;

  const Comparison* const comparison = turn.comparison ? &*turn.comparison : nullptr;
  const bool differs = comparison != nullptr && comparison->difference;
  if (differs && !marks_at_difference_) marks_at_difference_ = marks_;
  if (comparison != nullptr && !differs && !comparison->compared.any()) return;
  const bool agrees = comparison != nullptr && !differs && comparison->accepted.empty();
  for (const ref::RuleMark& mark : marks_) {
    reached.insert(mark.rule);
    if (agrees) agreed.insert(mark.rule);
  }
}

std::vector<std::string_view> RuleLog::blamed(const Difference& difference, Source* again) const {
  std::vector<std::string_view> rules;
  const std::string key = state_key(difference.field);
  if (again != nullptr && !has_met_foreign_ && !key.empty() && difference.height > 1) {
    rules = rules_that_change(key, difference.height, *again);
  }
  if (!rules.empty() || !marks_at_difference_) return rules;
  for (const ref::RuleMark& mark : *marks_at_difference_) {
    if (applies_at(mark, difference)) add_once(rules, mark.rule);
  }
  return rules;
}

}  // namespace dexspec::harness
