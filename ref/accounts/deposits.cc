#include "ref/accounts/deposits.h"

#include "ref/formulas/deposits.h"
#include "ref/identity.h"
#include "ref/neighbours/bank.h"
#include "spec/chain.h"

namespace dexspec::ref {
namespace {

Decimal coins_in_bank(const State& state, const SubaccountId& subaccount, const Denom& denom) {
  return to_decimal(bank_balance(state, owner_of(subaccount), denom));
}

void write(State& state, const SubaccountId& subaccount, const Denom& denom,
           const Deposit& deposit) {
  state.deposits.set_or_erase({subaccount, denom}, deposit);
  state.block->touched_deposits.insert({subaccount, denom});
}

/// Returns whether the deposit gives the coins up.
bool return_to_bank(State& state, const Address& owner, const Coin& coin) {
  state.rule("accounts.return-to-bank");
  const bool is_refused =
      attempt([&] { pay_out(state, exchange_module, owner, coin); }).has_value();
  if (is_refused && state.rules.refused_sweep_stays) return false;
  if (is_refused || owner == well_known(exchange_module)) {
    state.fault(Fault::refused_payout, {}, coin.denom);
  }
  return true;
}

/// Takes `amount`, rounded up to whole coins, and returns that.
Decimal take_from_bank(State& state, const SubaccountId& subaccount, const Denom& denom,
                       const Decimal& amount) {
  state.rule("accounts.take-from-bank");
  const Decimal coins = ceiling(amount);
  require(coins_in_bank(state, subaccount, denom) >= coins, error::insufficient_bank_funds);
  send(state, owner_of(subaccount), well_known(exchange_module), {denom, to_integer(coins)});
  return coins;
}

Deposit squared_with_bank(State& state, const SubaccountId& subaccount, const Denom& denom,
                          const Deposit& deposit, BankPull pull) {
  if (deposit.available_balance >= 1) {
    const Decimal coins = coins_to_return(deposit);
    const bool is_swept =
        coins > 0 && return_to_bank(state, owner_of(subaccount), {denom, to_integer(coins)});
    return is_swept ? adjusted(deposit, -coins, -coins) : deposit;
  }
  const Decimal owed = coins_owed(deposit);
  if (owed == 0 || pull == BankPull::forbidden || !can_afford(state, subaccount, denom, owed)) {
    return deposit;
  }
  take_from_bank(state, subaccount, denom, owed);
  return adjusted(deposit, owed, owed);
}

}  // namespace

bool is_bank_backed(const Context& context, const SubaccountId& subaccount) {
  return is_default(subaccount) && !context.rules.ordinary_default_subaccount;
}

Decimal available(const State& state, const SubaccountId& subaccount, const Denom& denom) {
  return state.deposits.get({subaccount, denom}).available_balance;
}

Decimal spendable(const State& state, const SubaccountId& subaccount, const Denom& denom) {
  return available(state, subaccount, denom) +
         (is_bank_backed(state, subaccount) ? coins_in_bank(state, subaccount, denom) : 0);
}

bool can_afford(const State& state, const SubaccountId& subaccount, const Denom& denom,
                const Decimal& amount) {
  return is_bank_backed(state, subaccount)
             ? coins_in_bank(state, subaccount, denom) >= ceiling(amount)
             : can_debit(state.deposits.get({subaccount, denom}), amount);
}

void adjust(State& state, const SubaccountId& subaccount, const Denom& denom, const Deposit& change,
            BankPull pull) {
  if (change == Deposit{}) return;
  Deposit deposit = adjusted(state.deposits.get({subaccount, denom}), change.available_balance,
                             change.total_balance);
  if (is_bank_backed(state, subaccount)) {
    deposit = squared_with_bank(state, subaccount, denom, deposit, pull);
  }
  write(state, subaccount, denom, deposit);
}

void credit(State& state, const SubaccountId& subaccount, const Denom& denom,
            const Decimal& amount) {
  adjust(state, subaccount, denom, {amount, amount});
}

void debit(State& state, const SubaccountId& subaccount, const Denom& denom,
           const Decimal& amount) {
  require(can_debit(state.deposits.get({subaccount, denom}), amount), error::insufficient_deposit);
  credit(state, subaccount, denom, -amount);
}

void hold(State& state, const SubaccountId& subaccount, const Denom& denom, const Decimal& amount) {
  if (amount == 0) return;
  state.rule("accounts.hold");
  require(amount > 0, error::bad_amount);
  if (is_bank_backed(state, subaccount)) {
    const Decimal taken = take_from_bank(state, subaccount, denom, amount);
    adjust(state, subaccount, denom, {taken - amount, taken});
  } else {
    require(can_hold(state.deposits.get({subaccount, denom}), amount), error::insufficient_deposit);
    adjust(state, subaccount, denom, {-amount, 0});
  }
}

void release(State& state, const SubaccountId& subaccount, const Denom& denom,
             const Decimal& amount) {
  adjust(state, subaccount, denom, {amount, 0});
}

Decimal take(State& state, const SubaccountId& subaccount, const Denom& denom,
             const Decimal& amount) {
  if (is_bank_backed(state, subaccount)) return take_from_bank(state, subaccount, denom, amount);
  debit(state, subaccount, denom, amount);
  return amount;
}

void emit_deposit_updates(State& state) {
  if (state.block->touched_deposits.empty()) return;
  state.rule("blocks.deposit-event");
  // Denoms stand in the order of their first appearance.
  std::vector<DepositUpdate> updates;
  for (const auto& [subaccount, denom] : state.block->touched_deposits.keys()) {
    auto update = std::ranges::find(updates, denom, &DepositUpdate::denom);
    if (update == updates.end()) update = updates.insert(update, {denom, {}});
    update->deposits.push_back({subaccount, state.deposits.get({subaccount, denom})});
  }
  state.emit(EventBatchDepositUpdate{std::move(updates)});
}

}  // namespace dexspec::ref
