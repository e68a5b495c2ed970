#include "invariants/family.h"

namespace dexspec::invariants {

Family flows_family() { return {}; }

}  // namespace dexspec::invariants
