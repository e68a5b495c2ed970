// The ways in which a deposit changes. Amounts are in chain units.
//
// A default subaccount trades straight from its owner's bank balance: its deposit keeps only what
// orders hold, and fractions of a coin.
#pragma once

#include "ref/core/state.h"

namespace dexspec::ref {

/// Whether a default subaccount that falls into debt may take coins from the bank.
enum class BankPull : std::uint8_t { allowed, forbidden };

bool is_bank_backed(const Context& context, const SubaccountId& subaccount);

Decimal available(const State& state, const SubaccountId& subaccount, const Denom& denom);
/// The available balance, and the bank balance behind it.
Decimal spendable(const State& state, const SubaccountId& subaccount, const Denom& denom);
bool can_afford(const State& state, const SubaccountId& subaccount, const Denom& denom,
                const Decimal& amount);

/// Adds to both balances, then squares a default subaccount with the bank. Nothing is checked.
void adjust(State& state, const SubaccountId& subaccount, const Denom& denom, const Deposit& change,
            BankPull pull = BankPull::allowed);
void credit(State& state, const SubaccountId& subaccount, const Denom& denom,
            const Decimal& amount);
void debit(State& state, const SubaccountId& subaccount, const Denom& denom, const Decimal& amount);

/// Sets funds aside for an order, and gives them back.
void hold(State& state, const SubaccountId& subaccount, const Denom& denom, const Decimal& amount);
void release(State& state, const SubaccountId& subaccount, const Denom& denom,
             const Decimal& amount);

/// Takes funds out of a subaccount for good. Returns how much: the bank pays whole coins.
Decimal take(State& state, const SubaccountId& subaccount, const Denom& denom,
             const Decimal& amount);

void emit_deposit_updates(State& state);

}  // namespace dexspec::ref
