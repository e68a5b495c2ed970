// What a fork adds to a line: messages and fields that the rules in force do not have. No record
// can hold them, so they travel to an adapter as JSON.
#pragma once

#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include "support/json/document.h"
#include "trace/input_error.h"

namespace dexspec::trace {

/// The messages, and the values of the fields, that decoding passed over, in the order of the text.
/// In the records, an empty message stands in for each such message.
using ForeignParts = std::vector<Json>;

/// The input of a line that has such parts.
struct ForeignInput {
  std::exception_ptr refusal;  ///< The `Unsupported` that names the first of them.
  std::string json;            ///< The line's `genesis` or `txs` in full form, with all of them.
};

/// `full` is what was decoded of `given`, encoded again. Puts the `parts` of `given` back into it.
std::string with_foreign_parts(std::string_view full, Json given, const ForeignParts& parts);

}  // namespace dexspec::trace
