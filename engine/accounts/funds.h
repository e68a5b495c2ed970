// Coins in the bank and deposits in the exchange. Amounts are in chain units.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

/// The account of one of the addresses in spec/chain.h.
Account& module_account(Chain& chain, std::string_view address);

/// Creates coins; a negative amount destroys them.
void mint(Chain& chain, Account& account, Token& token, const Dec& amount);
/// Does nothing, and returns false, if `from` is short.
bool try_send(Chain& chain, Account& from, Account& to, Token& token, const Dec& amount);
void send(Chain& chain, Account& from, Account& to, const Coin& coin);
void create_account(Chain& chain, Account& account);
/// Panics if the denom is malformed.
bool has_supply(Chain& chain, const Denom& denom);

void fund_community_pool(Chain& chain, Account& depositor, const Coin& coin);
void spend_community_pool(Chain& chain, Account& recipient, const Coin& coin);

/// Returns the coins whose unbonding time is over.
void complete_unbondings(Chain& chain);

/// Whether the subaccount trades straight from its owner's bank balance.
inline bool uses_bank(const Chain& chain, const Subaccount& subaccount) {
  return subaccount.is_default && !chain.rules.ordinary_default_subaccount;
}

inline Wallet& quote_wallet(Chain& chain, const Trader& trader) {
  return chain.registry.wallet(*trader.subaccount, *trader.market->terms.quote);
}

/// Whether a default subaccount's debt is taken from its owner's bank balance.
enum class BankPull : std::uint8_t { allowed, barred };

/// Adds to both balances. A default subaccount then settles with the bank.
void adjust(Chain& chain, Wallet& wallet, const Dec& available, const Dec& total,
            BankPull pull = BankPull::allowed);
/// Adds to the available balance alone.
void release(Chain& chain, Wallet& wallet, const Dec& amount);
void credit(Chain& chain, Wallet& wallet, const Dec& amount);
void debit(Chain& chain, Wallet& wallet, const Dec& amount);
/// Sets funds aside for an order.
void hold(Chain& chain, Wallet& wallet, const Dec& amount);
/// Takes funds for a position's margin, and returns what was taken.
Dec take(Chain& chain, Wallet& wallet, const Dec& amount);
bool can_afford(Chain& chain, Wallet& wallet, const Dec& amount);
Dec spendable(Chain& chain, Wallet& wallet);

}  // namespace dexspec::engine
