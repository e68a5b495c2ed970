// A proposal of v1beta1 becomes its twin.
#pragma once

#include "ref/core/state.h"
#include "spec/message.h"

namespace dexspec::ref {

LegacyContent converted(const State& state, const V1Proposal& proposal);
void convert(const State& state, BatchExchangeModificationProposal& batch);

}  // namespace dexspec::ref
