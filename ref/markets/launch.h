// Launching a market: by proposal, or at once for a listing fee.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/markets.h"

namespace dexspec::ref {

MarketId launched_id(const SpotMarketLaunchProposal& proposal);
MarketId launched_id(const PerpetualMarketLaunchProposal& proposal);
MarketId launched_id(const ExpiryFuturesMarketLaunchProposal& proposal);
MarketId launched_id(const BinaryOptionsMarketLaunchProposal& proposal);

void check(const Context& context, const SpotMarketLaunchProposal& proposal);
void execute(State& state, const SpotMarketLaunchProposal& proposal);
void check(const Context& context, const MsgInstantSpotMarketLaunch& message);
void execute(State& state, const MsgInstantSpotMarketLaunch& message);

void check(const Context& context, const PerpetualMarketLaunchProposal& proposal);
void execute(State& state, const PerpetualMarketLaunchProposal& proposal);
void check(const Context& context, const MsgInstantPerpetualMarketLaunch& message);
void execute(State& state, const MsgInstantPerpetualMarketLaunch& message);

void check(const Context& context, const ExpiryFuturesMarketLaunchProposal& proposal);
void execute(State& state, const ExpiryFuturesMarketLaunchProposal& proposal);
void check(const Context& context, const MsgInstantExpiryFuturesMarketLaunch& message);
void execute(State& state, const MsgInstantExpiryFuturesMarketLaunch& message);

void check(const Context& context, const BinaryOptionsMarketLaunchProposal& proposal);
void execute(State& state, const BinaryOptionsMarketLaunchProposal& proposal);
void check(const Context& context, const MsgInstantBinaryOptionsMarketLaunch& message);
void execute(State& state, const MsgInstantBinaryOptionsMarketLaunch& message);

}  // namespace dexspec::ref
