// What trading leaves behind besides balances: prices, volumes, points and fee tiers. Matching
// gathers these, and they are written afterwards, so no trade affects another's fee tier.
#pragma once

#include "ref/core/state.h"

namespace dexspec::ref {

enum class Role : std::uint8_t { maker, taker };

/// Rounds even when `lot` is empty.
Lot merged(const Lot& lot, const Lot& other);

/// One for the end of a block, and one for each atomic order or liquidation.
struct Activity {
  std::map<MarketId, Lot> traded;
  std::map<Address, Decimal> points;
  std::map<tuple<SubaccountId, MarketId>, VolumeRecord> volumes;
  std::map<Address, Decimal> bucket_volumes;
  std::map<Address, FeeDiscountTierTTL> new_tiers;
  std::set<Address> checked_granters;
  std::map<std::string, EventInvalidGrant> invalid_grants;  ///< By the grantee's address as text.

  void add_trades(const MarketId& market, const Lot& lot);
};

/// Runs a round of matching at the end of a block. Under `panic_drops_batch` one that panics is
/// undone, and this returns false.
bool survives(State& state, Activity& activity, const std::function<void()>& round);

/// Trade records, and the premium that funding will use: inside a transaction, and at the end of
/// the block.
void record_prices(State& state, const Activity& activity);
void record_closing_prices(State& state, Activity activity);
/// Points, volumes, tiers and what became of their stake grants.
void record_incentives(State& state, const Activity& activity);

void append_trade_record(State& state, const MarketId& market, const TradeRecord& record);
void prune_trade_records(State& state);

}  // namespace dexspec::ref
