#include "invariants/family.h"

namespace dexspec::invariants {

Family refusals_family() { return {}; }

}  // namespace dexspec::invariants
