// What a trade's fee was, and who shared it. A trade shows only one sum of the parts.
#pragma once

#include "invariants/flows/estimate.h"
#include "invariants/step.h"

namespace dexspec::invariants::flows {

bool is_own_relayer(const Fill& fill);

/// Before any discount, and before an atomic order's multiplier.
Exact base_rate(const Fill& fill, const Match& match);
Exact atomic_multiplier(const Step& step, const Params& params, const Market& market);
/// The multipliers that an atomic order can have met in this block.
std::vector<Exact> atomic_multipliers(const Step& step, const Market& market);

/// The relayer's share of a rebate, or of a fee that the trade shows whole.
Estimate share_of_shown_fee(const Fill& fill, const Match& match);

/// In human units.
struct FeeSplit {
  Exact rate;  ///< Before any discount.
  Estimate relayer;
  Estimate trader;  ///< What the trader's subaccount pays.
};

FeeSplit split_fee(const Step& step, const Params& params, const Fill& fill, const Match& match);

}  // namespace dexspec::invariants::flows
