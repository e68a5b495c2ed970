// Turns protobuf bytes into JSON, through the node's adapter, which has the node's types.
#pragma once

#include <optional>

#include "support/subprocess.h"

namespace dexspec::harness {

class ByteDecoder {
 public:
  /// Starts the adapter on first use. Throws `InputError`.
  std::string decode(std::string_view type, const std::string& bytes);

 private:
  std::optional<support::Subprocess> adapter_;
};

}  // namespace dexspec::harness
