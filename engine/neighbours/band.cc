// Band's rates. Those of Band IBC come only from a genesis.
#include "engine/handlers.h"
#include "engine/neighbours/oracle.h"
#include "engine/orders/checks.h"
#include "spec/genesis.h"

namespace dexspec::engine {

void import_band(Chain& chain, const OracleGenesis& genesis) {
  for (const std::string& relayer : genesis.band_relayers) {
    chain.oracle.band_relayers.insert(checked_account(chain, relayer).address);
  }
  for (const BandPriceState& record : genesis.band_price_states) {
    import_dollar_price(chain, OracleType::Band, record.symbol, record.price_state);
    chain.oracle.band_rates.set("Band/" + record.symbol, Dec{record.rate});
  }
  for (const BandPriceState& record : genesis.band_ibc_price_states) {
    import_dollar_price(chain, OracleType::BandIBC, record.symbol, record.price_state);
    chain.oracle.band_rates.set("BandIBC/" + record.symbol, Dec{record.rate});
  }
}

void validate_relay(Chain& chain, const MsgRelayBandRates& message) {
  require(chain.rules.release < Release::v1_18, error::oracle::band_is_retired);
  require(!message.relayer.empty(), error::oracle::empty_relayer);
  for (const auto& [list, error] : {std::pair{&message.rates, error::oracle::bad_counts},
                                    {&message.resolve_times, error::oracle::bad_time_count},
                                    {&message.requestIDs, error::oracle::bad_request_count}}) {
    require(list->size() == message.symbols.size(), error);
  }
}

void execute(Chain& chain, const MsgRelayBandRates& message) {
  validate_relay(chain, message);
  const Account& relayer = *checked_party(chain, message.relayer, error::unregistered).account;
  require(chain.oracle.band_relayers.contains(relayer.address), error::oracle::not_a_relayer);
  for (std::size_t at = 0; at < message.symbols.size(); ++at) {
    const auto rate = static_cast<std::int64_t>(message.rates[at]);
    chain.oracle.band_rates.set("Band/" + message.symbols[at], rate);
    relay_dollar_price(chain, OracleType::Band, message.symbols[at], Dec::fraction(rate, 9));
  }
}

}  // namespace dexspec::engine
