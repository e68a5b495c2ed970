#include "cli/surplus_option.h"

#include <algorithm>
#include <cctype>
#include <utility>

#include "support/text/words.h"

namespace dexspec::cli {
namespace {

UsageError bad_limit(const std::string& item, const std::string& reason) {
  return UsageError{"--max-surplus cannot take \"" + item + "\": " + reason};
}

UsageError malformed_limit(const std::string& item) {
  return bad_limit(item,
                   "expected chain units or a percentage, not below 0, such as 1000000, 0.5%, "
                   "usdt=1000000, usdt=0.5% or 1000000usdt");
}

std::string without_margins(const std::string& text) {
  const std::size_t first = text.find_first_not_of(' ');
  if (first == std::string::npos) return "";
  return text.substr(first, text.find_last_not_of(' ') + 1 - first);
}

/// The `e18` of `1e18` has the form of a denom too, but is never meant as one.
bool can_be_denom(const std::string& text) {
  const auto is_letter = [](char each) { return std::isalpha(static_cast<unsigned char>(each)); };
  return !text.empty() && is_letter(text.front()) && std::ranges::count_if(text, is_letter) > 1 &&
         text.find_first_of(" %=") == std::string::npos;
}

/// The denom, which is absent from a limit for all of them, and the amount.
std::pair<std::optional<Denom>, std::string> split_limit(const std::string& item) {
  if (const std::size_t sign = item.find('='); sign != std::string::npos) {
    return {without_margins(item.substr(0, sign)), item.substr(sign + 1)};
  }
  const std::size_t end = item.find_first_not_of("0123456789._% ");
  if (end == std::string::npos) return {std::nullopt, item};
  return {item.substr(end), item.substr(0, end)};
}

invariants::SurplusLimit parse_limit(std::string text, const std::string& item) {
  std::erase(text, '_');
  const bool is_percentage = without_margins(text).ends_with('%');
  if (is_percentage) text.erase(text.rfind('%'));
  const std::optional<Decimal> amount = parse_decimal(without_margins(text));
  if (!amount || *amount < 0) throw malformed_limit(item);
  if (is_percentage && *amount > 100) throw bad_limit(item, "a percentage is at most 100");
  return {*amount, is_percentage};
}

}  // namespace

Option max_surplus_option() {
  return {.name = "--max-surplus",
          .value = "LIMITS",
          .help =
              "Fail if a denom's surplus is above its limit by more than dust. A limit is in chain "
              "units or a percentage of the exchange's coins, for every denom (0, 0.5%) or for one "
              "(usdt=1000000, 1000000usdt, usdt=0.5%). Join several with commas. A denom without "
              "a limit gets 0."};
}

invariants::SurplusLimits chosen_surplus_limits(const Arguments& arguments) {
  const std::string list = arguments.text("--max-surplus", "0");
  const std::vector<std::string> items = support::split_list(list);
  if (items.empty()) throw malformed_limit(list);
  invariants::SurplusLimits limits;
  bool has_general = false;
  for (const std::string& item : items) {
    const auto [denom, amount] = split_limit(item);
    if (denom && !can_be_denom(*denom)) throw malformed_limit(item);
    const invariants::SurplusLimit limit = parse_limit(amount, item);
    if (denom) {
      if (limits.by_denom.emplace(*denom, limit).second) continue;
      throw bad_limit(list, "it has two limits for " + *denom);
    }
    // This is how `usdt=1,000` would otherwise pass for two limits.
    if (amount.starts_with("00")) throw bad_limit(list, "a comma separates limits, not digits");
    if (std::exchange(has_general, true)) {
      throw bad_limit(list, "it has two limits for every denom; a comma separates limits");
    }
    limits.otherwise = limit;
  }
  return limits;
}

}  // namespace dexspec::cli
