// A subaccount's deposits, and the four messages that move them.
#include "engine/accounts/funds.h"
#include "engine/handlers.h"
#include "engine/orders/checks.h"
#include "spec/chain.h"

namespace dexspec::engine {
namespace {

Funds& touch(Chain& chain, Wallet& wallet) {
  Funds& funds = chain.wallets.edit(wallet);
  funds.touched = true;
  return funds;
}

const Dec& bank_balance(Chain& chain, const Wallet& wallet) {
  return *chain.registry.holding(*wallet.subaccount->owner, *wallet.token).amount;
}

bool try_collect(Chain& chain, const Wallet& wallet, const Dec& amount) {
  return try_send(chain, *wallet.subaccount->owner, module_account(chain, exchange_module),
                  *wallet.token, amount);
}

/// Returns whether the deposit loses the amount, as it may even if the bank refuses to pay it out.
bool pay_out(Chain& chain, const Wallet& wallet, const Dec& amount) {
  if (amount.is_zero()) return false;
  Account& exchange = module_account(chain, exchange_module);
  Account& owner = *wallet.subaccount->owner;
  const bool is_paid = !owner.blocked && try_send(chain, exchange, owner, *wallet.token, amount);
  if (!is_paid && chain.rules.refused_sweep_stays) return false;
  if (!is_paid || &owner == &exchange) chain.mark(Fault::refused_payout, wallet.token->name);
  return true;
}

/// Leaves a default subaccount with only holds and dust, as far as the bank allows.
void settle_with_bank(Chain& chain, const Wallet& wallet, Funds& funds, BankPull pull) {
  Dec moved_in;
  if (funds.available >= 1) {
    const Dec coins = min(funds.available, funds.total.positive_part()).trunc();
    if (pay_out(chain, wallet, coins)) moved_in = -coins;
  } else if (pull == BankPull::allowed) {
    const Dec debt = (-min(funds.available, funds.total)).positive_part().ceil();
    if (debt.is_positive() && try_collect(chain, wallet, debt)) moved_in = debt;
  }
  funds.available += moved_in;
  funds.total += moved_in;
}

const Party& check_transfer(Chain& chain, const std::string& sender, const Coin& amount) {
  const Party& party = checked_party(chain, sender);
  require(is_positive_coin(amount), error::sdk::bad_coins);
  return party;
}

Subaccount& require_funded(const Chain& chain, Subaccount* subaccount) {
  require(subaccount != nullptr && !uses_bank(chain, *subaccount), error::bad_subaccount_id);
  return *subaccount;
}

/// An own subaccount that does not trade from the bank.
Subaccount& own_funded(Chain& chain, const std::string& sender, const std::string& text) {
  return require_funded(chain, chain.registry.own_subaccount(chain.registry.party(sender), text));
}

/// A deposit may name the sender's subaccount, or anyone's in full.
Subaccount& deposit_target(Chain& chain, const MsgDeposit& message) {
  Subaccount* const anyones = chain.registry.full_subaccount(message.subaccount_id);
  return anyones != nullptr ? require_funded(chain, anyones)
                            : own_funded(chain, message.sender, message.subaccount_id);
}

Wallet& wallet_of(Chain& chain, Subaccount& subaccount, const Coin& coin) {
  return chain.registry.wallet(subaccount, chain.registry.token(coin.denom));
}

void transfer(Chain& chain, Subaccount& source, Subaccount& destination, const Coin& coin) {
  debit(chain, wallet_of(chain, source, coin), Dec{coin.amount});
  create_account(chain, *destination.owner);
  credit(chain, wallet_of(chain, destination, coin), Dec{coin.amount});
  chain.emit(EventSubaccountBalanceTransfer{source.id, destination.id, coin});
}

}  // namespace

void adjust(Chain& chain, Wallet& wallet, const Dec& available, const Dec& total, BankPull pull) {
  if (available.is_zero() && total.is_zero()) return;
  Funds& funds = touch(chain, wallet);
  funds.available += available;
  funds.total += total;
  if (uses_bank(chain, *wallet.subaccount)) settle_with_bank(chain, wallet, funds, pull);
}

void release(Chain& chain, Wallet& wallet, const Dec& amount) { adjust(chain, wallet, amount, 0); }

void credit(Chain& chain, Wallet& wallet, const Dec& amount) {
  adjust(chain, wallet, amount, amount);
}

void debit(Chain& chain, Wallet& wallet, const Dec& amount) {
  require(can_afford(chain, wallet, amount), error::insufficient_deposit);
  credit(chain, wallet, -amount);
}

void hold(Chain& chain, Wallet& wallet, const Dec& amount) {
  if (amount.is_zero()) return;
  require(!amount.is_negative(), error::bad_amount);
  if (uses_bank(chain, *wallet.subaccount)) {
    const Dec taken = take(chain, wallet, amount);
    adjust(chain, wallet, taken - amount, taken);
  } else {
    require(wallet.funds->available >= amount, error::insufficient_deposit);
    touch(chain, wallet).available -= amount;
  }
}

Dec take(Chain& chain, Wallet& wallet, const Dec& amount) {
  if (!uses_bank(chain, *wallet.subaccount)) {
    debit(chain, wallet, amount);
    return amount;
  }
  const Dec whole = amount.ceil();
  require(try_collect(chain, wallet, whole), error::insufficient_bank_funds);
  return whole;
}

bool can_afford(Chain& chain, Wallet& wallet, const Dec& amount) {
  if (uses_bank(chain, *wallet.subaccount)) return bank_balance(chain, wallet) >= amount;
  return wallet.funds->available >= amount && wallet.funds->total >= amount;
}

Dec spendable(Chain& chain, Wallet& wallet) {
  const Dec& available = wallet.funds->available;
  return uses_bank(chain, *wallet.subaccount) ? available + bank_balance(chain, wallet) : available;
}

void validate(Chain& chain, const MsgDeposit& message) {
  check_transfer(chain, message.sender, message.amount);
  deposit_target(chain, message);
}

void execute(Chain& chain, const MsgDeposit& message) {
  Subaccount& target = deposit_target(chain, message);
  require(has_supply(chain, message.amount.denom), error::sdk::bad_coins);
  send(chain, checked_account(chain, message.sender), module_account(chain, exchange_module),
       message.amount);
  create_account(chain, *target.owner);
  credit(chain, wallet_of(chain, target, message.amount), Dec{message.amount.amount});
  chain.emit(EventSubaccountDeposit{message.sender, target.id, message.amount});
}

void validate(Chain& chain, const MsgWithdraw& message) {
  check_transfer(chain, message.sender, message.amount);
  own_funded(chain, message.sender, message.subaccount_id);
}

void execute(Chain& chain, const MsgWithdraw& message) {
  Subaccount& source = own_funded(chain, message.sender, message.subaccount_id);
  require(has_supply(chain, message.amount.denom), error::sdk::bad_coins);
  debit(chain, wallet_of(chain, source, message.amount), Dec{message.amount.amount});
  send(chain, module_account(chain, exchange_module), *source.owner, message.amount);
  chain.emit(EventSubaccountWithdraw{source.id, message.sender, message.amount});
}

void validate(Chain& chain, const MsgSubaccountTransfer& message) {
  check_transfer(chain, message.sender, message.amount);
  own_funded(chain, message.sender, message.source_subaccount_id);
  own_funded(chain, message.sender, message.destination_subaccount_id);
}

void execute(Chain& chain, const MsgSubaccountTransfer& message) {
  transfer(chain, own_funded(chain, message.sender, message.source_subaccount_id),
           own_funded(chain, message.sender, message.destination_subaccount_id), message.amount);
}

void validate(Chain& chain, const MsgExternalTransfer& message) {
  check_transfer(chain, message.sender, message.amount);
  own_funded(chain, message.sender, message.source_subaccount_id);
  require(message.source_subaccount_id.find_first_of("+-") == std::string::npos,
          error::bad_subaccount_id);
  checked_full_subaccount(chain, message.destination_subaccount_id);
}

void execute(Chain& chain, const MsgExternalTransfer& message) {
  Subaccount& source = own_funded(chain, message.sender, message.source_subaccount_id);
  Subaccount& destination = checked_full_subaccount(chain, message.destination_subaccount_id);
  const Coin& coin = message.amount;
  if (&source == &destination && chain.rules.self_transfer_leaves_deposit) {
    require(can_afford(chain, wallet_of(chain, source, coin), Dec{coin.amount}),
            error::insufficient_deposit);
    chain.emit(EventSubaccountBalanceTransfer{source.id, source.id, coin});
  } else {
    transfer(chain, source, destination, coin);
  }
}

}  // namespace dexspec::engine
