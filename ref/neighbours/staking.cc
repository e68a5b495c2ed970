#include "ref/neighbours/staking.h"

#include "ref/core/checks.h"
#include "ref/neighbours/bank.h"
#include "spec/chain.h"

namespace dexspec::ref {
namespace {

constexpr std::chrono::days unbonding_period{21};
constexpr std::ptrdiff_t most_unbondings = 7;

void check_validator_and_amount(const std::string& text, const Coin& amount) {
  const Address address = found(parse_address(text, validator_prefix()), error::sdk::bad_address);
  require(is_positive_coin(amount), error::sdk::bad_request);
  require(address == validator(), error::staking::validator_not_found);
}

}  // namespace

void execute(State& state, const MsgDelegate& message) {
  state.rule("bank.delegate");
  const Address delegator = address_from(message.delegator_address);
  check_validator_and_amount(message.validator_address, message.amount);
  require(message.amount.denom == native_token(), error::sdk::bad_request);

  send(state, delegator, well_known(bonded_tokens_pool_module), message.amount);
  state.stakes.set(delegator, state.stakes.get(delegator) + message.amount.amount);
}

void execute(State& state, const MsgUndelegate& message) {
  state.rule("bank.undelegate");
  const Address delegator = address_from(message.delegator_address);
  const Coin& coin = message.amount;
  check_validator_and_amount(message.validator_address, coin);
  const Integer stake = found(state.stakes.find(delegator), error::staking::no_delegation);
  // A share is worth one coin, but the way there can overflow.
  const Decimal bonded =
      to_decimal(bank_balance(state, well_known(bonded_tokens_pool_module), native_token()));
  const Decimal shares = (bonded * to_decimal(coin.amount)) / bonded;
  require(shares <= to_decimal(stake) && coin.denom == native_token(), error::sdk::bad_request);
  require(std::ranges::distance(state.unbonding.under(delegator)) < most_unbondings,
          error::staking::too_many_unbondings);

  send(state, well_known(bonded_tokens_pool_module), well_known(not_bonded_tokens_pool_module),
       coin);
  state.stakes.set_or_erase(delegator, stake - coin.amount);
  const tuple<Address, Time> key{delegator, state.time + unbonding_period};
  state.unbonding.set(key, state.unbonding.get(key) + coin.amount);
}

void return_unbonded_stake(State& state) {
  for (const auto& [key, amount] : state.unbonding.rows()) {
    const auto& [delegator, due] = key;
    if (due > state.time) continue;
    state.rule("bank.undelegate");
    send(state, well_known(not_bonded_tokens_pool_module), delegator, {native_token(), amount});
    state.unbonding.erase(key);
  }
}

}  // namespace dexspec::ref
