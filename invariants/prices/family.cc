#include "invariants/family.h"

namespace dexspec::invariants {

Family prices_family() { return {}; }

}  // namespace dexspec::invariants
