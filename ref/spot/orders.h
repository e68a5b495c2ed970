// Placing spot orders.
#pragma once

#include "ref/orders/admission.h"
#include "spec/response.h"

namespace dexspec::ref {

void check_spot_order(const Context& context, const std::string& sender, const SpotOrder& order);

void place_spot_limit_order(State& state, const std::string& sender, const SpotOrder& order,
                            const OrderHash& hash);

/// A market order passes these checks before it uses a nonce, and is placed after.
void admit_spot_market_order(const State& state, const std::string& sender, const SpotOrder& order);
std::optional<SpotMarketOrderResults> place_spot_market_order(State& state,
                                                              const std::string& sender,
                                                              const SpotOrder& order,
                                                              const OrderHash& hash);

void check(const Context& context, const MsgCreateSpotLimitOrder& message);
LimitOrderResponse execute(State& state, const MsgCreateSpotLimitOrder& message);
void check(const Context& context, const MsgCreateSpotMarketOrder& message);
SpotMarketOrderResponse execute(State& state, const MsgCreateSpotMarketOrder& message);

}  // namespace dexspec::ref
