// Whether an authorization covers all that a message does.
#pragma once

#include "spec/message.h"

namespace dexspec::invariants::authz {

/// What the message does beyond the authorization, or nothing.
std::optional<std::string> excess(const Authorization& authorization, const Message& message);

}  // namespace dexspec::invariants::authz
