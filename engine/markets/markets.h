// The records of markets, and what is read from them and from the oracle.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

/// Stores a record and refreshes the market's `Terms`.
Market& store_market(Chain& chain, const SpotMarket& record);
Market& store_market(Chain& chain, const DerivativeMarket& record);
Market& store_market(Chain& chain, const BinaryOptionsMarket& record);
/// Its orders and positions stay behind.
void delete_derivative_market(Chain& chain, Market& market);
/// Only a binary options market announces it.
void set_status(Chain& chain, Market& market, MarketStatus status);
/// For a perpetual or a future, with the event of the switch `status_change_announced`.
void change_derivative_status(Chain& chain, Market& market, MarketStatus status);
/// Emits the event that shows the market as it is stored.
void announce(Chain& chain, const Market& market);

const DerivativeMarket& derivative_record(const Chain& chain, const Market& market);

/// For binary options it is the provider's price, unscaled.
const std::optional<Dec>& mark_price(const Chain& chain, Market& market);
/// Only a perpetual market has it.
std::optional<Dec> cumulative_funding(const Chain& chain, const Market& market);
/// The taker rate of an order of this type.
Dec taker_rate(const Chain& chain, const Market& market, OrderType type);

/// The funds behind a market's positions, in chain units.
Dec market_balance(const Chain& chain, const Market& market);
void add_market_balance(Chain& chain, const Market& market, const Dec& change);
void add_open_interest(Chain& chain, const Market& market, const Dec& change);

/// Refuses rates that would leave the protocol less than its minimal fee, or nothing if waived.
void check_protocol_fee(const Chain& chain, const Decimal& maker, const Decimal& taker,
                        const Decimal& relayer_share, const FeeDiscountSchedule* schedule,
                        bool waives_minimum);
/// The relayer share that `check_protocol_fee` is given for an existing market.
const Decimal& checked_share(const Chain& chain, const Market& market, const Decimal& own_share);
/// Whether the market is one that the switch `native_relayer_share` is about.
bool gives_all_to_relayers(const Chain& chain, const Denom& base, const Denom& quote);

bool is_exchange_admin(const Chain& chain, std::string_view sender);
bool is_authority_or_admin(const Chain& chain, std::string_view sender);
void check_denom_min_notional(const Chain& chain, const Denom& denom, const Decimal& notional);
/// Whether the bank's metadata leaves room for this number of decimals.
bool decimals_fit(Chain& chain, const Denom& denom, std::uint32_t decimals);

MarketId spot_market_id(const Denom& base, const Denom& quote);
/// `expiry` is -1 for a perpetual market and -2 for binary options, as in an insurance fund.
MarketId derivative_market_id(OracleType type, const std::string& ticker, const Denom& quote_denom,
                              const std::string& base, const std::string& quote,
                              std::int64_t expiry);
inline constexpr std::int64_t perpetual_expiry = -1;
inline constexpr std::int64_t binary_expiry = -2;

/// The start of the funding interval after the current one.
std::int64_t next_funding_time(const Chain& chain, std::int64_t interval);

}  // namespace dexspec::engine
