#include "ref/genesis_oracle.h"

#include "ref/core/checks.h"
#include "ref/neighbours/coinbase.h"
#include "ref/neighbours/oracle.h"
#include "ref/signatures.h"

namespace dexspec::ref {
namespace {

void import_dollar_prices(State& state, const OracleGenesis& genesis) {
  using enum OracleType;
  for (const PythPriceState& pyth : genesis.pyth_price_states) {
    const std::string key = dollar_key(state, Pyth, pyth.price_id);
    state.prices.set(key, pyth.price_state);
    if (!state.rules.oracle_names_checked) state.pyth_spellings[key] = "Pyth/" + pyth.price_id;
    state.pyth_publish_times.set(key, static_cast<std::int64_t>(pyth.publish_time));
  }
  for (const auto& feed : genesis.chainlink_data_streams_price_states) {
    state.prices.set(dollar_key(state, ChainlinkDataStreams, feed.feed_id), feed.price_state);
  }
  for (const auto& feed : genesis.pyth_pro_price_states) {
    state.prices.set(dollar_key(state, PythPro, std::to_string(feed.feed_id)), feed.price_state);
  }
  for (const auto& feed : genesis.seda_fast_price_states) {
    if (!is_feed_id(SedaFast, feed.feed_id)) throw Panic{"a SedaFast id is malformed"};
    state.prices.set(dollar_key(state, SedaFast, feed.feed_id), feed.price_state);
  }
}

void import_feeds(State& state, const OracleGenesis& genesis) {
  state.pyth_contract = genesis.params.pyth_contract;
  for (const PriceFeedState& feed : genesis.price_feed_price_states) {
    // An earlier entry for the same feed keeps only its relayers.
    const PriceFeed earlier = state.price_feeds.get(feed.base + feed.quote);
    if (state.price_feeds.contains(feed.base + feed.quote)) {
      state.prices.erase(feed_key(earlier.base, earlier.quote));
    }
    state.price_feeds.set(feed.base + feed.quote, {feed.base, feed.quote, earlier.relayers});
    add_feed_relayers(state, feed.base, feed.quote, feed.relayers);
    if (!feed.price_state) throw Panic{"a price feed has no price"};
    state.prices.set(feed_key(feed.base, feed.quote), *feed.price_state);
  }
  for (const auto& [info, prices] : genesis.provider_states) {
    add_provider_relayers(state, info.provider, info.relayers);
    for (const auto& [symbol, price] : prices) {
      if (price) state.prices.set(provider_key(info.provider, symbol), *price);
    }
  }
}

void import_band_prices(State& state, OracleType type, const std::vector<BandPriceState>& records) {
  for (const BandPriceState& record : records) {
    const std::string key = dollar_key(state, type, record.symbol);
    state.prices.set(key, record.price_state);
    state.band_rates.set(key, record.rate);
  }
}

void import_band(State& state, const OracleGenesis& genesis) {
  for (const std::string& relayer : genesis.band_relayers) {
    state.band_relayers.insert(address_from(relayer));
  }
  import_band_prices(state, OracleType::Band, genesis.band_price_states);
  import_band_prices(state, OracleType::BandIBC, genesis.band_ibc_price_states);
}

void import_stork(State& state, const OracleGenesis& genesis) {
  for (const std::string& publisher : genesis.stork_publishers) {
    state.stork_publishers.insert(ethereum_address(publisher));
  }
  for (const StorkPriceState& record : genesis.stork_price_states) {
    const std::string key = dollar_key(state, OracleType::Stork, record.symbol);
    state.prices.set(key, record.price_state);
    state.stork_times.set(key, record.timestamp);
  }
}

}  // namespace

void import_oracles(State& state, const Genesis& genesis) {
  const OracleGenesis& oracle = genesis.oracle;
  import_feeds(state, oracle);
  import_dollar_prices(state, oracle);
  if (!state.rules.band_retired) import_band(state, oracle);
  import_stork(state, oracle);
  for (const auto& record : oracle.coinbase_price_states) import_coinbase_record(state, record);
  for (const ChainlinkPriceState& record : oracle.chainlink_price_states) {
    state.chainlink_prices[record.feed_id] = record.price_state;
  }
  for (const auto& [feed, transmission] : genesis.chainlink.feed_transmissions) {
    state.chainlink_answers[feed] = transmission.answer;
  }
}

}  // namespace dexspec::ref
