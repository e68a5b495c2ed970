// Follows the threshold of post-only mode, whose changes at the start of a block have no event.
#pragma once

#include "invariants/step.h"

namespace dexspec::invariants {

/// Each block starts from the recorded parameters, so a wrong threshold is wrong in one block only.
class PostOnlyMode {
 public:
  /// The answers below are about this step.
  void advance(const Step& step);

  /// After the first `deeds` of the block.
  [[nodiscard]] std::int64_t threshold(std::size_t deeds) const;
  [[nodiscard]] bool is_on(std::size_t deeds) const { return threshold(deeds) > height_; }

 private:
  [[nodiscard]] std::int64_t opening_threshold(const Step& step) const;

  std::int64_t height_ = 0;
  Time last_time_{};
  bool is_cancelled_ = false;
  std::map<std::size_t, std::int64_t> thresholds_;  ///< By the deeds after which each holds.
};

}  // namespace dexspec::invariants
