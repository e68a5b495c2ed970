#include "engine/markets/oracle_terms.h"

#include <charconv>

#include "engine/neighbours/oracle.h"
#include "engine/orders/checks.h"

namespace dexspec::engine {
namespace {

bool is_retired(const RuleSet& rules, OracleType type) {
  return (rules.band_retired && (type == OracleType::Band || type == OracleType::BandIBC)) ||
         (rules.chainlink_retired && type == OracleType::Chainlink);
}

/// A number of 32 bits, without a sign or leading zeros.
bool is_pyth_pro_id(std::string_view text) {
  std::uint32_t number = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
  return failure == std::errc{} && end == text.data() + text.size() &&
         (text.size() == 1 || text.front() != '0');
}

bool has_sound_names(OracleType type, const std::string& base, const std::string& quote) {
  if (type == OracleType::Provider) return is_provider_symbol(base) && is_provider_name(quote);
  if (type != OracleType::PythPro && type != OracleType::SedaFast) return true;
  const auto is_id = type == OracleType::PythPro ? is_pyth_pro_id : is_seda_id;
  return is_id(base) && (quote == dollar || is_id(quote));
}

void check_scale_and_names(const Chain& chain, const std::string& base, const std::string& quote,
                           OracleType type, std::uint32_t scale) {
  require(scale <= most_decimals, error::oracle_scale_too_large);
  require(!chain.rules.oracle_names_checked || has_sound_names(type, base, quote),
          error::bad_oracle);
}

}  // namespace

bool is_seda_id(std::string_view text) { return to_hex(lenient_hex(text)) == text; }

OracleType last_oracle_type() {
  const Release release = dialect().release;
  return release >= Release::v1_20   ? OracleType::SedaFast
         : release >= Release::v1_18 ? OracleType::ChainlinkDataStreams
                                     : OracleType::Stork;
}

void check_oracle(const Chain& chain, const std::string& base, const std::string& quote,
                  OracleType type, std::uint32_t scale) {
  require(!base.empty() && !quote.empty(), error::bad_oracle);
  require(base != quote, error::same_oracle_symbols);
  require(type >= OracleType::Band && type <= last_oracle_type() && !is_retired(chain.rules, type),
          error::bad_oracle_type);
  check_scale_and_names(chain, base, quote, type, scale);
}

void check_provider(const Chain& chain, const std::string& symbol, const std::string& provider,
                    OracleType type, std::uint32_t scale) {
  require(!symbol.empty() && !provider.empty(), error::bad_oracle);
  require(type == OracleType::Provider, error::bad_oracle_type);
  check_scale_and_names(chain, symbol, provider, type, scale);
}

}  // namespace dexspec::engine
