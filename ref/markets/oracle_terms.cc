#include "ref/markets/oracle_terms.h"

#include "ref/identity.h"
#include "ref/neighbours/oracle.h"

namespace dexspec::ref {
namespace {

constexpr std::uint32_t largest_scale_factor = 18;

bool is_in_service(const RuleSet& rules, OracleType type) {
  using enum OracleType;
  if (type == Band || type == BandIBC) return !rules.band_retired;
  if (type == Chainlink) return !rules.chainlink_retired;
  return type > Unspecified && type <= last_oracle_type();
}

void check_names(const Context& context, const std::string& base, const std::string& quote,
                 OracleType type) {
  if (!context.rules.oracle_names_checked) return;
  if (type == OracleType::Provider) {
    require(!has_separator(base) && is_provider_name(quote), error::bad_oracle);
  } else if (type == OracleType::PythPro || type == OracleType::SedaFast) {
    require(is_feed_id(type, base) && (quote == dollar || is_feed_id(type, quote)),
            error::bad_oracle);
  }
}

}  // namespace

void check_oracle(const Context& context, const std::string& base, const std::string& quote,
                  OracleType type, std::uint32_t scale_factor) {
  require(!base.empty() && !quote.empty(), error::bad_oracle);
  require(base != quote, error::same_oracle_symbols);
  require(is_in_service(context.rules, type), error::bad_oracle_type);
  require(scale_factor <= largest_scale_factor, error::oracle_scale_too_large);
  check_names(context, base, quote, type);
}

void check_provider_oracle(const Context& context, const std::string& symbol,
                           const std::string& provider, OracleType type,
                           std::uint32_t scale_factor) {
  require(!symbol.empty() && !provider.empty(), error::bad_oracle);
  require(type == OracleType::Provider, error::bad_oracle_type);
  require(scale_factor <= largest_scale_factor, error::oracle_scale_too_large);
  check_names(context, symbol, provider, type);
}

}  // namespace dexspec::ref
