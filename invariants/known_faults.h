// Tells a violation that a known fault explains from a finding. spec/faults.md has the same table.
#pragma once

#include "invariants/checker.h"
#include "invariants/snapshot.h"

namespace dexspec::invariants {

/// The faults that one chain has met.
class KnownFaults {
 public:
  void add(const FaultMark& mark);

  /// The latest fault that breaks the violation's invariant in its market or denom.
  [[nodiscard]] std::optional<Fault> explain(const Violation& violation,
                                             const Snapshot& state) const;

 private:
  std::vector<FaultMark> marks_;  ///< Each once, the latest last.
};

}  // namespace dexspec::invariants
