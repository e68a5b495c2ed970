#include "support/json/numbers.h"

#include <algorithm>
#include <charconv>

#include "support/limits.h"

namespace dexspec::support {
namespace {

struct Parts {
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;
  bool exponent_negative = false;
  std::string_view exponent;
};

bool take(std::string_view& text, char letter) {
  if (!text.starts_with(letter)) return false;
  text.remove_prefix(1);
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<Parts> split(std::string_view text) {
  Parts parts;
  parts.negative = take(text, '-');
  parts.whole = take_digits(text);
  if (parts.whole.empty() || (parts.whole.size() > 1 && parts.whole[0] == '0')) return std::nullopt;
  if (take(text, '.')) {
    parts.fraction = take_digits(text);
    if (parts.fraction.empty()) return std::nullopt;
  }
  if (take(text, 'e') || take(text, 'E')) {
    parts.exponent_negative = !take(text, '+') && take(text, '-');
    parts.exponent = take_digits(text);
    if (parts.exponent.empty()) return std::nullopt;
  }
  if (!text.empty()) return std::nullopt;
  return parts;
}

}  // namespace

bool is_json_number(std::string_view text) { return split(text).has_value(); }

std::optional<std::string> plain_number(std::string_view number) {
  const auto parts = split(number);
  if (!parts || number.size() > longest_number) return std::nullopt;
  std::size_t shift = 0;
  if (const std::string_view exponent = parts->exponent; !exponent.empty()) {
    const auto read = std::from_chars(exponent.data(), exponent.data() + exponent.size(), shift);
    if (read.ec != std::errc{} || shift > longest_number) return std::nullopt;
  }
  // Zeros on both sides leave room to move the point either way.
  std::string digits(shift, '0');
  digits.append(parts->whole).append(parts->fraction).append(shift, '0');
  const std::size_t point = parts->whole.size() + (parts->exponent_negative ? 0 : 2 * shift);
  digits.insert(point, 1, '.');
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  digits.erase(0, std::min(digits.find_first_not_of('0'), point - 1));
  return parts->negative && digits != "0" ? '-' + digits : digits;
}

}  // namespace dexspec::support
