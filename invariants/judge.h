// Puts every claim to a step, and keeps what must be remembered between steps.
#pragma once

#include "invariants/checker.h"
#include "invariants/known_faults.h"

namespace dexspec::invariants {

class Judge {
 public:
  /// Sets the examiners to work. Without it, only one state can be examined.
  void begin(const Genesis& genesis);

  /// What this step broke, or made worse. `marks` are the faults that were met in it.
  Violations examine(const Step& step, std::span<const FaultMark> marks = {});

  /// Puts a violation of the opening down to the genesis.
  void blame_genesis(Violation& violation);

  /// For a block that has no result to examine.
  Violation record_halt(std::int64_t height, std::span<const FaultMark> marks);

  /// `without_blocks` is the reason for an invariant about blocks, if there has been none.
  [[nodiscard]] std::vector<NotChecked> not_checked(std::string_view without_blocks) const;

 private:
  std::vector<std::unique_ptr<Examiner>> examiners_;
  Verdicts verdicts_;
  KnownFaults faults_;
  bool has_seen_block_ = false;
};

}  // namespace dexspec::invariants
