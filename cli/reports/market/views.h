// The four views of a market's activity, as tables that begin with its ticker and id.
#pragma once

#include <span>

#include "cli/reports/market/activity.h"
#include "cli/reports/table.h"

namespace dexspec::cli {

struct ViewOptions {
  /// Keeps the fills of the subaccounts whose ids begin with this text.
  std::string account;
  std::chrono::seconds interval{60};
  std::size_t levels = 20;  ///< On each side of a book.
};

using MarketList = std::span<const MarketActivity>;

Table statistics_view(MarketList markets, const ViewOptions& options);
Table candles_view(MarketList markets, const ViewOptions& options);
Table depth_view(MarketList markets, const ViewOptions& options);
/// By block, and within a block by market.
Table trades_view(MarketList markets, const ViewOptions& options);

struct View {
  std::string_view name;
  std::string_view title;
  Table (*table)(MarketList, const ViewOptions&);
};

inline constexpr std::array<View, 4> views{{{"stats", "Statistics", statistics_view},
                                            {"candles", "Candles", candles_view},
                                            {"depth", "Depth", depth_view},
                                            {"trades", "Trades", trades_view}}};

}  // namespace dexspec::cli
