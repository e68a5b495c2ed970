#include "trace/codec/ready_made.h"

namespace dexspec::trace {

std::span<const ReadyMade> ready_made_geneses() { return {}; }

}  // namespace dexspec::trace
