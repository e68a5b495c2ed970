#include "invariants/tests/corruptions.h"

namespace dexspec::invariants {

std::vector<Corruption> effects_corruptions() { return {}; }

}  // namespace dexspec::invariants
