// The pages that `--html` writes.
#pragma once

#include "cli/reports/market/views.h"
#include "harness/trial.h"

namespace dexspec::cli {

/// Each market's statistics, charts and tables.
std::string market_page(std::string_view trace_name, MarketList markets,
                        const ViewOptions& options);

/// The score, each failure beside the text of its rules, and the charts of a few traces, which it
/// replays as the `trial` read them.
std::string score_page(std::string_view title, std::span<const harness::Outcome> outcomes,
                       const harness::Trial& trial);

}  // namespace dexspec::cli
