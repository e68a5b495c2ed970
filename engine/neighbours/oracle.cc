#include "engine/neighbours/oracle.h"

#include <boost/describe/enum_to_string.hpp>

#include "engine/handlers.h"
#include "engine/markets/oracle_terms.h"
#include "engine/neighbours/coinbase.h"
#include "engine/orders/checks.h"
#include "spec/genesis.h"

namespace dexspec::engine {
namespace {

constexpr std::string_view provider_delimiter = "@@@";

struct Feed {
  std::string key;
  PriceKey name;
};

/// Its key has no separator, so different pairs can be one feed.
Feed pair_feed(const std::string& base, const std::string& quote) {
  return {"PriceFeed/" + base + quote, "PriceFeed/" + base + '/' + quote};
}

Feed provider_feed(const std::string& provider, const std::string& symbol) {
  return {"Provider/" + provider + std::string{provider_delimiter} + symbol,
          "Provider/" + provider + '/' + symbol};
}

/// Such an oracle prices each symbol in dollars, and a market's price is a quotient.
bool prices_in_dollars(const Chain& chain, OracleType type) {
  if (type == OracleType::Band || type == OracleType::BandIBC) return !chain.rules.band_retired;
  return type == OracleType::Pyth || (type >= OracleType::Stork && type <= last_oracle_type());
}

Feed dollar_feed(const Chain& chain, OracleType type, const std::string& id) {
  const bool is_hex = type == OracleType::Pyth || (type == OracleType::ChainlinkDataStreams &&
                                                   chain.rules.oracle_names_checked);
  const std::string key = std::string{boost::describe::enum_to_string(type, "")} + '/' +
                          (is_hex ? "0x" + to_hex(lenient_hex(id)) : id);
  return {key, key};
}

const PriceState* price_state(const Chain& chain, const Feed& feed) {
  const PriceKey* const name = chain.oracle.names.find(feed.key);
  return name != nullptr ? chain.oracle.prices.find(*name) : nullptr;
}

/// From now on the feed is shown under this spelling.
void rename(Chain& chain, const Feed& feed) {
  const PriceKey old_name = chain.oracle.names.get(feed.key);
  if (old_name == feed.name) return;
  if (const PriceState* state = chain.oracle.prices.find(old_name)) {
    chain.oracle.prices.set(feed.name, *state);
    chain.oracle.prices.erase(old_name);
  }
  chain.oracle.names.set(feed.key, feed.name);
}

Dec cumulative_price(const Chain& chain, const PriceState& state) {
  return Dec{state.cumulative_price} + (Dec{chain.now} - state.timestamp) * Dec{state.price};
}

/// Returns false if it skips the price, for moving more than a hundredfold.
bool relay(Chain& chain, const Feed& feed, const Dec& price, bool may_jump = false) {
  Dec cumulative;
  if (const PriceState* last = price_state(chain, feed)) {
    const Dec old{last->price};
    const bool is_limited = !may_jump && (old > 0 || !chain.rules.zero_price_replaceable);
    if (is_limited && (price > old * 100 || price < old / 100)) return false;
    cumulative = cumulative_price(chain, *last);
  } else {
    rename(chain, feed);
  }
  chain.oracle.prices.set(chain.oracle.names.get(feed.key),
                          {price.decimal(), cumulative.decimal(), chain.now});
  return true;
}

const PriceState* dollar_state(const Chain& chain, OracleType type, const std::string& id) {
  if (type == OracleType::Coinbase) return last_coinbase_state(chain, id);
  if (type == OracleType::Chainlink) {
    const auto found = chain.oracle.chainlink_prices.find(id);
    return found != chain.oracle.chainlink_prices.end() ? &found->second : nullptr;
  }
  return prices_in_dollars(chain, type) ? price_state(chain, dollar_feed(chain, type, id))
                                        : nullptr;
}

/// The state of a market's base and quote. No quote stands for one that is always 1.
struct PairStates {
  const PriceState* base;
  const PriceState* quote;
};

std::optional<PairStates> pair_states(const Chain& chain, OracleType type, const std::string& base,
                                      const std::string& quote) {
  PairStates states{};
  if (type == OracleType::PriceFeed) states.base = price_state(chain, pair_feed(base, quote));
  if (type == OracleType::Provider) states.base = price_state(chain, provider_feed(quote, base));
  if (type != OracleType::PriceFeed && type != OracleType::Provider) {
    states.base = dollar_state(chain, type, base);
    if (quote != dollar) {
      states.quote = dollar_state(chain, type, quote);
      if (states.quote == nullptr) return std::nullopt;
    }
  }
  return states.base != nullptr ? std::optional{states} : std::nullopt;
}

std::optional<Dec> ratio(const Dec& base, const Dec& quote) {
  return base.is_positive() && quote.is_positive() ? std::optional{base / quote} : std::nullopt;
}

std::optional<Dec> unscaled_price(const Chain& chain, OracleType type, const std::string& base,
                                  const std::string& quote) {
  if (type == OracleType::Coinbase) return coinbase_price(chain, base, quote);
  if (type == OracleType::Chainlink) {
    const auto& answers = chain.oracle.chainlink_answers;
    if (!answers.contains(base) || !answers.contains(quote)) return std::nullopt;
    return ratio(answers.at(base), base == quote ? 1 : answers.at(quote));
  }
  const auto states = pair_states(chain, type, base, quote);
  if (!states) return std::nullopt;
  if (states->quote == nullptr) return Dec{states->base->price};
  if (type == OracleType::Band || type == OracleType::BandIBC) {
    return ratio(chain.oracle.band_rates.get(dollar_feed(chain, type, base).key),
                 chain.oracle.band_rates.get(dollar_feed(chain, type, quote).key));
  }
  return ratio(Dec{states->base->price}, Dec{states->quote->price});
}

Account& checked_relayer(Chain& chain, const std::string& sender) {
  return *checked_party(chain, sender, error::unregistered).account;
}

void check_relayed_price(const Decimal& price, bool may_be_zero) {
  require(may_be_zero ? price >= 0 : price > 0, error::oracle::bad_price);
  require(price <= 10'000'000, error::oracle::price_too_large);
}

Dec attested_price(const Chain& chain, const PriceAttestation& attestation) {
  if (attestation.expo <= 0) return Dec::fraction(attestation.price, -attestation.expo);
  if (chain.rules.pyth_positive_exponent) return Dec{attestation.price}.shifted(attestation.expo);
  // The node raises the price itself to that power.
  Dec power = 1;
  for (std::int32_t step = 0; step < attestation.expo; ++step) power = power * attestation.price;
  return power;
}

void grant_pair(Chain& chain, const Feed& feed, const std::vector<std::string>& relayers) {
  for (const std::string& relayer : relayers) {
    rename(chain, feed);
    chain.oracle.feed_relayers.set({feed.key, checked_account(chain, relayer).address}, true);
  }
}

/// Earlier relayers keep their right.
void grant_provider(Chain& chain, const std::string& provider,
                    const std::vector<std::string>& relayers) {
  chain.oracle.providers.set(provider, true);
  for (const std::string& relayer : relayers) {
    const Address& address = checked_account(chain, relayer).address;
    const std::string* const served = chain.oracle.provider_relayers.find(address);
    require(served == nullptr || *served == provider, error::oracle::relayer_in_use);
    chain.oracle.provider_relayers.set(address, provider);
  }
}

void import_price(Chain& chain, const Feed& feed, const std::optional<PriceState>& state) {
  rename(chain, feed);
  if (state) chain.oracle.prices.set(feed.name, *state);
}

void import_feeds(Chain& chain, const OracleGenesis& genesis) {
  chain.oracle.pyth_contract = genesis.params.pyth_contract;
  for (const PriceFeedState& pair : genesis.price_feed_price_states) {
    if (!pair.price_state) panic("a price feed has no price");
    import_price(chain, pair_feed(pair.base, pair.quote), pair.price_state);
    grant_pair(chain, pair_feed(pair.base, pair.quote), pair.relayers);
  }
  for (const auto& [info, prices] : genesis.provider_states) {
    grant_provider(chain, info.provider, info.relayers);
    for (const ProviderPriceState& price : prices) {
      import_price(chain, provider_feed(info.provider, price.symbol), price.state);
    }
  }
  for (const PythPriceState& price : genesis.pyth_price_states) {
    const std::string key = dollar_feed(chain, OracleType::Pyth, price.price_id).key;
    const PriceKey name = chain.rules.oracle_names_checked ? key : "Pyth/" + price.price_id;
    import_price(chain, {key, name}, price.price_state);
    chain.oracle.publish_times.set(key, static_cast<std::int64_t>(price.publish_time));
  }
  for (const auto& price : genesis.chainlink_data_streams_price_states) {
    import_price(chain, dollar_feed(chain, OracleType::ChainlinkDataStreams, price.feed_id),
                 price.price_state);
  }
  for (const auto& price : genesis.pyth_pro_price_states) {
    import_price(chain, dollar_feed(chain, OracleType::PythPro, std::to_string(price.feed_id)),
                 price.price_state);
  }
  for (const auto& price : genesis.seda_fast_price_states) {
    if (!is_seda_id(price.feed_id)) panic("a SedaFast id is malformed");
    import_price(chain, dollar_feed(chain, OracleType::SedaFast, price.feed_id), price.price_state);
  }
}

}  // namespace

bool is_provider_symbol(std::string_view text) {
  return text.find(provider_delimiter) == std::string_view::npos;
}

bool is_provider_name(std::string_view text) { return is_provider_symbol(text) && text != dollar; }

std::optional<Dec> oracle_price(const Chain& chain, OracleType type, const std::string& base,
                                const std::string& quote, std::uint32_t scale) {
  const auto price = unscaled_price(chain, type, base, quote);
  return price ? std::optional{price->shifted(scale)} : std::nullopt;
}

std::optional<Dec> oracle_mark(const Chain& chain, const DerivativeMarket& market) {
  const auto price = oracle_price(chain, market.oracle_type, market.oracle_base,
                                  market.oracle_quote, market.oracle_scale_factor);
  const bool must_not_be_zero =
      chain.rules.provider_zero_is_no_mark && market.oracle_type == OracleType::Provider;
  return must_not_be_zero && price && price->is_zero() ? std::nullopt : price;
}

std::optional<CumulativePrices> cumulative_prices(const Chain& chain,
                                                  const DerivativeMarket& market) {
  const auto states =
      pair_states(chain, market.oracle_type, market.oracle_base, market.oracle_quote);
  if (!states || market.oracle_type == OracleType::Provider ||
      market.oracle_type == OracleType::Chainlink) {
    return std::nullopt;
  }
  return CumulativePrices{
      cumulative_price(chain, *states->base),
      states->quote != nullptr ? cumulative_price(chain, *states->quote) : Dec{chain.now}};
}

void check_price_age(const Chain& chain, const DerivativeMarket& market) {
  for (const OracleType type : {OracleType::PriceFeed, OracleType::Provider, OracleType::Band}) {
    require(market.oracle_type != type, error::unusable_oracle_type);
  }
  const auto states =
      pair_states(chain, market.oracle_type, market.oracle_base, market.oracle_quote);
  require(states && is_positive(states->base->price) &&
              (states->quote == nullptr || is_positive(states->quote->price)),
          error::bad_oracle);
  // The dollar has no record. It counts as relayed now, or else in 1970.
  const std::int64_t dollar_time = chain.rules.usd_quote_is_fresh ? chain.now : 0;
  const std::int64_t oldest = std::min(
      states->base->timestamp, states->quote == nullptr ? dollar_time : states->quote->timestamp);
  require(
      Dec{chain.now} - oldest <= chain.params().margin_decrease_price_timestamp_threshold_seconds,
      error::stale_oracle_price);
}

bool relay_dollar_price(Chain& chain, OracleType type, const std::string& id, const Dec& price) {
  return relay(chain, dollar_feed(chain, type, id), price, type == OracleType::Band);
}

void import_oracle(Chain& chain, const Genesis& genesis) {
  import_feeds(chain, genesis.oracle);
  if (!chain.rules.band_retired) import_band(chain, genesis.oracle);
  import_stork(chain, genesis.oracle);
  import_coinbase(chain, genesis.oracle.coinbase_price_states);
  for (const ChainlinkPriceState& copy : genesis.oracle.chainlink_price_states) {
    chain.oracle.chainlink_prices[copy.feed_id] = copy.price_state;
  }
  for (const FeedTransmission& report : genesis.chainlink.feed_transmissions) {
    chain.oracle.chainlink_answers[report.feed_id] = Dec{report.transmission.answer};
  }
}

void import_dollar_price(Chain& chain, OracleType type, const std::string& id,
                         const PriceState& state) {
  import_price(chain, dollar_feed(chain, type, id), state);
}

// A relay travels inside another message, so its stateless checks run at its turn. They return
// the sender.

const Address& validate_relay(Chain& chain, const MsgRelayPriceFeedPrice& message) {
  const Account& relayer = checked_relayer(chain, message.sender);
  require(message.base.size() == message.price.size(), error::oracle::bad_base_count);
  require(message.quote.size() == message.price.size(), error::oracle::bad_quote_count);
  for (const Decimal& price : message.price) check_relayed_price(price, false);
  return relayer.address;
}

void execute(Chain& chain, const MsgRelayPriceFeedPrice& message) {
  const Address& relayer = validate_relay(chain, message);
  for (std::size_t at = 0; at < message.price.size(); ++at) {
    Feed feed = pair_feed(message.base[at], message.quote[at]);
    require(chain.oracle.feed_relayers.contains({feed.key, relayer}), error::oracle::not_a_relayer);
    if (chain.rules.relay_keeps_feed_name) feed.name = chain.oracle.names.get(feed.key);
    rename(chain, feed);
    relay(chain, feed, Dec{message.price[at]});
  }
}

const Address& validate_relay(Chain& chain, const MsgRelayProviderPrices& message) {
  const Account& relayer = checked_relayer(chain, message.sender);
  require(!message.provider.empty(), error::oracle::empty_provider);
  require(!chain.rules.oracle_names_checked || is_provider_symbol(message.provider),
          error::oracle::bad_provider);
  require(message.symbols.size() == message.prices.size() && !message.prices.empty(),
          error::oracle::bad_counts);
  for (const std::string& symbol : message.symbols) {
    require(is_provider_symbol(symbol), error::oracle::bad_symbol);
  }
  for (const Decimal& price : message.prices) check_relayed_price(price, true);
  return relayer.address;
}

void execute(Chain& chain, const MsgRelayProviderPrices& message) {
  const Address& relayer = validate_relay(chain, message);
  require(chain.oracle.provider_relayers.get(relayer) == message.provider,
          error::oracle::not_a_relayer);
  for (std::size_t at = 0; at < message.prices.size(); ++at) {
    relay(chain, provider_feed(message.provider, message.symbols[at]), Dec{message.prices[at]});
  }
}

void execute(Chain& chain, const MsgRelayPythPrices& message) {
  const Account& sender = checked_relayer(chain, message.sender);
  if (message.price_attestations.empty()) return;
  const Account* const contract = chain.registry.party(chain.oracle.pyth_contract).account;
  require(contract != nullptr, error::oracle::no_pyth_contract);
  require(contract == &sender, error::oracle::not_the_pyth_contract);
  for (const PriceAttestation& attestation : message.price_attestations) {
    const Feed feed = dollar_feed(chain, OracleType::Pyth, attestation.price_id);
    const bool is_usable = attestation.price > 0 && attestation.expo >= -12 &&
                           attestation.expo <= 10 && attestation.publish_time > 0 &&
                           attestation.publish_time >= chain.oracle.publish_times.get(feed.key);
    if (is_usable && relay(chain, feed, attested_price(chain, attestation))) {
      chain.oracle.publish_times.set(feed.key, attestation.publish_time);
    }
  }
}

void validate(Chain&, const GrantPriceFeederPrivilegeProposal& proposal) {
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const GrantPriceFeederPrivilegeProposal& proposal) {
  grant_pair(chain, pair_feed(proposal.base, proposal.quote), proposal.relayers);
}

void validate(Chain& chain, const GrantProviderPrivilegeProposal& proposal) {
  require(!proposal.provider.empty(), error::oracle::empty_provider);
  require(!chain.rules.oracle_names_checked || is_provider_name(proposal.provider),
          error::oracle::bad_provider);
  check_text(proposal.title, proposal.description);
}

void execute(Chain& chain, const GrantProviderPrivilegeProposal& proposal) {
  grant_provider(chain, proposal.provider, proposal.relayers);
}

}  // namespace dexspec::engine
