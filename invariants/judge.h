// Puts every claim to a step, and keeps what must be remembered between steps.
#pragma once

#include "invariants/checker.h"
#include "invariants/family.h"

namespace dexspec::invariants {

class Judge {
 public:
  /// Sets the examiners to work. Without it, only one state can be examined.
  void begin(const Genesis& genesis);

  /// The violations that were not reported before. None of them is known yet.
  Violations examine(const Step& step);

  /// For a block that has no result to examine.
  Violation record_halt(std::int64_t height);

  /// `without_blocks` is the reason for an invariant about blocks, if there has been none.
  [[nodiscard]] std::vector<NotChecked> not_checked(std::string_view without_blocks) const;

 private:
  std::vector<bool> has_data_ = std::vector<bool>(entries().size());
  std::vector<std::unique_ptr<Examiner>> examiners_;
  bool has_seen_block_ = false;
  std::set<std::pair<std::string_view, std::string>> reported_;
};

}  // namespace dexspec::invariants
