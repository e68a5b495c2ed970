// Which rules of the specification a verdict speaks for, and which it blames.
#pragma once

#include <unordered_set>

#include "harness/match.h"
#include "ref/model.h"

namespace dexspec::harness {

/// Follows one chain.
class RuleLog {
 public:
  RuleLog();
  RuleLog(const RuleLog&) = delete;

  /// The model whose rules it hears. If that is no side of the match, the observer runs it.
  Implementation& model() { return model_; }
  Observer observer();

  /// The rules that the model applied at the place of the first difference, in order: those of its
  /// transaction or phase. For a key of the state, `again` gives the same chain once more, if it
  /// can be had, to learn which rules changed that key.
  [[nodiscard]] std::vector<std::string_view> blamed(const Difference& difference,
                                                     Source* again) const;

  /// Those of the lines that every side ran, and in which something was compared if there were two.
  std::unordered_set<std::string_view> reached;
  /// Of these, those of the lines without any difference.
  std::unordered_set<std::string_view> agreed;

 private:
  void see(const Turn& turn);

  ref::Model model_;
  bool can_go_on_ = true;
  bool has_met_foreign_ = false;  ///< The model cannot follow the chain from there.
  std::vector<ref::RuleMark> marks_;
  std::optional<std::vector<ref::RuleMark>> marks_at_difference_;
};

}  // namespace dexspec::harness
