// Proposals that set a flag or a table, and the batch of many proposals.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/proposals.h"

namespace dexspec::ref {

void check(const Context& context, const ExchangeEnableProposal& proposal);
void execute(State& state, const ExchangeEnableProposal& proposal);
void check(const Context& context, const AtomicMarketOrderFeeMultiplierScheduleProposal& proposal);
void execute(State& state, const AtomicMarketOrderFeeMultiplierScheduleProposal& proposal);
void check(const Context& context,
           const UpdateAuctionExchangeTransferDenomDecimalsProposal& proposal);
void execute(State& state, const UpdateAuctionExchangeTransferDenomDecimalsProposal& proposal);
void execute(State& state, const DenomMinNotionalProposal& proposal);
void set_min_notional(State& state, const DenomMinNotional& entry);

void check(const Context& context, const BatchExchangeModificationProposal& batch);
void execute(State& state, const BatchExchangeModificationProposal& batch);

}  // namespace dexspec::ref
