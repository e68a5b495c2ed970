// The fast implementation's public face. Its block cycle is in engine/engine.cc.
#pragma once

#include <memory>

#include "spec/implementation.h"

namespace dexspec::engine {

struct Chain;

/// Gives the same results as `ref::Model`, and shares no rule or arithmetic code with it.
class Engine final : public Implementation {
 public:
  Engine();
  ~Engine() override;

  StateChanges start(const Genesis& genesis, const RuleSet& rules) override;
  BlockResult apply(const Block& block) override;
  [[nodiscard]] const std::vector<FaultMark>& faults() const override;

 private:
  std::unique_ptr<Chain> chain_;
};

}  // namespace dexspec::engine
