#include "ref/orders/ledger.h"

#include "ref/core/checks.h"
#include "ref/formulas/deposits.h"
#include "ref/incentives/discounts.h"
#include "ref/incentives/rewards.h"

namespace dexspec::ref {
namespace {

SubaccountId relayer_subaccount(const Address& recipient) {
  return account_bytes(recipient) == Bytes20{} ? auction_subaccount() : subaccount_of(recipient, 0);
}

void count_volume(const State& state, Activity& activity, const FeeTerms& terms,
                  const SubaccountId& trader, const Decimal& notional, const Decimal& fee) {
  if (notional == 0) return;
  VolumeRecord& volume = activity.volumes[{trader, terms.market}];
  (terms.role == Role::maker ? volume.maker_volume : volume.taker_volume) += notional;

  const Decimal counted = state.rules.buckets_hold_fees ? fee : notional;
  if (counted > 0 && state.qualifies_for_discounts.get(terms.market)) {
    activity.bucket_volumes[owner_of(trader)] += counted;
  }
}

}  // namespace

void Ledger::add(const SubaccountId& subaccount, const Deposit& change) {
  changes[subaccount] =
      adjusted(changes[subaccount], change.available_balance, change.total_balance);
}

void post(State& state, Activity& activity, const Ledger& ledger, const MarketId& market,
          const Denom& denom, std::uint32_t decimals, BankPull pull) {
  for (const auto& [subaccount, change] : ledger.changes) {
    state.rule("fees.post-deposits");
    adjust(state, subaccount, denom,
           {to_chain(change.available_balance, decimals), to_chain(change.total_balance, decimals)},
           pull);
    const bool is_overdrawn = change.total_balance < 0 && available(state, subaccount, denom) < 0;
    if (subaccount == auction_subaccount() && is_overdrawn) {
      state.fault(Fault::rebate_exceeds_fee, market, denom);
    }
    // Each of several fills may have been affordable alone. A liquidated trader's debt is settled
    // next.
    if (subaccount != auction_subaccount() && pull == BankPull::allowed &&
        change.available_balance < 0 && available(state, subaccount, denom) < 0) {
      state.fault(Fault::negative_deposit, market, denom);
    }
  }
  for (const auto& [account, points] : ledger.points) activity.points[account] += points;
}

Charge charge_fee(State& state, Activity& activity, Ledger& ledger, const FeeTerms& terms,
                  const OrderInfo& order, const Decimal& notional) {
  const Address trader = owner_of(order.subaccount_id);
  const Decimal rate = discounted_rate(state, activity, trader, terms.role, terms.rate);

  state.rule("fees.split");
  const Fee fee = trading_fee(notional, rate, terms.relayer_share);
  // Only an imported order can lack a recipient.
  const Address recipient = parse_address(order.fee_recipient).value_or(Address{});
  ledger.add(relayer_subaccount(recipient), {fee.relayer, fee.relayer});
  ledger.add(auction_subaccount(), {fee.auction, fee.auction});

  count_volume(state, activity, terms, order.subaccount_id, notional, fee.total);
  const Decimal points = abs(notional * points_multiplier(state, terms.market, terms.role));
  if (points > 0) ledger.points[trader] += points;

  const bool pays_itself = account_bytes(recipient) == account_bytes(trader);
  return {rate, fee, pays_itself ? fee.auction : fee.auction + fee.relayer,
          account_bytes(recipient)};
}

}  // namespace dexspec::ref
