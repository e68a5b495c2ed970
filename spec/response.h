// What a successful message answers. A response's `@type` is its message's with `Response`
// appended, so messages with the same fields in their answer share one record.
#pragma once

#include <variant>

#include "spec/records/accounts.h"

namespace dexspec {

struct EmptyResponse {};
BOOST_DESCRIBE_STRUCT(EmptyResponse, (), ())

struct LimitOrderResponse {
  std::string order_hash;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(LimitOrderResponse, (), (order_hash, cid))

struct SpotMarketOrderResults {
  Decimal quantity;
  Decimal price;
  Decimal fee;
};
BOOST_DESCRIBE_STRUCT(SpotMarketOrderResults, (), (quantity, price, fee))

/// Only an atomic order has `results`.
struct SpotMarketOrderResponse {
  std::string order_hash;
  std::optional<SpotMarketOrderResults> results;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(SpotMarketOrderResponse, (), (order_hash, results, cid))

struct DerivativeMarketOrderResults {
  Decimal quantity;
  Decimal price;
  Decimal fee;
  PositionDelta position_delta;
  Decimal payout;
};
BOOST_DESCRIBE_STRUCT(DerivativeMarketOrderResults, (),
                      (quantity, price, fee, position_delta, payout))

/// Binary options answer in this form too.
struct DerivativeMarketOrderResponse {
  std::string order_hash;
  std::optional<DerivativeMarketOrderResults> results;
  std::string cid;
};
BOOST_DESCRIBE_STRUCT(DerivativeMarketOrderResponse, (), (order_hash, results, cid))

/// A failed order has its error code in place of a hash.
struct BatchCreateResponse {
  std::vector<std::string> order_hashes;
  std::vector<std::string> created_orders_cids;
  std::vector<std::string> failed_orders_cids;
};
BOOST_DESCRIBE_STRUCT(BatchCreateResponse, (),
                      (order_hashes, created_orders_cids, failed_orders_cids))

struct BatchCancelResponse {
  std::vector<bool> success;
};
BOOST_DESCRIBE_STRUCT(BatchCancelResponse, (), (success))

struct BatchUpdateResponse {
  std::vector<bool> spot_cancel_success;
  std::vector<bool> derivative_cancel_success;
  std::vector<std::string> spot_order_hashes;
  std::vector<std::string> derivative_order_hashes;
  std::vector<bool> binary_options_cancel_success;
  std::vector<std::string> binary_options_order_hashes;
  std::vector<std::string> created_spot_orders_cids;
  std::vector<std::string> failed_spot_orders_cids;
  std::vector<std::string> created_derivative_orders_cids;
  std::vector<std::string> failed_derivative_orders_cids;
  std::vector<std::string> created_binary_options_orders_cids;
  std::vector<std::string> failed_binary_options_orders_cids;
  std::vector<std::string> spot_market_order_hashes;
  std::vector<std::string> created_spot_market_orders_cids;
  std::vector<std::string> failed_spot_market_orders_cids;
  std::vector<std::string> derivative_market_order_hashes;
  std::vector<std::string> created_derivative_market_orders_cids;
  std::vector<std::string> failed_derivative_market_orders_cids;
  std::vector<std::string> binary_options_market_order_hashes;
  std::vector<std::string> created_binary_options_market_orders_cids;
  std::vector<std::string> failed_binary_options_market_orders_cids;
};
BOOST_DESCRIBE_STRUCT(
    BatchUpdateResponse, (),
    (spot_cancel_success, derivative_cancel_success, spot_order_hashes, derivative_order_hashes,
     binary_options_cancel_success, binary_options_order_hashes, created_spot_orders_cids,
     failed_spot_orders_cids, created_derivative_orders_cids, failed_derivative_orders_cids,
     created_binary_options_orders_cids, failed_binary_options_orders_cids,
     spot_market_order_hashes, created_spot_market_orders_cids, failed_spot_market_orders_cids,
     derivative_market_order_hashes, created_derivative_market_orders_cids,
     failed_derivative_market_orders_cids, binary_options_market_order_hashes,
     created_binary_options_market_orders_cids, failed_binary_options_market_orders_cids))

struct ProposalResponse {
  std::uint64_t proposal_id = 0;
};
BOOST_DESCRIBE_STRUCT(ProposalResponse, (), (proposal_id))

struct LiquidatePositionResult {
  std::string subaccount_id;
  std::string market_id;
  bool success = false;
  std::string error;  ///< Free text, never compared.
};
BOOST_DESCRIBE_STRUCT(LiquidatePositionResult, (), (subaccount_id, market_id, success, error))

struct BatchLiquidationResponse {
  std::vector<LiquidatePositionResult> results;
};
BOOST_DESCRIBE_STRUCT(BatchLiquidationResponse, (), (results))

struct InnerResponse;

struct ExecResponse {
  std::vector<InnerResponse> results;  ///< One for each inner message.
};
BOOST_DESCRIBE_STRUCT(ExecResponse, (), (results))

using Response =
    std::variant<EmptyResponse, LimitOrderResponse, SpotMarketOrderResponse,
                 DerivativeMarketOrderResponse, BatchCreateResponse, BatchCancelResponse,
                 BatchUpdateResponse, ProposalResponse, BatchLiquidationResponse, ExecResponse>;

struct InnerResponse {
  Response body;
  bool operator==(const InnerResponse& other) const;
};

}  // namespace dexspec
