// Prices, and who may relay them.
#pragma once

#include "spec/record.h"

namespace dexspec {

/// `Razor`, `Dia`, `API3` and `Uma` never have a price.
enum class OracleType : std::int32_t {
  Unspecified,
  Band,
  PriceFeed,
  Coinbase,
  Chainlink,
  Razor,
  Dia,
  API3,
  Uma,
  Pyth,
  BandIBC,
  Provider,
  Stork,
  ChainlinkDataStreams,
  PythPro,
  SedaFast
};
BOOST_DESCRIBE_ENUM(OracleType, Unspecified, Band, PriceFeed, Coinbase, Chainlink, Razor, Dia, API3,
                    Uma, Pyth, BandIBC, Provider, Stork, ChainlinkDataStreams, PythPro, SedaFast)

/// `cumulative_price` sums price times seconds up to `timestamp`.
struct PriceState {
  Decimal price;
  Decimal cumulative_price;
  std::int64_t timestamp = 0;
};
BOOST_DESCRIBE_STRUCT(PriceState, (), (price, cumulative_price, timestamp))

struct PriceFeedState {
  std::string base;
  std::string quote;
  std::optional<PriceState> price_state;
  std::vector<std::string> relayers;
};
BOOST_DESCRIBE_STRUCT(PriceFeedState, (), (base, quote, price_state, relayers))

struct ProviderInfo {
  std::string provider;
  std::vector<std::string> relayers;
};
BOOST_DESCRIBE_STRUCT(ProviderInfo, (), (provider, relayers))

struct ProviderPriceState {
  std::string symbol;
  std::optional<PriceState> state;
};
BOOST_DESCRIBE_STRUCT(ProviderPriceState, (), (symbol, state))

struct ProviderState {
  ProviderInfo provider_info;
  std::vector<ProviderPriceState> provider_price_states;
};
BOOST_DESCRIBE_STRUCT(ProviderState, (), (provider_info, provider_price_states))

struct PythPriceState {
  std::string price_id;
  Decimal ema_price;
  Decimal ema_conf;
  Decimal conf;
  std::uint64_t publish_time = 0;
  PriceState price_state;
};
BOOST_DESCRIBE_STRUCT(PythPriceState, (),
                      (price_id, ema_price, ema_conf, conf, publish_time, price_state))

/// `rate` is the price times 10^9, as it was relayed.
struct BandPriceState {
  std::string symbol;
  Integer rate;
  std::uint64_t resolve_time = 0;
  std::uint64_t request_ID = 0;
  PriceState price_state;
};
BOOST_DESCRIBE_STRUCT(BandPriceState, (), (symbol, rate, resolve_time, request_ID, price_state))

struct StorkPriceState {
  std::uint64_t timestamp = 0;
  std::string symbol;
  Decimal value;
  PriceState price_state;
};
BOOST_DESCRIBE_STRUCT(StorkPriceState, (), (timestamp, symbol, value, price_state))

struct CoinbasePriceState {
  std::string kind;
  std::uint64_t timestamp = 0;
  std::string key;
  std::uint64_t value = 0;
  PriceState price_state;
};
BOOST_DESCRIBE_STRUCT(CoinbasePriceState, (), (kind, timestamp, key, value, price_state))

/// The oracle's copy of a report. The mark price comes from the `FeedTransmission`.
struct ChainlinkPriceState {
  std::string feed_id;
  Decimal answer;
  std::uint64_t timestamp = 0;
  PriceState price_state;
};
BOOST_DESCRIBE_STRUCT(ChainlinkPriceState, (), (feed_id, answer, timestamp, price_state))

struct Transmission {
  Decimal answer;
  std::int64_t observations_timestamp = 0;
  std::int64_t transmission_timestamp = 0;
};
BOOST_DESCRIBE_STRUCT(Transmission, (), (answer, observations_timestamp, transmission_timestamp))

struct FeedTransmission {
  std::string feed_id;
  Transmission transmission;
};
BOOST_DESCRIBE_STRUCT(FeedTransmission, (), (feed_id, transmission))

struct ChainlinkDataStreamsPriceState {
  std::string feed_id;
  Integer report_price;
  std::uint64_t valid_from_timestamp = 0;
  std::uint64_t observations_timestamp = 0;
  PriceState price_state;
  std::uint64_t expires_at = 0;
};
BOOST_DESCRIBE_STRUCT(ChainlinkDataStreamsPriceState, (),
                      (feed_id, report_price, valid_from_timestamp, observations_timestamp,
                       price_state, expires_at))

struct PythProPriceState {
  std::uint32_t feed_id = 0;
  std::uint64_t timestamp = 0;
  PriceState price_state;
};
BOOST_DESCRIBE_STRUCT(PythProPriceState, (), (feed_id, timestamp, price_state))

struct SedaFastPriceState {
  std::string feed_id;
  std::uint64_t timestamp = 0;
  PriceState price_state;
};
BOOST_DESCRIBE_STRUCT(SedaFastPriceState, (), (feed_id, timestamp, price_state))

}  // namespace dexspec
