// The prices that the exchange reads.
#pragma once

#include "engine/state/chain.h"

namespace dexspec {
struct Genesis;
struct OracleGenesis;
}  // namespace dexspec

namespace dexspec::engine {

/// As a quote, it needs no price of its own.
inline constexpr std::string_view dollar = "USD";

bool is_provider_symbol(std::string_view text);
bool is_provider_name(std::string_view text);

/// Times 10^`scale`. For a provider, `base` is the symbol and `quote` the provider.
std::optional<Dec> oracle_price(const Chain& chain, OracleType type, const std::string& base,
                                const std::string& quote, std::uint32_t scale);

/// The mark price that a market with this record would have.
std::optional<Dec> oracle_mark(const Chain& chain, const DerivativeMarket& market);

/// The sums of price times seconds until now.
struct CumulativePrices {
  Dec base;
  Dec quote;
};
std::optional<CumulativePrices> cumulative_prices(const Chain& chain,
                                                  const DerivativeMarket& market);

/// Refuses unless the market's prices are recent enough for margin to be withdrawn.
void check_price_age(const Chain& chain, const DerivativeMarket& market);

/// Returns false if it skips the price for jumping, which one of Band's may do.
bool relay_dollar_price(Chain& chain, OracleType type, const std::string& id, const Dec& price);

void import_oracle(Chain& chain, const Genesis& genesis);
void import_dollar_price(Chain& chain, OracleType type, const std::string& id,
                         const PriceState& state);
void import_band(Chain& chain, const OracleGenesis& genesis);
void import_stork(Chain& chain, const OracleGenesis& genesis);

}  // namespace dexspec::engine
