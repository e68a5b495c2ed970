// Sends some messages in v1beta1 instead.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

/// Also those inside a proposal, and legacy content. Mostly it converts only what means the same
/// afterwards.
void maybe_use_v1beta1(Scene& scene, Message& message);

}  // namespace dexspec::properties
