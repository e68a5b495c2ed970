// Price feeds, providers, and the oracles that price each symbol in dollars, such as Pyth.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/neighbours.h"
#include "spec/messages/proposals.h"

namespace dexspec::ref {

inline constexpr std::string_view dollar = "USD";

/// Whether the oracle prices each symbol in dollars, so that a market's price is a quotient.
bool has_dollar_prices(const Context& context, OracleType type);
bool has_separator(std::string_view text);
bool is_provider_name(std::string_view text);
/// Of `PythPro` or `SedaFast`.
bool is_feed_id(OracleType type, const std::string& text);

/// Keys of `State::prices`.
std::string feed_key(const std::string& base, const std::string& quote);
std::string provider_key(const std::string& provider, const std::string& symbol);
std::string dollar_key(const Context& context, OracleType type, const std::string& id);

/// For a provider, `base` is the symbol and `quote` the provider.
std::optional<Decimal> oracle_price(const State& state, OracleType type, const std::string& base,
                                    const std::string& quote);
/// The oracle price, times ten to the market's scale factor.
std::optional<Decimal> mark_price(const State& state, const DerivativeMarket& market);

/// Price times seconds, summed up to now.
struct CumulativePrices {
  Decimal base;
  Decimal quote;
};
std::optional<CumulativePrices> cumulative_prices(const State& state,
                                                  const DerivativeMarket& market);

/// When the older of a market's two prices was relayed. Refuses if its oracle cannot vouch for
/// that.
std::int64_t trusted_timestamp(const State& state, const DerivativeMarket& market);

void take_price(State& state, const std::string& key, const Decimal& price);
/// Takes the price unless it jumps, and returns whether it did.
bool relay(State& state, const std::string& key, const Decimal& price);

void add_feed_relayers(State& state, const std::string& base, const std::string& quote,
                       const std::vector<std::string>& relayers);
void add_provider_relayers(State& state, const std::string& provider,
                           const std::vector<std::string>& relayers);

// A relay travels inside a wrapper, so its stateless checks wait for its turn. Each check returns
// the sender.
Address check_relay(const Context& context, const MsgRelayPriceFeedPrice& message);
Address check_relay(const Context& context, const MsgRelayProviderPrices& message);
void execute(State& state, const MsgRelayPriceFeedPrice& message);
void execute(State& state, const MsgRelayProviderPrices& message);
void execute(State& state, const MsgRelayPythPrices& message);

void execute(State& state, const GrantPriceFeederPrivilegeProposal& proposal);
void execute(State& state, const GrantProviderPrivilegeProposal& proposal);

}  // namespace dexspec::ref
