// The messages of other modules that the exchange depends on.
#pragma once

#include "spec/records/authorizations.h"
#include "spec/records/oracle.h"

namespace dexspec {

struct MsgSend {
  static constexpr std::string_view type = "/cosmos.bank.v1beta1.MsgSend";
  std::string from_address;
  std::string to_address;
  std::vector<Coin> amount;
};
BOOST_DESCRIBE_STRUCT(MsgSend, (), (from_address, to_address, amount))

struct MsgFundCommunityPool {
  static constexpr std::string_view type = "/cosmos.distribution.v1beta1.MsgFundCommunityPool";
  std::vector<Coin> amount;
  std::string depositor;
};
BOOST_DESCRIBE_STRUCT(MsgFundCommunityPool, (), (amount, depositor))

struct MsgDelegate {
  static constexpr std::string_view type = "/cosmos.staking.v1beta1.MsgDelegate";
  std::string delegator_address;
  std::string validator_address;
  Coin amount;
};
BOOST_DESCRIBE_STRUCT(MsgDelegate, (), (delegator_address, validator_address, amount))

struct MsgUndelegate {
  static constexpr std::string_view type = "/cosmos.staking.v1beta1.MsgUndelegate";
  std::string delegator_address;
  std::string validator_address;
  Coin amount;
};
BOOST_DESCRIBE_STRUCT(MsgUndelegate, (), (delegator_address, validator_address, amount))

struct MsgGrant {
  static constexpr std::string_view type = "/cosmos.authz.v1beta1.MsgGrant";
  std::string granter;
  std::string grantee;
  Grant grant;
};
BOOST_DESCRIBE_STRUCT(MsgGrant, (), (granter, grantee, grant))

struct MsgRevoke {
  static constexpr std::string_view type = "/cosmos.authz.v1beta1.MsgRevoke";
  std::string granter;
  std::string grantee;
  std::string msg_type_url;
};
BOOST_DESCRIBE_STRUCT(MsgRevoke, (), (granter, grantee, msg_type_url))

struct MsgRelayPriceFeedPrice {
  static constexpr std::string_view type = "/injective.oracle.v1beta1.MsgRelayPriceFeedPrice";
  std::string sender;
  std::vector<std::string> base;
  std::vector<std::string> quote;
  std::vector<Decimal> price;
};
BOOST_DESCRIBE_STRUCT(MsgRelayPriceFeedPrice, (), (sender, base, quote, price))

struct MsgRelayProviderPrices {
  static constexpr std::string_view type = "/injective.oracle.v1beta1.MsgRelayProviderPrices";
  std::string sender;
  std::string provider;
  std::vector<std::string> symbols;
  std::vector<Decimal> prices;
};
BOOST_DESCRIBE_STRUCT(MsgRelayProviderPrices, (), (sender, provider, symbols, prices))

struct PriceAttestation {
  std::string price_id;
  std::int64_t price = 0;
  std::uint64_t conf = 0;
  std::int32_t expo = 0;
  std::int64_t ema_price = 0;
  std::uint64_t ema_conf = 0;
  std::int32_t ema_expo = 0;
  std::int64_t publish_time = 0;
};
BOOST_DESCRIBE_STRUCT(PriceAttestation, (),
                      (price_id, price, conf, expo, ema_price, ema_conf, ema_expo, publish_time))

struct MsgRelayPythPrices {
  static constexpr std::string_view type = "/injective.oracle.v1beta1.MsgRelayPythPrices";
  std::string sender;
  std::vector<PriceAttestation> price_attestations;
};
BOOST_DESCRIBE_STRUCT(MsgRelayPythPrices, (), (sender, price_attestations))

struct MsgRelayBandRates {
  static constexpr std::string_view type = "/injective.oracle.v1beta1.MsgRelayBandRates";
  std::string relayer;
  std::vector<std::string> symbols;
  std::vector<std::uint64_t> rates;
  std::vector<std::uint64_t> resolve_times;
  std::vector<std::uint64_t> requestIDs;
};
BOOST_DESCRIBE_STRUCT(MsgRelayBandRates, (), (relayer, symbols, rates, resolve_times, requestIDs))

struct SignedPriceOfAssetPair {
  std::string publisher_key;
  std::uint64_t timestamp = 0;
  Decimal price;  ///< Times 10^18.
  Blob signature;
};
BOOST_DESCRIBE_STRUCT(SignedPriceOfAssetPair, (), (publisher_key, timestamp, price, signature))

struct AssetPair {
  std::string asset_id;
  std::vector<SignedPriceOfAssetPair> signed_prices;
};
BOOST_DESCRIBE_STRUCT(AssetPair, (), (asset_id, signed_prices))

struct MsgRelayStorkPrices {
  static constexpr std::string_view type = "/injective.oracle.v1beta1.MsgRelayStorkPrices";
  std::string sender;
  std::vector<AssetPair> asset_pairs;
};
BOOST_DESCRIBE_STRUCT(MsgRelayStorkPrices, (), (sender, asset_pairs))

struct MsgCreateInsuranceFund {
  static constexpr std::string_view type = "/injective.insurance.v1beta1.MsgCreateInsuranceFund";
  std::string sender;
  std::string ticker;
  Denom quote_denom;
  std::string oracle_base;
  std::string oracle_quote;
  OracleType oracle_type{};
  std::int64_t expiry = 0;
  Coin initial_deposit;
};
BOOST_DESCRIBE_STRUCT(MsgCreateInsuranceFund, (),
                      (sender, ticker, quote_denom, oracle_base, oracle_quote, oracle_type, expiry,
                       initial_deposit))

struct MsgUnderwrite {
  static constexpr std::string_view type = "/injective.insurance.v1beta1.MsgUnderwrite";
  std::string sender;
  std::string market_id;
  Coin deposit;
};
BOOST_DESCRIBE_STRUCT(MsgUnderwrite, (), (sender, market_id, deposit))

struct MsgRequestRedemption {
  static constexpr std::string_view type = "/injective.insurance.v1beta1.MsgRequestRedemption";
  std::string sender;
  std::string market_id;
  Coin amount;
};
BOOST_DESCRIBE_STRUCT(MsgRequestRedemption, (), (sender, market_id, amount))

struct MsgClaimVoucher {
  static constexpr std::string_view type = "/injective.insurance.v1beta1.MsgClaimVoucher";
  std::string sender;
  Denom denom;
};
BOOST_DESCRIBE_STRUCT(MsgClaimVoucher, (), (sender, denom))

}  // namespace dexspec
