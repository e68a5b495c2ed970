// Which message a liquidation's trades belong to. A result lists events by transaction only.
#pragma once

#include "invariants/activity.h"

namespace dexspec::invariants {

/// The position that a liquidation, an offset or an emergency settlement names.
std::optional<PositionKey> target_of(const Deed& deed);

/// For each match of a liquidation or an offset, the index of its deed.
std::map<const Match*, std::size_t> liquidating_deeds(const Activity& activity);

}  // namespace dexspec::invariants
