// The offset of the switch `offset_without_book`, and the step that it shares with the other.
#pragma once

#include "ref/settlement/forced_close.h"

namespace dexspec::ref {

void offset_directly(State& state, Target target, const std::vector<std::string>& counterparties);

using OffsetTrades = BySide<std::vector<DerivativeTradeLog>>;

/// Lowers the open interest, and emits the two executions.
void announce_offset(State& state, const Target& target, const OffsetTrades& trades);

}  // namespace dexspec::ref
