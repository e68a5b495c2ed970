#include "invariants/tests/corruptions.h"

namespace dexspec::invariants {

std::vector<Corruption> prices_corruptions() { return {}; }

}  // namespace dexspec::invariants
