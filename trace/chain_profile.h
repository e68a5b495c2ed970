// A chain's profile, as a header and as the command line give it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "spec/identifiers.h"
#include "support/json/document.h"
#include "trace/input_error.h"

namespace dexspec::trace {

/// `{"prefix": "byb", "denom": "byb"}`. What is left out is Injective's. Throws `InputError`.
ChainProfile decode_chain(Json json);
std::string to_json(const ChainProfile& chain);

/// `prefix=byb,denom=byb`, likewise.
ChainProfile parse_chain(std::string_view text);
std::string format_chain(const ChainProfile& chain);

struct SpeltAddress {
  std::string prefix;  ///< Of the chain, so without a validator's `valoper`.
  Address address;
};

/// The first key or text within `json` that is an address with a correct checksum, of any chain.
std::optional<SpeltAddress> first_address(Json json);

/// Says how to name the chain of a trace whose addresses have this prefix.
std::string advice_to_name_chain(const std::string& prefix);

}  // namespace dexspec::trace
