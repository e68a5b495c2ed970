// What each kind of authorization must look like, and what it allows.
#pragma once

#include "ref/core/state.h"
#include "spec/message.h"

namespace dexspec::ref {

void check_authorization(const Context& context, const Authorization& authorization);

/// `message` is of the type that the authorization serves.
bool accepts(State& state, const Authorization& authorization, const Message& message);

}  // namespace dexspec::ref
