// Each trade pays its market's rate, and the fee is shared between relayer and auction.
#include <algorithm>
#include <cctype>

#include "invariants/claims/claims.h"
#include "invariants/flows/fee_split.h"

namespace dexspec::invariants {
namespace {

using flows::atomic_multipliers;
using flows::base_rate;
using flows::is_own_relayer;
using flows::share_of_shown_fee;

/// Whether the trade shows `fee` in full, or less the discount of some tier.
bool is_discounted(const Step& step, const Fill& fill, const Match& match, const Exact& fee,
                   const Exact& bound) {
  if (agree(fill.fee, fee, bound)) return true;
  // Proposals take effect after the transactions and before the matching at the end of the block.
  const Snapshot& state = match.transaction ? step.before : step.after;
  const auto& tiers = row(state.fee_discount_schedule, Whole{}).tier_infos;
  return fee > 0 && std::any_of(tiers.begin(), tiers.end(), [&](const FeeDiscountTierInfo& tier) {
           const Exact discount =
               fill.is_maker() ? tier.maker_discount_rate : tier.taker_discount_rate;
           return agree(fill.fee, fee - fee * discount, bound);
         });
}

/// The fee that a trade shows at `rate`. It leaves out the relayer's share of a fee that the
/// trader pays to itself, and of a rebate that it does not get.
Exact shown_fee(const Fill& fill, const Market& market, const Exact& rate) {
  const Exact fee = fill.quantity * fill.price * rate;
  return is_own_relayer(fill) == (rate >= 0) ? fee - fee * market.relayer_share : fee;
}

/// The part of the shown fee that goes to someone other than the trader and the auction.
Exact relayers_share(const Fill& fill, const Match& match) {
  if (is_own_relayer(fill) || fill.fee_recipient == Bytes20{}) return 0;
  return share_of_shown_fee(fill, match).value;
}

struct Income {
  Exact amount;
  Exact dust;

  void add(const Fill& fill, const Market& market, const Exact& share) {
    amount += market.on_chain(share);
    dust += market.on_chain(dust::of_fee(market, fill.quantity * fill.price));
  }
};

/// Whether anything but income can have changed what an account has in the bank and in its default
/// subaccount.
bool can_have_spent(const Step& step, const Address& account) {
  const Modules& known = modules();
  for (const Address* module : {&known.exchange, &known.insurance, &known.distribution,
                                &known.governance, &known.unbonding}) {
    if (account == *module) return true;
  }
  const SubaccountId subaccount = default_subaccount(account);
  for (const Match& match : step.activity.matches) {
    for (const Fill& fill : match.fills) {
      if (fill.subaccount == subaccount) return true;
    }
  }
  for (const auto& [market, settlement] : step.activity.settlements) {
    if (settlement.closings.contains(subaccount)) return true;
  }
  const std::string name = to_string(account);
  const auto same_letter = [](char own, unsigned char other) { return own == std::tolower(other); };
  const auto& senders = step.activity.senders;
  return std::any_of(senders.begin(), senders.end(), [&](std::string_view sender) {
    return std::equal(name.begin(), name.end(), sender.begin(), sender.end(), same_letter);
  });
}

Exact rise_of_total(const Step& step, const BalanceKey& key) {
  return Exact{row(step.after.balances, key).total_balance} -
         row(step.before.balances, key).total_balance;
}

}  // namespace

void fees_follow_the_rates(const Step& step, Verdict& verdict) {
  for (const Match& match : step.activity.matches) {
    const Market& market = *match.market;
    for (const Fill& fill : match.fills) {
      const Exact rate = base_rate(fill, match);
      const Exact bound = dust::of_fee(market, fill.quantity * fill.price);
      const auto fits = [&](const Exact& multiplier) {
        return is_discounted(step, fill, match, shown_fee(fill, market, rate * multiplier), bound);
      };
      const bool is_atomic = match.transaction && fill.type == ExecutionType::Market;
      const std::vector<Exact> factors =
          is_atomic ? atomic_multipliers(step, market) : std::vector<Exact>{1};
      if (verdict.holds(std::any_of(factors.begin(), factors.end(), fits))) continue;
      verdict.report(about(fill, match), "the fee on ", fill.quantity, " at ", fill.price, " is ",
                     fill.fee, ", but the rate ", rate * factors.front(), " gives ",
                     shown_fee(fill, market, rate * factors.front()), " before any discount");
    }
  }
}

void auction_gets_its_share(const Step& step, Verdict& verdict) {
  std::map<Denom, Income> incomes;
  for (const Match& match : step.activity.matches) {
    Income& income = incomes[match.market->quote];
    for (const Fill& fill : match.fills) {
      income.add(fill, *match.market, fill.fee - relayers_share(fill, match));
    }
  }
  for (const auto& [id, move] : step.ledger.moves) {
    if (move.paid_to_auction.sign() == 0) continue;
    incomes[move.market->quote].amount += move.paid_to_auction;
    incomes[move.market->quote].dust += move.dust;
  }
  for (const auto& [denom, amount] : step.activity.auction_transfers) {
    incomes[denom].amount += amount;
  }
  for (const auto& [key, deposit] : step.changes.balances) {
    if (key.subaccount == auction_subaccount()) incomes[key.denom];
  }

  for (const auto& [denom, income] : incomes) {
    const BalanceKey key{auction_subaccount(), denom};
    if (verdict.holds(agree(rise_of_total(step, key), income.amount, income.dust))) continue;
    verdict.report(about(key), "the auction's total changed by ", rise_of_total(step, key),
                   ", but its share is ", income.amount, " (dust: ", income.dust, ")");
  }
}

void relayers_get_their_share(const Step& step, Verdict& verdict) {
  std::map<BankKey, Income> incomes;
  for (const Match& match : step.activity.matches) {
    for (const Fill& fill : match.fills) {
      const Exact share = relayers_share(fill, match);
      if (share.sign() == 0) continue;
      incomes[{address_of(fill.fee_recipient), match.market->quote}].add(fill, *match.market,
                                                                         share);
    }
  }
  for (const auto& [key, income] : incomes) {
    const Exact gain = rise(step.before.bank, step.after.bank, key) +
                       rise_of_total(step, {default_subaccount(key.address), key.denom});
    if (verdict.holds(gain >= income.amount - income.dust)) continue;
    if (can_have_spent(step, key.address)) continue;
    verdict.report(about(key), "the fee recipient gained ", gain, ", but its share is ",
                   income.amount, " (dust: ", income.dust, ")");
  }
}

}  // namespace dexspec::invariants
