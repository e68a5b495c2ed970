// Puts the messages, proposals and responses of v1beta1 into the human units of v2.
#pragma once

#include "invariants/snapshot.h"
#include "spec/block.h"
#include "spec/errors.h"

namespace dexspec::invariants {

/// For one transaction or proposal. What names an unknown market keeps its amounts.
struct Converter {
  const Snapshot& before;
  const StateChanges& changes;  ///< They show the markets that the block launched.
  const std::map<Denom, std::uint32_t>& denom_decimals;
  const std::vector<Event>& events;
  /// The refusals that the messages can earn as they were sent, but not once they are converted.
  std::vector<Error> other_codes{};

  Message in_v2(const Message& message);
  /// `twin` is the converted message.
  Response in_v2(Response response, const Message& twin);
};

}  // namespace dexspec::invariants
