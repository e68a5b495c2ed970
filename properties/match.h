// One chain under way before a referee, for callers that choose each block as they go.
#pragma once

#include <functional>

#include "invariants/checker.h"
#include "properties/referee.h"

namespace dexspec::properties {

class Match {
 public:
  /// `played`, if not null, receives the chain with the model's results.
  Match(const Referee& referee, trace::Trace* played) : referee_{referee}, played_{played} {}

  void start(const trace::Header& header);
  void start(const Genesis& genesis, const RuleSet& rules);
  /// Requires `goes_on`.
  void step(const Block& block);

  /// False after a failure, a halt, or input that is out of scope.
  [[nodiscard]] bool goes_on() const {
    return !halted_ && !verdict_.failure && verdict_.skipped.empty();
  }
  /// Requires `goes_on`.
  [[nodiscard]] const ObservedState& state() const {
    return referee_.check_invariants ? checker_.state() : state_;
  }
  [[nodiscard]] const Verdict& verdict() const { return verdict_; }

 private:
  /// Runs `work`, and turns an exception into a failure with this cause.
  void guard(std::string_view cause, const std::function<void()>& work);
  void fail(Failure::Kind kind, std::string_view cause, std::string detail);
  void note(const std::optional<trace::Difference>& difference);
  void note(const invariants::Violations& violations);
  void compare_marks();
  void count(const Block& block, const BlockResult& result);

  Referee referee_;
  trace::Trace* played_;
  invariants::Checker checker_;
  ObservedState state_;  ///< Kept only when the checker does not keep it.
  Verdict verdict_;
  std::int64_t height_ = 1;
  bool halted_ = false;
};

}  // namespace dexspec::properties
