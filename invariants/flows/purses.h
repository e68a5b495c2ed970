// What a block's flows add up to for each holder, in chain units, against what the state shows.
#pragma once

#include "invariants/flows/estimate.h"
#include "invariants/step.h"

namespace dexspec::invariants::flows {

/// A bank balance together with its owner's default subaccount, or the total of another deposit.
using Purse = std::variant<BankKey, BalanceKey>;

/// Whether it is a default subaccount, under rules that link those to the bank.
bool is_bank_backed(const Step& step, const SubaccountId& subaccount);

/// About the least that a module had in this block: its payments may all have come first.
Exact least_coins(const Step& step, const BankKey& module);

class Purses {
 public:
  explicit Purses(const Step& step) : step_{step} {}

  [[nodiscard]] Purse of(const SubaccountId& subaccount, const Denom& denom) const;

  void add(const Purse& purse, const Estimate& amount) { flows_[purse].own += amount; }
  /// However uncertain the amount is, the two purses together must not feel it.
  void move(const Purse& from, const Purse& to, const Estimate& amount);
  /// These also book the coins of the module that keeps them.
  void add_to_fund(const MarketId& market, const Exact& amount);
  void add_to_pool(const Denom& denom, const Exact& amount);

  /// What the community pool has lost beyond the flows so far.
  [[nodiscard]] Exact missing_from_pool(const Denom& denom) const;

  void check_balances(Verdict& verdict);
  void check_funds(Verdict& verdict);

 private:
  struct Sums {
    Estimate own;
    Estimate moved;  ///< Uncertain amounts from and to the purses that it is linked with.
    Exact rise;      ///< In the state.
    const Purse* link = nullptr;  ///< Leads to the one purse that stands for all of those.
  };

  void read_state();
  [[nodiscard]] const Purse& leader(const Purse& purse) const;
  [[nodiscard]] bool is_left_out(const Purse& purse) const;
  [[nodiscard]] Exact refused_coins(const Purse& purse, const Estimate& loss) const;

  const Step& step_;
  std::map<Purse, Sums> flows_;
  std::map<MarketId, Exact> funds_;
  std::map<Denom, Exact> pool_;
};

void whole_coins_return_to_the_bank(const Step& step, Verdict& verdict);

}  // namespace dexspec::invariants::flows
