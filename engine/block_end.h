// The exchange's work at the end of a block.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

/// Triggers, matching and scheduled updates. Their order is behaviour.
void end_exchange_block(Chain& chain);

/// Applies the market updates that this block has scheduled.
void apply_market_updates(Chain& chain);

/// Emits the block's closing events, forgets what lasts only a block, and adds the changes of
/// deposits, positions, orders and trade records.
void close_books(Chain& chain, StateChanges& changes);

/// The insurance module's work at the end of a block.
void pay_redemptions(Chain& chain);

/// Adds the changes of bank balances.
void close_bank(Chain& chain, StateChanges& changes);

/// Adds the changes of everything else.
void publish_tables(Chain& chain, StateChanges& changes);

}  // namespace dexspec::engine
