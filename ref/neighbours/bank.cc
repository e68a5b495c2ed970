#include "ref/neighbours/bank.h"

#include "ref/core/checks.h"
#include "spec/chain.h"

namespace dexspec::ref {
namespace {

void add_coin(State& state, const Address& to, const Coin& coin) {
  state.bank.set_or_erase({to, coin.denom}, bank_balance(state, to, coin.denom) + coin.amount);
  state.accounts.insert(to);
}

void remove_coin(State& state, const Address& from, const Coin& coin) {
  const Integer balance = bank_balance(state, from, coin.denom);
  require(balance >= coin.amount, error::sdk::insufficient_funds);
  state.bank.set_or_erase({from, coin.denom}, balance - coin.amount);
}

}  // namespace

Integer bank_balance(const State& state, const Address& owner, const Denom& denom) {
  return state.bank.get({owner, denom});
}

bool has_supply(const State& state, const Denom& denom) {
  if (state.supply.contains(denom)) return true;
  if (!is_denom(denom)) throw Panic{"malformed denom"};
  return false;
}

std::uint32_t decimals_of(const State& state, const Denom& denom) {
  return state.denom_decimals.contains(denom) ? state.denom_decimals.at(denom) : 0;
}

void mint(State& state, const Address& to, const Coin& coin) {
  add_coin(state, to, coin);
  state.supply.set_or_erase(coin.denom, state.supply.get(coin.denom) + coin.amount);
}

void burn(State& state, const Address& from, const Coin& coin) {
  remove_coin(state, from, coin);
  state.supply.set_or_erase(coin.denom, state.supply.get(coin.denom) - coin.amount);
}

void send(State& state, const Address& from, const Address& to, const Coin& coin) {
  remove_coin(state, from, coin);
  add_coin(state, to, coin);
}

void pay_out(State& state, std::string_view module, const Address& to, const Coin& coin) {
  require(!is_blocked(state.rules, to), error::sdk::unauthorized);
  send(state, well_known(module), to, coin);
}

void fund_community_pool(State& state, const Address& from, const Coin& coin) {
  send(state, from, well_known(distribution_module), coin);
  const Decimal pool = state.community_pool.get(coin.denom);
  state.community_pool.set_or_erase(coin.denom, pool + to_decimal(coin.amount));
}

void spend_community_pool(State& state, const Address& to, const Coin& coin) {
  const Decimal rest = state.community_pool.get(coin.denom) - to_decimal(coin.amount);
  require(rest >= 0, error::distribution::insufficient_pool);
  pay_out(state, distribution_module, to, coin);
  state.community_pool.set_or_erase(coin.denom, rest);
}

void execute(State& state, const MsgSend& message) {
  state.rule("bank.send");
  const Address from = address_from(message.from_address);
  const Address to = address_from(message.to_address);
  require(!message.amount.empty() && is_coin_list(message.amount), error::sdk::bad_coins);
  require(!is_blocked(state.rules, to), error::sdk::unauthorized);
  for (const Coin& coin : message.amount) send(state, from, to, coin);
}

void execute(State& state, const MsgFundCommunityPool& message) {
  state.rule("bank.fund-community-pool");
  const Address from = address_from(message.depositor);
  require(!message.amount.empty() && is_coin_list(message.amount), error::sdk::bad_coins);
  for (const Coin& coin : message.amount) fund_community_pool(state, from, coin);
}

void check(const Context& context, const BatchCommunityPoolSpendProposal& proposal) {
  context.rule("bank.spend-form");
  for (const CommunityPoolSpendProposal& spend : proposal.proposals) {
    check_text(spend.title, spend.description);
    require(is_coin_list(spend.amount), error::distribution::bad_amount);
    require(!spend.recipient.empty(), error::distribution::empty_recipient);
  }
  check_text(proposal.title, proposal.description);
}

void execute(State& state, const BatchCommunityPoolSpendProposal& proposal) {
  state.rule("bank.spend-community-pool");
  for (const CommunityPoolSpendProposal& spend : proposal.proposals) {
    const Address to = address_from(spend.recipient, error::unregistered);
    require(!is_blocked(state.rules, to), error::sdk::unauthorized);
    for (const Coin& coin : spend.amount) spend_community_pool(state, to, coin);
  }
}

}  // namespace dexspec::ref
