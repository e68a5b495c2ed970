// What one account lets another do in its name.
#pragma once

#include "spec/api.h"
#include "spec/messages/orders.h"

namespace dexspec {

struct GenericAuthorization {
  static constexpr std::string_view type = "/cosmos.authz.v1beta1.GenericAuthorization";
  std::string msg;
};
BOOST_DESCRIBE_STRUCT(GenericAuthorization, (), (msg))

struct GenericExchangeAuthorization {
  static constexpr std::string_view type = "/injective.exchange.v2.GenericExchangeAuthorization";
  std::string msg;
  std::vector<Coin> spend_limit;
};
BOOST_DESCRIBE_STRUCT(GenericExchangeAuthorization, (), (msg, spend_limit))

/// `CancelSpotOrderAuthz` for `MsgCancelSpotOrder`, and so on.
template <class Kind>
struct OrderAuthorization {
  using Serves = Kind;
  static constexpr TypeName name{v2_package, Kind::type.substr(Kind::type.rfind("Msg") + 3),
                                 "Authz"};
  static constexpr std::string_view type = name.text();
  std::string subaccount_id;
  std::vector<std::string> market_ids;
  BOOST_DESCRIBE_CLASS(OrderAuthorization, (), (subaccount_id, market_ids), (), ())
};

struct BatchUpdateOrdersAuthz {
  using Serves = MsgBatchUpdateOrders;
  static constexpr std::string_view type = "/injective.exchange.v2.BatchUpdateOrdersAuthz";
  std::string subaccount_id;
  std::vector<std::string> spot_markets;
  std::vector<std::string> derivative_markets;
};
BOOST_DESCRIBE_STRUCT(BatchUpdateOrdersAuthz, (), (subaccount_id, spot_markets, derivative_markets))

/// The exchange's own authorizations, before `Others`.
template <template <class...> class List, class... Others>
using WithExchangeAuthorizations = List<
    GenericExchangeAuthorization, BatchUpdateOrdersAuthz,
    OrderAuthorization<MsgCreateSpotLimitOrder>, OrderAuthorization<MsgBatchCreateSpotLimitOrders>,
    OrderAuthorization<MsgCreateSpotMarketOrder>, OrderAuthorization<MsgCancelSpotOrder>,
    OrderAuthorization<MsgBatchCancelSpotOrders>, OrderAuthorization<MsgCreateDerivativeLimitOrder>,
    OrderAuthorization<MsgBatchCreateDerivativeLimitOrders>,
    OrderAuthorization<MsgCreateDerivativeMarketOrder>,
    OrderAuthorization<MsgCancelDerivativeOrder>,
    OrderAuthorization<MsgBatchCancelDerivativeOrders>, Others...>;

using V1Authorization = WithExchangeAuthorizations<InV1beta1>;
using Authorization =
    WithExchangeAuthorizations<std::variant, GenericAuthorization, V1Authorization>;

/// The `@type` of the one message that an authorization is for.
std::string_view served_type(const Authorization& authorization);

/// Calls `visit` with the authorization's record, or with its twin, and its interface.
template <class Visit>
decltype(auto) visit_authorization(const Authorization& authorization, const Visit& visit) {
  return std::visit(
      [&]<class Kind>(const Kind& kind) {
        if constexpr (is_v1beta1<Kind>) {
          return std::visit([&](const auto& twin) { return visit(twin, Api::v1beta1); }, kind.twin);
        } else {
          return visit(kind, Api::v2);
        }
      },
      authorization);
}

/// Any moment of the years 1 to 9999, most of which a `Time` cannot hold.
struct Timestamp {
  std::int64_t seconds = 0;
  std::int32_t nanos = 0;

  static Timestamp of(Time time);
  friend auto operator<=>(const Timestamp&, const Timestamp&) = default;
};

struct Grant {
  std::optional<Authorization> authorization;
  std::optional<Timestamp> expiration;
};
BOOST_DESCRIBE_STRUCT(Grant, (), (authorization, expiration))

}  // namespace dexspec
