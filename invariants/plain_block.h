// A block as the claims read it: without `MsgExec`, and with every message in v2 and human units.
#pragma once

#include "invariants/activity.h"
#include "spec/errors.h"

namespace dexspec::invariants {

/// A block as it was sent.
struct Traffic {
  const Block& block;
  const BlockResult& result;
  const PendingProposals& proposals;
  /// By transaction: the codes that it may owe to its wrappers or its units, and to no message.
  std::map<std::size_t, std::vector<Error>> other_codes{};
};

struct PlainBlock {
  Block block;
  BlockResult result;          ///< Without its state.
  PendingProposals proposals;  ///< Those that ended in it.
};

/// Nothing if the block is plain as it is. Fills in `traffic.other_codes`.
std::optional<PlainBlock> make_plain(Traffic& traffic, const Snapshot& before,
                                     const std::map<Denom, std::uint32_t>& denom_decimals);

}  // namespace dexspec::invariants
