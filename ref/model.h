// The reference model's public face. Its rules start in ref/block.cc.
#pragma once

#include <functional>
#include <memory>

#include "ref/core/rule_mark.h"
#include "spec/implementation.h"

namespace dexspec::ref {

class Model final : public Implementation {
 public:
  Model();
  ~Model() override;

  StateChanges start(const Genesis& genesis, const RuleSet& rules) override;
  BlockResult apply(const Block& block) override;
  [[nodiscard]] const std::vector<FaultMark>& faults() const override;

  /// Calls `listener` just before each rule applies, also in work that is undone later.
  void listen(std::function<void(const RuleMark&)> listener);

  /// What the running block has changed so far. For use inside a listener.
  [[nodiscard]] StateChanges changes_so_far() const;

 private:
  struct Chain;
  std::unique_ptr<Chain> chain_;
};

}  // namespace dexspec::ref
