// Reward pools: the points that wait in them, and how they are split.
#pragma once

#include "invariants/step.h"

namespace dexspec::invariants::figures {

/// What became of the pools at the start of a block. Whether that was due is not judged here.
struct PoolMoves {
  std::optional<CampaignRewardPool> ended;  ///< With the time at which it ended.
  std::optional<CampaignRewardPool> paid;
};

PoolMoves pool_moves(const Step& step);

void check_pending_points(const Step& step, const PoolMoves& moves, Verdict& verdict);
void rewards_follow_points(const Step& step, const PoolMoves& moves, Verdict& verdict);

}  // namespace dexspec::invariants::figures
