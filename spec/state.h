// The state that a trace shows. A table's name and the fields of its key, joined by slashes, give a
// state key such as `balances/SUBACCOUNT/DENOM`.
#pragma once

#include <map>
#include <utility>

#include "spec/records/accounts.h"
#include "spec/records/authorizations.h"
#include "spec/records/incentives.h"
#include "spec/records/insurance.h"
#include "spec/records/markets.h"
#include "spec/records/orders.h"
#include "spec/records/params.h"

namespace dexspec {

/// The key of a table with at most one row. A list without entries has no row.
struct Whole {
  friend auto operator<=>(const Whole&, const Whole&) = default;
};
BOOST_DESCRIBE_STRUCT(Whole, (), ())

struct OrderKey {
  MarketId market;
  Side side{};
  OrderHash hash;
  friend auto operator<=>(const OrderKey&, const OrderKey&) = default;
};
BOOST_DESCRIBE_STRUCT(OrderKey, (), (market, side, hash))

struct BalanceKey {
  SubaccountId subaccount;
  Denom denom;
  friend auto operator<=>(const BalanceKey&, const BalanceKey&) = default;
};
BOOST_DESCRIBE_STRUCT(BalanceKey, (), (subaccount, denom))

struct PositionKey {
  MarketId market;
  SubaccountId subaccount;
  friend auto operator<=>(const PositionKey&, const PositionKey&) = default;
};
BOOST_DESCRIBE_STRUCT(PositionKey, (), (market, subaccount))

struct VolumeKey {
  SubaccountId subaccount;
  MarketId market;
  friend auto operator<=>(const VolumeKey&, const VolumeKey&) = default;
};
BOOST_DESCRIBE_STRUCT(VolumeKey, (), (subaccount, market))

struct BankKey {
  Address address;
  Denom denom;
  friend auto operator<=>(const BankKey&, const BankKey&) = default;
};
BOOST_DESCRIBE_STRUCT(BankKey, (), (address, denom))

struct GrantKey {
  Address granter;
  Address grantee;
  std::string message_type;  ///< Without its first slash.
  friend auto operator<=>(const GrantKey&, const GrantKey&) = default;
};
BOOST_DESCRIBE_STRUCT(GrantKey, (), (granter, grantee, message_type))

/// `PriceFeed/BASE/QUOTE`, `Provider/PROVIDER/SYMBOL`, or another oracle type and an id, such as
/// `Pyth/ID`. The parts may hold slashes.
using PriceKey = std::string;

/// A market, `perpetual_market_info`, a conditional book and `grant_authorizations` repeat their
/// key in a field, which JSON leaves out.
template <template <class, class> class Table>
struct Tables {
  Table<Whole, Params> params;
  Table<Whole, bool> is_spot_exchange_enabled;
  Table<Whole, bool> is_derivatives_exchange_enabled;
  Table<Whole, std::vector<DenomDecimals>> auction_exchange_transfer_denom_decimals;
  Table<Whole, std::vector<DenomMinNotional>> denom_min_notionals;
  Table<Whole, std::vector<MarketFeeMultiplier>> market_fee_multipliers;

  Table<MarketId, SpotMarket> spot_markets;
  Table<MarketId, DerivativeMarket> derivative_markets;
  Table<MarketId, BinaryOptionsMarket> binary_options_markets;
  Table<MarketId, PerpetualMarketInfo> perpetual_market_info;
  Table<MarketId, PerpetualMarketFunding> perpetual_market_funding_state;
  Table<MarketId, ExpiryFuturesMarketInfo> expiry_futures_market_info_state;
  Table<Whole, std::vector<MarketId>> spot_market_ids_scheduled_to_force_close;
  Table<Whole, std::vector<DerivativeMarketSettlementInfo>> derivative_market_settlement_scheduled;
  Table<Whole, std::vector<MarketId>> binary_options_market_ids_scheduled_for_settlement;

  Table<OrderKey, SpotLimitOrder> spot_orderbook;
  Table<OrderKey, DerivativeLimitOrder> derivative_orderbook;
  Table<MarketId, ConditionalDerivativeOrderBook> conditional_derivative_orderbooks;
  Table<MarketId, std::uint64_t> orderbook_sequences;
  Table<SubaccountId, SubaccountTradeNonce> subaccount_trade_nonces;

  Table<BalanceKey, Deposit> balances;
  Table<PositionKey, Position> positions;
  Table<MarketId, Decimal> market_balances;
  Table<MarketId, Decimal> open_interest;

