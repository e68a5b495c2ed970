// Placing derivative and binary options orders.
#pragma once

#include "ref/derivatives/admission.h"
#include "ref/orders/admission.h"
#include "spec/response.h"

namespace dexspec::ref {

void check_derivative_order(const Context& context, const std::string& sender,
                            const DerivativeOrder& order, Family family);

/// A binary option cannot lose more than a known amount, so more margin than that is dropped.
DerivativeOrder without_excess_margin(const Context& context, const Market& market,
                                      DerivativeOrder order);

/// Only an atomic market order has results.
std::optional<DerivativeMarketOrderResults> place_derivative_order(State& state,
                                                                   const Market& market,
                                                                   const Submission& submission);

void check(const Context& context, const MsgCreateDerivativeLimitOrder& message);
LimitOrderResponse execute(State& state, const MsgCreateDerivativeLimitOrder& message);
void check(const Context& context, const MsgCreateDerivativeMarketOrder& message);
DerivativeMarketOrderResponse execute(State& state, const MsgCreateDerivativeMarketOrder& message);
void check(const Context& context, const MsgCreateBinaryOptionsLimitOrder& message);
LimitOrderResponse execute(State& state, const MsgCreateBinaryOptionsLimitOrder& message);
void check(const Context& context, const MsgCreateBinaryOptionsMarketOrder& message);
DerivativeMarketOrderResponse execute(State& state,
                                      const MsgCreateBinaryOptionsMarketOrder& message);

}  // namespace dexspec::ref
