// The state that a chain starts from, in the shape of the node's own genesis file. The default of
// each record is the node's default, in the current dialect.
#pragma once

#include <map>

#include "spec/records/accounts.h"
#include "spec/records/incentives.h"
#include "spec/records/insurance.h"
#include "spec/records/markets.h"
#include "spec/records/orders.h"
#include "spec/records/params.h"

namespace dexspec {

struct SpotOrderBook {
  MarketId market_id;
  bool isBuySide = false;
  std::vector<SpotLimitOrder> orders;
};
BOOST_DESCRIBE_STRUCT(SpotOrderBook, (), (market_id, isBuySide, orders))

struct DerivativeOrderBook {
  MarketId market_id;
  bool isBuySide = false;
  std::vector<DerivativeLimitOrder> orders;
};
BOOST_DESCRIBE_STRUCT(DerivativeOrderBook, (), (market_id, isBuySide, orders))

struct Balance {
  SubaccountId subaccount_id;
  Denom denom;
  Deposit deposits;
};
BOOST_DESCRIBE_STRUCT(Balance, (), (subaccount_id, denom, deposits))

struct DerivativePosition {
  SubaccountId subaccount_id;
  MarketId market_id;
  Position position;
};
BOOST_DESCRIBE_STRUCT(DerivativePosition, (), (subaccount_id, market_id, position))

struct SubaccountNonce {
  SubaccountId subaccount_id;
  SubaccountTradeNonce subaccount_trade_nonce;
};
BOOST_DESCRIBE_STRUCT(SubaccountNonce, (), (subaccount_id, subaccount_trade_nonce))

struct ExpiryFuturesMarketInfoState {
  MarketId market_id;
  ExpiryFuturesMarketInfo market_info;
};
BOOST_DESCRIBE_STRUCT(ExpiryFuturesMarketInfoState, (), (market_id, market_info))

struct PerpetualMarketFundingState {
  MarketId market_id;
  PerpetualMarketFunding funding;
};
BOOST_DESCRIBE_STRUCT(PerpetualMarketFundingState, (), (market_id, funding))

struct FeeDiscountAccountTierTTL {
  Address account;
  FeeDiscountTierTTL tier_ttl;
};
BOOST_DESCRIBE_STRUCT(FeeDiscountAccountTierTTL, (), (account, tier_ttl))

struct FeeDiscountBucketVolumeAccounts {
  std::int64_t bucket_start_timestamp = 0;
  std::vector<AccountVolume> account_volume;
};
BOOST_DESCRIBE_STRUCT(FeeDiscountBucketVolumeAccounts, (), (bucket_start_timestamp, account_volume))

struct TradingRewardCampaignAccountPendingPoints {
  std::int64_t reward_pool_start_timestamp = 0;
  std::vector<TradingRewardCampaignAccountPoints> account_points;
};
BOOST_DESCRIBE_STRUCT(TradingRewardCampaignAccountPendingPoints, (),
                      (reward_pool_start_timestamp, account_points))

struct TradeRecords {
  MarketId market_id;
  std::vector<TradeRecord> latest_trade_records;
};
BOOST_DESCRIBE_STRUCT(TradeRecords, (), (market_id, latest_trade_records))

struct OrderbookSequence {
  std::uint64_t sequence = 0;
  MarketId market_id;
};
BOOST_DESCRIBE_STRUCT(OrderbookSequence, (), (sequence, market_id))

struct MarketVolume {
  MarketId market_id;
  VolumeRecord volume;
};
BOOST_DESCRIBE_STRUCT(MarketVolume, (), (market_id, volume))

struct AggregateSubaccountVolumeRecord {
  SubaccountId subaccount_id;
  std::vector<MarketVolume> market_volumes;
};
BOOST_DESCRIBE_STRUCT(AggregateSubaccountVolumeRecord, (), (subaccount_id, market_volumes))

struct FullActiveGrant {
  Address grantee;
  ActiveGrant active_grant;
};
BOOST_DESCRIBE_STRUCT(FullActiveGrant, (), (grantee, active_grant))

struct SubaccountRiskProfileRecord {
  SubaccountId subaccount_id;
  SubaccountRiskProfile risk_profile;
};
BOOST_DESCRIBE_STRUCT(SubaccountRiskProfileRecord, (), (subaccount_id, risk_profile))

struct ExchangeGenesis {
  Params params = default_params();
  std::vector<SpotMarket> spot_markets;
  std::vector<DerivativeMarket> derivative_markets;
  std::vector<SpotOrderBook> spot_orderbook;
  std::vector<DerivativeOrderBook> derivative_orderbook;
  std::vector<Balance> balances;
  std::vector<DerivativePosition> positions;
  std::vector<SubaccountNonce> subaccount_trade_nonces;
  std::vector<ExpiryFuturesMarketInfoState> expiry_futures_market_info_state;
  std::vector<PerpetualMarketInfo> perpetual_market_info;
  std::vector<PerpetualMarketFundingState> perpetual_market_funding_state;
  std::vector<DerivativeMarketSettlementInfo> derivative_market_settlement_scheduled;
  bool is_spot_exchange_enabled = true;
  bool is_derivatives_exchange_enabled = true;
  std::optional<TradingRewardCampaignInfo> trading_reward_campaign_info;
  std::vector<CampaignRewardPool> trading_reward_pool_campaign_schedule;
  std::vector<TradingRewardCampaignAccountPoints> trading_reward_campaign_account_points;
  std::optional<FeeDiscountSchedule> fee_discount_schedule;
  std::vector<FeeDiscountAccountTierTTL> fee_discount_account_tier_ttl;
  std::vector<FeeDiscountBucketVolumeAccounts> fee_discount_bucket_volume_accounts;
  bool is_first_fee_cycle_finished = false;
  std::vector<CampaignRewardPool> pending_trading_reward_pool_campaign_schedule;
  std::vector<TradingRewardCampaignAccountPendingPoints>
      pending_trading_reward_campaign_account_points;
  std::vector<Address> rewards_opt_out_addresses;
  std::vector<TradeRecords> historical_trade_records;
  std::vector<BinaryOptionsMarket> binary_options_markets;
  std::vector<MarketId> binary_options_market_ids_scheduled_for_settlement;
  std::vector<MarketId> spot_market_ids_scheduled_to_force_close;
  std::vector<DenomDecimals> auction_exchange_transfer_denom_decimals;
  std::vector<ConditionalDerivativeOrderBook> conditional_derivative_orderbooks;
  std::vector<MarketFeeMultiplier> market_fee_multipliers;
  std::vector<OrderbookSequence> orderbook_sequences;
  std::vector<AggregateSubaccountVolumeRecord> subaccount_volumes;
  std::vector<MarketVolume> market_volumes;
  std::vector<FullGrantAuthorizations> grant_authorizations;
  std::vector<FullActiveGrant> active_grants;
  std::vector<DenomMinNotional> denom_min_notionals;
  std::vector<SubaccountRiskProfileRecord> subaccount_risk_profiles;
};
BOOST_DESCRIBE_STRUCT(
    ExchangeGenesis, (),
    (params, spot_markets, derivative_markets, spot_orderbook, derivative_orderbook, balances,
     positions, subaccount_trade_nonces, expiry_futures_market_info_state, perpetual_market_info,
     perpetual_market_funding_state, derivative_market_settlement_scheduled,
     is_spot_exchange_enabled, is_derivatives_exchange_enabled, trading_reward_campaign_info,
     trading_reward_pool_campaign_schedule, trading_reward_campaign_account_points,
     fee_discount_schedule, fee_discount_account_tier_ttl, fee_discount_bucket_volume_accounts,
     is_first_fee_cycle_finished, pending_trading_reward_pool_campaign_schedule,
     pending_trading_reward_campaign_account_points, rewards_opt_out_addresses,
     historical_trade_records, binary_options_markets,
     binary_options_market_ids_scheduled_for_settlement, spot_market_ids_scheduled_to_force_close,
     auction_exchange_transfer_denom_decimals, conditional_derivative_orderbooks,
     market_fee_multipliers, orderbook_sequences, subaccount_volumes, market_volumes,
     grant_authorizations, active_grants, denom_min_notionals, subaccount_risk_profiles))

struct SedaFastParams {
  Blob public_key;
  std::vector<std::string> simple_program_ids;
  std::vector<std::string> json_program_ids;
};
BOOST_DESCRIBE_STRUCT(SedaFastParams, (), (public_key, simple_program_ids, json_program_ids))

/// All but the first concern only relays that are out of scope.
struct OracleModuleParams {
  std::string pyth_contract;
  std::string chainlink_verifier_proxy_contract;
  bool accept_unverified_chainlink_data_streams_reports = true;
  std::uint64_t chainlink_data_streams_verification_gas_limit = 500'000;
  std::string pyth_pro_verifier_contract;
  std::uint64_t pyth_pro_verification_gas_limit = 500'000;
  std::uint64_t pyth_pro_verification_fee = 1;
  SedaFastParams seda_fast_params;
};
BOOST_DESCRIBE_STRUCT(OracleModuleParams, (),
                      (pyth_contract, chainlink_verifier_proxy_contract,
                       accept_unverified_chainlink_data_streams_reports,
                       chainlink_data_streams_verification_gas_limit, pyth_pro_verifier_contract,
                       pyth_pro_verification_gas_limit, pyth_pro_verification_fee,
                       seda_fast_params))

struct OracleGenesis {
  OracleModuleParams params;
  std::vector<PriceFeedState> price_feed_price_states;
  std::vector<ProviderState> provider_states;
  std::vector<PythPriceState> pyth_price_states;
  std::vector<ChainlinkDataStreamsPriceState> chainlink_data_streams_price_states;
  std::vector<PythProPriceState> pyth_pro_price_states;
  std::vector<SedaFastPriceState> seda_fast_price_states;
  std::vector<std::string> band_relayers;
  std::vector<BandPriceState> band_price_states;
  std::vector<BandPriceState> band_ibc_price_states;
  std::vector<std::string> stork_publishers;
  std::vector<StorkPriceState> stork_price_states;
  std::vector<CoinbasePriceState> coinbase_price_states;
  std::vector<ChainlinkPriceState> chainlink_price_states;
};
BOOST_DESCRIBE_STRUCT(OracleGenesis, (),
                      (params, price_feed_price_states, provider_states, pyth_price_states,
                       chainlink_data_streams_price_states, pyth_pro_price_states,
                       seda_fast_price_states, band_relayers, band_price_states,
                       band_ibc_price_states, stork_publishers, stork_price_states,
                       coinbase_price_states, chainlink_price_states))

struct ChainlinkGenesis {
  std::vector<FeedTransmission> feed_transmissions;
};
BOOST_DESCRIBE_STRUCT(ChainlinkGenesis, (), (feed_transmissions))

struct InsuranceParams {
  Duration default_redemption_notice_period_duration = std::chrono::days{14};
};
BOOST_DESCRIBE_STRUCT(InsuranceParams, (), (default_redemption_notice_period_duration))

struct InsuranceGenesis {
  InsuranceParams params;
  std::vector<InsuranceFund> insurance_funds;
  std::vector<RedemptionSchedule> redemption_schedule;
  std::uint64_t next_share_denom_id = 1;
  std::uint64_t next_redemption_schedule_id = 1;
  std::vector<FailedRedemptionSchedule> failed_redemption_schedules;
  std::uint64_t next_failed_redemption_schedule_id = 1;
  std::vector<AddressVoucher> vouchers;
};
BOOST_DESCRIBE_STRUCT(InsuranceGenesis, (),
                      (params, insurance_funds, redemption_schedule, next_share_denom_id,
                       next_redemption_schedule_id, failed_redemption_schedules,
                       next_failed_redemption_schedule_id, vouchers))

struct Genesis {
  Time time{};  ///< Of block 1, which is empty.
  std::map<Address, std::map<Denom, Integer>> bank;
  std::map<Denom, std::uint32_t> denom_decimals;
  std::map<Denom, Integer> community_pool;
  ExchangeGenesis exchange;
  OracleGenesis oracle;
  InsuranceGenesis insurance;
  ChainProfile chain = dialect().chain;  ///< A header has it beside the genesis, not inside.
  ChainlinkGenesis chainlink;
};
BOOST_DESCRIBE_STRUCT(Genesis, (),
                      (time, bank, denom_decimals, community_pool, exchange, oracle, insurance,
                       chainlink))

}  // namespace dexspec
