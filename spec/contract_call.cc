#include "spec/contract_call.h"

#include <simdjson.h>

#include <algorithm>
#include <cctype>

namespace dexspec {
namespace {

constexpr std::string_view blanks = " \t\n\v\f\r";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::optional<Coin> parse_coin(std::string_view text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789."));
  const std::string_view denom = trimmed(text.substr(digits.size()));
  const auto is_allowed = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view{"/:._-"}.find(static_cast<char>(letter)) != std::string_view::npos;
  };
  const std::string number = '0' + std::string{digits};
  const std::optional<Decimal> amount = parse_decimal(number);
  if (!amount || amount->is_zero() || denom.size() < 3 || denom.size() > 128 ||
      std::isalpha(static_cast<unsigned char>(denom.front())) == 0 ||
      !std::ranges::all_of(denom, is_allowed)) {
    return std::nullopt;
  }
  return Coin{Denom{denom}, parse_integer(number.substr(0, number.find('.'))).value()};
}

bool is_named(std::string_view key, std::string_view name) {
  return std::ranges::equal(key, name, {}, [](unsigned char each) { return std::tolower(each); });
}

}  // namespace

std::optional<std::vector<Coin>> parse_funds(std::string_view text) {
  std::vector<Coin> coins;
  if (trimmed(text).empty()) return coins;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const std::optional<Coin> coin = parse_coin(trimmed(text.substr(start, end - start)));
    if (!coin || std::ranges::count(coins, coin->denom, &Coin::denom) > 0) return std::nullopt;
    coins.push_back(*coin);
    start = end + 1;
  }
  return coins;
}

std::optional<ContractCall> parse_contract_call(std::string_view json) {
  simdjson::dom::parser parser;
  simdjson::dom::element data;
  if (parser.parse(simdjson::padded_string{json}).get(data) != simdjson::SUCCESS) return {};
  ContractCall call;
  if (data.is_null()) return call;
  simdjson::dom::object members;
  if (data.get(members) != simdjson::SUCCESS) return std::nullopt;
  for (const auto [key, value] : members) {
    const bool is_name = is_named(key, "name");
    if (value.is_null() || !(is_name || is_named(key, "origin"))) continue;
    std::string_view text;
    if (value.get(text) != simdjson::SUCCESS) return std::nullopt;
    (is_name ? call.name : call.origin) = text;
  }
  return call;
}

}  // namespace dexspec
