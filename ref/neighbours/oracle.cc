#include "ref/neighbours/oracle.h"

#include <boost/describe/enum_to_string.hpp>
#include <charconv>

#include "ref/core/checks.h"
#include "ref/formulas/prices.h"
#include "ref/neighbours/band.h"
#include "ref/neighbours/coinbase.h"

namespace dexspec::ref {
namespace {

constexpr Decimal highest_price = 10'000'000;
constexpr Decimal largest_jump = 100;
constexpr std::string_view symbol_separator = "@@@";

/// A feed is known by its two names joined, so `AB`/`C` and `A`/`BC` are the same one.
const PriceState* feed_price(const State& state, const std::string& base,
                             const std::string& quote) {
  const PriceFeed* feed = state.price_feeds.find(base + quote);
  return feed ? state.prices.find(feed_key(feed->base, feed->quote)) : nullptr;
}

std::optional<Decimal> price_of(const PriceState* known) {
  return known ? std::optional{known->price} : std::nullopt;
}

Decimal accumulated(const State& state, const PriceState& known) {
  return accumulated_price<Decimal>(known.cumulative_price, known.price,
                                    state.now() - known.timestamp);
}

/// A feed is shown under the names by which it was last addressed.
void rename_feed(State& state, const std::string& base, const std::string& quote) {
  PriceFeed feed = state.price_feeds.get(base + quote);
  if (feed.base == base && feed.quote == quote) return;
  if (const PriceState* price = feed_price(state, base, quote)) {
    state.prices.set(feed_key(base, quote), *price);
    state.prices.erase(feed_key(feed.base, feed.quote));
  }
  state.price_feeds.set(base + quote, {base, quote, feed.relayers});
}

Decimal attested_price(const Context& context, const PriceAttestation& attestation) {
  if (attestation.expo <= 0 || context.rules.pyth_positive_exponent) {
    return attestation.price * power_of_ten(attestation.expo);
  }
  // A positive exponent is taken as a power of the price itself.
  Decimal power = 1;
  for (int factor = 0; factor < attestation.expo; ++factor) power = power * attestation.price;
  return power;
}

const PriceState* dollar_record(const State& state, OracleType type, const std::string& id) {
  if (type == OracleType::Coinbase) return newest_coinbase_record(state, id);
  if (type != OracleType::Chainlink) return state.prices.find(dollar_key(state, type, id));
  return state.chainlink_prices.contains(id) ? &state.chainlink_prices.at(id) : nullptr;
}

std::optional<Decimal> quotient_of(const std::optional<Decimal>& base,
                                   const std::optional<Decimal>& quote) {
  if (!(base > 0 && quote > 0)) return {};
  return *base / *quote;
}

std::optional<Decimal> chainlink_price(const State& state, const std::string& base,
                                       const std::string& quote) {
  state.rule("oracle.chainlink");
  const auto answer = [&](const std::string& feed) -> std::optional<Decimal> {
    if (!state.chainlink_answers.contains(feed)) return {};
    return state.chainlink_answers.at(feed);
  };
  return quotient_of(answer(base), base == quote ? Decimal{1} : answer(quote));
}

}  // namespace

void take_price(State& state, const std::string& key, const Decimal& price) {
  const PriceState* old = state.prices.find(key);
  state.prices.set(key, {price, old ? accumulated(state, *old) : 0, state.now()});
}

bool relay(State& state, const std::string& key, const Decimal& price) {
  state.rule("oracle.relay");
  const PriceState* old = state.prices.find(key);
  const bool limits_jump = old && !(old->price <= 0 && state.rules.zero_price_replaceable);
  if (limits_jump && (price > old->price * largest_jump || price < old->price / largest_jump))
    return false;
  take_price(state, key, price);
  return true;
}

bool has_dollar_prices(const Context& context, OracleType type) {
  using enum OracleType;
  if (type == Band || type == BandIBC) return !context.rules.band_retired;
  return type == Coinbase || type == Pyth || (type >= Stork && type <= last_oracle_type());
}

bool has_separator(std::string_view text) {
  return text.find(symbol_separator) != std::string_view::npos;
}

bool is_provider_name(std::string_view text) { return !has_separator(text) && text != dollar; }

bool is_feed_id(OracleType type, const std::string& text) {
  if (type == OracleType::SedaFast) {
    return text.size() == 64 && text.find_first_not_of("0123456789abcdef") == std::string::npos;
  }
  std::uint32_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return std::to_string(number) == text;
}

std::string feed_key(const std::string& base, const std::string& quote) {
  return "PriceFeed/" + base + '/' + quote;
}

std::string provider_key(const std::string& provider, const std::string& symbol) {
  return "Provider/" + provider + '/' + symbol;
}

std::string dollar_key(const Context& context, OracleType type, const std::string& id) {
  const bool is_bytes = type == OracleType::Pyth || (type == OracleType::ChainlinkDataStreams &&
                                                     context.rules.oracle_names_checked);
  return boost::describe::enum_to_string(type, "") +
         ('/' + (is_bytes ? "0x" + to_hex(lenient_hex32(id)) : id));
}

std::optional<Decimal> oracle_price(const State& state, OracleType type, const std::string& base,
                                    const std::string& quote) {
  if (type == OracleType::PriceFeed) return price_of(feed_price(state, base, quote));
  if (type == OracleType::Provider) return price_of(state.prices.find(provider_key(quote, base)));
  if (type == OracleType::Chainlink) return chainlink_price(state, base, quote);
  if (type == OracleType::Coinbase) return coinbase_price(state, base, quote);
  if (!has_dollar_prices(state, type)) return {};

  const auto base_price = price_of(dollar_record(state, type, base));
  if (quote == dollar) return base_price;
  if (type == OracleType::Band || type == OracleType::BandIBC) {
    return quotient_of(band_rate(state, type, base), band_rate(state, type, quote));
  }
  return quotient_of(base_price, price_of(dollar_record(state, type, quote)));
}

std::optional<Decimal> mark_price(const State& state, const DerivativeMarket& market) {
  const auto price =
      oracle_price(state, market.oracle_type, market.oracle_base, market.oracle_quote);
  if (!price) return {};
  if (*price == 0 && market.oracle_type == OracleType::Provider &&
      state.rules.provider_zero_is_no_mark) {
    return {};
  }
  return *price * power_of_ten(static_cast<int>(market.oracle_scale_factor));
}

std::optional<CumulativePrices> cumulative_prices(const State& state,
                                                  const DerivativeMarket& market) {
  state.rule("oracle.cumulative-prices");
  const bool is_feed = market.oracle_type == OracleType::PriceFeed;
  if (!is_feed && !has_dollar_prices(state, market.oracle_type)) return {};

  const PriceState* base = is_feed ? feed_price(state, market.oracle_base, market.oracle_quote)
                                   : dollar_record(state, market.oracle_type, market.oracle_base);
  const PriceState always_one{.price = 1};
  const PriceState* quote = is_feed || market.oracle_quote == dollar
                                ? &always_one
                                : dollar_record(state, market.oracle_type, market.oracle_quote);
  if (!base || !quote) return {};
  return CumulativePrices{accumulated(state, *base), accumulated(state, *quote)};
}

std::int64_t trusted_timestamp(const State& state, const DerivativeMarket& market) {
  using enum OracleType;
  const OracleType type = market.oracle_type;
  require(type != PriceFeed && type != Provider && type != Band, error::unusable_oracle_type);
  const auto relayed_at = [&](const std::string& symbol) {
    const PriceState record = found(dollar_record(state, type, symbol), error::bad_oracle);
    require(record.price > 0, error::bad_oracle);
    return record.timestamp;
  };
  const std::int64_t base_time = relayed_at(market.oracle_base);
  if (market.oracle_quote != dollar) return std::min(base_time, relayed_at(market.oracle_quote));
  // The dollar has no price record, so it counts as relayed in 1970, or else just now.
  return std::min(base_time, state.rules.usd_quote_is_fresh ? state.now() : 0);
}

void add_feed_relayers(State& state, const std::string& base, const std::string& quote,
                       const std::vector<std::string>& relayers) {
  for (const std::string& relayer : relayers) {
    rename_feed(state, base, quote);
    PriceFeed feed = state.price_feeds.get(base + quote);
    feed.relayers.insert(address_from(relayer));
    state.price_feeds.set(base + quote, feed);
  }
}

void add_provider_relayers(State& state, const std::string& provider,
                           const std::vector<std::string>& relayers) {
  state.providers.insert(provider);
  for (const std::string& text : relayers) {
    const Address relayer = address_from(text);
    const std::string* current = state.provider_of_relayer.find(relayer);
    require(!current || *current == provider, error::oracle::relayer_in_use);
    state.provider_of_relayer.set(relayer, provider);
  }
}

Address check_relay(const Context& /*context*/, const MsgRelayPriceFeedPrice& message) {
  Address sender = address_from(message.sender, error::unregistered);
  require(message.base.size() == message.price.size(), error::oracle::bad_base_count);
  require(message.quote.size() == message.price.size(), error::oracle::bad_quote_count);
  for (const Decimal& price : message.price) {
    require(price > 0, error::oracle::bad_price);
    require(price <= highest_price, error::oracle::price_too_large);
  }
  return sender;
}

void execute(State& state, const MsgRelayPriceFeedPrice& message) {
  state.rule("oracle.price-feed");
  const Address sender = check_relay(state, message);
  for (std::size_t entry = 0; entry < message.price.size(); ++entry) {
    const std::string& base = message.base[entry];
    const std::string& quote = message.quote[entry];
    require(state.price_feeds.get(base + quote).relayers.contains(sender),
            error::oracle::not_a_relayer);
    if (!state.rules.relay_keeps_feed_name) rename_feed(state, base, quote);
    const PriceFeed feed = state.price_feeds.at(base + quote);
    relay(state, feed_key(feed.base, feed.quote), message.price[entry]);
  }
}

Address check_relay(const Context& context, const MsgRelayProviderPrices& message) {
  Address sender = address_from(message.sender, error::unregistered);
  require(!message.provider.empty(), error::oracle::empty_provider);
  require(!context.rules.oracle_names_checked || !has_separator(message.provider),
          error::oracle::bad_provider);
  require(!message.prices.empty() && message.symbols.size() == message.prices.size(),
          error::oracle::bad_counts);
  require(std::ranges::none_of(message.symbols, has_separator), error::oracle::bad_symbol);
  for (const Decimal& price : message.prices) {
    require(price >= 0, error::oracle::bad_price);
    require(price <= highest_price, error::oracle::price_too_large);
  }
  return sender;
}

void execute(State& state, const MsgRelayProviderPrices& message) {
  state.rule("oracle.provider");
  const Address sender = check_relay(state, message);
  require(state.provider_of_relayer.get(sender) == message.provider, error::oracle::not_a_relayer);
  for (std::size_t entry = 0; entry < message.prices.size(); ++entry) {
    relay(state, provider_key(message.provider, message.symbols[entry]), message.prices[entry]);
  }
}

void execute(State& state, const MsgRelayPythPrices& message) {
  state.rule("oracle.pyth");
  if (message.price_attestations.empty()) return;
  require(!state.pyth_contract.empty(), error::oracle::no_pyth_contract);
  require(parse_address(state.pyth_contract) == address_from(message.sender),
          error::oracle::not_the_pyth_contract);

  for (const PriceAttestation& attestation : message.price_attestations) {
    const std::string key = dollar_key(state, OracleType::Pyth, attestation.price_id);
    const bool is_usable = attestation.price > 0 && attestation.expo >= -12 &&
                           attestation.expo <= 10 && attestation.publish_time > 0 &&
                           attestation.publish_time >= state.pyth_publish_times.get(key);
    if (is_usable && relay(state, key, attested_price(state, attestation))) {
      state.pyth_publish_times.set(key, attestation.publish_time);
    }
  }
}

void execute(State& state, const GrantPriceFeederPrivilegeProposal& proposal) {
  state.rule("oracle.grant-relayers");
  check_text(proposal.title, proposal.description);
  add_feed_relayers(state, proposal.base, proposal.quote, proposal.relayers);
}

void execute(State& state, const GrantProviderPrivilegeProposal& proposal) {
  state.rule("oracle.grant-relayers");
  require(!proposal.provider.empty(), error::gov::bad_content);
  require(!state.rules.oracle_names_checked || is_provider_name(proposal.provider),
          error::gov::bad_content);
  check_text(proposal.title, proposal.description);
  add_provider_relayers(state, proposal.provider, proposal.relayers);
}

}  // namespace dexspec::ref
