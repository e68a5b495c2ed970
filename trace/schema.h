// The JSON Schema of the trace format.
#pragma once

#include <string>

namespace dexspec::trace {

/// Describes one line of a trace, a header or a block, with the fields' own names. It is derived
/// from the same field lists as the reader, and has a definition on each line of its text.
std::string json_schema();

}  // namespace dexspec::trace