  Table<MarketId, std::vector<TradeRecord>> historical_trade_records;
  Table<MarketId, VolumeRecord> market_volumes;
  Table<VolumeKey, VolumeRecord> subaccount_volumes;

  Table<Whole, TradingRewardCampaignInfo> trading_reward_campaign_info;
  Table<Whole, std::vector<CampaignRewardPool>> trading_reward_pool_campaign_schedule;
  Table<Address, Decimal> trading_reward_campaign_account_points;
  Table<Whole, std::vector<CampaignRewardPool>> pending_trading_reward_pool_campaign_schedule;
  Table<std::int64_t, std::vector<TradingRewardCampaignAccountPoints>>
      pending_trading_reward_campaign_account_points;
  Table<Whole, std::vector<Address>> rewards_opt_out_addresses;
  Table<Whole, FeeDiscountSchedule> fee_discount_schedule;
  Table<Address, FeeDiscountTierTTL> fee_discount_account_tier_ttl;
  Table<std::int64_t, std::vector<AccountVolume>> fee_discount_bucket_volume_accounts;
  Table<Whole, bool> is_first_fee_cycle_finished;
  Table<Address, FullGrantAuthorizations> grant_authorizations;
  Table<Address, ActiveGrant> active_grants;

  Table<BankKey, Integer> bank;
  Table<Denom, Decimal> community_pool;
  Table<MarketId, InsuranceFund> insurance_funds;
  Table<PriceKey, PriceState> prices;
  Table<BankKey, Integer> insurance_vouchers;
  Table<std::uint64_t, RedemptionSchedule> failed_redemptions;
  Table<SubaccountId, SubaccountRiskProfile> subaccount_risk_profiles;
  Table<GrantKey, Grant> authz_grants;

  BOOST_DESCRIBE_CLASS(
      Tables, (),
      (params, is_spot_exchange_enabled, is_derivatives_exchange_enabled,
       auction_exchange_transfer_denom_decimals, denom_min_notionals, market_fee_multipliers,
       spot_markets, derivative_markets, binary_options_markets, perpetual_market_info,
       perpetual_market_funding_state, expiry_futures_market_info_state,
       spot_market_ids_scheduled_to_force_close, derivative_market_settlement_scheduled,
       binary_options_market_ids_scheduled_for_settlement, spot_orderbook, derivative_orderbook,
       conditional_derivative_orderbooks, orderbook_sequences, subaccount_trade_nonces, balances,
       positions, market_balances, open_interest, historical_trade_records, market_volumes,
       subaccount_volumes, trading_reward_campaign_info, trading_reward_pool_campaign_schedule,
       trading_reward_campaign_account_points, pending_trading_reward_pool_campaign_schedule,
       pending_trading_reward_campaign_account_points, rewards_opt_out_addresses,
       fee_discount_schedule, fee_discount_account_tier_ttl, fee_discount_bucket_volume_accounts,
       is_first_fee_cycle_finished, grant_authorizations, active_grants, bank, community_pool,
       insurance_funds, prices, insurance_vouchers, failed_redemptions, subaccount_risk_profiles,
       authz_grants),
      (), ())
};

template <class Key, class Value>
using Rows = std::map<Key, Value>;

/// The rows whose value differs from before, by ascending key. A row that is gone has no value.
template <class Key, class Value>
using ChangedRows = std::vector<std::pair<Key, std::optional<Value>>>;

/// What one block changed.
struct StateChanges : Tables<ChangedRows> {
  // Defined out of line: so many tables are slow to compile in every file that uses them.
  StateChanges();
  StateChanges(const StateChanges& other);
  StateChanges(StateChanges&& other) noexcept;
  StateChanges& operator=(const StateChanges& other);
  StateChanges& operator=(StateChanges&& other) noexcept;
  ~StateChanges();
  bool operator==(const StateChanges& other) const;
};

/// The whole state after a block.
struct ObservedState : Tables<Rows> {
  void apply(const StateChanges& changes);

  // Defined out of line: so many tables are slow to compile in every file that uses them.
  ObservedState();
  ObservedState(const ObservedState& other);
  ObservedState(ObservedState&& other) noexcept;
  ObservedState& operator=(const ObservedState& other);
  ObservedState& operator=(ObservedState&& other) noexcept;
  ~ObservedState();
  bool operator==(const ObservedState& other) const;
};

}  // namespace dexspec
