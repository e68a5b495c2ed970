// Requests to cancel one order, from a message or from its expiry.
#pragma once

#include "ref/orders/book.h"
#include "spec/response.h"

namespace dexspec::ref {

void check_order_data(const Context& context, const std::string& sender, const OrderData& data);

/// Cancels, or else emits `EventOrderCancelFail`. Returns whether it cancelled.
bool try_to_cancel(State& state, Family family, const std::string& sender, const OrderData& data);

void check(const Context& context, const MsgCancelSpotOrder& message);
void execute(State& state, const MsgCancelSpotOrder& message);
void check(const Context& context, const MsgCancelDerivativeOrder& message);
void execute(State& state, const MsgCancelDerivativeOrder& message);
void check(const Context& context, const MsgCancelBinaryOptionsOrder& message);
void execute(State& state, const MsgCancelBinaryOptionsOrder& message);

void check(const Context& context, const MsgBatchCancelSpotOrders& message);
BatchCancelResponse execute(State& state, const MsgBatchCancelSpotOrders& message);
void check(const Context& context, const MsgBatchCancelDerivativeOrders& message);
BatchCancelResponse execute(State& state, const MsgBatchCancelDerivativeOrders& message);
void check(const Context& context, const MsgBatchCancelBinaryOptionsOrders& message);
BatchCancelResponse execute(State& state, const MsgBatchCancelBinaryOptionsOrders& message);

void expire_orders(State& state);

}  // namespace dexspec::ref
