#include "proofs/runs/script.h"

#include "harness/contest.h"
#include "ref/decimal.h"
#include "ref/identity.h"
#include "trace/rule_sets.h"

namespace dexspec::proofs {
namespace {

constexpr std::int64_t genesis_seconds = 1'704'067'200;
constexpr std::int64_t hour = 3600;
constexpr int finest_tick = -15;

ref::Listing perpetual_listing() {
  return {OracleType::Pyth, "BASE/QUOTE PERP", quote_denom, "0x" + std::string(64, 'a'), "USD"};
}

SubmittedOrderInfo order_info(const Trader& trader, const OrderTerms& terms) {
  return {trader.id(), to_string(address_of(terms.relayer)), terms.price, terms.quantity,
          terms.cid};
}

}  // namespace

Address address_of(int owner) {
  constexpr std::array<std::string_view, operator_owner + 1> addresses{
      "inj1ln0cxmhme6m984mxuue5yld0907mzaqmsp5f5m", "inj1peyhmng3nw2f7uc6fahs4z9yj8fdcc26x2dqgk",
      "inj1kapprhk7qqpu7c7swd5xn7cs23nxa5rxaglnrm", "inj15kh2qfsx47h7fagtz3cvwdc9vm8a8tptt2exzq"};
  return parse_address(addresses.at(static_cast<std::size_t>(owner))).value();
}

SubaccountId Trader::subaccount() const { return ref::subaccount_of(address_of(owner), index); }

MarketId spot_id() { return ref::spot_market_id(base_denom, quote_denom); }
MarketId perpetual_id() { return ref::perpetual_market_id(perpetual_listing()); }

SpotMarket spot_market(std::uint32_t decimals) {
  return {.ticker = "BASE/QUOTE",
          .base_denom = base_denom,
          .quote_denom = quote_denom,
          .maker_fee_rate = "-0.0001"_decimal,
          .taker_fee_rate = "0.001"_decimal,
          .relayer_fee_share_rate = "0.4"_decimal,
          .market_id = spot_id(),
          .status = MarketStatus::Active,
          .min_price_tick_size = ref::power_of_ten(finest_tick),
          .min_quantity_tick_size = ref::power_of_ten(finest_tick),
          .base_decimals = decimals,
          .quote_decimals = decimals};
}

DerivativeMarket perpetual_market(std::uint32_t decimals) {
  const ref::Listing listing = perpetual_listing();
  return {.ticker = listing.ticker,
          .oracle_base = listing.oracle_base,
          .oracle_quote = listing.oracle_quote,
          .oracle_type = listing.oracle_type,
          .quote_denom = quote_denom,
          .market_id = perpetual_id(),
          .initial_margin_ratio = "0.05"_decimal,
          .maintenance_margin_ratio = "0.02"_decimal,
          .isPerpetual = true,
          .status = MarketStatus::Active,
          .min_price_tick_size = ref::power_of_ten(finest_tick),
          .min_quantity_tick_size = ref::power_of_ten(finest_tick),
          .quote_decimals = decimals,
          .reduce_margin_ratio = "0.08"_decimal,
          .open_notional_cap = {.uncapped = OpenNotionalCapUncapped{}}};
}

Coin coins_of(const Denom& denom, const Decimal& whole_amount) {
  return {denom, ref::to_integer(whole_amount)};
}

Message deposit_message(const Trader& trader, const Coin& amount) {
  return MsgDeposit{trader.sender(), trader.id(), amount};
}

Message spot_order(const Trader& trader, const OrderTerms& terms) {
  return MsgCreateSpotLimitOrder{trader.sender(),
                                 {to_string(spot_id()), order_info(trader, terms), terms.type}};
}

Message spot_market_order(const Trader& trader, const OrderTerms& terms) {
  return MsgCreateSpotMarketOrder{trader.sender(),
                                  {to_string(spot_id()), order_info(trader, terms), terms.type}};
}

Message derivative_order(const Trader& trader, const OrderTerms& terms) {
  return MsgCreateDerivativeLimitOrder{
      trader.sender(),
      {to_string(perpetual_id()), order_info(trader, terms), terms.type, terms.margin}};
}

Message mark_price_message(const Decimal& price) {
  constexpr int places = 12;
  const std::int64_t digits = std::stoll(to_string(ref::to_integer(ref::to_chain(price, places))));
  return MsgRelayPythPrices{Trader{operator_owner}.sender(),
                            {{.price_id = perpetual_listing().oracle_base,
                              .price = digits,
                              .expo = -places,
                              .publish_time = genesis_seconds}}};
}

Script::Script(std::string about, std::string rules) {
  trace_.header.about = std::move(about);
  trace_.header.rules = std::move(rules);
  Genesis& genesis = trace_.header.genesis;
  genesis.time = Time{std::chrono::seconds{genesis_seconds}};
  // Neither an hour's gap between blocks nor an old price is to get in the way.
  genesis.exchange.params.min_post_only_mode_downtime_duration = "DURATION_48H";
  genesis.exchange.params.margin_decrease_price_timestamp_threshold_seconds = 2 * genesis_seconds;
  genesis.oracle.params.pyth_contract = Trader{operator_owner}.sender();
  for (const Denom& denom : {base_denom, quote_denom}) give(operator_owner, {denom, 1'000'000});
}

void Script::list(const SpotMarket& market) {
  trace_.header.genesis.exchange.spot_markets.push_back(market);
}

void Script::list(const DerivativeMarket& market, const Decimal& funding_cap,
                  const Decimal& interest_rate) {
  ExchangeGenesis& exchange = trace_.header.genesis.exchange;
  exchange.derivative_markets.push_back(market);
  exchange.perpetual_market_info.push_back(
      {market.market_id, funding_cap, interest_rate, genesis_seconds + hour, hour});
  exchange.perpetual_market_funding_state.push_back(
      {market.market_id, {.last_timestamp = genesis_seconds}});
}

void Script::give(int owner, const Coin& amount) {
  if (amount.amount.is_zero()) return;
  Integer& balance = trace_.header.genesis.bank[address_of(owner)][amount.denom];
  balance = ref::operator+(balance, amount.amount);
}

void Script::endow(const Trader& trader, const Coin& amount) {
  give(trader.owner, amount);
  add_block({{deposit_message(trader, amount)}});
}

void Script::add_block(std::vector<Transaction> transactions, std::chrono::seconds later) {
  const Time last =
      trace_.steps.empty() ? trace_.header.genesis.time : trace_.steps.back().block.time;
  const auto height = static_cast<std::int64_t>(trace_.steps.size()) + 2;
  trace_.steps.push_back({{height, last + later, std::move(transactions)}});
}

void Script::predict(std::string what, const Decimal& value, Reading read) {
  predictions_.push_back({std::move(what), value, std::move(read)});
}

void Script::predict_deposit(const SubaccountId& subaccount, const Denom& denom,
                             const Deposit& deposit) {
  const std::string name = denom + " balance of " + to_string(subaccount);
  for (const auto field : {&Deposit::available_balance, &Deposit::total_balance}) {
    predict((field == &Deposit::total_balance ? "total " : "available ") + name, deposit.*field,
            [=](const ObservedState& state) {
              return row_of(state.balances, {subaccount, denom}).*field;
            });
  }
}

void Script::predict_bank(const Address& address, const Denom& denom, const Decimal& balance) {
  predict(denom + " coins of " + to_string(address), balance, [=](const ObservedState& state) {
    return ref::to_decimal(row_of(state.bank, {address, denom}));
  });
}

Script::Replay Script::replay(Implementation& implementation) const {
  Replay result{harness::filled(trace_, implementation)};
  ObservedState state;
  state.apply(result.trace.expect.value());
  for (const trace::Step& step : result.trace.steps) {
    if (!step.expect || step.expect->halt) return {result.trace, {"the chain halts"}};
    state.apply(step.expect->state);
  }
  for (const auto& [what, value, read] : predictions_) {
    if (read(state) == value) continue;
    result.misses.push_back(what + " is " + to_string(read(state)) + ", not " + to_string(value));
  }
  return result;
}

}  // namespace dexspec::proofs
