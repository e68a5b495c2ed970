#include "cli/reports/market/activity.h"

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>
#include <map>

#include "ref/decimal.h"
#include "ref/model.h"

namespace dexspec::cli {
namespace {

using namespace std::chrono_literals;
using ref::operator*;
using ref::operator+=;
using Markets = std::map<MarketId, MarketActivity>;

template <class Execution, class Log>
Fill common_fields(const Block& block, const Execution& execution, const Log& log) {
  return {.height = block.height,
          .time = block.time,
          .is_buy = execution.is_buy,
          .execution = execution.executionType,
          .fee = log.fee.or_zero(),
          .subaccount = log.subaccount_id,
          .order = log.order_hash,
          .cid = log.cid};
}

void add_fills(const Block& block, const std::vector<Event>& events, Markets& markets) {
  for (const Event& event : events) {
    if (const auto* spot = std::get_if<EventBatchSpotExecution>(&event.body)) {
      for (const TradeLog& log : spot->trades) {
        Fill& fill = markets[spot->market_id].fills.emplace_back(common_fields(block, *spot, log));
        fill.price = log.price.or_zero();
        fill.quantity = log.quantity.or_zero();
      }
    } else if (const auto* derivative = std::get_if<EventBatchDerivativeExecution>(&event.body)) {
      for (const DerivativeTradeLog& log : derivative->trades) {
        Fill& fill = markets[derivative->market_id].fills.emplace_back(
            common_fields(block, *derivative, log));
        fill.is_liquidation = derivative->is_liquidation;
        fill.price = log.position_delta.execution_price.or_zero();
        fill.quantity = log.position_delta.execution_quantity.or_zero();
        fill.profit = log.pnl.or_zero();
      }
    }
  }
}

template <class Market>
void add_listings(const Rows<MarketId, Market>& listed, Markets& markets) {
  for (const auto& [id, listing] : listed) {
    MarketActivity& market = markets[id];
    market.ticker = listing.ticker;
    market.status = boost::describe::enum_to_string(listing.status, "Unknown");
    if constexpr (std::is_same_v<Market, DerivativeMarket>) {
      market.kind = listing.isPerpetual ? "perpetual" : "expiry";
    } else {
      market.kind = std::is_same_v<Market, SpotMarket> ? "spot" : "binary";
    }
  }
}

template <class Order>
void add_orders(const Rows<OrderKey, Order>& book, Markets& markets) {
  for (const auto& [key, order] : book) {
    MarketActivity& market = markets[key.market];
    (key.side == Side::buy ? market.bids : market.asks)
        .push_back({.price = order.order_info.price, .quantity = order.fillable});
  }
}

std::vector<DepthLevel> merged_by_price(std::vector<DepthLevel> orders, Side side) {
  std::ranges::sort(orders, [&](const DepthLevel& left, const DepthLevel& right) {
    return side == Side::buy ? left.price > right.price : left.price < right.price;
  });
  std::vector<DepthLevel> levels;
  Decimal cumulative;
  for (const DepthLevel& order : orders) {
    if (levels.empty() || levels.back().price != order.price) {
      levels.push_back({.price = order.price});
    }
    cumulative += order.quantity;
    levels.back().quantity += order.quantity;
    levels.back().cumulative = cumulative;
    ++levels.back().orders;
  }
  return levels;
}

std::vector<MarketActivity> completed(Markets markets, const ObservedState& state) {
  add_listings(state.spot_markets, markets);
  add_listings(state.derivative_markets, markets);
  add_listings(state.binary_options_markets, markets);
  add_orders(state.spot_orderbook, markets);
  add_orders(state.derivative_orderbook, markets);
  for (const auto& [id, amount] : state.open_interest) markets[id].open_interest = amount;

  std::vector<MarketActivity> all;
  for (auto& [id, market] : markets) {
    market.id = id;
    market.bids = merged_by_price(std::move(market.bids), Side::buy);
    market.asks = merged_by_price(std::move(market.asks), Side::sell);
    all.push_back(std::move(market));
  }
  std::ranges::stable_sort(all, {}, &MarketActivity::ticker);
  return all;
}

void add_trade(Candle& candle, const Fill& fill) {
  if (candle.trades++ == 0) candle.open = candle.high = candle.low = fill.price;
  candle.high = ref::max(candle.high, fill.price);
  candle.low = ref::min(candle.low, fill.price);
  candle.close = fill.price;
  candle.volume += fill.quantity;
  candle.notional += fill.quantity * fill.price;
}

}  // namespace

std::vector<MarketActivity> replay_markets(harness::Source& source,
                                           std::optional<std::int64_t> last_height) {
  ref::Model model;
  ObservedState state;
  Markets markets;
  try {
    state.apply(run_on(model, source.next().value()).state);
  } catch (const InvalidGenesis& invalid) {
    throw harness::genesis_error(source.file(), invalid);
  }
  while (const auto line = source.next()) {
    const Block& block = line->block;
    if (last_height && block.height > *last_height) break;
    const BlockResult result = model.apply(block);
    if (result.halt) break;
    add_fills(block, result.begin_events, markets);
    for (const TransactionResult& transaction : result.txs) {
      add_fills(block, transaction.events, markets);
    }
    add_fills(block, result.end_events, markets);
    state.apply(result.state);
  }
  return completed(std::move(markets), state);
}

bool represents_trade(const Fill& fill) {
  const bool in_auction = fill.execution == ExecutionType::LimitMatchRestingOrder ||
                          fill.execution == ExecutionType::LimitMatchNewOrder;
  return fill.execution == ExecutionType::LimitFill || (in_auction && fill.is_buy);
}

std::vector<Candle> candles_of(const MarketActivity& market, std::chrono::seconds interval) {
  std::vector<Candle> candles;
  for (const Fill& fill : market.fills) {
    if (!represents_trade(fill)) continue;
    const Time start = fill.time - fill.time.time_since_epoch() % interval;
    if (candles.empty() || candles.back().start != start) candles.push_back({.start = start});
    add_trade(candles.back(), fill);
  }
  return candles;
}

std::optional<Candle> summary_of(const MarketActivity& market) {
  Candle all;
  for (const Fill& fill : market.fills) {
    if (represents_trade(fill)) add_trade(all, fill);
  }
  return all.trades > 0 ? std::optional{all} : std::nullopt;
}

std::chrono::seconds fitting_interval(const std::vector<MarketActivity>& markets) {
  Duration span{};
  for (const MarketActivity& market : markets) {
    if (!market.fills.empty()) {
      span = std::max(span, market.fills.back().time - market.fills.front().time);
    }
  }
  constexpr std::array<std::chrono::seconds, 9> usual{1s, 5s, 15s, 1min, 5min, 15min, 1h, 4h, 24h};
  for (const std::chrono::seconds interval : usual) {
    if (span / interval < 100) return interval;
  }
  return 7 * 24h;
}

}  // namespace dexspec::cli
