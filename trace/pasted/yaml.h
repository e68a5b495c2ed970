// The YAML that the node's command line prints, as JSON.
#pragma once

#include <string>

namespace dexspec::trace {

/// Every scalar becomes a string, but for `null`, `true` and `false`. Throws `InputError`.
std::string json_of_yaml(const std::string& text, const std::string& file);

}  // namespace dexspec::trace
