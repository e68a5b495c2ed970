#include "ref/accounts/transfers.h"

#include "ref/accounts/deposits.h"
#include "ref/core/checks.h"
#include "ref/neighbours/bank.h"
#include "spec/chain.h"

namespace dexspec::ref {
namespace {

void check_sender_and_amount(const Context& context, const std::string& sender,
                             const Coin& amount) {
  context.rule("accounts.form");
  address_from(sender);
  require(is_positive_coin(amount), error::sdk::bad_coins);
}

void check_keeps_funds(const Context& context, const SubaccountId& subaccount) {
  require(!is_bank_backed(context, subaccount), error::bad_subaccount_id);
}

/// A deposit may go to anyone.
SubaccountId beneficiary(const MsgDeposit& message) {
  const auto own = own_subaccount(address_from(message.sender), message.subaccount_id);
  return own ? *own : subaccount_from(message.subaccount_id);
}

void transfer(State& state, const SubaccountId& from, const SubaccountId& to, const Coin& coin) {
  debit(state, from, coin.denom, to_decimal(coin.amount));
  state.accounts.insert(owner_of(to));
  credit(state, to, coin.denom, to_decimal(coin.amount));
  state.emit(EventSubaccountBalanceTransfer{from, to, coin});
}

}  // namespace

void check(const Context& context, const MsgDeposit& message) {
  check_sender_and_amount(context, message.sender, message.amount);
  check_keeps_funds(context, beneficiary(message));
}

void execute(State& state, const MsgDeposit& message) {
  state.rule("accounts.deposit");
  const Coin& coin = message.amount;
  const SubaccountId subaccount = beneficiary(message);
  require(has_supply(state, coin.denom), error::sdk::bad_coins);

  send(state, address_from(message.sender), well_known(exchange_module), coin);
  state.accounts.insert(owner_of(subaccount));
  credit(state, subaccount, coin.denom, to_decimal(coin.amount));
  state.emit(EventSubaccountDeposit{message.sender, subaccount, coin});
}

void check(const Context& context, const MsgWithdraw& message) {
  check_sender_and_amount(context, message.sender, message.amount);
  check_keeps_funds(context, own_subaccount_from(message.sender, message.subaccount_id));
}

void execute(State& state, const MsgWithdraw& message) {
  state.rule("accounts.withdraw");
  const Coin& coin = message.amount;
  const SubaccountId subaccount = own_subaccount_from(message.sender, message.subaccount_id);
  require(has_supply(state, coin.denom), error::sdk::bad_coins);

  debit(state, subaccount, coin.denom, to_decimal(coin.amount));
  pay_out(state, exchange_module, owner_of(subaccount), coin);
  state.emit(EventSubaccountWithdraw{subaccount, message.sender, coin});
}

void check(const Context& context, const MsgSubaccountTransfer& message) {
  const std::string& sender = message.sender;
  check_sender_and_amount(context, sender, message.amount);
  check_keeps_funds(context, own_subaccount_from(sender, message.source_subaccount_id));
  check_keeps_funds(context, own_subaccount_from(sender, message.destination_subaccount_id));
}

void execute(State& state, const MsgSubaccountTransfer& message) {
  state.rule("accounts.subaccount-transfer");
  transfer(state, own_subaccount_from(message.sender, message.source_subaccount_id),
           own_subaccount_from(message.sender, message.destination_subaccount_id), message.amount);
}

void check(const Context& context, const MsgExternalTransfer& message) {
  check_sender_and_amount(context, message.sender, message.amount);
  check_keeps_funds(context, own_subaccount_from(message.sender, message.source_subaccount_id));
  require(!message.source_subaccount_id.starts_with('+'), error::bad_subaccount_id);
  subaccount_from(message.destination_subaccount_id);
}

void execute(State& state, const MsgExternalTransfer& message) {
  state.rule("accounts.external-transfer");
  const Coin& coin = message.amount;
  const SubaccountId from = own_subaccount_from(message.sender, message.source_subaccount_id);
  const SubaccountId to = subaccount_from(message.destination_subaccount_id);
  if (from != to || !state.rules.self_transfer_leaves_deposit)
    return transfer(state, from, to, coin);
  require(can_afford(state, from, coin.denom, to_decimal(coin.amount)),
          error::insufficient_deposit);
  state.emit(EventSubaccountBalanceTransfer{from, to, coin});
}

}  // namespace dexspec::ref
