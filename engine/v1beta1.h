// From the chain units of v1beta1 to the records of v2, and back for a response.
#pragma once

#include "engine/state/chain.h"
#include "spec/message.h"
#include "spec/response.h"

namespace dexspec::engine {

/// The twin as it stands, which is what the first stateless checks see.
Message unscaled_twin(const V1Message& message);

/// These refuse if a market or a denom's decimals are unknown.
Message scaled_twin(Chain& chain, const V1Message& message);
LegacyContent scaled_twin(Chain& chain, const V1Proposal& proposal);

/// `twin` is the message that gave the response.
void scale_response(Chain& chain, const Message& twin, Response& response);

}  // namespace dexspec::engine
