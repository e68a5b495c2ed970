// Changes a market's terms so that orders fail after they were admitted.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

inline bool may_cap(const Scene& scene) {
  return scene.profile.is_from(Release::v1_18) &&
         (scene.profile.survives_caps() || scene.profile.reckless);
}

/// For the rest of the block, lets the open interest grow only by `room` contracts.
void cap_at(Scene& scene, const Venue& venue, const Decimal& room);

}  // namespace dexspec::properties
