// Times and durations as proto-JSON writes them.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace dexspec::support {

/// RFC 3339 in UTC, with 0, 3, 6 or 9 decimal places.
std::string format_time(std::chrono::sys_time<std::chrono::nanoseconds> time);
/// RFC 3339 with any zone offset. Nothing if malformed, or beyond what the result can hold, which
/// is from September 1677 to April 2262.
std::optional<std::chrono::sys_time<std::chrono::nanoseconds>> parse_time(std::string_view text);

/// The same for the years 1 to 9999, as whole seconds and the nanoseconds after them.
using WideTime = std::pair<std::int64_t, std::int32_t>;
std::string format_wide_time(WideTime time);
std::optional<WideTime> parse_wide_time(std::string_view text);

/// Seconds, such as `1209600s` or `0.500s`.
std::string format_duration(std::chrono::nanoseconds duration);
std::optional<std::chrono::nanoseconds> parse_duration(std::string_view text);

}  // namespace dexspec::support
