// Corruptions of recordings, each with the invariant that must notice it. A file for each family.
#pragma once

#include "invariants/tests/scene.h"

namespace dexspec::invariants {

struct Corruption {
  std::string invariant;
  std::string recording;
  void (*tamper)(Scene& scene);
};

/// Of the claims about sums, no other notices one of these.
std::vector<Corruption> sums_corruptions();

/// These keep the books and the update events in step, so that no claim about sums notices them.
std::vector<Corruption> flows_corruptions();
std::vector<Corruption> effects_corruptions();
std::vector<Corruption> refusals_corruptions();
std::vector<Corruption> prices_corruptions();
std::vector<Corruption> figures_corruptions();
std::vector<Corruption> authz_corruptions();

}  // namespace dexspec::invariants
