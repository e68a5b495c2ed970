// Coins are neither made nor lost, and each module account covers what its records promise.
#include "invariants/claims/claims.h"

namespace dexspec::invariants {
namespace {

using ByDenom = std::map<Denom, Exact>;

Subject about_supply(const Denom& denom) { return {.key = "bank/*/" + denom, .denom = denom}; }

const InsuranceFund* fund_with_shares(const Snapshot& state, const Denom& denom) {
  for (const auto& [market, fund] : state.insurance_funds) {
    if (fund.insurance_pool_token_denom == denom) return &fund;
  }
  return nullptr;
}

void check_shares(const Step& step, const Denom& denom, const Exact& minted, Verdict& verdict) {
  const InsuranceFund* before = fund_with_shares(step.before, denom);
  const InsuranceFund* after = fund_with_shares(step.after, denom);
  const Exact* announced = find(step.activity.shares_issued, denom);
  const Exact total_before = before ? Exact{before->total_share} : 0;
  const Exact total = after ? Exact{after->total_share} : announced ? *announced : total_before;
  // The shares of a fund that has restarted are void, and burn without an event.
  if (verdict.holds(after ? minted == total - total_before : minted <= total - total_before)) {
    return;
  }
  verdict.report(about_supply(denom), "the supply changed by ", minted,
                 ", but its fund's total of shares by ", total - total_before);
}

void check_opening_supply(const Step& step, ByDenom& supply, Verdict& verdict) {
  if (step.stated_supply.empty()) return;
  for (const auto& [denom, amount] : step.stated_supply) supply[denom];
  for (const auto& [denom, held] : supply) {
    const Exact& stated = row(step.stated_supply, denom);
    if (verdict.holds(held == stated)) continue;
    verdict.report(about_supply(denom), "the balances add up to ", held, ", but the supply is ",
                   stated);
  }
}

/// How much an account's coins rose, apart from plain payments to it.
ByDenom rise_of_coins(const Step& step, const Address& account) {
  ByDenom coins;
  for (const auto& [key, amount] : step.changes.bank) {
    if (key.address == account) coins[key.denom] = rise(step.before.bank, step.after.bank, key);
  }
  for (const auto& [key, amount] : step.activity.payments) {
    if (key.address == account) coins[key.denom] -= amount;
  }
  return coins;
}

/// Compares the rise of an account's coins with the rise of what it owes.
void check_backing(const Step& step, const Address& account, ByDenom owed, std::string_view what,
                   Verdict& verdict) {
  const ByDenom coins = rise_of_coins(step, account);
  if (!step.is_opening) {
    for (const auto& [denom, amount] : coins) owed[denom];
  }
  for (const auto& [denom, debt] : owed) {
    // The insurance module also keeps shares: those that wait for redemption, or failed it.
    if (account == modules().insurance && is_share(denom)) continue;
    const Exact& held = row(coins, denom);
    const bool may_exceed = step.is_opening || step.activity.sweeps_to({account, denom});
    if (verdict.holds(may_exceed ? held >= debt : held == debt)) continue;
    verdict.report(about(BankKey{account, denom}), "the account's balance ", is_or_changed_by(step),
                   held, ", but ", what, " ", is_or_changed_by(step), debt);
  }
}

/// Only spot trades and a refund's surplus create or lose quote coins by rounding.
ByDenom dust_of_backing(const Step& step) {
  if (step.is_opening) return step.ledger.opening_dust;
  ByDenom bounds;
  for (const Match& match : step.activity.matches) {
    if (!match.market->is_spot()) continue;
    Exact& bound = bounds[match.market->quote];
    for (const Fill& fill : match.fills) {
      bound += match.market->on_chain(dust::of_notional(fill.quantity));
    }
  }
  for (const auto& [id, move] : step.ledger.moves) {
    if (move.paid_to_auction > 0) bounds[move.market->quote] += move.dust;
  }
  return bounds;
}

}  // namespace

void supply_is_conserved(const Step& step, Verdict& verdict) {
  ByDenom minted;
  for (const auto& [key, amount] : step.changes.bank) {
    minted[key.denom] += rise(step.before.bank, step.after.bank, key);
    if (amount && Exact{*amount} < 0) verdict.report(about(key), "the balance is ", *amount);
  }
  if (step.is_opening) return check_opening_supply(step, minted, verdict);

  for (const auto& [market, fund] : step.changes.insurance_funds) {
    if (fund) minted[fund->insurance_pool_token_denom];
  }
  for (const auto& [denom, amount] : minted) {
    if (is_share(denom)) {
      check_shares(step, denom, amount, verdict);
    } else if (!verdict.holds(amount == 0)) {
      verdict.report(about_supply(denom), "the supply changed by ", amount);
    }
  }
}

void coins_back_deposits(const Step& step, Verdict& verdict) {
  const ByDenom coins = rise_of_coins(step, modules().exchange);
  ByDenom deposits;
  for (const auto& [key, deposit] : step.changes.balances) {
    Exact& sum = deposits[key.denom];
    if (deposit) sum += deposit->total_balance;
    sum -= row(step.before.balances, key).total_balance;
  }
  ByDenom markets;
  for (const auto& [id, move] : step.ledger.moves) {
    markets[move.market->quote] +=
        move.after.funds - move.before.funds + move.written_off.value_or(0);
  }
  for (const auto& [denom, amount] : coins) deposits[denom];
  for (const auto& [denom, amount] : markets) deposits[denom];

  const ByDenom bounds = dust_of_backing(step);
  for (const auto& [denom, deposited] : deposits) {
    const Exact surplus = row(coins, denom) - deposited - row(markets, denom);
    const Exact& bound = row(bounds, denom);
    if (verdict.holds(step.is_opening ? surplus >= -bound : abs(surplus) <= bound)) continue;
    verdict.report(about(BankKey{modules().exchange, denom}), "the exchange's balance ",
                   is_or_changed_by(step), row(coins, denom), ", the sum of deposits ",
                   is_or_changed_by(step), deposited, " and that of markets ",
                   is_or_changed_by(step), row(markets, denom), ": ", abs(surplus),
                   surplus < 0 ? " is unbacked" : " is left to nobody", " (dust: ", bound, ")");
  }
}

void insurance_funds_are_backed(const Step& step, Verdict& verdict) {
  ByDenom owed;
  for (const auto& [market, fund] : step.changes.insurance_funds) {
    if (const InsuranceFund* old = find(step.before.insurance_funds, market)) {
      owed[old->deposit_denom] -= old->balance;
    }
    if (!fund) continue;
    owed[fund->deposit_denom] += fund->balance;
    if (verdict.holds(Exact{fund->balance} >= 0)) continue;
    verdict.report(about("insurance_funds", market), "the balance is ", fund->balance);
  }
  for (const auto& [key, amount] : step.changes.insurance_vouchers) {
    owed[key.denom] += rise(step.before.insurance_vouchers, step.after.insurance_vouchers, key);
    if (!amount || verdict.holds(Exact{*amount} >= 0)) continue;
    verdict.report({.key = "insurance_vouchers/" + to_string(key.address) + '/' + key.denom,
                    .denom = key.denom},
                   "the voucher is for ", *amount);
  }
  const bool has_vouchers = !step.changes.insurance_vouchers.empty();
  check_backing(step, modules().insurance, std::move(owed),
                has_vouchers ? "the sum of the funds and vouchers" : "the sum of the funds",
                verdict);
}

void community_pool_is_backed(const Step& step, Verdict& verdict) {
  ByDenom pool;
  for (const auto& [denom, amount] : step.changes.community_pool) {
    pool[denom] = rise(step.before.community_pool, step.after.community_pool, denom);
  }
  check_backing(step, modules().distribution, std::move(pool), "the community pool", verdict);
}

void rewards_are_paid_out(const Step& step, Verdict& verdict) {
  const Address& staging = modules().rewards;
  // Each account's reward is cut to a whole unit, so together they fall short by less than this.
  const auto accounts = static_cast<std::int64_t>(step.activity.rewards.size());
  verdict.has_data |= accounts > 0;
  for (const auto& [denom, left] : rise_of_coins(step, staging)) {
    if (step.activity.sweeps_to({staging, denom})) continue;
    if (verdict.holds(left == 0 || (left > 0 && left < accounts))) continue;
    verdict.report(about(BankKey{staging, denom}), left, " of a reward pool was neither paid nor ",
                   "returned, with ", accounts, " accounts to pay");
  }
}

}  // namespace dexspec::invariants
