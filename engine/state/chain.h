// The whole state of one chain, and what every rule needs: events, refusals and units of work.
#pragma once

#include <set>

#include "engine/book/indexes.h"
#include "engine/state/registry.h"
#include "spec/errors.h"
#include "spec/event.h"
#include "spec/faults.h"
#include "spec/rule_set.h"
#include "spec/state.h"

namespace dexspec {
struct BinaryOptionsMarketParamUpdateProposal;
struct MsgSubmitProposal;
}  // namespace dexspec

namespace dexspec::engine {

/// Cancels an order at the start of a block. It outlives the order.
struct Expiry {
  Trader* trader;
  OrderHash hash;
  Cid cid;
};

/// An order of a message that has not run yet, hashed for the nonce that it is expected to get.
struct Forecast {
  const void* submitted;
  Order* order;
};

struct PendingProposal {
  std::int64_t height = 0;
  std::shared_ptr<const MsgSubmitProposal> proposal;
  std::vector<MarketId> blocked_launches;
};

struct DerivativeUpdate {
  DerivativeMarket market;
  std::optional<Decimal> interest_rate;
  std::optional<Decimal> funding_rate_cap;
};

struct Granter {
  Dec total;
  std::int64_t checked_at = 0;
  std::map<Address, Integer> grants;
};

struct Unbonding {
  Time due{};
  Dec amount;
};

/// An account's row in a group that starts at some time.
using DatedAccount = std::pair<std::int64_t, Address>;

struct MarketTables {
  Journal& journal;
  Table<MarketId, SpotMarket> spot{journal};
  Table<MarketId, DerivativeMarket> derivative{journal};
  Table<MarketId, BinaryOptionsMarket> binary{journal};
  Table<MarketId, PerpetualMarketInfo> perpetual_info{journal};
  Table<MarketId, PerpetualMarketFunding> funding{journal};
  Table<MarketId, ExpiryFuturesMarketInfo> expiry_info{journal};
  Table<MarketId, Decimal> balances{journal};
  Table<MarketId, Decimal> open_interest{journal};
  Table<MarketId, VolumeRecord> volumes{journal};
  Table<MarketId, std::uint64_t> sequences{journal};
  Table<MarketId, MarketFeeMultiplier> fee_multipliers{journal};
  /// As a trace last showed them. The orders themselves are in their `Market`.
  Table<MarketId, ConditionalDerivativeOrderBook> conditional_books{journal};

  Table<MarketId, MarketId> forced_spot{journal};
  Table<MarketId, MarketId> forced_binary{journal};
  Table<MarketId, DerivativeMarketSettlementInfo> settlements{journal};
  /// No binary options market expires or settles by the clock until after this time.
  std::int64_t binary_deadline = INT64_MAX;

  // Applied at the end of this block.
  Table<MarketId, SpotMarket> spot_updates{journal};
  Table<MarketId, DerivativeUpdate> derivative_updates{journal};
  Table<MarketId, std::shared_ptr<const BinaryOptionsMarketParamUpdateProposal>> binary_updates{
      journal};
};

struct RewardTables {
  Journal& journal;
  Table<Whole, TradingRewardCampaignInfo> campaign{journal};
  Table<std::int64_t, CampaignRewardPool> pools{journal};
  Table<std::int64_t, CampaignRewardPool> pending_pools{journal};
  Table<Address, Decimal> points{journal};
  Table<DatedAccount, Decimal> pending_points{journal};
  Table<Address, Address> opted_out{journal};
  Table<MarketId, bool> qualified{journal};
  Table<MarketId, PointsMultiplier> boosts{journal};
  std::optional<std::int64_t> pool_end;
};

struct DiscountTables {
  Journal& journal;
  Table<Whole, FeeDiscountSchedule> schedule{journal};
  Table<Whole, bool> first_cycle_finished{journal};
  Table<Address, FeeDiscountTierTTL> tiers{journal};
  Table<DatedAccount, Decimal> buckets{journal};
  Table<Address, Dec> past_volumes{journal};
  Table<MarketId, bool> qualified{journal};
  Table<Address, Granter> granters{journal};
  Table<Address, ActiveGrant> active_grants{journal};
  std::int64_t bucket_start = 0;
};

/// A feed's key is the text that the node stores it under; its `PriceKey` is what a trace shows.
struct OracleTables {
  Journal& journal;
  Table<std::string, PriceKey> names{journal};
  Table<PriceKey, PriceState> prices{journal};
  Table<std::pair<std::string, Address>, bool> feed_relayers{journal};
  Table<Address, std::string> provider_relayers{journal};
  Table<std::string, bool> providers{journal};
  Table<std::string, std::int64_t> publish_times{journal};
  Table<std::string, Dec> band_rates{journal};
  Table<std::string, std::uint64_t> stork_times{journal};
  // No message in scope changes these.
  std::string pyth_contract;
  std::set<Address> band_relayers;
  std::set<Bytes20> stork_publishers;
  std::map<std::string, std::map<std::int64_t, PriceState>> coinbase;  ///< By key, then by time.
  std::map<std::string, Dec> chainlink_answers;
  std::map<std::string, PriceState> chainlink_prices;
};

struct InsuranceTables {
  Journal& journal;
  Table<MarketId, InsuranceFund> funds{journal};
  Table<std::pair<Time, std::uint64_t>, RedemptionSchedule> redemptions{journal};
  Table<std::uint64_t, RedemptionSchedule> failed_redemptions{journal};
  Table<BankKey, Integer> vouchers{journal};
  Duration notice_period{};
  std::uint64_t next_share_id = 1;
  std::uint64_t next_redemption_id = 1;
  std::uint64_t next_failure_id = 1;
};

struct Chain {
  explicit Chain(const RuleSet& rules);
  ~Chain();

