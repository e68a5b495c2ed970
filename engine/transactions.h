// Running messages: in transactions, and in the proposals that pass.
#pragma once

#include "engine/state/chain.h"
#include "spec/block.h"

namespace dexspec::engine {

std::vector<TransactionResult> run_transactions(Chain& chain, const std::vector<Transaction>& txs);

/// Executes the proposals of the previous block.
std::map<std::uint64_t, ProposalResult> run_proposals(Chain& chain);

}  // namespace dexspec::engine
