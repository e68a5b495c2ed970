// Reads messages as SDKs, explorers and the node's command line print them.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "spec/api.h"

namespace dexspec::trace {

struct PastedOptions {
  // These two decide only what the input leaves open.
  std::optional<bool> has_wire_decimals;
  std::optional<Api> api;
  /// The JSON that a trace has for the protobuf `bytes` of a `type`. Throws `InputError`.
  std::function<std::string(std::string_view type, const std::string& bytes)> decode;
};

/// The transactions of a file, as the JSON of a block's `txs`. A message that is out of scope is
/// kept as it is. Throws `InputError`, and `Unsupported` for an unknown amino name.
std::string read_pasted(const std::string& path, const PastedOptions& options);

}  // namespace dexspec::trace
