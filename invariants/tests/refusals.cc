#include "invariants/tests/corruptions.h"

namespace dexspec::invariants {

std::vector<Corruption> refusals_corruptions() { return {}; }

}  // namespace dexspec::invariants
