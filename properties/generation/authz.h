// Sends some messages through a grantee.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

/// Puts some of the scene's messages inside `MsgExec`, after the grants that they need.
void wrap_some(Scene& scene);

}  // namespace dexspec::properties
