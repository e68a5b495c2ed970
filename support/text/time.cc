#include "support/text/time.h"

#include <cstdint>
#include <limits>

namespace dexspec::support {
namespace {

namespace chrono = std::chrono;
constexpr std::int64_t billion = 1'000'000'000;

std::string padded(std::int64_t number, std::size_t width) {
  const std::string digits = std::to_string(number);
  return std::string(width > digits.size() ? width - digits.size() : 0, '0') + digits;
}

std::string fraction_text(std::int64_t nanoseconds) {
  std::string digits = padded(nanoseconds, 9);
  while (digits.ends_with("000")) digits.resize(digits.size() - 3);
  return digits.empty() ? "" : '.' + digits;
}

/// Takes text apart from the left. One piece that is not there spoils the whole.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_{text} {}

  bool take(std::string_view any_of) {
    if (rest_.empty() || any_of.find(rest_.front()) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void need(std::string_view any_of) { good_ = take(any_of) && good_; }

  std::int64_t number(std::size_t fewest_digits, std::size_t most_digits, std::int64_t most) {
    std::int64_t value = 0;
    std::size_t count = 0;
    for (; count < most_digits && at_digit(); ++count) value = value * 10 + take_digit();
    good_ = good_ && count >= fewest_digits && value <= most;
    return value;
  }

  /// An optional point and digits, of which any beyond the ninth must be zero.
  chrono::nanoseconds fraction() {
    if (!take(".")) return {};
    good_ = good_ && at_digit();
    std::int64_t value = 0;
    for (int place = 0; place < 9; ++place) value = value * 10 + (at_digit() ? take_digit() : 0);
    while (rest_.starts_with('0')) rest_.remove_prefix(1);
    return chrono::nanoseconds{value};
  }

  [[nodiscard]] bool finished() const { return good_ && rest_.empty(); }

 private:
  [[nodiscard]] bool at_digit() const {
    return !rest_.empty() && rest_.front() >= '0' && rest_.front() <= '9';
  }

  int take_digit() {
    const int digit = rest_.front() - '0';
    rest_.remove_prefix(1);
    return digit;
  }

  std::string_view rest_;
  bool good_ = true;
};

chrono::minutes zone_offset(Scanner& scanner) {
  if (scanner.take("Zz")) return {};
  const bool behind = scanner.take("-");
  if (!behind) scanner.need("+");
  chrono::minutes offset = chrono::hours{scanner.number(2, 2, 23)};
  if (scanner.take(":") || !scanner.finished()) offset += chrono::minutes{scanner.number(2, 2, 59)};
  return behind ? -offset : offset;
}

}  // namespace

std::string format_time(chrono::sys_time<chrono::nanoseconds> time) {
  const auto second = chrono::floor<chrono::seconds>(time);
  const auto day = chrono::floor<chrono::days>(second);
  const chrono::year_month_day date{day};
  const chrono::hh_mm_ss clock{second - day};
  const std::int64_t fraction = (time.time_since_epoch().count() % billion + billion) % billion;
  return padded(static_cast<int>(date.year()), 4) + '-' +
         padded(static_cast<unsigned>(date.month()), 2) + '-' +
         padded(static_cast<unsigned>(date.day()), 2) + 'T' + padded(clock.hours().count(), 2) +
         ':' + padded(clock.minutes().count(), 2) + ':' + padded(clock.seconds().count(), 2) +
         fraction_text(fraction) + 'Z';
}

std::optional<chrono::sys_time<chrono::nanoseconds>> parse_time(std::string_view text) {
  Scanner scanner{text};
  const chrono::year year{static_cast<int>(scanner.number(4, 4, 2261))};
  scanner.need("-");
  const chrono::month month{static_cast<unsigned>(scanner.number(2, 2, 12))};
  scanner.need("-");
  const chrono::day day{static_cast<unsigned>(scanner.number(2, 2, 31))};
  scanner.need("Tt ");
  chrono::nanoseconds clock = chrono::hours{scanner.number(2, 2, 23)};
  scanner.need(":");
  clock += chrono::minutes{scanner.number(2, 2, 59)};
  scanner.need(":");
  clock += chrono::seconds{scanner.number(2, 2, 59)};
  clock += scanner.fraction();
  clock -= zone_offset(scanner);
  const chrono::year_month_day date{year, month, day};
  if (!scanner.finished() || !date.ok() || year < chrono::year{1970}) return std::nullopt;
  return chrono::sys_days{date} + clock;
}

std::string format_duration(chrono::nanoseconds duration) {
  const std::int64_t count = duration.count();
  const std::int64_t sign = count < 0 ? -1 : 1;
  std::string text = count < 0 ? "-" : "";
  return text + std::to_string(count / billion * sign) + fraction_text(count % billion * sign) +
         's';
}

std::optional<chrono::nanoseconds> parse_duration(std::string_view text) {
  Scanner scanner{text};
  const bool negative = scanner.take("-");
  const chrono::seconds whole{
      scanner.number(1, 10, std::numeric_limits<std::int64_t>::max() / billion - 1)};
  const chrono::nanoseconds fraction = scanner.fraction();
  scanner.need("s");
  if (!scanner.finished()) return std::nullopt;
  return negative ? -(whole + fraction) : whole + fraction;
}

}  // namespace dexspec::support
