// Every proof of the project.
#pragma once

#include "proofs/solver/proof.h"

namespace dexspec::proofs {

struct Area {
  std::string name;
  Proofs proofs;
};

std::vector<Area> all_areas();

}  // namespace dexspec::proofs
