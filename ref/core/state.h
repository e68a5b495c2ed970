// Everything that the chain remembers. Times that are plain integers are Unix seconds.
#pragma once

#include "ref/core/context.h"
#include "ref/core/records.h"
#include "ref/core/table.h"
#include "spec/event.h"
#include "spec/faults.h"
#include "spec/messages/market_proposals.h"
#include "spec/state.h"

namespace dexspec::ref {

using std::tuple;

template <class Order>
using Book = Table<tuple<MarketId, Side, OrderHash>, Order>;
using TraderKey = tuple<MarketId, SubaccountId>;
using TraderSideKey = tuple<MarketId, SubaccountId, Side>;
using CidKey = tuple<SubaccountId, std::string>;
using LevelKey = tuple<MarketId, Side, Decimal>;

/// What lasts for one block only.
struct BlockState {
  UndoLog& log;

  /// Limit orders that wait for this block's auction, and market orders that wait for its end.
  Book<SpotLimitOrder> incoming_spot_orders{log};
  Book<DerivativeLimitOrder> incoming_derivative_orders{log};
  Book<SpotLimitOrder> queued_spot_orders{log};
  Book<HeldOrder> queued_derivative_orders{log};
  Table<CidKey, OrderHash> cids{log};

  Set<MarketId> spot_auctions{log};
  Set<MarketId> derivative_auctions{log};
  Set<TraderKey> market_order_senders{log};
  Set<TraderKey> moved_by_market_orders{log};
  Set<TraderSideKey> unbacked_conditional_orders{log};
  Set<Address> active_accounts{log};
  Table<MarketId, ImmediateTrades> immediate_trades{log};

  Table<MarketId, SpotMarket> spot_updates{log};
  Table<MarketId, DerivativeUpdate> derivative_updates{log};
  Table<MarketId, BinaryOptionsMarketParamUpdateProposal> binary_updates{log};

  /// For the events that close the block.
  Set<tuple<SubaccountId, Denom>> touched_deposits{log};
  Table<TraderKey, Position> touched_positions{log};
  Set<LevelKey> touched_levels{log};
};

struct State : Context {
  State();
  State(const State&) = delete;
  ~State();

  UndoLog log;
  std::int64_t height = 0;
  Time time{};
  std::optional<BlockState> block;

  // Bank, staking, governance and authz.
  Table<tuple<Address, Denom>, Integer> bank{log};
  Table<Denom, Integer> supply{log};
  Set<Address> accounts{log};
  std::map<Denom, std::uint32_t> denom_decimals;
  Table<Denom, Decimal> community_pool{log};
  Table<Address, Integer> stakes{log};
  Table<tuple<Address, Time>, Integer> unbonding{log};
  Table<std::uint64_t, PendingProposal> proposals{log};
  Cell<std::uint64_t> last_proposal_id{log};
  Table<GrantKey, Grant> authz_grants{log};

  // Oracles.
  Table<std::string, PriceState> prices{log};
  Table<std::string, PriceFeed> price_feeds{log};
  Set<std::string> providers{log};
  Table<Address, std::string> provider_of_relayer{log};
  Table<std::string, std::int64_t> pyth_publish_times{log};
  std::map<std::string, std::string> pyth_spellings;  ///< How the genesis wrote a price's key.
  std::string pyth_contract;
  std::set<Address> band_relayers;
  Table<std::string, Integer> band_rates{log};
  std::set<Bytes20> stork_publishers;
  Table<std::string, std::uint64_t> stork_times{log};
  std::map<tuple<std::string, std::uint64_t>, PriceState> coinbase_history;  ///< By key and time.
  std::map<std::string, Decimal> chainlink_answers;
  std::map<std::string, PriceState> chainlink_prices;

  // Insurance.
  Table<MarketId, InsuranceFund> insurance_funds{log};
  Table<tuple<Time, std::uint64_t>, RedemptionSchedule> redemptions{log};
  Cell<std::uint64_t> next_share_id{log};
  Cell<std::uint64_t> next_redemption_id{log};
  Table<tuple<Address, Denom>, Integer> vouchers{log};
  Table<std::uint64_t, RedemptionSchedule> failed_redemptions{log};
  Cell<std::uint64_t> next_failed_redemption_id{log};
  Duration redemption_notice{};

  // Settings of the exchange.
  Cell<Params> params{log};
  Cell<bool> spot_enabled{log};
  Cell<bool> derivatives_enabled{log};
  Cell<bool> post_only_mode_cancelled{log};
  Table<Denom, DenomDecimals> auction_denoms{log};
  Table<Denom, DenomMinNotional> min_notionals{log};
  Table<MarketId, MarketFeeMultiplier> atomic_multipliers{log};

