// Candle and depth charts, as inline SVG. Pointing at a shape shows its exact amounts.
#pragma once

#include <span>
#include <string>

#include "cli/reports/market/activity.h"

namespace dexspec::cli {

/// Prices above, volumes below. The candles stand side by side, whatever time lies between them.
std::string candle_chart(std::span<const Candle> candles);

/// The cumulative quantity at each price.
std::string depth_chart(std::span<const DepthLevel> bids, std::span<const DepthLevel> asks);

}  // namespace dexspec::cli
