// Judges an implementation by what a trace shows of it. spec/invariants.md states each claim.
#pragma once

#include <memory>
#include <span>

#include "spec/block.h"
#include "spec/genesis.h"
#include "spec/rule_set.h"

namespace dexspec::invariants {

struct Invariant {
  std::string_view name;   ///< Such as `longs_equal_shorts`.
  std::string_view claim;  ///< One sentence.
};

/// Every invariant, in the order of the specification.
std::span<const Invariant> catalogue();

/// The names of the invariants that a known fault can break.
std::vector<std::string_view> broken_by(Fault fault);
/// Those of them that it can also break after the block of its mark.
std::vector<std::string_view> broken_later_by(Fault fault);

struct Violation {
  std::string invariant;
  std::string key;                 ///< The state key or the event that it is about.
  std::string detail;              ///< The amounts that disagree, as a sentence.
  std::optional<MarketId> market;  ///< Absent if it is about no one market.
  Denom denom;                     ///< Empty if it is about no one denom.
  std::optional<Fault> known_as;   ///< Absent for a finding.
};
BOOST_DESCRIBE_STRUCT(Violation, (), (invariant, key, detail, market, denom, known_as))

using Violations = std::vector<Violation>;

/// One line: the invariant, the key, the amounts, and the fault if it is a known one.
std::string to_string(const Violation& violation);

/// Whether any violation is not explained by a known fault.
bool has_finding(const Violations& violations);

struct NotChecked {
  std::string invariant;
  std::string reason;
};
BOOST_DESCRIBE_STRUCT(NotChecked, (), (invariant, reason))

/// The denoms in which a dust bound reaches one chain unit, so that a lost unit could hide. Each
/// has the whole chain units of its widest bound, as decimal text.
using CoarseDust = std::map<Denom, std::string>;

/// Follows one chain, block by block. It takes any output, however wrong, and does not throw on it.
/// Damage that lasts is reported in the block where it first shows, and again whenever it grows.
///
/// `marks` are the implementation's `faults()` for that step. Without any, all violations are
/// findings, except those that the genesis itself has. A halt is a violation of
/// `chain_keeps_running`.
class Checker {
 public:
  Checker();
  Checker(Checker&& other) noexcept;
  Checker& operator=(Checker&& other) noexcept;
  ~Checker();

  /// Begins a fresh chain. `state` is the whole state after block 1.
  Violations start(const Genesis& genesis, const RuleSet& rules, const StateChanges& state,
                   std::span<const FaultMark> marks = {});

  /// Checks the next block. Requires `start`.
  Violations step(const Block& block, const BlockResult& result,
                  std::span<const FaultMark> marks = {});

  /// The whole state after the last block. Requires `start`.
  [[nodiscard]] const ObservedState& state() const;

  /// The invariants for which this chain has had no data so far. Requires `start`.
  [[nodiscard]] std::vector<NotChecked> not_checked() const;

  /// Of this chain so far. Empty before `start`.
  [[nodiscard]] CoarseDust coarse_dust() const;

 private:
  struct Chain;
  std::unique_ptr<Chain> chain_;
};

}  // namespace dexspec::invariants
