#include "ref/core/checks.h"

#include <cctype>

namespace dexspec::ref {
namespace {

/// Nothing but what Unicode calls white space.
bool is_blank(std::string_view text) {
  for (const std::string_view space :
       {" ",      "\t",     "\n",     "\v",     "\f",     "\r",     "\u0085", "\u00a0", "\u1680",
        "\u2000", "\u2001", "\u2002", "\u2003", "\u2004", "\u2005", "\u2006", "\u2007", "\u2008",
        "\u2009", "\u200a", "\u2028", "\u2029", "\u202f", "\u205f", "\u3000"}) {
    if (text.starts_with(space)) return is_blank(text.substr(space.size()));
  }
  return text.empty();
}

bool is_tick(const Decimal& tick) {
  for (int exponent = -15; exponent <= 32; ++exponent) {
    if (tick == power_of_ten(exponent)) return true;
  }
  return false;
}

}  // namespace

Address address_from(std::string_view text, const Error& otherwise) {
  return found(parse_address(text), otherwise);
}

MarketId market_id_from(std::string_view text) {
  return {found(parse_hex32(text), error::bad_market_id)};
}

SubaccountId subaccount_from(std::string_view text) {
  return {found(parse_hex32(text), error::bad_subaccount_id)};
}

SubaccountId own_subaccount_from(std::string_view sender, std::string_view text) {
  return found(own_subaccount(address_from(sender), text), error::bad_subaccount_id);
}

Decimal largest_amount() {
  static const Decimal largest = power_of_ten(32);
  return largest;
}

bool is_between(const Decimal& value, const Decimal& least, const Decimal& most) {
  return value.is_set() && least <= value && value <= most;
}

bool is_denom(std::string_view text) {
  const auto is_allowed = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view{"/:._-"}.find(static_cast<char>(letter)) != std::string_view::npos;
  };
  return text.size() >= 3 && text.size() <= 128 &&
         std::isalpha(static_cast<unsigned char>(text[0])) != 0 &&
         std::ranges::all_of(text, is_allowed);
}

bool is_positive_coin(const Coin& coin) {
  return is_denom(coin.denom) && coin.amount.or_zero() > 0;
}

bool is_coin_list(const std::vector<Coin>& coins) {
  Denom previous;
  for (const auto& [denom, amount] : coins) {
    // Here, unlike in a single coin, an unset amount panics, unless an earlier test has failed.
    if (!is_denom(denom) || denom <= previous || amount <= 0) return false;
    previous = denom;
  }
  return true;
}

bool is_ticker(std::string_view text) { return !text.empty() && text.size() <= 40; }

void check_maker_rate(const Decimal& rate) {
  require(is_between(rate, -1, 1), error::unregistered);
}

void check_rate(const Decimal& rate) { require(is_between(rate, 0, 1), error::unregistered); }

void check_margin_ratio(const Decimal& ratio) {
  require(is_between(ratio, "0.005"_decimal, 1) && ratio != 1, error::unregistered);
}

void check_price_tick(const Decimal& tick) { require(is_tick(tick), error::bad_price_tick); }

void check_quantity_tick(const Decimal& tick) { require(is_tick(tick), error::bad_quantity_tick); }

void check_min_notional(const Decimal& notional) {
  require(notional.is_set() && notional >= 0, error::bad_notional);
}

void check_cap(const OpenNotionalCap& cap) {
  const bool is_valid =
      cap.capped ? cap.capped->value.is_set() && cap.capped->value >= 0 : cap.uncapped.has_value();
  require(is_valid, error::bad_open_notional_cap);
}

void check_text(std::string_view title, std::string_view description) {
  require(title.size() <= 140 && !is_blank(title), error::gov::bad_content);
  require(!description.empty() && description.size() <= 10'000, error::gov::bad_content);
}

}  // namespace dexspec::ref