  const RuleSet rules;
  const Dialect dialect = dexspec::dialect();
  bool is_running = false;  ///< It has started, and no block has stopped halfway.
  Api api = Api::v2;        ///< Whose stateless checks are running.
  std::int64_t height = 1;
  Time time{};
  std::int64_t now = 0;  ///< `time` in whole seconds.
  Journal journal;
  Registry registry{rules};

  Table<Whole, Params> parameters{journal};
  Table<Whole, bool> spot_enabled{journal};
  Table<Whole, bool> derivatives_enabled{journal};
  Table<Denom, DenomDecimals> auction_decimals{journal};
  Table<Denom, DenomMinNotional> min_notionals{journal};
  bool post_only_cancelled = false;

  Column<Holding, Dec, &Holding::amount> holdings{journal};
  Column<Wallet, Funds, &Wallet::funds> wallets{journal};
  Column<Subaccount, std::optional<std::uint32_t>, &Subaccount::nonce> nonces{journal};
  Column<Trader, StoredPosition, &Trader::position> positions{journal};
  Column<Trader, std::optional<Volume>, &Trader::volume> volumes{journal};

  Pool<Order> orders;
  Pool<PriceLevel> levels;
  OrderIndex order_index;
  CidIndex stored_cids{journal};  ///< Of resting and conditional orders.
  std::map<std::int64_t, std::vector<Expiry>> expiries;
  /// Every market with conditional orders, and some that had them.
  std::map<MarketId, Market*> conditional_markets;

  MarketTables markets{journal};
  RewardTables rewards{journal};
  DiscountTables discounts{journal};
  OracleTables oracle{journal};
  InsuranceTables insurance{journal};
  Table<Denom, Decimal> community_pool{journal};
  Table<Address, Dec> stakes{journal};
  Table<Address, std::vector<Unbonding>> unbondings{journal};
  Table<std::uint64_t, PendingProposal> proposals{journal};
  std::uint64_t next_proposal_id = 1;
  Table<GrantKey, Grant> authz_grants{journal};
  Table<std::pair<Timestamp, GrantKey>, bool> grant_expiries{journal};

  // For this block.
  std::vector<Event> events;
  std::vector<FaultMark> faults;
  CidIndex block_cids{journal};  ///< Of incoming and pending orders.
  std::vector<Market*> used_markets;
  std::vector<Account*> marked_accounts;
  std::vector<Trader*> flagged_traders;
  std::vector<Forecast> forecasts;
  std::size_t next_forecast = 0;
  std::uint64_t forecast_window = 0;

  [[nodiscard]] const Params& params() const { return parameters.rows().begin()->second; }
  [[nodiscard]] bool post_only_mode() const {
    return params().post_only_mode_height_threshold > height;
  }

  void emit(Event&& event);
  std::vector<Event> take_events();
  void mark(Fault fault, const Market& market);
  void mark(Fault fault, const Denom& denom);
  /// Lists the market for the work at the end of this block.
  void use(Market& market) {
    if (!std::exchange(market.listed, true)) used_markets.push_back(&market);
  }
  /// By ascending id.
  std::vector<Market*> markets_used();
};

/// A message fails. This is an ordinary result, unlike a `Panic`.
struct Refusal {
  Error error;
};

[[noreturn, gnu::cold]] void refuse(const Error& error);

/// The free text of logs and events.
std::string describe(const Error& error);

inline void require(bool condition, const Error& error) {
  if (!condition) refuse(error);
}

/// Runs `work` and returns the error that it is refused with. What it did until then stays.
template <class Work>
std::optional<Error> refusal_of(Work work) {
  try {
    work();
    return std::nullopt;
  } catch (const Refusal& refusal) {
    return refusal.error;
  }
}

/// A unit of work. Unless it is kept, its writes, events and fault marks are undone when it ends.
class Attempt {
 public:
  explicit Attempt(Chain& chain);
  ~Attempt();
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;

  void keep() { kept_ = true; }

 private:
  Chain& chain_;
  std::size_t writes_;
  std::size_t events_;
  std::size_t faults_;
  bool kept_ = false;
};

/// Runs `work` whole or not at all, and returns its error. A panic counts as one.
template <class Work>
std::optional<Error> atomically(Chain& chain, Work work) {
  try {
    return refusal_of([&] {
      Attempt attempt{chain};
      work();
      attempt.keep();
    });
  } catch (const Panic&) {
    return error::panic;
  }
}

/// Sums of heights and of times wrap around, as they do in the node.
inline std::int64_t wrapping_sum(std::uint64_t left, std::uint64_t right) {
  return static_cast<std::int64_t>(left + right);
}

}  // namespace dexspec::engine
