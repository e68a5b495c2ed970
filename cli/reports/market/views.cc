#include "cli/reports/market/views.h"

#include <algorithm>

#include "ref/decimal.h"
#include "support/text/time.h"

namespace dexspec::cli {
namespace {

using ref::operator-;
using ref::operator/;
using ref::operator+=;
using enum Column::Kind;
using Cells = std::vector<std::string>;

Table table_of(std::vector<Column> columns) {
  columns.insert(columns.begin(), {{"ticker"}, {"market_id", id}});
  return {.columns = std::move(columns)};
}

void add_row(Table& table, const MarketActivity& market, Cells cells) {
  cells.insert(cells.begin(), {market.ticker, to_string(market.id)});
  table.rows.push_back(std::move(cells));
}

std::string cell(const std::optional<Decimal>& value) { return value ? to_string(*value) : ""; }

std::string role_of(const Fill& fill) {
  if (fill.is_liquidation) return "liquidation";
  switch (fill.execution) {
    case ExecutionType::LimitFill:
    case ExecutionType::LimitMatchRestingOrder:
      return "maker";
    case ExecutionType::Market:
    case ExecutionType::LimitMatchNewOrder:
      return "taker";
    case ExecutionType::OffsettingPosition:
      return "offset";
    default:
      return "settlement";
  }
}

/// Open, high, low, last, change and average.
Cells prices_of(const std::optional<Candle>& all) {
  if (!all) return Cells(6);
  return {cell(all->open),
          cell(all->high),
          cell(all->low),
          cell(all->close),
          cell(all->close - all->open),
          all->volume.is_zero() ? "" : cell(all->notional / all->volume)};
}

Cells statistics_of(const MarketActivity& market) {
  const std::optional<Candle> summary = summary_of(market);
  const Candle all = summary.value_or(Candle{});
  Decimal fees;
  for (const Fill& fill : market.fills) fees += fill.fee;
  const auto best = [](const std::vector<DepthLevel>& side) {
    return side.empty() ? std::nullopt : std::optional{side.front().price};
  };
  const auto bid = best(market.bids);
  const auto ask = best(market.asks);

  Cells cells = prices_of(summary);
  cells.insert(cells.begin(), {market.kind, market.status, std::to_string(all.trades),
                               cell(all.volume), cell(all.notional), cell(fees)});
  cells.insert(cells.end(), {cell(bid), cell(ask), bid && ask ? cell(*ask - *bid) : "",
                             cell(market.open_interest)});
  return cells;
}

}  // namespace

Table statistics_view(MarketList markets, const ViewOptions& /*options*/) {
  Table table = table_of({{"kind"}, {"status"}, {"trades", count}});
  for (const char* name : {"volume", "notional", "fees", "open", "high", "low", "last", "change",
                           "average_price", "best_bid", "best_ask", "spread", "open_interest"}) {
    table.columns.push_back({name, amount});
  }
  for (const MarketActivity& market : markets) add_row(table, market, statistics_of(market));
  return table;
}

Table candles_view(MarketList markets, const ViewOptions& options) {
  Table table = table_of({{"time"}});
  for (const char* name : {"open", "high", "low", "close", "volume", "notional"}) {
    table.columns.push_back({name, amount});
  }
  table.columns.push_back({"trades", count});
  for (const MarketActivity& market : markets) {
    for (const Candle& candle : candles_of(market, options.interval)) {
      add_row(table, market,
              {support::format_time(candle.start), cell(candle.open), cell(candle.high),
               cell(candle.low), cell(candle.close), cell(candle.volume), cell(candle.notional),
               std::to_string(candle.trades)});
    }
  }
  return table;
}

Table depth_view(MarketList markets, const ViewOptions& options) {
  Table table = table_of({{"side"},
                          {"price", amount},
                          {"quantity", amount},
                          {"cumulative", amount},
                          {"orders", count}});
  for (const MarketActivity& market : markets) {
    const auto add = [&](const char* side, const DepthLevel& level) {
      add_row(table, market,
              {side, cell(level.price), cell(level.quantity), cell(level.cumulative),
               std::to_string(level.orders)});
    };
    // Prices fall from the top of the page, and the two sides meet in the middle.
    for (std::size_t index = std::min(options.levels, market.asks.size()); index > 0; --index) {
      add("sell", market.asks[index - 1]);
    }
    for (std::size_t index = 0; index < std::min(options.levels, market.bids.size()); ++index) {
      add("buy", market.bids[index]);
    }
  }
  return table;
}

Table trades_view(MarketList markets, const ViewOptions& options) {
  std::vector<std::pair<const MarketActivity*, const Fill*>> fills;
  for (const MarketActivity& market : markets) {
    for (const Fill& fill : market.fills) {
      if (to_string(fill.subaccount).starts_with(options.account)) {
        fills.emplace_back(&market, &fill);
      }
    }
  }
  std::ranges::stable_sort(fills, {}, [](const auto& entry) { return entry.second->height; });

  Table table = table_of({{"height", count}, {"time"}, {"side"}, {"role"}});
  for (const char* name : {"price", "quantity", "fee", "pnl"}) {
    table.columns.push_back({name, amount});
  }
  table.columns.insert(table.columns.end(), {{"subaccount_id", id}, {"order_hash", id}, {"cid"}});
  for (const auto& [market, fill] : fills) {
    add_row(table, *market,
            {std::to_string(fill->height), support::format_time(fill->time),
             fill->is_buy ? "buy" : "sell", role_of(*fill), cell(fill->price), cell(fill->quantity),
             cell(fill->fee), cell(fill->profit), to_string(fill->subaccount),
             to_string(fill->order), fill->cid});
  }
  return table;
}

}  // namespace dexspec::cli
