#include "invariants/family.h"

namespace dexspec::invariants {

Family figures_family() { return {}; }

}  // namespace dexspec::invariants
