// Messages that create several orders. An item that fails is reported, and what it did before it
// failed, such as using up a nonce, is not undone.
#pragma once

#include "ref/core/state.h"
#include "spec/response.h"

namespace dexspec::ref {

void check(const Context& context, const MsgBatchCreateSpotLimitOrders& message);
BatchCreateResponse execute(State& state, const MsgBatchCreateSpotLimitOrders& message);
void check(const Context& context, const MsgBatchCreateDerivativeLimitOrders& message);
BatchCreateResponse execute(State& state, const MsgBatchCreateDerivativeLimitOrders& message);

BatchUpdateResponse execute(State& state, const MsgBatchUpdateOrders& message);

}  // namespace dexspec::ref
