// Relays prices, and keeps the scene's own up to date.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

/// Does nothing if the chain has no message that could.
void relay(Scene& scene, const PriceSource& source, Decimal price);
/// Relays the price that gives a derivative market this mark price.
void set_mark(Scene& scene, const Venue& venue, const Decimal& mark);

}  // namespace dexspec::properties
