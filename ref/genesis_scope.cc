#include "ref/genesis_scope.h"

#include "ref/accounts/risk_profiles.h"
#include "ref/core/checks.h"
#include "ref/orders/admission.h"
#include "spec/implementation.h"

namespace dexspec::ref {
namespace {

[[noreturn]] void refuse(const std::string& what) { throw Unsupported{"the genesis has " + what}; }

/// The text is `before`, the id and `after`.
void rule_out(bool is_found, const char* before, const auto& id, const char* after = "") {
  if (is_found) refuse(before + to_string(id) + after);
}

/// What the lists of a genesis have named so far.
struct Census {
  std::map<MarketId, bool> is_spot;
  std::set<tuple<MarketId, OrderHash>> orders;

  template <class Record>
  void add_markets(const std::vector<Record>& markets) {
    for (const Record& market : markets) {
      rule_out(is_spot.contains(market.market_id), "two markets with the id ", market.market_id);
      is_spot[market.market_id] = std::is_same_v<Record, SpotMarket>;
    }
  }

  void require_market(const MarketId& id, bool needs_spot) const {
    rule_out(!is_spot.contains(id) || is_spot.at(id) != needs_spot,
             "orders or positions without a market: ", id);
  }

  template <class Order>
  void add_orders(const MarketId& market, bool are_buys, const std::vector<Order>& list) {
    for (const Order& order : list) {
      const OrderHash& hash = order.order_hash;
      require_market(market, std::is_same_v<Order, SpotLimitOrder>);
      rule_out(!orders.emplace(market, hash).second, "the order ", hash, " twice");
      rule_out(are_buys != (side_of(order.order_type) == Side::buy), "the order ", hash,
               " on the wrong side");
      rule_out(order.order_info.cid.size() > longest_cid, "the order ", hash,
               ", whose client id is too long");
      if constexpr (std::is_same_v<Order, SpotLimitOrder>) {
        rule_out(order.fillable.is_zero(), "the order ", hash, ", which has nothing left to fill");
      }
    }
  }
};

void check_markets_and_orders(const ExchangeGenesis& genesis) {
  Census census;
  census.add_markets(genesis.spot_markets);
  census.add_markets(genesis.derivative_markets);
  census.add_markets(genesis.binary_options_markets);
  for (const auto& position : genesis.positions) census.require_market(position.market_id, false);
  for (const auto& [id, are_buys, orders] : genesis.spot_orderbook) {
    census.add_orders(id, are_buys, orders);
  }
  for (const auto& [id, are_buys, orders] : genesis.derivative_orderbook) {
    census.add_orders(id, are_buys, orders);
  }
  for (const ConditionalDerivativeOrderBook& book : genesis.conditional_derivative_orderbooks) {
    census.add_orders(book.market_id, true, book.limit_buy_orders);
    census.add_orders(book.market_id, false, book.limit_sell_orders);
    census.add_orders(book.market_id, true, book.market_buy_orders);
    census.add_orders(book.market_id, false, book.market_sell_orders);
  }
}

void check_schedules(const ExchangeGenesis& genesis) {
  for (const auto& [id, info] : genesis.expiry_futures_market_info_state) {
    rule_out(info.market_id != id, "another market's expiry record under ", id);
  }
  for (const auto& [id, price, is_forced] : genesis.derivative_market_settlement_scheduled) {
    rule_out(contains(genesis.binary_options_market_ids_scheduled_for_settlement, id),
             "a market on both lists of settlements: ", id);
  }
  for (const auto& pools : {genesis.trading_reward_pool_campaign_schedule,
                            genesis.pending_trading_reward_pool_campaign_schedule}) {
    for (const CampaignRewardPool& pool : pools) {
      if (pool.start_timestamp < 0) refuse("a reward pool from before 1970");
    }
  }
}

}  // namespace

void require_in_scope(const ExchangeGenesis& genesis) {
  check_markets_and_orders(genesis);
  check_schedules(genesis);
  for (const auto& [subaccount, profile] : genesis.subaccount_risk_profiles) {
    rule_out(profile != isolated_profile, "a profile for cross margin: ", subaccount);
  }
}

}  // namespace dexspec::ref