  // Markets.
  Table<MarketId, SpotMarket> spot_markets{log};
  Table<MarketId, DerivativeMarket> derivative_markets{log};
  Table<MarketId, BinaryOptionsMarket> binary_markets{log};
  Table<MarketId, PerpetualMarketInfo> perpetuals{log};
  Table<MarketId, PerpetualMarketFunding> funding{log};
  Table<MarketId, ExpiryFuturesMarketInfo> futures{log};
  Set<MarketId> spot_closures{log};
  Table<MarketId, DerivativeMarketSettlementInfo> settlements{log};
  Set<MarketId> binary_settlements{log};

  // Funds.
  Table<tuple<SubaccountId, Denom>, Deposit> deposits{log};
  Table<TraderKey, Position> positions{log};
  Table<MarketId, Decimal> market_balances{log};
  Table<MarketId, Decimal> open_interest{log};

  // Orders.
  Book<SpotLimitOrder> spot_orders{log};
  Book<DerivativeLimitOrder> derivative_orders{log};
  Table<tuple<MarketId, OrderHash>, ConditionalOrder> conditional_orders{log};
  Table<SubaccountId, SubaccountTradeNonce> nonces{log};
  Table<MarketId, std::uint64_t> sequences{log};
  Table<tuple<std::int64_t, MarketId, OrderHash>, ExpiryEntry> expiries{log};

  // These could be derived from the orders, were it not for faults that put them out of step.
  Table<CidKey, OrderHash> cids{log};
  Table<LevelKey, Decimal> levels{log};
  Table<TraderSideKey, OrderCounts> order_counts{log};
  Table<tuple<MarketId, SubaccountId, Side, OrderHash>, DerivativeLimitOrder> own_orders{log};
  Set<OrderHash> orders_lost_to_owner{log};

  // Statistics.
  Table<MarketId, std::vector<TradeRecord>> trade_records{log};
  Table<MarketId, VolumeRecord> market_volumes{log};
  Table<tuple<SubaccountId, MarketId>, VolumeRecord> subaccount_volumes{log};

  // Trading rewards.
  Cell<std::optional<TradingRewardCampaignInfo>> campaign{log};
  Cell<std::optional<std::int64_t>> pool_end{log};
  Table<std::int64_t, CampaignRewardPool> reward_pools{log};
  Table<std::int64_t, CampaignRewardPool> pending_pools{log};
  Table<Address, Decimal> points{log};
  Table<tuple<std::int64_t, Address>, Decimal> pending_points{log};
  Set<Address> opted_out{log};
  Table<MarketId, bool> qualifies_for_rewards{log};
  Table<MarketId, PointsMultiplier> boosts{log};

  // Fee discounts and stake grants.
  Cell<std::optional<FeeDiscountSchedule>> discount_schedule{log};
  Cell<std::int64_t> current_bucket{log};
  Cell<bool> first_cycle_finished{log};
  Table<tuple<std::int64_t, Address>, Decimal> bucket_volumes{log};
  Table<Address, Decimal> past_volumes{log};
  Table<Address, FeeDiscountTierTTL> tiers{log};
  Table<MarketId, bool> qualifies_for_discounts{log};
  Table<tuple<Address, Address>, Integer> grants{log};  ///< By granter, then grantee.
  Table<Address, Integer> grant_totals{log};  ///< Their sum, unless a genesis says otherwise.
  Table<Address, std::int64_t> grants_checked_at{log};
  Table<Address, ActiveGrant> active_grants{log};

  // Output, which is undone together with the writes.
  std::vector<Event> events;
  std::vector<FaultMark> faults;

  /// The block time in whole seconds.
  [[nodiscard]] std::int64_t now() const;

  void emit(Event event);
  std::vector<Event> take_events();

  /// Says that the node is about to show a known fault, which the model reproduces.
  void fault(Fault name, const std::optional<MarketId>& market, const Denom& denom);

  struct Savepoint {
    std::size_t writes;
    std::size_t events;
    std::size_t faults;
  };
  [[nodiscard]] Savepoint savepoint() const;
  void restore(const Savepoint& savepoint);

  /// Makes all writes final and starts the next block's short-lived state.
  void finish_block();
};

/// Runs `action`. If it is refused or panics, undoes it and returns the error.
std::optional<Error> atomically(State& state, const std::function<void()>& action);

}  // namespace dexspec::ref
