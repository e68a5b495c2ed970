// Band, whose relayers send rates, and Band IBC, whose rates come only from a genesis.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/neighbours.h"

namespace dexspec::ref {

std::optional<Decimal> band_rate(const State& state, OracleType type, const std::string& symbol);

void check_relay(const Context& context, const MsgRelayBandRates& message);
void execute(State& state, const MsgRelayBandRates& message);

}  // namespace dexspec::ref
