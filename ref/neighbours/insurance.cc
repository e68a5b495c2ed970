#include "ref/neighbours/insurance.h"

#include "ref/core/checks.h"
#include "ref/formulas/losses.h"
#include "ref/neighbours/bank.h"
#include "spec/chain.h"

namespace dexspec::ref {
namespace {

constexpr std::int64_t perpetual_expiry = -1;
constexpr std::int64_t binary_options_expiry = -2;
constexpr std::chrono::seconds binary_options_notice{60};

// A fund starts with 10^18 shares, whatever its deposit, and the module keeps one in a hundred.
constexpr Integer module_shares = 10'000'000'000'000'000;
constexpr Integer founder_shares = 990'000'000'000'000'000;

bool insures_future(const MsgCreateInsuranceFund& message) {
  return message.expiry != perpetual_expiry && message.expiry != binary_options_expiry;
}

MarketId insured_market(const MsgCreateInsuranceFund& message) {
  const Listing listing{message.oracle_type, message.ticker, message.quote_denom,
                        message.oracle_base, message.oracle_quote};
  if (insures_future(message)) return expiry_market_id(listing, message.expiry);
  return message.expiry == perpetual_expiry ? perpetual_market_id(listing)
                                            : binary_market_id(listing);
}

void check_deposit(const Coin& deposit) {
  require(is_positive_coin(deposit) && to_decimal(deposit.amount) <= power_of_ten(27),
          error::sdk::bad_coins);
}

void issue_shares(State& state, InsuranceFund& fund, const Address& to, const Integer& shares) {
  mint(state, to, {fund.insurance_pool_token_denom, shares});
  fund.total_share = fund.total_share + shares;
}

/// Any earlier shares of the fund become worthless.
void start_new_shares(State& state, InsuranceFund& fund) {
  state.rule("insurance.new-shares");
  fund.insurance_pool_token_denom = "share" + std::to_string(*state.next_share_id);
  state.next_share_id.set(*state.next_share_id + 1);
  fund.total_share = 0;
  issue_shares(state, fund, well_known(insurance_module), module_shares);
}

}  // namespace

void check(const Context& context, const MsgCreateInsuranceFund& message) {
  context.rule("insurance.form");
  require(!message.sender.empty(), error::sdk::bad_address);
  require(is_ticker(message.ticker), error::insurance::bad_ticker);
  require(!message.quote_denom.empty(), error::insurance::bad_quote_denom);
  require(!message.oracle_base.empty() && !message.oracle_quote.empty() &&
              message.oracle_type != OracleType::Unspecified,
          error::insurance::bad_oracle);
  require(message.initial_deposit.denom == message.quote_denom,
          error::insurance::bad_deposit_denom);
  require(message.oracle_type != OracleType::Provider || !insures_future(message),
          error::insurance::bad_expiry);
  check_deposit(message.initial_deposit);
}

void execute(State& state, const MsgCreateInsuranceFund& message) {
  state.rule("insurance.create");
  const Address sender = address_from(message.sender);
  const MarketId market = insured_market(message);
  require(!insures_future(message) || message.expiry >= state.now(), error::insurance::bad_expiry);
  require(!state.insurance_funds.contains(market), error::insurance::fund_exists);
  send(state, sender, well_known(insurance_module), message.initial_deposit);

  const bool is_binary = message.expiry == binary_options_expiry;
  InsuranceFund fund{.deposit_denom = message.quote_denom,
                     .redemption_notice_period_duration =
                         is_binary ? binary_options_notice : state.redemption_notice,
                     .balance = message.initial_deposit.amount,
                     .market_id = market,
                     .market_ticker = message.ticker,
                     .oracle_base = message.oracle_base,
                     .oracle_quote = message.oracle_quote,
                     .oracle_type = message.oracle_type,
                     .expiry = message.expiry};
  start_new_shares(state, fund);
  issue_shares(state, fund, sender, founder_shares);
  write_fund(state, fund);
}

void check(const Context& context, const MsgUnderwrite& message) {
  context.rule("insurance.form");
  require(!message.sender.empty(), error::sdk::bad_address);
  require(!message.market_id.empty(), error::insurance::bad_market_id);
  check_deposit(message.deposit);
}

void execute(State& state, const MsgUnderwrite& message) {
  state.rule("insurance.underwrite");
  const Address sender = address_from(message.sender);
  InsuranceFund fund = fund_of(state, {lenient_hex32(message.market_id)});
  require(message.deposit.denom == fund.deposit_denom, error::insurance::bad_deposit_denom);
  send(state, sender, well_known(insurance_module), message.deposit);

  const bool restarts = fund.balance <= 0 || (fund.total_share == module_shares &&
                                              !state.rules.fund_restarts_when_empty);
  if (restarts) start_new_shares(state, fund);
  const Integer shares =
      restarts ? founder_shares : fund.total_share * message.deposit.amount / fund.balance;
  if (shares < 0) throw Panic{"the fund has fewer than no shares"};
  require(shares > 0, error::sdk::bad_coins);

  fund.balance = fund.balance + message.deposit.amount;
  issue_shares(state, fund, sender, shares);
  write_fund(state, fund);
  state.emit(EventUnderwrite{to_string(sender),
                             fund.market_id,
                             message.deposit,
                             {fund.insurance_pool_token_denom, shares}});
}

InsuranceFund fund_of(const State& state, const MarketId& market) {
  return found(state.insurance_funds.find(market), error::insurance::fund_not_found);
}

void write_fund(State& state, const InsuranceFund& fund) {
  state.insurance_funds.set(fund.market_id, fund);
  state.emit(EventInsuranceFundUpdate{fund});
}

Decimal insurance_balance(const State& state, const MarketId& market) {
  return to_decimal(state.insurance_funds.get(market).balance);
}

void pay_into_insurance(State& state, const MarketId& market, const Decimal& coins) {
  state.rule("insurance.pay-in");
  InsuranceFund fund = fund_of(state, market);
  const Coin coin{fund.deposit_denom, to_integer(coins)};
  send(state, well_known(exchange_module), well_known(insurance_module), coin);
  fund.balance = fund.balance + coin.amount;
  write_fund(state, fund);
}

Decimal draw_insurance(State& state, const MarketId& market, const Decimal& deficit) {
  if (deficit == 0) return 0;
  state.rule("insurance.draw");
  InsuranceFund fund = fund_of(state, market);
  const Decimal drawn = insurance_draw(deficit, to_decimal(fund.balance));
  const Coin coin{fund.deposit_denom, to_integer(drawn)};
  send(state, well_known(insurance_module), well_known(exchange_module), coin);
  fund.balance = fund.balance - coin.amount;
  write_fund(state, fund);
  state.emit(EventInsuranceWithdraw{market, fund.market_ticker, coin});
  state.market_balances.set_or_erase(market, state.market_balances.get(market) + drawn);
  return deficit - drawn;
}

}  // namespace dexspec::ref
