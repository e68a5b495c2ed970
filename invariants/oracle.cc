#include "invariants/oracle.h"

#include <algorithm>
#include <cctype>

namespace dexspec::invariants {
namespace {

constexpr std::int64_t largest_jump = 100;
constexpr std::string_view dollar = "USD";
constexpr const char* pyth = "Pyth";
constexpr const char* band = "Band";
constexpr const char* stork = "Stork";

std::string in_lower_case(std::string_view text) {
  std::string lower{text};
  for (char& letter : lower) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return lower;
}

std::string feed_name(const std::string& base, const std::string& quote) {
  return "PriceFeed/" + base + quote;
}

std::string provider_name(const std::string& provider) { return "Provider/" + provider; }

/// An id is read leniently: its last 32 bytes, up to the first pair that is not hex.
std::string as_bytes(std::string_view id) {
  constexpr std::size_t length = 2 * sizeof(Bytes32);
  std::string digits = in_lower_case(id);
  if (digits.starts_with("0x")) digits.erase(0, 2);
  digits.insert(0, length + digits.size() % 2, '0');
  const std::size_t end = std::min(digits.find_first_not_of("0123456789abcdef"), digits.size());
  return "0x" + digits.substr(end - end % 2 - length, length);
}

std::string pyth_name(std::string_view id) { return "Pyth/" + as_bytes(id); }

/// Nothing for an attestation that is passed over whatever is stored.
std::optional<Exact> attested_price(const PriceAttestation& attestation, const RuleSet& rules) {
  if (attestation.price <= 0 || attestation.publish_time <= 0) return std::nullopt;
  if (attestation.expo < -12 || attestation.expo > 10) return std::nullopt;
  if (attestation.expo <= 0 || rules.pyth_positive_exponent) {
    return Exact{attestation.price}.shifted(attestation.expo);
  }
  // The node raises the price itself to a positive exponent.
  Exact power = 1;
  for (int count = 0; count < attestation.expo; ++count) power = power * attestation.price;
  return power;
}

std::string publisher_name(std::string_view key) { return as_bytes(key).substr(26); }

/// Seconds, milliseconds and microseconds are told by their size. The product wraps around.
std::uint64_t as_nanoseconds(std::uint64_t time) {
  constexpr std::uint64_t trillion = 1'000'000'000'000;
  if (time <= trillion) return time * 1'000'000'000;
  if (time <= trillion * 1000) return time * 1'000'000;
  return time <= trillion * 1'000'000 ? time * 1000 : time;
}

Exact accumulated(const Oracle::Record& record, std::int64_t now) {
  return record.cumulative_price + (Exact{now} - record.timestamp) * record.price;
}

}  // namespace

Exact as_decimal(const Exact& number) {
  if (number.sign() < 0) return -as_decimal(-number);
  const Exact half = Exact{5}.shifted(-1);
  const Exact raised = number.shifted(2 * decimal_places).floor().shifted(-decimal_places) + half;
  const Exact units = raised.floor();
  // A tie goes to the even neighbour.
  return (units == raised ? (units * half).floor() * 2 : units).shifted(-decimal_places);
}

Oracle::Oracle(const Genesis& genesis, const RuleSet& rules) : rules_{rules} {
  grant(pyth, {genesis.oracle.params.pyth_contract});
  for (const PriceFeedState& feed : genesis.oracle.price_feed_price_states) {
    address_feed(feed.base, feed.quote);
    grant_feed(feed.base, feed.quote, feed.relayers);
  }
  for (const ProviderState& state : genesis.oracle.provider_states) {
    grant(provider_name(state.provider_info.provider), state.provider_info.relayers);
  }
  for (const PythPriceState& state : genesis.oracle.pyth_price_states) {
    const Name name = pyth_name(state.price_id);
    if (!rules.oracle_names_checked) spellings_[name] = "Pyth/" + state.price_id;
    publish_times_[name] = static_cast<std::int64_t>(state.publish_time);
  }
  import_other_oracles(genesis);
}

void Oracle::import_other_oracles(const Genesis& genesis) {
  const OracleGenesis& oracle = genesis.oracle;
  grant(band, oracle.band_relayers);
  for (const auto& state : oracle.band_price_states) {
    imported_rates_["Band/" + state.symbol] = state.rate;
  }
  for (const auto& state : oracle.band_ibc_price_states) {
    imported_rates_["BandIBC/" + state.symbol] = state.rate;
  }
  for (const std::string& key : oracle.stork_publishers) grant(stork, {publisher_name(key)});
  for (const auto& state : oracle.stork_price_states) {
    stork_times_["Stork/" + state.symbol] = state.timestamp;
  }
  for (const auto& [feed, report] : genesis.chainlink.feed_transmissions) {
    chainlink_answers_[feed] = report.answer;
  }
  coinbase_ = {genesis, rules_};
}

void Oracle::advance(const Transition& transition, std::int64_t now) {
  start_ = transition.is_opening ? &transition.after.prices : &transition.before.prices;
  now_ = now;
  deeds_ = 0;
  for (const auto& [name, course] : courses_) imported_rates_.erase(name);
  courses_.clear();
  offers_.clear();
  for (const Deed& deed : transition.activity.deeds) {
    ++deeds_;
    if (const auto* message = deed.as<MsgRelayPriceFeedPrice>()) relay(*message);
    if (const auto* message = deed.as<MsgRelayProviderPrices>()) relay(*message);
    if (const auto* message = deed.as<MsgRelayPythPrices>()) relay(*message);
    if (const auto* message = deed.as<MsgRelayBandRates>()) relay(*message);
    if (const auto* message = deed.as<MsgRelayStorkPrices>()) {
      for (const AssetPair& pair : message->asset_pairs) relay(pair);
    }
    if (const auto* proposal = deed.carried<GrantPriceFeederPrivilegeProposal>()) {
      grant_feed(proposal->base, proposal->quote, proposal->relayers);
    }
    if (const auto* proposal = deed.carried<GrantProviderPrivilegeProposal>()) {
      grant(provider_name(proposal->provider), proposal->relayers);
    }
  }
}

std::optional<Exact> Oracle::mark(const Market& market, std::size_t deeds) const {
  const std::optional<Exact> known = price(market, deeds);
  const bool is_void = known && *known == 0 && market.oracle_type == OracleType::Provider &&
                       rules_.provider_zero_is_no_mark && market.kind != MarketKind::binary;
  if (!known || is_void) return std::nullopt;
  return known->shifted(market.oracle_scale);
}

std::optional<Exact> Oracle::price(const Market& market, std::size_t deeds) const {
  using enum OracleType;
  const OracleType type = market.oracle_type;
  const std::string& base = market.oracle_base;
  const std::string& quote = market.oracle_quote;
  const auto price_in = [](const std::optional<Record>& known) {
    return known ? std::optional{known->price} : std::nullopt;
  };
  if (type == PriceFeed) return price_in(record(feed_name(base, quote), deeds));
  if (type == Provider) return price_in(record(provider_name(quote) + '/' + base, deeds));
  if (quote == dollar && type == Coinbase) return term(type, base, deeds);
  if (quote == dollar && type != Chainlink) return price_in(dollar_record(type, base, deeds));

  const std::optional<Exact> dividend = term(type, base, deeds);
  const std::optional<Exact> divisor =
      type == Chainlink && base == quote ? 1 : term(type, quote, deeds);
  if (!dividend || !divisor) return std::nullopt;
  if (type != Coinbase && (*dividend <= 0 || *divisor <= 0)) return std::nullopt;
  return as_decimal(dividend->over(*divisor));
}

std::optional<Exact> Oracle::term(OracleType type, const std::string& id, std::size_t deeds) const {
  if (type == OracleType::Coinbase) return coinbase_.average(id, now_);
  if (type == OracleType::Chainlink) {
    return chainlink_answers_.contains(id) ? std::optional{chainlink_answers_.at(id)}
                                           : std::nullopt;
  }
  const std::optional<Record> known = dollar_record(type, id, deeds);
  if (!known) return std::nullopt;
  if (type != OracleType::Band && type != OracleType::BandIBC) return known->price;
  const Name name = (type == OracleType::Band ? "Band/" : "BandIBC/") + id;
  const auto& relays = row(courses_, name).records;
  const bool is_imported =
      imported_rates_.contains(name) && relays.upper_bound(deeds) == relays.begin();
  return is_imported ? imported_rates_.at(name) : known->price.shifted(9);
}

std::optional<std::pair<Exact, Exact>> Oracle::cumulative_prices(const Market& market) const {
  const bool is_feed = market.oracle_type == OracleType::PriceFeed;
  const std::optional<Record> base =
      is_feed ? record(feed_name(market.oracle_base, market.oracle_quote), 0)
              : dollar_record(market.oracle_type, market.oracle_base, 0);
  const std::optional<Record> quote =
      is_feed || market.oracle_quote == dollar
          ? Record{.price = 1}
          : dollar_record(market.oracle_type, market.oracle_quote, 0);
  if (!base || !quote) return std::nullopt;
  return std::pair{accumulated(*base, now_), accumulated(*quote, now_)};
}

std::map<PriceKey, std::optional<Oracle::Record>> Oracle::outcome() const {
  std::map<PriceKey, std::optional<Record>> records;
  for (const auto& [name, course] : courses_) {
    if (!course.first_key.empty()) records.try_emplace(course.first_key);
    records[key_of(name)] = record(name, deeds_);
  }
  return records;
}

void Oracle::relay(const MsgRelayPriceFeedPrice& message) {
  const auto count = std::min({message.base.size(), message.quote.size(), message.price.size()});
  for (std::size_t index = 0; index < count; ++index) {
    const Name name = feed_name(message.base[index], message.quote[index]);
    // A feed that nobody was granted has no names to keep.
    if (rules_.relay_keeps_feed_name && spellings_.contains(name)) {
      course_of(name);
    } else {
      address_feed(message.base[index], message.quote[index]);
    }
    note_offer(name, name, message.sender);
    take(name, message.price[index]);
  }
}

void Oracle::relay(const MsgRelayProviderPrices& message) {
  const std::string provider = provider_name(message.provider);
  const auto count = std::min(message.symbols.size(), message.prices.size());
  for (std::size_t index = 0; index < count; ++index) {
    const Name name = provider + '/' + message.symbols[index];
    note_offer(name, provider, message.sender);
    take(name, message.prices[index]);
  }
}

void Oracle::relay(const MsgRelayPythPrices& message) {
  for (const PriceAttestation& attestation : message.price_attestations) {
    const Name name = pyth_name(attestation.price_id);
    note_offer(name, pyth, message.sender);
    const std::optional<Exact> price = attested_price(attestation, rules_);
    if (!price || attestation.publish_time < row(publish_times_, name)) continue;
    if (take(name, *price)) publish_times_[name] = attestation.publish_time;
  }
}

void Oracle::relay(const MsgRelayBandRates& message) {
  for (std::size_t index = 0; index < std::min(message.symbols.size(), message.rates.size());
       ++index) {
    const Name name = "Band/" + message.symbols[index];
    note_offer(name, band, message.relayer);
    store(name, Exact{static_cast<std::int64_t>(message.rates[index])}.shifted(-9));
  }
}

void Oracle::relay(const AssetPair& pair) {
  std::set<std::pair<std::uint64_t, std::string>> votes;
  std::vector<Exact> prices;
  std::uint64_t newest = 0;
  for (const SignedPriceOfAssetPair& price : pair.signed_prices) {
    const std::string publisher = publisher_name(price.publisher_key);
    if (!relayers_.contains({stork, publisher})) continue;
    const bool is_first = votes.emplace(price.timestamp, publisher).second;
    newest = std::max(newest, as_nanoseconds(price.timestamp));
    if (is_first || !rules_.stork_prices_screened) prices.emplace_back(price.price);
  }
  const Name name = "Stork/" + pair.asset_id;
  if (prices.empty()) return;
  if (stork_times_.contains(name) && stork_times_.at(name) >= newest) return;
  std::sort(prices.begin(), prices.end());
  const Exact median =
      as_decimal((prices[(prices.size() - 1) / 2] + prices[prices.size() / 2]).over(2));
  if (take(name, cut_off(median.shifted(-decimal_places)))) stork_times_[name] = newest;
}

void Oracle::store(const Name& name, const Exact& price) {
  const std::optional<Record> old = record(name, deeds_);
  course_of(name).records[deeds_] = {price, old ? accumulated(*old, now_) : Exact{}, now_};
}

bool Oracle::take(const Name& name, const Exact& price) {
  const std::optional<Record> old = record(name, deeds_);
  const bool limits_jump = old && !(old->price <= 0 && rules_.zero_price_replaceable);
  if (limits_jump && price > old->price * largest_jump) return false;
  // Only near the bound can its rounding matter.
  if (limits_jump && price * largest_jump < old->price &&
      price < as_decimal(old->price.over(largest_jump))) {
    return false;
  }
  store(name, price);
  return true;
}

void Oracle::grant_feed(const std::string& base, const std::string& quote,
                        const std::vector<std::string>& relayers) {
  if (!relayers.empty()) grant(address_feed(base, quote), relayers);
}

void Oracle::grant(const std::string& source, const std::vector<std::string>& relayers) {
  for (const std::string& relayer : relayers) relayers_.emplace(source, in_lower_case(relayer));
}

void Oracle::note_offer(const Name& name, const std::string& source, std::string_view sender) {
  offers_.push_back({key_of(name), sender, relayers_.contains({source, in_lower_case(sender)})});
}

/// A feed is shown under the names by which it was last addressed.
Oracle::Name Oracle::address_feed(const std::string& base, const std::string& quote) {
  Name name = feed_name(base, quote);
  course_of(name);
  spellings_[name] = "PriceFeed/" + base + '/' + quote;
  return name;
}

std::optional<Oracle::Record> Oracle::dollar_record(OracleType type, const std::string& id,
                                                    std::size_t deeds) const {
  if (type == OracleType::Pyth) return record(pyth_name(id), deeds);
  if (type == OracleType::Stork) return record("Stork/" + id, deeds);
  if (type == OracleType::Coinbase) return Record::of(coinbase_.newest(id));
  if (type == OracleType::Band && !rules_.band_retired) return record("Band/" + id, deeds);
  if (type == OracleType::BandIBC && !rules_.band_retired) return record("BandIBC/" + id, deeds);
  if (type == OracleType::PythPro) return record("PythPro/" + id, deeds);
  if (type == OracleType::SedaFast) return record("SedaFast/" + id, deeds);
  if (type != OracleType::ChainlinkDataStreams) return std::nullopt;
  return record("ChainlinkDataStreams/" + (rules_.oracle_names_checked ? as_bytes(id) : id), deeds);
}

Oracle::Course& Oracle::course_of(const Name& name) {
  return courses_.try_emplace(name, Course{key_of(name)}).first->second;
}

/// A feed that was never addressed has no key.
const PriceKey& Oracle::key_of(const Name& name) const {
  const bool is_spelled = name.starts_with("PriceFeed/") || spellings_.contains(name);
  return is_spelled ? row(spellings_, name) : name;
}

std::optional<Oracle::Record> Oracle::record(const Name& name, std::size_t deeds) const {
  const Course* course = find(courses_, name);
  if (course) {
    const auto later = course->records.upper_bound(deeds);
    if (later != course->records.begin()) return std::prev(later)->second;
  }
  const PriceKey& key = course ? course->first_key : key_of(name);
  return Record::of(start_ ? find(*start_, key) : nullptr);
}

std::optional<Oracle::Record> Oracle::Record::of(const PriceState* stored) {
  if (!stored) return std::nullopt;
  return Record{stored->price, stored->cumulative_price, stored->timestamp};
}

}  // namespace dexspec::invariants
