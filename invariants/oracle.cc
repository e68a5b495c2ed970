#include "invariants/oracle.h"

#include <algorithm>
#include <cctype>

namespace dexspec::invariants {
namespace {

constexpr std::int64_t largest_jump = 100;
constexpr std::string_view dollar = "USD";
constexpr const char* pyth = "Pyth";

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
}

void Oracle::advance(const Transition& transition, std::int64_t now) {
  start_ = transition.is_opening ? &transition.after.prices : &transition.before.prices;
  now_ = now;
  deeds_ = 0;
  courses_.clear();
  offers_.clear();
  for (const Deed& deed : transition.activity.deeds) {
    ++deeds_;
    if (const auto* message = deed.as<MsgRelayPriceFeedPrice>()) relay(*message);
    if (const auto* message = deed.as<MsgRelayProviderPrices>()) relay(*message);
    if (const auto* message = deed.as<MsgRelayPythPrices>()) relay(*message);
    if (const auto* proposal = deed.carried<GrantPriceFeederPrivilegeProposal>()) {
      grant_feed(proposal->base, proposal->quote, proposal->relayers);
    }
    if (const auto* proposal = deed.carried<GrantProviderPrivilegeProposal>()) {
      grant(provider_name(proposal->provider), proposal->relayers);
    }
  }
}

std::optional<Exact> Oracle::mark(const Market& market, std::size_t deeds) const {
  const std::string& base = market.oracle_base;
  const std::string& quote = market.oracle_quote;
  std::optional<Record> known;
  if (market.oracle_type == OracleType::PriceFeed) {
    known = record(feed_name(base, quote), deeds);
  } else if (market.oracle_type == OracleType::Provider) {
    known = record(provider_name(quote) + '/' + base, deeds);
    if (known && known->price == 0 && rules_.provider_zero_is_no_mark &&
        market.kind != MarketKind::binary) {
      return std::nullopt;
    }
  } else {
    known = dollar_record(market.oracle_type, base, deeds);
    if (known && quote != dollar) {
      const std::optional<Record> divisor = dollar_record(market.oracle_type, quote, deeds);
      if (!divisor || divisor->price <= 0 || known->price <= 0) return std::nullopt;
      known->price = as_decimal(known->price.over(divisor->price));
    }
  }
  if (!known) return std::nullopt;
  return known->price.shifted(market.oracle_scale);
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

bool Oracle::take(const Name& name, const Exact& price) {
  const std::optional<Record> old = record(name, deeds_);
  const bool limits_jump = old && !(old->price == 0 && rules_.zero_price_replaceable);
  if (limits_jump && price > old->price * largest_jump) return false;
  // Only near the bound can its rounding matter.
  if (limits_jump && price * largest_jump < old->price &&
      price < as_decimal(old->price.over(largest_jump))) {
    return false;
  }
  course_of(name).records[deeds_] = {price, old ? accumulated(*old, now_) : Exact{}, now_};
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
