// How a deposit answers a charge, and how a default subaccount keeps in step with the bank.
//
// A `Funds` is any record with the fields of `Deposit`. Amounts are in chain units.
#pragma once

#include "ref/formulas/fees.h"

namespace dexspec::ref {

template <class Funds, class Number>
Funds adjusted(Funds deposit, const Number& available_change, const Number& total_change) {
  deposit.available_balance = deposit.available_balance + available_change;
  deposit.total_balance = deposit.total_balance + total_change;
  return deposit;
}

template <class Funds, class Number>
auto can_hold(const Funds& deposit, const Number& amount) {
  return deposit.available_balance >= amount;
}

template <class Funds, class Number>
auto can_debit(const Funds& deposit, const Number& amount) {
  return min(deposit.available_balance, deposit.total_balance) >= amount;
}

/// The whole coins that a default subaccount hands back to the bank.
template <class Funds>
auto coins_to_return(const Funds& deposit) {
  return truncated(positive_part(min(deposit.available_balance, deposit.total_balance)));
}

/// The whole coins that would get a default subaccount out of debt.
template <class Funds>
auto coins_owed(const Funds& deposit) {
  return ceiling(positive_part(-min(deposit.available_balance, deposit.total_balance)));
}

}  // namespace dexspec::ref
