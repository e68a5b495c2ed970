// A message of v1beta1 is checked, converted, and then handled as its twin.
#pragma once

#include "ref/core/state.h"
#include "spec/message.h"
#include "spec/response.h"

namespace dexspec::ref {

void check(const Context& context, const V1Message& message);
Response execute(State& state, const V1Message& message);

}  // namespace dexspec::ref
