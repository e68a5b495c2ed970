// The stateless checks that several messages share. `check_` and `checked_` functions refuse.
#pragma once

#include <algorithm>

#include "engine/state/chain.h"

namespace dexspec {
struct AdminInfo;
}

namespace dexspec::engine {

/// An unset number is in no range.
bool is_between(const Decimal& number, const Dec& least, const Dec& most);
bool is_positive(const Decimal& number);
/// Set and not zero.
inline bool is_given(const Decimal& number) { return !number.is_zero(); }
bool is_valid_denom(std::string_view denom);
bool is_positive_coin(const Coin& coin);
/// Positive coins by strictly ascending denom. An unset amount panics.
bool is_valid_coin_list(const std::vector<Coin>& coins);
bool has_duplicates(std::vector<std::string_view> texts);
bool has_duplicates(const std::vector<std::string>& texts);
bool contains(const std::vector<std::string>& texts, std::string_view text);

/// Reads hex as the node does where it has not checked it: up to the first bad pair of digits,
/// padded on the left or cut to the last 32 bytes.
Bytes32 lenient_hex(std::string_view text);

/// 10^32, the limit of an order's amounts.
const Dec& largest_amount();

const Party& checked_party(Chain& chain, std::string_view text,
                           const Error& error = error::sdk::bad_address);
Account& checked_account(Chain& chain, std::string_view text);
Subaccount& checked_own_subaccount(Chain& chain, const Party& sender, std::string_view text);
Subaccount& checked_full_subaccount(Chain& chain, std::string_view text);
/// The market need not exist.
Market& checked_market(Chain& chain, std::string_view text);

void check_text(const std::string& title, const std::string& description);
void check_ticker(const std::string& ticker);
void check_new_ticker(const std::string& ticker);
void check_maker_rate(const Decimal& rate);
void check_rate(const Decimal& rate);
void check_fee_rates(const Decimal& maker, const Decimal& taker);
void check_margin_ratio(const Decimal& ratio);
void check_atomic_multiplier(const Decimal& multiplier);
void check_price_tick(const Decimal& tick);
void check_quantity_tick(const Decimal& tick);
void check_min_notional(const Decimal& notional);
void check_decimals(const Chain& chain, std::uint64_t decimals);
void check_cap(const OpenNotionalCap& cap);
void check_admin(Chain& chain, const std::optional<AdminInfo>& info);

void check_ratio_order(const DerivativeMarket& market);
/// A settlement price is -1 or in [0, 1], and comes with the status `Demolished`.
void check_binary_outcome(const std::optional<Decimal>& price, MarketStatus status);

inline constexpr std::uint32_t most_decimals = 18;
inline constexpr std::size_t longest_ticker = 40;

}  // namespace dexspec::engine
