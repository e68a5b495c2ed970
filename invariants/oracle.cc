#include "invariants/oracle.h"

namespace dexspec::invariants {

Oracle::Oracle(const Genesis& /*genesis*/) {}
void Oracle::advance(const Transition& /*transition*/, std::int64_t /*now*/) {}
std::optional<Exact> Oracle::mark(const Market& /*market*/, std::size_t /*deeds*/) const {
  return {};
}

}  // namespace dexspec::invariants
