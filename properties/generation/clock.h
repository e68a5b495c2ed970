// Chooses when the next block comes.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

/// Mostly some seconds after `last`. Now and then it is within the same second, after a downtime,
/// or within a second of the moment when something falls due.
Time draw_time(Setting& setting, const ObservedState& state, Time last);

}  // namespace dexspec::properties
