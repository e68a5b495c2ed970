#include "invariants/refusals/purses.h"

namespace dexspec::invariants::refusals {
namespace {

/// Above 2^256, and so above every amount.
Exact boundless() { return Exact{1}.shifted(80); }

}  // namespace

bool Purses::is_bank_backed(const SubaccountId& subaccount) const {
  return is_default(subaccount) && !step_.rules.ordinary_default_subaccount;
}

Funds& Purses::funds(const Purse& purse) {
  const auto* key = std::get_if<BalanceKey>(&purse);
  if (key && is_bank_backed(key->subaccount)) {
    return funds(BankKey{owner_of(key->subaccount), key->denom});
  }
  const auto [entry, is_new] = funds_.try_emplace(purse);
  Funds& found = entry->second;
  if (!is_new) return found;
  if (key) {
    const auto& [available, total] = row(step_.before.balances, *key);
    // Every fee and rebate passes through the auction's subaccount.
    const Exact slack = key->subaccount == auction_subaccount() ? boundless() : 0;
    return found = {available - slack, available + slack, total};
  }
  const auto& [owner, denom] = std::get<BankKey>(purse);
  const Exact coins = row(step_.before.bank, {owner, denom});
  // New shares of an insurance fund are not followed.
  if (is_share(denom)) return found = {coins, boundless(), coins};
  if (step_.rules.ordinary_default_subaccount) return found = {coins, coins, coins};
  // The next write of the default subaccount collects its debt, or hands back its whole coins.
  const auto& [available, total] = row(step_.before.balances, {default_subaccount(owner), denom});
  return found = {coins + min(available, 0), coins + max(available, 0), coins + total};
}

Truth Purses::lacks(const Purse& purse, const Exact& amount) {
  const Funds& has = funds(purse);
  if (amount.sign() <= 0) return Truth::no;
  const Exact least = min(has.least, has.least_total);
  if (least >= amount + 1) return Truth::no;
  if (has.most < amount) return Truth::yes;
  const auto* key = std::get_if<BalanceKey>(&purse);
  const bool pays_whole_coins = !key || is_bank_backed(key->subaccount);
  return suspected((pays_whole_coins ? least.floor() : least) < amount);
}

void Purses::require(Grounds& grounds, const Purse& purse, const Exact& amount) {
  Error code = error::sdk::insufficient_funds;
  if (const auto* key = std::get_if<BalanceKey>(&purse)) {
    code = is_bank_backed(key->subaccount) ? error::insufficient_bank_funds
                                           : error::insufficient_deposit;
  }
  grounds.add(lacks(purse, amount), code, "the funds for it were not available");
}

void Purses::add(const Purse& purse, const Funds& change) {
  Funds& has = journal_.edit(funds(purse));
  has.least += change.least;
  has.most += change.most;
  has.least_total += change.least_total;
}

void Purses::may_gain(const Purse& purse) { add(purse, {.most = boundless()}); }
void Purses::may_lose(const Purse& purse) { add(purse, {.least = -boundless()}); }

}  // namespace dexspec::invariants::refusals
