// For each invariant, a corruption of a recording that no other invariant notices.
#pragma once

#include "invariants/tests/scene.h"

namespace dexspec::invariants {

struct Corruption {
  std::string invariant;
  std::string recording;
  void (*tamper)(Scene& scene);
};

const std::vector<Corruption>& corruptions();

}  // namespace dexspec::invariants
