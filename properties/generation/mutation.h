// Turns a plausible message into an arbitrary one. Starting from a plausible message matters: one
// that is wrong everywhere never gets past its first check.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

/// Gives a few fields any value that the real node's adapter can encode and sign.
void mutate(Scene& scene, Message& message);

}  // namespace dexspec::properties
