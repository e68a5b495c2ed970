// Fee tiers: how an account earns one, how long it keeps it, and what it then pays.
#pragma once

#include "invariants/figures/buckets.h"
#include "invariants/figures/stakes.h"

namespace dexspec::invariants::figures {

/// A view of one block.
struct Tiers {
  const Step& step;
  const Trades& trades;
  const Buckets& buckets;
  const Stakes& stakes;
};

void tiers_are_earned(const Tiers& tiers, Verdict& verdict);
void discounts_follow_tiers(const Tiers& tiers, Verdict& verdict);

}  // namespace dexspec::invariants::figures
