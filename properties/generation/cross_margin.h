// Cross margin is out of scope, so a chain sets its parameters and sends its messages, but no
// subaccount ever enters it.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

CrossMarginParams draw_cross_margin_params(Setting& setting);

/// To enter takes an enabled denom, and a request for a subaccount other than the default one.
/// Whatever mutation has made of a message, this leaves a chain only one of the two.
void keep_out_of_cross_margin(const Profile& profile, Message& message);

}  // namespace dexspec::properties
