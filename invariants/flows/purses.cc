#include "invariants/flows/purses.h"

#include <algorithm>

#include "spec/chain.h"

namespace dexspec::invariants::flows {
namespace {

Subject about_purse(const Purse& purse) {
  return std::visit([](const auto& key) { return about(key); }, purse);
}

bool may_refuse_sweep(const Step& step, const BankKey& owner, const Exact& coins) {
  return is_blocked(step.rules, owner.address) ||
         coins > least_coins(step, {modules().exchange, owner.denom});
}

}  // namespace

Exact least_coins(const Step& step, const BankKey& module) {
  Exact least = min(row(step.before.bank, module), row(step.after.bank, module));
  for (const auto& [key, amount] : step.changes.bank) {
    if (key.denom != module.denom || key == module) continue;
    least -= max(rise(step.before.bank, step.after.bank, key), 0);
  }
  return least;
}

bool is_bank_backed(const Step& step, const SubaccountId& subaccount) {
  const auto index = std::span{subaccount.bytes}.subspan(sizeof(Bytes20));
  return !step.rules.ordinary_default_subaccount &&
         std::all_of(index.begin(), index.end(), [](std::uint8_t byte) { return byte == 0; });
}

Purse Purses::of(const SubaccountId& subaccount, const Denom& denom) const {
  if (is_bank_backed(step_, subaccount)) return BankKey{owner_of(subaccount), denom};
  return BalanceKey{subaccount, denom};
}

void Purses::move(const Purse& from, const Purse& to, const Estimate& amount) {
  if (from == to) return;
  if (amount.dust.sign() == 0) {
    add(from, -amount);
    return add(to, amount);
  }
  flows_[from].moved -= amount;
  flows_[to].moved += amount;
  const auto first = flows_.find(leader(from));
  const auto second = flows_.find(leader(to));
  if (first != second) second->second.link = &first->first;
}

const Purse& Purses::leader(const Purse& purse) const {
  const Purse* last = &purse;
  while (const Purse* next = row(flows_, *last).link) last = next;
  return *last;
}

void Purses::add_to_fund(const MarketId& market, const Exact& amount) {
  funds_[market] += amount;
  add(BankKey{modules().insurance, row(step_.after.insurance_funds, market).deposit_denom},
      {amount});
}

void Purses::add_to_pool(const Denom& denom, const Exact& amount) {
  pool_[denom] += amount;
  add(BankKey{modules().distribution, denom}, {amount});
}

Exact Purses::missing_from_pool(const Denom& denom) const {
  return row(pool_, denom) - rise(step_.before.community_pool, step_.after.community_pool, denom);
}

void Purses::read_state() {
  for (const auto& [key, amount] : step_.changes.bank) {
    flows_[key].rise += Exact{amount.value_or(0)} - row(step_.before.bank, key);
  }
  for (const auto& [key, deposit] : step_.changes.balances) {
    const Decimal total = deposit ? deposit->total_balance : Decimal{};
    const Decimal& old_total = row(step_.before.balances, key).total_balance;
    if (total != old_total) flows_[of(key.subaccount, key.denom)].rise += Exact{total} - old_total;
  }
}

/// With every other balance accounted for, `supply_is_conserved` decides these.
bool Purses::is_left_out(const Purse& purse) const {
  const auto* key = std::get_if<BankKey>(&purse);
  return key && (key->address == modules().exchange ||
                 (key->address == modules().insurance && is_share(key->denom)));
}

/// The whole coins in `loss` that left a default subaccount although the bank did not pay them.
Exact Purses::refused_coins(const Purse& purse, const Estimate& loss) const {
  const auto* key = std::get_if<BankKey>(&purse);
  if (!key || step_.rules.ordinary_default_subaccount || step_.rules.refused_sweep_stays ||
      !step_.activity.sweeps_to(*key)) {
    return 0;
  }
  const Exact coins = max(loss.high().floor(), 0);
  return may_refuse_sweep(step_, *key, coins) ? coins : 0;
}

void Purses::check_balances(Verdict& verdict) {
  read_state();
  std::map<Purse, Estimate> linked_losses;
  std::set<Purse> undecided;
  for (const auto& [purse, sums] : flows_) {
    const bool is_linked = sums.moved.dust.sign() != 0;
    const Estimate expected = is_linked ? sums.own + sums.moved : sums.own;
    if (!is_left_out(purse) && verdict.holds(expected.admits(sums.rise))) {
      if (is_linked) linked_losses[leader(purse)] += sums.own - Estimate{sums.rise};
      continue;
    }
    if (is_linked) undecided.insert(leader(purse));
    if (is_left_out(purse)) continue;
    if (expected.admits(sums.rise + refused_coins(purse, expected - Estimate{sums.rise}))) continue;
    verdict.report(about_purse(purse), "it changed by ", sums.rise,
                   purse.index() == 0 ? " with its default subaccount" : "",
                   ", but its messages, fills, fees and payouts come to ", expected.value,
                   " (dust: ", expected.dust, ")");
  }
  for (const auto& [purse, loss] : linked_losses) {
    if (undecided.contains(purse) || verdict.holds(loss.admits(0))) continue;
    verdict.report(about_purse(purse), "together with those that paid it, it has gained ",
                   -loss.value, " that no flow explains (dust: ", loss.dust, ")");
  }
}

void Purses::check_funds(Verdict& verdict) {
  for (const auto& [market, fund] : step_.changes.insurance_funds) funds_[market];
  for (const auto& [market, expected] : funds_) {
    const Exact actual = Exact{row(step_.after.insurance_funds, market).balance} -
                         row(step_.before.insurance_funds, market).balance;
    if (verdict.holds(actual == expected)) continue;
    verdict.report(about("insurance_funds", market), "its balance changed by ", actual,
                   ", but its flows come to ", expected);
  }
  for (const auto& [denom, amount] : step_.changes.community_pool) pool_[denom];
  for (const auto& [denom, expected] : pool_) {
    const Exact missing = missing_from_pool(denom);
    if (verdict.holds(missing.sign() == 0)) continue;
    verdict.report({.key = "community_pool/" + denom, .denom = denom}, "it changed by ",
                   expected - missing, ", but its flows come to ", expected);
  }
}

void whole_coins_return_to_the_bank(const Step& step, Verdict& verdict) {
  for (const auto& [key, deposit] : step.changes.balances) {
    if (!deposit || !is_bank_backed(step, key.subaccount)) continue;
    const Decimal free =
        std::min(deposit->available_balance.or_zero(), deposit->total_balance.or_zero());
    if (verdict.holds(free < 1)) continue;
    if (step.rules.refused_sweep_stays &&
        may_refuse_sweep(step, {owner_of(key.subaccount), key.denom}, Exact{free}.floor())) {
      continue;
    }
    verdict.report(about(key), "the default subaccount keeps ", free, " that no order holds");
  }
}

}  // namespace dexspec::invariants::flows
