// How a proposal reaches the module. On the chain of a trace every vote succeeds: a proposal is
// pending from its submission, and is carried out at the end of the next block.
#pragma once

#include "ref/core/state.h"
#include "spec/response.h"

namespace dexspec {
enum class ProposalResult : std::uint8_t;
}

namespace dexspec::ref {

ProposalResponse execute(State& state, const MsgSubmitProposal& message);

std::map<std::uint64_t, ProposalResult> carry_out_proposals(State& state);

/// Whether a pending proposal blocks the instant launch of this market.
bool is_launch_pending(const State& state, const MarketId& market);

}  // namespace dexspec::ref
