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

}  // namespace

void check_fund_message(const std::string& sender, const std::string& market_id) {
  require(!sender.empty(), error::sdk::bad_address);
  require(!market_id.empty(), error::insurance::bad_market_id);
}

InsuranceFund existing_fund(const Chain& chain, const MarketId& id) {
  const InsuranceFund* const fund = chain.insurance.funds.find(id);
  require(fund != nullptr, error::insurance::fund_not_found);
  return *fund;
}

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
  if (fund.balance <= 0 ||
      (fund.total_share == protocol_shares && !chain.rules.fund_restarts_when_empty)) {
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

}  // namespace dexspec::engine
