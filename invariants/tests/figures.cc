#include "invariants/tests/corruptions.h"

namespace dexspec::invariants {

std::vector<Corruption> figures_corruptions() { return {}; }

}  // namespace dexspec::invariants
