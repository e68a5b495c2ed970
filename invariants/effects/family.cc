#include "invariants/family.h"

namespace dexspec::invariants {

Family effects_family() { return {}; }

}  // namespace dexspec::invariants
