#include "properties/generation/genesis.h"

#include <algorithm>

#include "properties/generation/listings.h"
#include "properties/generation/other_oracles.h"
#include "properties/generation/proposals.h"
#include "spec/chain.h"

namespace dexspec::properties {

namespace {

void add_dollar_price(const PriceSource& source, const PriceState& state, OracleGenesis& oracle) {
  const auto time = static_cast<std::uint64_t>(state.timestamp);
  if (source.type == OracleType::Pyth) {
    oracle.pyth_price_states.push_back(
        {.price_id = source.base, .publish_time = time, .price_state = state});
  } else if (source.type == OracleType::ChainlinkDataStreams) {
    oracle.chainlink_data_streams_price_states.push_back(
        {source.base, whole_part(state.price * ten_to(18)), time, time, state});
  } else if (source.type == OracleType::PythPro) {
    const auto id = static_cast<std::uint32_t>(std::stoul(source.base));
    oracle.pyth_pro_price_states.push_back({id, time, state});
  } else {
    oracle.seda_fast_price_states.push_back({source.base, time, state});
  }
}

}  // namespace

void add_tokens(Setting& setting, Genesis& genesis) {
  for (const Token& token : tokens()) {
    if (token.has_metadata) genesis.denom_decimals[token.denom] = token.decimals;
    if (!setting.choices.one_in(6)) {
      genesis.exchange.denom_min_notionals.push_back({token.denom, "0.001"_decimal / token.worth});
    }
  }
  for (const Token& token : tokens().first(3)) {
    genesis.community_pool[token.denom] = chain_units(token, 20'000);
  }
}

void add_traders(Setting& setting, bool with_deposits, Genesis& genesis) {
  const Profile& profile = setting.profile;
  for (const Account& account : accounts().first(profile.accounts)) {
    // The last account is often short of funds.
    const bool poor = &account == &accounts()[profile.accounts - 1] && setting.choices.one_in(2);
    for (const Token& token : tokens()) {
      genesis.bank[account.address][token.denom] = chain_units(token, poor ? 1500 : 1'000'000);
      const std::uint8_t first = profile.rules.ordinary_default_subaccount ? 0 : 1;
      for (std::uint8_t index = first; with_deposits && index <= profile.subaccounts; ++index) {
        const Decimal total = as_decimal(chain_units(token, poor ? 1500 : 200'000));
        add_deposit(genesis, subaccount_of(account, index), token.denom, total, 0);
      }
    }
  }
}

Prices add_oracle(Setting& setting, OracleGenesis& oracle) {
  const std::vector<std::string> relayers{operator_account().text};
  oracle.params.pyth_contract = operator_account().text;
  ProviderState provider{
      {std::string{provider_name}, relayers},
      {{std::string{outcome_symbols[0]}, PriceState{"0.45"_decimal, 0, setting.now}}}};
  Prices prices;
  for (const auto& [source, price] : opening_prices()) {
    const PriceState state{price, 0, setting.now};
    prices[price_key(source)] = price;
    if (source.type == OracleType::PriceFeed) {
      oracle.price_feed_price_states.push_back({source.base, source.quote, state, relayers});
    } else if (source.type == OracleType::Provider) {
      provider.provider_price_states.push_back({source.base, state});
    } else {
      add_dollar_price(source, state, oracle);
    }
  }
  oracle.provider_states.push_back(provider);
  if (setting.profile.has_other_oracles) add_other_oracles(setting, oracle, prices);
  return prices;
}

void add_derivative(Setting& setting, const DerivativeListing& listing, ExchangeGenesis& exchange) {
  const MarketId& id = listing.market.market_id;
  exchange.derivative_markets.push_back(listing.market);
  if (!setting.dare(8)) setting.notebook.agenda.push_back({draw_fund(setting, listing)});
  if (!listing.market.isPerpetual) {
    exchange.expiry_futures_market_info_state.push_back(
        {id, {id, listing.expiry, listing.expiry - 1800}});
    return;
  }
  const Params& params = exchange.params;
  const std::int64_t interval = params.default_funding_interval;
  exchange.perpetual_market_info.push_back({id, params.default_hourly_funding_rate_cap,
                                            params.default_hourly_interest_rate,
                                            (setting.now / interval + 1) * interval, interval});
  exchange.perpetual_market_funding_state.push_back({id, {0, 0, setting.now}});
}

namespace {

/// No launch can waive the minimal protocol fee.
template <class Market>
void waive_some_fees(Setting& setting, std::vector<Market>& markets) {
  for (Market& market : markets) {
    if (!setting.profile.is_from(Release::v1_18) || !setting.choices.one_in(8)) continue;
    const FeeRates rates = draw_waived_rates(setting);
    market.maker_fee_rate = rates.maker;
    market.taker_fee_rate = rates.taker;
    market.has_disabled_minimal_protocol_fee = true;
  }
}

std::vector<MarketId> add_markets(Setting& setting, const Prices& prices,
                                  ExchangeGenesis& exchange) {
  std::vector<MarketId> ids;
  for (std::size_t count = 0; count < setting.profile.markets; ++count) {
    const VenueKind kind = draw_kind(setting);
    if (kind == VenueKind::spot) {
      const SpotMarket market = draw_spot_market(setting);
      if (std::find(ids.begin(), ids.end(), market.market_id) != ids.end()) continue;
      ids.push_back(exchange.spot_markets.emplace_back(market).market_id);
    } else if (kind == VenueKind::binary) {
      const auto& market =
          exchange.binary_options_markets.emplace_back(draw_binary_market(setting));
      if (!setting.dare(40)) setting.notebook.agenda.push_back({draw_fund(setting, market)});
      ids.push_back(market.market_id);
    } else {
      const auto listing = draw_derivative_market(setting, prices, kind == VenueKind::perpetual);
      add_derivative(setting, listing, exchange);
      ids.push_back(listing.market.market_id);
    }
  }
  waive_some_fees(setting, exchange.spot_markets);
  waive_some_fees(setting, exchange.derivative_markets);
  waive_some_fees(setting, exchange.binary_options_markets);
  return ids;
}

void add_incentives(Setting& setting, const std::vector<MarketId>& markets,
                    ExchangeGenesis& exchange) {
  if (setting.profile.has(Area::rewards) && setting.choices.one_in(2)) {
    const auto& campaign =
        exchange.trading_reward_campaign_info.emplace(draw_campaign(setting, markets));
    exchange.trading_reward_pool_campaign_schedule =
        draw_pools(setting, setting.now, campaign.campaign_duration_seconds);
    exchange.trading_reward_campaign_account_points.push_back({setting.any_account().address, 40});
  }
  if (setting.profile.has(Area::fee_discounts) && setting.choices.one_in(2)) {
    exchange.fee_discount_schedule = draw_schedule(setting, markets);
    // Without a bucket the cycle never advances.
    if (setting.choices.one_in(8)) return;
    exchange.fee_discount_bucket_volume_accounts.push_back(
        {setting.now, {{setting.any_account().address, 100}}});
  }
}

}  // namespace

void add_deposit(Genesis& genesis, const SubaccountId& trader, const Denom& denom,
                 const Decimal& total, const Decimal& held) {
  auto& balances = genesis.exchange.balances;
  auto balance = std::find_if(balances.begin(), balances.end(), [&](const Balance& other) {
    return other.subaccount_id == trader && other.denom == denom;
  });
  if (balance == balances.end()) balance = balances.insert(balance, {trader, denom});
  Deposit& deposit = balance->deposits;
  deposit = {deposit.available_balance + total - held, deposit.total_balance + total};
  Integer& coins = genesis.bank[well_known(exchange_module)][denom];
  coins = coins + whole_part(total);
}

Genesis draw_genesis(Setting& setting) {
  Genesis genesis{.time = Time{std::chrono::seconds{setting.now}}};
  genesis.exchange.params = draw_params(setting);
  if (setting.profile.has(Area::governance)) {
    genesis.exchange.is_spot_exchange_enabled = !setting.choices.one_in(4);
    genesis.exchange.is_derivatives_exchange_enabled = !setting.choices.one_in(4);
  }
  genesis.insurance.params.default_redemption_notice_period_duration =
      std::chrono::seconds{1 + setting.seconds_for(1, 12)};
  add_tokens(setting, genesis);
  add_traders(setting, true, genesis);
  const Prices prices = add_oracle(setting, genesis.oracle);

  const bool has_past = setting.profile.has(Area::genesis);
  if (setting.profile.is_from(Release::v1_18) &&
      (has_past || setting.profile.has(Area::insurance)) && setting.choices.one_in(2)) {
    import_insurance(setting, prices, genesis);
  }
  if (!has_past && setting.choices.one_in(2)) return genesis;
  add_incentives(setting, add_markets(setting, prices, genesis.exchange), genesis.exchange);
  if (has_past) import_history(setting, prices, genesis);
  return genesis;
}

}  // namespace dexspec::properties
