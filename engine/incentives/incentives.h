// Trading rewards and fee discounts, as the rest of the exchange meets them.
#pragma once

#include "engine/state/chain.h"

namespace dexspec {
struct ExchangeGenesis;
}

namespace dexspec::engine {

/// Has the owner's tier refreshed before this block's matching, if the market qualifies.
void mark_active(Chain& chain, const Trader& trader);

/// What a lookup of an account's fee tier found. Nothing is stored yet.
struct TierLookup {
  std::uint64_t tier = 0;
  bool is_computed = false;
  /// Of its active grant, if the tier is computed and it has one.
  std::optional<Address> granter;
  bool is_grant_valid = false;
};

/// There must be a schedule.
TierLookup look_up_tier(const Chain& chain, const Address& account);
void store_tier(Chain& chain, const Address& account, const TierLookup& lookup);
void refresh_marked_tiers(Chain& chain);

Dec points_multiplier(const Chain& chain, const Market& market, bool is_maker);

/// Enters a new market, or else every market, in a table of those that qualify.
void qualify_market(Table<MarketId, bool>& qualified, const Market& market,
                    const std::vector<Denom>& denoms, const std::vector<std::string>& disqualified);
void qualify_markets(Chain& chain, Table<MarketId, bool>& qualified,
                     const std::vector<Denom>& denoms,
                     const std::vector<std::string>& disqualified);

/// The rows of one group of a table, by address.
std::vector<std::pair<Address, Decimal>> rows_at(const Table<DatedAccount, Decimal>& table,
                                                 std::int64_t start);

// The work at the start of a block.
void advance_rewards(Chain& chain);
void advance_buckets(Chain& chain);

void import_rewards(Chain& chain, const ExchangeGenesis& genesis);
void import_discounts(Chain& chain, const ExchangeGenesis& genesis);

}  // namespace dexspec::engine
