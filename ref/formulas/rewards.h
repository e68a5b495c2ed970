// An account's part of a pool of trading rewards, in chain units.
#pragma once

#include "ref/decimal.h"

namespace dexspec::ref {

template <class Number>
Number reward_share(const Number& points, const Number& total_points, const Number& pool) {
  return truncated((points * pool) / total_points);
}

/// Beyond the threshold, a reward in the native token needs as much stake.
template <class Number>
Number capped_by_stake(const Number& reward, const Number& threshold, const Number& stake) {
  return min(reward, max(threshold, stake));
}

}  // namespace dexspec::ref
