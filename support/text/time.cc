#include "support/text/time.h"

#include <absl/strings/ascii.h>
#include <absl/time/time.h>

#include <algorithm>
#include <array>

namespace dexspec::support {
namespace {

using std::chrono::nanoseconds;

/// 0, 3, 6 or 9 places.
std::string fraction_text(absl::Duration fraction) {
  std::string digits = std::to_string(absl::ToInt64Nanoseconds(absl::Seconds(1) + fraction));
  while (digits.ends_with("000")) digits.resize(digits.size() - 3);
  return digits == "1" ? "" : '.' + digits.substr(1);
}

/// `text` with 0 for each digit, and without its fraction if that is whole nanoseconds. Abseil
/// takes much more than proto-JSON does (blanks, short fields, words), so the layout is checked.
std::string layout_of(std::string text, std::size_t point) {
  if (point < text.size() && text[point] == '.') {
    const std::size_t end = text.find_first_not_of("0123456789", point + 1);
    const bool is_exact = text.find_first_not_of('0', point + 10) >= end;
    if (end > point + 1 && is_exact) text.erase(point, end - point);
  }
  std::ranges::replace_if(text, absl::ascii_isdigit, '0');
  return text;
}

std::string format_instant(absl::Time instant) {
  const absl::TimeZone::CivilInfo civil = absl::UTCTimeZone().At(instant);
  const std::string clock = absl::FormatCivilTime(civil.cs);
  return std::string(4 - std::min<std::size_t>(clock.find('-', 1), 4), '0') + clock +
         fraction_text(civil.subsecond) + 'Z';
}

std::optional<absl::Time> parse_instant(std::string_view text) {
  constexpr std::string_view clock = "0000-00-00T00:00:00";
  constexpr std::array zones{"Z", "+00:00", "-00:00", "+0000", "-0000", "+00", "-00"};
  std::string usual = absl::AsciiStrToUpper({text.data(), text.size()});
  std::ranges::replace(usual, ' ', 'T');
  const std::string layout = layout_of(usual, clock.size());
  if (!layout.starts_with(clock) || std::ranges::count(zones, layout.substr(clock.size())) == 0) {
    return std::nullopt;
  }
  const bool is_leap_second = text[clock.size() - 2] > '5';
  absl::Time instant;
  if (is_leap_second || !absl::ParseTime(absl::RFC3339_full, usual, &instant, nullptr)) return {};
  return instant;
}

}  // namespace

std::string format_time(std::chrono::sys_time<nanoseconds> time) {
  return format_instant(absl::FromUnixNanos(time.time_since_epoch().count()));
}

std::optional<std::chrono::sys_time<nanoseconds>> parse_time(std::string_view text) {
  const auto instant = parse_instant(text);
  if (!instant) return std::nullopt;
  const nanoseconds count{absl::ToUnixNanos(*instant)};
  if (absl::FromUnixNanos(count.count()) != *instant) return std::nullopt;
  return std::chrono::sys_time<nanoseconds>{count};
}

std::string format_wide_time(WideTime time) {
  return format_instant(absl::FromUnixSeconds(time.first) + absl::Nanoseconds(time.second));
}

std::optional<WideTime> parse_wide_time(std::string_view text) {
  const auto instant = parse_instant(text);
  if (!instant) return std::nullopt;
  const absl::TimeZone::CivilInfo civil = absl::UTCTimeZone().At(*instant);
  if (civil.cs.year() < 1 || civil.cs.year() > 9999) return std::nullopt;
  return WideTime{absl::ToUnixSeconds(*instant), absl::ToInt64Nanoseconds(civil.subsecond)};
}

std::string format_duration(nanoseconds duration) {
  const absl::Duration size = absl::AbsDuration(absl::FromChrono(duration));
  return (duration.count() < 0 ? "-" : "") + std::to_string(absl::ToInt64Seconds(size)) +
         fraction_text(size % absl::Seconds(1)) + 's';
}

std::optional<nanoseconds> parse_duration(std::string_view text) {
  const std::string digits{text.substr(text.starts_with('-') ? 1 : 0)};
  const std::size_t point = digits.find_first_not_of("0123456789");
  absl::Duration duration;
  if (point == 0 || point > 10 || layout_of(digits, point).substr(point) != "s" ||
      !absl::ParseDuration({text.data(), text.size()}, &duration)) {
    return std::nullopt;
  }
  const nanoseconds count = absl::ToChronoNanoseconds(duration);
  return absl::FromChrono(count) == duration ? std::optional{count} : std::nullopt;
}

}  // namespace dexspec::support
