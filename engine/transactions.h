// Running messages: in transactions, and in the proposals that pass.
#pragma once

#include "engine/state/chain.h"
#include "spec/block.h"

namespace dexspec::engine {

/// Whether a message of this type has a handler. Throws `Unsupported` for another module's.
bool is_routed_type(const Chain& chain, std::string_view type);

std::vector<TransactionResult> run_transactions(Chain& chain, const std::vector<Transaction>& txs);

/// Executes the proposals of the previous block.
std::map<std::uint64_t, ProposalResult> run_proposals(Chain& chain);

}  // namespace dexspec::engine
