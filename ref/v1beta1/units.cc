#include "ref/v1beta1/units.h"

#include "ref/identity.h"
#include "ref/neighbours/bank.h"

namespace dexspec::ref {

Units units_of(const State& state, Family family, const std::string& market_id) {
  state.rule("v1beta1.look-up");
  const MarketId id{lenient_hex32(market_id)};
  if (family == Family::spot) {
    const SpotMarket market = found(state.spot_markets.find(id), error::spot_market_not_found);
    return {market.base_decimals, market.quote_decimals};
  }
  if (family == Family::derivative) {
    return {0, found(state.derivative_markets.find(id), error::derivative_market_not_found)
                   .quote_decimals};
  }
  return {
      0,
      found(state.binary_markets.find(id), error::binary_options_market_not_found).quote_decimals};
}

Units units_of_quote(const State& state, const Denom& denom) {
  state.rule("v1beta1.look-up");
  require(decimals_of(state, denom) != 0, error::bad_quote_denom);
  return {0, decimals_of(state, denom)};
}

Decimal in_human_units(const Decimal& amount, Measure measure, const Units& units) {
  if (measure == Measure::price) return to_human(to_chain(amount, units.base), units.quote);
  return to_human(amount, measure == Measure::quantity ? units.base : units.quote);
}

Decimal in_chain_units(const Decimal& amount, Measure measure, const Units& units) {
  if (measure == Measure::price) return to_human(to_chain(amount, units.quote), units.base);
  return to_chain(amount, measure == Measure::quantity ? units.base : units.quote);
}

}  // namespace dexspec::ref
