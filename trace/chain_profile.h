// A chain's profile, as a header and as the command line give it.
#pragma once

#include <string>
#include <string_view>

#include "spec/dialect.h"
#include "support/json/document.h"
#include "trace/input_error.h"

namespace dexspec::trace {

/// `{"prefix": "byb", "denom": "byb"}`. What is left out is Injective's. Throws `InputError`.
ChainProfile decode_chain(Json json);
std::string to_json(const ChainProfile& chain);

/// `prefix=byb,denom=byb`, likewise.
ChainProfile parse_chain(std::string_view text);
std::string format_chain(const ChainProfile& chain);

}  // namespace dexspec::trace
