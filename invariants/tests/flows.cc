#include "invariants/tests/corruptions.h"

namespace dexspec::invariants {

std::vector<Corruption> flows_corruptions() { return {}; }

}  // namespace dexspec::invariants
