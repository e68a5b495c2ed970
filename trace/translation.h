// Rewrites a genesis or a list of transactions for a chain with another profile.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "spec/identifiers.h"
#include "support/json/document.h"
#include "trace/input_error.h"

namespace dexspec::trace {

/// What was well formed stays so, in the same spelling, and what was malformed stays as it is.
struct Translation {
  ChainProfile from;
  ChainProfile to;
  std::map<Bytes32, Bytes32> ids;  ///< The market ids and order hashes that change.

  /// An account's or a validator's address, or an id. Any other text stays.
  [[nodiscard]] std::string text(std::string_view given) const;
  /// The two native denoms change places, so that distinct denoms stay distinct.
  [[nodiscard]] Denom denom(std::string_view given) const;
  /// All of these within `given`. A list of coins is in order if and only if it was before.
  [[nodiscard]] std::string json(Json given) const;
};

}  // namespace dexspec::trace
