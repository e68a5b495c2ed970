// What happened in a chain's markets: every fill, and the books at the end.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/source.h"
#include "spec/block.h"

namespace dexspec::cli {

/// One side of a trade. Amounts are in human units, as everywhere in a market.
struct Fill {
  std::int64_t height = 0;
  Time time{};
  bool is_buy = false;
  ExecutionType execution{};
  bool is_liquidation = false;
  Decimal price;
  Decimal quantity;
  Decimal fee;
  std::optional<Decimal> profit;  ///< Only a derivative has one.
  SubaccountId subaccount;
  OrderHash order;
  std::string cid;
};

struct DepthLevel {
  Decimal price;
  Decimal quantity;
  Decimal cumulative;  ///< The quantity at this price or a better one.
  std::size_t orders = 0;
};

struct MarketActivity {
  MarketId id;
  std::string ticker;
  std::string kind;  ///< `spot`, `perpetual`, `expiry` or `binary`.
  std::string status;
  std::optional<Decimal> open_interest;
  std::vector<Fill> fills;
  std::vector<DepthLevel> bids;  ///< The best price first.
  std::vector<DepthLevel> asks;
};

/// Replays the trace on the model, up to its end, a halt or the block `last_height`.
/// The markets are in the order of their tickers.
std::vector<MarketActivity> replay_markets(harness::Source& source,
                                           std::optional<std::int64_t> last_height = {});

/// Whether `fill` stands for its trade in prices and volumes, which count each trade once: the
/// maker's side of a market order, and the buyer's side of an auction. A settlement is no trade.
bool represents_trade(const Fill& fill);

struct Candle {
  Time start{};
  Decimal open;
  Decimal high;
  Decimal low;
  Decimal close;
  Decimal volume;
  Decimal notional;
  std::size_t trades = 0;
};

/// One for each interval that has a trade. Intervals count from the Unix epoch.
std::vector<Candle> candles_of(const MarketActivity& market, std::chrono::seconds interval);

/// All of the market's trades as one candle, if it has any.
std::optional<Candle> summary_of(const MarketActivity& market);

/// The shortest of the usual intervals at which the trades span at most 100 candles.
std::chrono::seconds fitting_interval(const std::vector<MarketActivity>& markets);

}  // namespace dexspec::cli
