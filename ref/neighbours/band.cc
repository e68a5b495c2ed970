#include "ref/neighbours/band.h"

#include "ref/core/checks.h"
#include "ref/neighbours/oracle.h"

namespace dexspec::ref {

std::optional<Decimal> band_rate(const State& state, OracleType type, const std::string& symbol) {
  const Integer* rate = state.band_rates.find(dollar_key(state, type, symbol));
  return rate ? std::optional{to_decimal(*rate)} : std::nullopt;
}

void check_relay(const Context& context, const MsgRelayBandRates& message) {
  context.rule("oracle.band");
  const std::size_t count = message.symbols.size();
  require(context.rules.release == Release::v1_17, error::oracle::band_is_retired);
  require(!message.relayer.empty(), error::oracle::empty_relayer);
  require(message.rates.size() == count, error::oracle::bad_counts);
  require(message.resolve_times.size() == count, error::oracle::bad_time_count);
  require(message.requestIDs.size() == count, error::oracle::bad_request_count);
}

void execute(State& state, const MsgRelayBandRates& message) {
  check_relay(state, message);
  require(state.band_relayers.contains(address_from(message.relayer, error::unregistered)),
          error::oracle::not_a_relayer);
  for (std::size_t entry = 0; entry < message.symbols.size(); ++entry) {
    const std::string key = dollar_key(state, OracleType::Band, message.symbols[entry]);
    const auto rate = static_cast<std::int64_t>(message.rates[entry]);
    state.band_rates.set(key, rate);
    take_price(state, key, rate / power_of_ten(9));
  }
}

}  // namespace dexspec::ref
