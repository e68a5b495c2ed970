// Redeeming the shares of an insurance fund, and the vouchers for what the bank would not deliver.
#include "engine/accounts/funds.h"
#include "engine/block_end.h"
#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/neighbours/insurance.h"
#include "engine/orders/checks.h"
#include "spec/chain.h"

namespace dexspec::engine {
namespace {

constexpr Duration merge_window = std::chrono::days{1};

bool has_vouchers(const Chain& chain) { return chain.rules.release >= Release::v1_20; }

std::pair<Time, std::uint64_t> queue_key(const RedemptionSchedule& schedule) {
  return {schedule.claimable_redemption_time, schedule.id};
}

bool has_ended(Chain& chain, const MarketId& id) {
  const Market& market = chain.registry.market(id);
  return !market.is_spot() && (market.terms.status == MarketStatus::Demolished ||
                               market.terms.status == MarketStatus::Expired);
}

Dec redemption_value(Chain& chain, const InsuranceFund& fund, const Dec& shares) {
  const Dec deficit = min(market_balance(chain, chain.registry.market(fund.market_id)), 0);
  try {
    return (shares * (Dec{fund.balance} + deficit).positive_part().trunc())
        .whole_quotient(Dec{fund.total_share});
  } catch (const Panic&) {
    return 0;  // There are no shares, or the product is too large.
  }
}

void pay_from_module(Chain& chain, Account& payee, const Coin& coin) {
  require(!payee.blocked, error::sdk::unauthorized);
  send(chain, module_account(chain, insurance_module), payee, coin);
}

void write_voucher(Chain& chain, const BankKey& key, const Integer& amount) {
  if (amount.is_zero()) {
    chain.insurance.vouchers.erase(key);
  } else {
    chain.insurance.vouchers.set(key, amount);
  }
  chain.emit(EventSetVoucher{key.address, {key.denom, amount}});
}

void pay_or_owe(Chain& chain, Account& redeemer, const Coin& payment) {
  if (payment.amount.is_zero()) return;
  if (!has_vouchers(chain)) {
    pay_from_module(chain, redeemer, payment);
  } else if (refusal_of([&] { pay_from_module(chain, redeemer, payment); })) {
    const BankKey key{redeemer.address, payment.denom};
    Integer owed = chain.insurance.vouchers.get(key);
    add_to(owed, Dec{payment.amount});
    write_voucher(chain, key, owed);
  }
}

void redeem(Chain& chain, const RedemptionSchedule& schedule) {
  InsuranceFund fund = existing_fund(chain, schedule.marketId);
  Account& module = module_account(chain, insurance_module);
  Token& share_token = chain.registry.token(schedule.redemption_amount.denom);
  const Dec shares{schedule.redemption_amount.amount};
  if (shares.is_negative()) panic("a negative number of shares");
  const bool is_current = share_token.name == fund.insurance_pool_token_denom;
  require(!is_current || shares.is_positive(), error::sdk::bad_coins);
  const Coin payment{fund.deposit_denom, redemption_value(chain, fund, shares).integer()};
  if (is_current) pay_or_owe(chain, checked_account(chain, schedule.redeemer), payment);
  require(*chain.registry.holding(module, share_token).amount >= shares,
          error::sdk::insufficient_funds);
  mint(chain, module, share_token, -shares);
  if (!is_current) return;
  add_to(fund.total_share, -shares);
  add_to(fund.balance, -Dec{payment.amount});
  store_fund(chain, fund);
  chain.emit(EventWithdrawRedemption{schedule, payment});
}

/// A release without vouchers neither undoes nor records a redemption that fails.
void redeem_when_due(Chain& chain, const RedemptionSchedule& schedule) {
  InsuranceTables& tables = chain.insurance;
  tables.redemptions.erase(queue_key(schedule));
  if (!tables.funds.contains(schedule.marketId)) return;
  const auto error = refusal_of([&] {
    Attempt attempt{chain};
    if (!has_vouchers(chain)) attempt.keep();
    redeem(chain, schedule);
    attempt.keep();
  });
  if (!error || !has_vouchers(chain)) return;
  tables.failed_redemptions.set(tables.next_failure_id++, schedule);
  chain.emit(EventWithdrawRedemptionFailed{schedule, describe(*error)});
}

/// The redeemer's first request to the same fund that is due near the time of this one, or null.
const RedemptionSchedule* nearby_request(Chain& chain, const Account& redeemer,
                                         const RedemptionSchedule& schedule) {
  const Time due = schedule.claimable_redemption_time;
  const Time earliest = std::max(due, Time::min() + merge_window) - merge_window;
  const Time latest = std::min(due, Time::max() - merge_window) + merge_window;
  const auto& rows = chain.insurance.redemptions.rows();
  for (auto row = rows.lower_bound({earliest, 0}); row != rows.end() && row->first.first <= latest;
       ++row) {
    const RedemptionSchedule& other = row->second;
    if (other.marketId == schedule.marketId &&
        chain.registry.party(other.redeemer).account == &redeemer) {
      return &other;
    }
  }
  return nullptr;
}

/// A request that merges with an earlier one takes over its id and its shares.
void assign_id(Chain& chain, const Account& redeemer, RedemptionSchedule& schedule) {
  const RedemptionSchedule* const earlier =
      chain.rules.redemptions_merge ? nearby_request(chain, redeemer, schedule) : nullptr;
  if (earlier == nullptr || earlier->redemption_amount.denom != schedule.redemption_amount.denom) {
    schedule.id = chain.journal.edit(chain.insurance.next_redemption_id)++;
    return;
  }
  schedule.id = earlier->id;
  add_to(schedule.redemption_amount.amount, Dec{earlier->redemption_amount.amount});
  chain.insurance.redemptions.erase(queue_key(*earlier));
}

}  // namespace

void pay_redemptions(Chain& chain) {
  std::vector<RedemptionSchedule> due;
  for (const auto& [key, schedule] : chain.insurance.redemptions.rows()) {
    if (chain.time > key.first || has_ended(chain, schedule.marketId)) due.push_back(schedule);
  }
  for (const RedemptionSchedule& schedule : due) redeem_when_due(chain, schedule);
}

void validate(Chain&, const MsgRequestRedemption& message) {
  check_fund_message(message.sender, message.market_id);
  require(is_positive_coin(message.amount), error::sdk::bad_coins);
}

void execute(Chain& chain, const MsgRequestRedemption& message) {
  Account& sender = checked_account(chain, message.sender);
  const InsuranceFund fund = existing_fund(chain, {lenient_hex(message.market_id)});
  require(message.amount.denom == fund.insurance_pool_token_denom,
          error::insurance::bad_share_denom);
  send(chain, sender, module_account(chain, insurance_module), message.amount);
  const Duration claim{wrapping_sum(chain.time.time_since_epoch().count(),
                                    fund.redemption_notice_period_duration.count())};
  RedemptionSchedule schedule{0, fund.market_id, to_string(sender.address), Time{claim},
                              message.amount};
  assign_id(chain, sender, schedule);
  chain.insurance.redemptions.set(queue_key(schedule), schedule);
  chain.emit(EventRequestRedemption{schedule});
  if (!has_ended(chain, fund.market_id)) return;
  chain.insurance.redemptions.erase(queue_key(schedule));
  redeem(chain, schedule);
}

void validate(Chain& chain, const MsgClaimVoucher& message) {
  checked_party(chain, message.sender);
  require(is_valid_denom(message.denom), error::sdk::bad_coins);
}

void execute(Chain& chain, const MsgClaimVoucher& message) {
  Account& owner = checked_account(chain, message.sender);
  const BankKey key{owner.address, message.denom};
  const Integer owed = chain.insurance.vouchers.get(key);
  require(!owed.is_zero(), error::vouchers::not_found);
  pay_from_module(chain, owner, {message.denom, owed});
  write_voucher(chain, key, 0);
}

}  // namespace dexspec::engine
