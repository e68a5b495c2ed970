// JSON numbers as text. None passes through floating point.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace dexspec::support {

bool is_json_number(std::string_view text);

/// A JSON number without its exponent and without zeros at the end of its fraction: `1.50e1` gives
/// `15`. Nothing if it is longer than `longest_number`, as written or written out.
std::optional<std::string> plain_number(std::string_view number);

}  // namespace dexspec::support
