#include "engine/neighbours/insurance.h"

#include "engine/accounts/funds.h"
#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/orders/checks.h"
#include "spec/chain.h"

namespace dexspec::engine {
namespace {

/// A new fund has 10^18 shares, of which the module keeps a hundredth.
constexpr std::int64_t protocol_shares = 10'000'000'000'000'000;
constexpr std::int64_t founder_shares = 99 * protocol_shares;

InsuranceFund existing_fund(const Chain& chain, const MarketId& id) {
  const InsuranceFund* const fund = chain.insurance.funds.find(id);
  require(fund != nullptr, error::insurance::fund_not_found);
  return *fund;
}

void add_to(Integer& total, const Dec& change) { total = (Dec{total} + change).integer(); }

void mint_shares(Chain& chain, InsuranceFund& fund, Account& holder, const Dec& shares) {
  mint(chain, holder, chain.registry.token(fund.insurance_pool_token_denom), shares);
  add_to(fund.total_share, shares);
}

/// Voids any earlier shares.
void start_shares(Chain& chain, InsuranceFund& fund) {
  fund.insurance_pool_token_denom =
      "share" + std::to_string(chain.journal.edit(chain.insurance.next_share_id)++);
  fund.total_share = 0;
  mint_shares(chain, fund, module_account(chain, insurance_module), protocol_shares);
}

void check_deposit(const Coin& deposit) {
  require(is_positive_coin(deposit) && Dec{deposit.amount} <= Dec{1}.shifted(27),
          error::sdk::bad_coins);
}

void check_fund_message(const std::string& sender, const std::string& market_id) {
  require(!sender.empty(), error::sdk::bad_address);
  require(!market_id.empty(), error::insurance::bad_market_id);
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

void redeem(Chain& chain, const RedemptionSchedule& schedule) {
  chain.insurance.redemptions.erase({schedule.claimable_redemption_time, schedule.id});
  InsuranceFund fund = existing_fund(chain, schedule.marketId);
  Account& module = module_account(chain, insurance_module);
  Token& share_token = chain.registry.token(schedule.redemption_amount.denom);
  const Dec shares{schedule.redemption_amount.amount};
  require(shares.is_positive(), error::sdk::bad_coins);
  const bool is_current = share_token.name == fund.insurance_pool_token_denom;
  const Coin payment{fund.deposit_denom, redemption_value(chain, fund, shares).integer()};
  if (is_current) {
    Account& redeemer = checked_account(chain, schedule.redeemer);
    require(!redeemer.blocked, error::sdk::unauthorized);
    send(chain, module, redeemer, payment);
  }
  require(*chain.registry.holding(module, share_token).amount >= shares,
          error::sdk::insufficient_funds);
  mint(chain, module, share_token, -shares);
  if (!is_current) return;
  add_to(fund.total_share, -shares);
  add_to(fund.balance, -Dec{payment.amount});
  store_fund(chain, fund);
  chain.emit(EventWithdrawRedemption{schedule, payment});
}

}  // namespace

Dec insurance_balance(const Chain& chain, const Market& market) {
  const InsuranceFund* const fund = chain.insurance.funds.find(market.id);
  return fund != nullptr ? Dec{fund->balance} : 0;
}

void store_fund(Chain& chain, const InsuranceFund& fund) {
  chain.insurance.funds.set(fund.market_id, fund);
  chain.emit(EventInsuranceFundUpdate{fund});
}

void pay_into_fund(Chain& chain, const Market& market, const Dec& amount) {
  InsuranceFund fund = existing_fund(chain, market.id);
  send(chain, module_account(chain, exchange_module), module_account(chain, insurance_module),
       {fund.deposit_denom, amount.integer()});
  add_to(fund.balance, amount);
  store_fund(chain, fund);
}

Dec draw_from_fund(Chain& chain, const Market& market, const Dec& deficit) {
  if (deficit.is_zero()) return 0;
  InsuranceFund fund = existing_fund(chain, market.id);
  const Dec drawn = min(deficit.ceil(), Dec{fund.balance});
  const Coin withdrawal{fund.deposit_denom, drawn.integer()};
  add_to(fund.balance, -drawn);
  store_fund(chain, fund);
  chain.emit(EventInsuranceWithdraw{market.id, fund.market_ticker, withdrawal});
  send(chain, module_account(chain, insurance_module), module_account(chain, exchange_module),
       withdrawal);
  add_market_balance(chain, market, drawn);
  return deficit - drawn;
}

void pay_redemptions(Chain& chain) {
  std::vector<RedemptionSchedule> due;
  for (const auto& [key, schedule] : chain.insurance.redemptions.rows()) {
    if (chain.time > key.first || has_ended(chain, schedule.marketId)) due.push_back(schedule);
  }
  for (const RedemptionSchedule& schedule : due) refusal_of([&] { redeem(chain, schedule); });
}

void validate(Chain&, const MsgCreateInsuranceFund& message) {
  require(!message.sender.empty(), error::sdk::bad_address);
  require(!message.ticker.empty() && message.ticker.size() <= longest_ticker,
          error::insurance::bad_ticker);
  require(!message.quote_denom.empty(), error::insurance::bad_quote_denom);
  require(!message.oracle_base.empty() && !message.oracle_quote.empty() &&
              message.oracle_type != OracleType::Unspecified,
          error::insurance::bad_oracle);
  require(message.initial_deposit.denom == message.quote_denom,
          error::insurance::bad_deposit_denom);
  require(message.oracle_type != OracleType::Provider || message.expiry == perpetual_expiry ||
              message.expiry == binary_expiry,
          error::insurance::bad_expiry);
  check_deposit(message.initial_deposit);
}

void execute(Chain& chain, const MsgCreateInsuranceFund& message) {
  Account& sender = checked_account(chain, message.sender);
  const bool is_binary = message.expiry == binary_expiry;
  require(is_binary || message.expiry == perpetual_expiry || message.expiry >= chain.now,
          error::insurance::bad_expiry);
  InsuranceFund fund{
      .deposit_denom = message.quote_denom,
      .redemption_notice_period_duration =
          is_binary ? std::chrono::minutes{1} : chain.insurance.notice_period,
      .balance = message.initial_deposit.amount,
      .market_id = derivative_market_id(message.oracle_type, message.ticker, message.quote_denom,
                                        message.oracle_base, message.oracle_quote, message.expiry),
      .market_ticker = message.ticker,
      .oracle_base = message.oracle_base,
      .oracle_quote = message.oracle_quote,
      .oracle_type = message.oracle_type,
      .expiry = message.expiry};
  require(!chain.insurance.funds.contains(fund.market_id), error::insurance::fund_exists);
  send(chain, sender, module_account(chain, insurance_module), message.initial_deposit);
  start_shares(chain, fund);
  mint_shares(chain, fund, sender, founder_shares);
  store_fund(chain, fund);
}

void validate(Chain&, const MsgUnderwrite& message) {
  check_fund_message(message.sender, message.market_id);
  check_deposit(message.deposit);
}

void execute(Chain& chain, const MsgUnderwrite& message) {
  Account& sender = checked_account(chain, message.sender);
  InsuranceFund fund = existing_fund(chain, {lenient_hex(message.market_id)});
  require(message.deposit.denom == fund.deposit_denom, error::insurance::bad_deposit_denom);
  send(chain, sender, module_account(chain, insurance_module), message.deposit);
  const Dec deposit{message.deposit.amount};
  Dec shares = founder_shares;
  if (fund.balance <= 0 || fund.total_share == protocol_shares) {
    start_shares(chain, fund);
  } else {
    shares = (Dec{fund.total_share} * deposit).whole_quotient(Dec{fund.balance});
  }
  if (shares.is_negative()) panic("the fund has fewer than no shares");
  require(shares.is_positive(), error::sdk::bad_coins);
  add_to(fund.balance, deposit);
  mint_shares(chain, fund, sender, shares);
  store_fund(chain, fund);
  chain.emit(EventUnderwrite{to_string(sender.address),
                             fund.market_id,
                             message.deposit,
                             {fund.insurance_pool_token_denom, shares.integer()}});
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
  const RedemptionSchedule schedule{chain.journal.edit(chain.insurance.next_redemption_id)++,
                                    fund.market_id, to_string(sender.address), Time{claim},
                                    message.amount};
  chain.insurance.redemptions.set({schedule.claimable_redemption_time, schedule.id}, schedule);
  chain.emit(EventRequestRedemption{schedule});
  if (has_ended(chain, fund.market_id)) redeem(chain, schedule);
}

}  // namespace dexspec::engine
