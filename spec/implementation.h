// The interface that the reference model and the engine both offer.
#pragma once

#include <stdexcept>

#include "spec/block.h"
#include "spec/genesis.h"
#include "spec/rule_set.h"

namespace dexspec {

/// The node would not start from this genesis.
struct InvalidGenesis : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The input needs something that is out of scope. The rest of its trace counts as skipped.
struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Implementation {
 public:
  virtual ~Implementation() = default;

  /// Begins a fresh chain and runs its empty block 1. Returns the whole state after it.
  /// Throws `InvalidGenesis`.
  virtual StateChanges start(const Genesis& genesis, const RuleSet& rules) = 0;

  /// Runs the next block. After a halt, only `start` may follow.
  virtual BlockResult apply(const Block& block) = 0;

  /// The known faults that the last `start` or `apply` met. Work that was undone leaves no mark,
  /// but a halt does.
  [[nodiscard]] virtual const std::vector<FaultMark>& faults() const = 0;
};

}  // namespace dexspec
