#include "engine/orders/checks.h"

#include <charconv>

#include "spec/messages/market_proposals.h"

namespace dexspec::engine {
namespace {

bool is_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

bool is_valid_tick(const Decimal& tick) {
  if (!tick.is_set()) return false;
  const Dec size{tick};
  Dec power = Dec::fraction(1, 15);
  while (power < size && power < largest_amount()) power = power.shifted(1);
  return power == size;
}

/// Nothing but the white space of Unicode.
bool is_blank(std::string_view text) {
  static constexpr std::array<std::string_view, 25> spaces{
      " ",      "\t",     "\n",     "\v",     "\f",     "\r",     "\u0085", "\u00a0", "\u1680",
      "\u2000", "\u2001", "\u2002", "\u2003", "\u2004", "\u2005", "\u2006", "\u2007", "\u2008",
      "\u2009", "\u200a", "\u2028", "\u2029", "\u202f", "\u205f", "\u3000"};
  while (!text.empty()) {
    const auto* const space = std::find_if(
        spaces.begin(), spaces.end(), [&](std::string_view one) { return text.starts_with(one); });
    if (space == spaces.end()) return false;
    text.remove_prefix(space->size());
  }
  return true;
}

}  // namespace

bool is_between(const Decimal& number, const Dec& least, const Dec& most) {
  if (!number.is_set()) return false;
  const Dec value{number};
  return least <= value && value <= most;
}

bool is_positive(const Decimal& number) { return number.sign == Sign::plus && !number.is_zero(); }

bool is_valid_denom(std::string_view denom) {
  return denom.size() >= 3 && denom.size() <= 128 && is_letter(denom.front()) &&
         std::all_of(denom.begin(), denom.end(), [](char letter) {
           return is_letter(letter) ||
                  std::string_view{"0123456789/:._-"}.find(letter) != std::string_view::npos;
         });
}

bool is_positive_coin(const Coin& coin) {
  return is_valid_denom(coin.denom) && coin.amount.or_zero() > 0;
}

bool is_valid_coin_list(const std::vector<Coin>& coins) {
  std::string_view previous;
  for (const auto& [denom, amount] : coins) {
    if (!is_valid_denom(denom) || denom <= previous || amount <= 0) return false;
    previous = denom;
  }
  return true;
}

bool has_duplicates(std::vector<std::string_view> texts) {
  std::sort(texts.begin(), texts.end());
  return std::adjacent_find(texts.begin(), texts.end()) != texts.end();
}

bool has_duplicates(const std::vector<std::string>& texts) {
  return has_duplicates(std::vector<std::string_view>{texts.begin(), texts.end()});
}

bool contains(const std::vector<std::string>& texts, std::string_view text) {
  return std::find(texts.begin(), texts.end(), text) != texts.end();
}

Bytes32 lenient_hex(std::string_view text) {
  if (text.starts_with("0x") || text.starts_with("0X")) text.remove_prefix(2);
  const std::string digits = std::string(text.size() % 2, '0').append(text);
  Bytes32 bytes{};
  for (const char* pair = digits.data(); pair != digits.data() + digits.size(); pair += 2) {
    std::uint8_t byte = 0;
    if (std::from_chars(pair, pair + 2, byte, 16).ptr != pair + 2) break;
    std::shift_left(bytes.begin(), bytes.end(), 1);
    bytes.back() = byte;
  }
  return bytes;
}

const Dec& largest_amount() {
  static const Dec largest = Dec{1}.shifted(32);
  return largest;
}

const Party& checked_party(Chain& chain, std::string_view text, const Error& error) {
  const Party& party = chain.registry.party(text);
  require(party.account != nullptr, error);
  return party;
}

Account& checked_account(Chain& chain, std::string_view text) {
  return *checked_party(chain, text).account;
}

Subaccount& checked_own_subaccount(Chain& chain, const Party& sender, std::string_view text) {
  Subaccount* const subaccount = chain.registry.own_subaccount(sender, text);
  require(subaccount != nullptr, error::bad_subaccount_id);
  return *subaccount;
}

Subaccount& checked_full_subaccount(Chain& chain, std::string_view text) {
  Subaccount* const subaccount = chain.registry.full_subaccount(text);
  require(subaccount != nullptr, error::bad_subaccount_id);
  return *subaccount;
}

Market& checked_market(Chain& chain, std::string_view text) {
  Market* const market = chain.registry.market_name(text).market;
  require(market != nullptr, error::bad_market_id);
  return *market;
}

void check_text(const std::string& title, const std::string& description) {
  require(!is_blank(title) && title.size() <= 140, error::gov::bad_content);
  require(!description.empty() && description.size() <= 10000, error::gov::bad_content);
}

void check_ticker(const std::string& ticker) {
  require(!ticker.empty(), error::bad_ticker);
  check_new_ticker(ticker);
}

void check_new_ticker(const std::string& ticker) {
  require(ticker.size() <= longest_ticker, error::bad_ticker);
}

void check_maker_rate(const Decimal& rate) {
  require(is_between(rate, -1, 1), error::unregistered);
}

void check_rate(const Decimal& rate) { require(is_between(rate, 0, 1), error::unregistered); }

void check_fee_rates(const Decimal& maker, const Decimal& taker) {
  check_maker_rate(maker);
  check_rate(taker);
  require(maker <= taker, error::inconsistent_fee_rates);
}

void check_margin_ratio(const Decimal& ratio) {
  require(is_between(ratio, Dec::fraction(5, 3), 1) && ratio != 1, error::unregistered);
}

void check_atomic_multiplier(const Decimal& multiplier) {
  require(is_between(multiplier, 1, 100), error::unregistered);
}

void check_price_tick(const Decimal& tick) { require(is_valid_tick(tick), error::bad_price_tick); }

void check_quantity_tick(const Decimal& tick) {
  require(is_valid_tick(tick), error::bad_quantity_tick);
}

void check_min_notional(const Decimal& notional) {
  require(notional.sign == Sign::plus, error::bad_notional);
}

void check_decimals(const Chain& chain, std::uint64_t decimals) {
  require(decimals <= most_decimals && (decimals > 0 || chain.api == Api::v1beta1),
          error::bad_decimals);
}

void check_cap(const OpenNotionalCap& cap) {
  require(cap.capped ? cap.capped->value.sign == Sign::plus : cap.uncapped.has_value(),
          error::bad_open_notional_cap);
}

void check_admin(Chain& chain, const std::optional<AdminInfo>& info) {
  constexpr std::uint32_t all_permissions = 255;
  if (!info) return;
  if (!info->admin.empty()) checked_party(chain, info->admin, error::bad_address);
  require(info->admin_permissions <= all_permissions, error::bad_permissions);
}

void check_ratio_order(const DerivativeMarket& market) {
  require(market.maintenance_margin_ratio < market.initial_margin_ratio &&
              market.initial_margin_ratio <= market.reduce_margin_ratio,
          error::misordered_margin_ratios);
}

void check_binary_outcome(const std::optional<Decimal>& price, MarketStatus status) {
  require(!price || *price == -1 || is_between(*price, 0, 1), error::bad_price);
  require(status == MarketStatus::Demolished || (!price && status == MarketStatus::Unspecified),
          error::bad_market_status);
}

}  // namespace dexspec::engine
