#include "ref/neighbours/redemptions.h"

#include "ref/core/checks.h"
#include "ref/neighbours/bank.h"
#include "ref/neighbours/insurance.h"

namespace dexspec::ref {
namespace {

bool has_ended(const State& state, const MarketId& market) {
  const MarketStatus status = state.binary_markets.contains(market)
                                  ? state.binary_markets.at(market).status
                                  : state.derivative_markets.get(market).status;
  return status == MarketStatus::Demolished || status == MarketStatus::Expired;
}

/// A market that has spent more than it had has a first claim on its fund.
Integer value_of_shares(const State& state, const InsuranceFund& fund, const Integer& shares) {
  const Decimal free = to_decimal(fund.balance) + min(state.market_balances.get(fund.market_id), 0);
  if (free < 0) return 0;
  try {
    return shares * to_integer(free) / fund.total_share;
  } catch (const Panic&) {
    return 0;  // No shares, or a product beyond 256 bits.
  }
}

bool keeps_vouchers(const State& state) { return state.rules.release >= Release::v1_20; }

void set_voucher(State& state, const Address& owner, const Coin& voucher) {
  state.vouchers.set_or_erase({owner, voucher.denom}, voucher.amount);
  state.emit(EventSetVoucher{owner, voucher});
}

void deliver(State& state, const Address& redeemer, const Coin& payment) {
  const auto pay = [&] { pay_out(state, insurance_module, redeemer, payment); };
  if (payment.amount == 0) return;
  if (!keeps_vouchers(state)) return pay();
  if (!attempt(pay)) return;
  state.rule("insurance.voucher");
  set_voucher(state, redeemer,
              {payment.denom, state.vouchers.get({redeemer, payment.denom}) + payment.amount});
}

void redeem(State& state, const RedemptionSchedule& request) {
  state.rule("insurance.redeem");
  const Coin& shares = request.redemption_amount;
  state.redemptions.erase({request.claimable_redemption_time, request.id});
  InsuranceFund fund = fund_of(state, request.marketId);
  if (shares.amount < 0) throw Panic{"a negative number of shares"};
  if (shares.denom != fund.insurance_pool_token_denom) {
    return burn(state, well_known(insurance_module), shares);
  }

  require(shares.amount > 0, error::sdk::bad_coins);
  const Coin payment{fund.deposit_denom, value_of_shares(state, fund, shares.amount)};
  deliver(state, address_from(request.redeemer), payment);
  burn(state, well_known(insurance_module), shares);
  fund.total_share = fund.total_share - shares.amount;
  fund.balance = fund.balance - payment.amount;
  write_fund(state, fund);
  state.emit(EventWithdrawRedemption{request, payment});
}

/// Without vouchers a refusal is only logged, and undoes nothing.
void redeem_or_note_failure(State& state, const RedemptionSchedule& request) {
  const State::Savepoint before = state.savepoint();
  if (!attempt([&] { redeem(state, request); }) || !keeps_vouchers(state)) return;
  if (!state.insurance_funds.contains(request.marketId)) return;
  const std::string reason = state.reason();
  state.rule("insurance.failed-redemption");
  state.restore(before);
  state.redemptions.erase({request.claimable_redemption_time, request.id});
  state.failed_redemptions.set(*state.next_failed_redemption_id, request);
  state.next_failed_redemption_id.set(*state.next_failed_redemption_id + 1);
  state.emit(EventWithdrawRedemptionFailed{request, reason});
}

/// The redeemer's first request for this fund that is due within a day of the new one.
std::optional<RedemptionSchedule> neighbour_of(const State& state,
                                               const RedemptionSchedule& request) {
  for (const RedemptionSchedule& other : state.redemptions.values()) {
    const Duration apart = other.claimable_redemption_time - request.claimable_redemption_time;
    if (other.marketId == request.marketId &&
        parse_address(other.redeemer) == parse_address(request.redeemer) &&
        std::chrono::abs(apart) <= std::chrono::days{1}) {
      return other;
    }
  }
  return {};
}

/// Gives a new request its id: the next one, or that of the request that it merges with.
RedemptionSchedule numbered(State& state, RedemptionSchedule request) {
  const auto older = state.rules.redemptions_merge ? neighbour_of(state, request) : std::nullopt;
  Coin& shares = request.redemption_amount;
  if (older && older->redemption_amount.denom == shares.denom) {
    state.redemptions.erase({older->claimable_redemption_time, older->id});
    request.id = older->id;
    shares.amount = shares.amount + older->redemption_amount.amount;
  } else {
    request.id = *state.next_redemption_id;
    state.next_redemption_id.set(request.id + 1);
  }
  return request;
}

}  // namespace

void check(const Context& context, const MsgRequestRedemption& message) {
  context.rule("insurance.form");
  require(!message.sender.empty(), error::sdk::bad_address);
  require(!message.market_id.empty(), error::insurance::bad_market_id);
  require(is_positive_coin(message.amount), error::sdk::bad_coins);
}

void execute(State& state, const MsgRequestRedemption& message) {
  state.rule("insurance.request-redemption");
  const InsuranceFund fund = fund_of(state, {lenient_hex32(message.market_id)});
  require(message.amount.denom == fund.insurance_pool_token_denom,
          error::insurance::bad_share_denom);
  const Address sender = address_from(message.sender);
  send(state, sender, well_known(insurance_module), message.amount);

  const RedemptionSchedule request =
      numbered(state, {0, fund.market_id, to_string(sender),
                       state.time + fund.redemption_notice_period_duration, message.amount});
  state.redemptions.set({request.claimable_redemption_time, request.id}, request);
  state.emit(EventRequestRedemption{request});
  if (has_ended(state, fund.market_id)) redeem(state, request);
}

void redeem_due_shares(State& state) {
  for (const RedemptionSchedule& request : state.redemptions.values()) {
    if (state.time > request.claimable_redemption_time || has_ended(state, request.marketId)) {
      redeem_or_note_failure(state, request);
    }
  }
}

void check(const Context& context, const MsgClaimVoucher& message) {
  context.rule("insurance.claim-voucher");
  address_from(message.sender);
  require(is_denom(message.denom), error::sdk::bad_coins);
}

void execute(State& state, const MsgClaimVoucher& message) {
  state.rule("insurance.claim-voucher");
  const Address owner = address_from(message.sender);
  const Integer owed = state.vouchers.get({owner, message.denom});
  require(owed > 0, error::vouchers::not_found);
  pay_out(state, insurance_module, owner, {message.denom, owed});
  set_voucher(state, owner, {message.denom, 0});
}

}  // namespace dexspec::ref
