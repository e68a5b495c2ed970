// The bank, the community pool and staking, as far as the exchange depends on them.
#include <algorithm>

#include "engine/accounts/funds.h"
#include "engine/handlers.h"
#include "engine/orders/checks.h"
#include "spec/chain.h"

namespace dexspec::engine {
namespace {

constexpr std::size_t most_unbondings = 7;
constexpr Duration unbonding_time = std::chrono::days{21};

void add_coins(Chain& chain, Account& account, Token& token, const Dec& amount) {
  chain.holdings.edit(chain.registry.holding(account, token)) += amount;
}

void add_to_community_pool(Chain& chain, const Denom& denom, const Dec& amount) {
  const Dec sum = Dec{chain.community_pool.get(denom)} + amount;
  require(!sum.is_negative(), error::distribution::insufficient_pool);
  if (sum.is_zero()) {
    chain.community_pool.erase(denom);
  } else {
    chain.community_pool.set(denom, sum.decimal());
  }
}

/// The checks that both staking messages start with. Returns the delegator.
template <class Staking>
Account& check_staking(Chain& chain, const Staking& message) {
  const auto named = parse_address(message.validator_address, validator_prefix());
  require(named.has_value(), error::sdk::bad_address);
  Account& delegator = checked_account(chain, message.delegator_address);
  require(is_positive_coin(message.amount), error::sdk::bad_request);
  require(named == validator(), error::staking::validator_not_found);
  return delegator;
}

}  // namespace

Account& module_account(Chain& chain, std::string_view address) {
  return chain.registry.module_account(address);
}

void mint(Chain& chain, Account& account, Token& token, const Dec& amount) {
  chain.journal.edit(token.supply) += amount;
  add_coins(chain, account, token, amount);
}

bool try_send(Chain& chain, Account& from, Account& to, Token& token, const Dec& amount) {
  if (*chain.registry.holding(from, token).amount < amount) return false;
  add_coins(chain, from, token, -amount);
  add_coins(chain, to, token, amount);
  create_account(chain, to);
  return true;
}

void send(Chain& chain, Account& from, Account& to, const Coin& coin) {
  require(try_send(chain, from, to, chain.registry.token(coin.denom), Dec{coin.amount}),
          error::sdk::insufficient_funds);
}

void create_account(Chain& chain, Account& account) {
  if (!account.exists) chain.journal.edit(account.exists) = true;
}

bool has_supply(Chain& chain, const Denom& denom) {
  if (!is_valid_denom(denom)) panic("malformed denom");
  return chain.registry.token(denom).supply.is_positive();
}

void fund_community_pool(Chain& chain, Account& depositor, const Coin& coin) {
  require(is_positive_coin(coin), error::sdk::bad_coins);  // A genesis can set any listing fee.
  send(chain, depositor, module_account(chain, distribution_module), coin);
  add_to_community_pool(chain, coin.denom, Dec{coin.amount});
}

void spend_community_pool(Chain& chain, Account& recipient, const Coin& coin) {
  add_to_community_pool(chain, coin.denom, -Dec{coin.amount});
  send(chain, module_account(chain, distribution_module), recipient, coin);
}

void complete_unbondings(Chain& chain) {
  const auto& rows = chain.unbondings.rows();
  for (auto row = rows.begin(); row != rows.end();) {
    const auto& [delegator, entries] = *row++;
    if (entries.front().due > chain.time) continue;
    std::vector<Unbonding> waiting;
    for (const Unbonding& entry : entries) {
      if (entry.due > chain.time) {
        waiting.push_back(entry);
      } else {
        try_send(chain, module_account(chain, not_bonded_tokens_pool_module),
                 chain.registry.account(delegator), chain.registry.token(native_token()),
                 entry.amount);
      }
    }
    if (waiting.empty()) {
      chain.unbondings.erase(delegator);
    } else {
      chain.unbondings.set(delegator, waiting);
    }
  }
}

void execute(Chain& chain, const MsgSend& message) {
  Account& from = checked_account(chain, message.from_address);
  Account& to = checked_account(chain, message.to_address);
  require(!message.amount.empty() && is_valid_coin_list(message.amount), error::sdk::bad_coins);
  require(!to.blocked, error::sdk::unauthorized);
  for (const Coin& coin : message.amount) send(chain, from, to, coin);
}

void execute(Chain& chain, const MsgFundCommunityPool& message) {
  Account& depositor = checked_account(chain, message.depositor);
  require(!message.amount.empty() && is_valid_coin_list(message.amount), error::sdk::bad_coins);
  for (const Coin& coin : message.amount) fund_community_pool(chain, depositor, coin);
}

void execute(Chain& chain, const MsgDelegate& message) {
  Account& delegator = check_staking(chain, message);
  require(message.amount.denom == native_token(), error::sdk::bad_request);
  send(chain, delegator, module_account(chain, bonded_tokens_pool_module), message.amount);
  chain.stakes.set(delegator.address,
                   chain.stakes.get(delegator.address) + Dec{message.amount.amount});
}

void execute(Chain& chain, const MsgUndelegate& message) {
  const Address& delegator = check_staking(chain, message).address;
  const Dec stake = chain.stakes.get(delegator);
  const Dec amount{message.amount.amount};
  require(stake.is_positive(), error::staking::no_delegation);
  // The node goes by way of shares, and that product can overflow.
  Account& pool = module_account(chain, bonded_tokens_pool_module);
  const Dec bonded = *chain.registry.holding(pool, chain.registry.token(native_token())).amount;
  require(amount * bonded / bonded <= stake && message.amount.denom == native_token(),
          error::sdk::bad_request);
  std::vector<Unbonding> entries = chain.unbondings.get(delegator);
  require(entries.size() < most_unbondings, error::staking::too_many_unbondings);

  // The entries of one block are one entry.
  const Time due = std::min(chain.time, Time::max() - unbonding_time) + unbonding_time;
  if (entries.empty() || entries.back().due != due) entries.push_back({due, 0});
  entries.back().amount += amount;
  chain.unbondings.set(delegator, entries);
  chain.stakes.set(delegator, stake - amount);
  send(chain, pool, module_account(chain, not_bonded_tokens_pool_module), message.amount);
}

}  // namespace dexspec::engine
