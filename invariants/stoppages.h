// What can keep a market's orders from being matched at the end of a block.
#pragma once

#include "invariants/step.h"

namespace dexspec::invariants {

/// Whether a pause by a loss would have had an event, and the block has none.
bool rules_out_pause(const Step& step, const MarketId& market);

/// Whether the block leaves the market inactive, or can have reopened it after a pause. A reopening
/// that stops halfway loses the market's record.
bool may_have_stopped(const Step& step, const MarketId& market);

/// The two turns in which the end of a block matches a market.
enum class Turn : std::uint8_t { market_orders, auction };

/// Whether the market has lost its mark price, or a panic can have dropped its batch in this turn.
/// Under `panic_drops_batch` it reads the whole market, so it is for orders that were left over.
bool may_lack_batch(const Step& step, const MarketId& market, Turn turn);

}  // namespace dexspec::invariants
