// The prices that the exchange reads.
#pragma once

#include "engine/state/chain.h"

namespace dexspec {
struct OracleGenesis;
}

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

void import_oracle(Chain& chain, const OracleGenesis& genesis);

}  // namespace dexspec::engine
