// Tells a violation that a known fault explains from a finding. spec/faults.md has the same rule.
#pragma once

#include "invariants/checker.h"
#include "invariants/family.h"

namespace dexspec::invariants {

/// The faults that one chain has met. One that its rules have mended explains nothing.
class KnownFaults {
 public:
  /// Begins a block with these marks. Those of earlier blocks now explain only later damage.
  void mark(std::span<const FaultMark> marks, const Step& step);

  /// The genesis itself was wrong here.
  void inherit(const Violation& violation);

  /// The fault that breaks this invariant for this subject: one of this block's, if there is any.
  [[nodiscard]] std::optional<Fault> explain(const Entry& entry, const Subject& subject,
                                             const Snapshot& state) const;

  /// The last of a block's marks that can have stopped the chain.
  [[nodiscard]] std::optional<Fault> explain_halt(std::span<const FaultMark> marks) const;

 private:
  [[nodiscard]] bool reaches_later(Fault fault, const Subject& subject) const;

  RuleSet rules_;
  std::vector<FaultMark> marks_;  ///< Of the current block.
  // Where a fault's damage can still show.
  std::set<std::pair<Fault, MarketId>> markets_;
  std::set<std::pair<Fault, std::string>> keys_;
};

}  // namespace dexspec::invariants
