#include "ref/neighbours/authorizations.h"

#include "ref/core/checks.h"

namespace dexspec::ref {
namespace {

using Ids = std::vector<std::string>;

constexpr std::size_t most_authorized_markets = 200;

template <class... Kinds>
bool is_type_of_any(std::string_view type, Api api) {
  return ((type == (api == Api::v2 ? Kinds::type : v1beta1_name<Kinds>.text())) || ...);
}

void require_well_formed(bool condition) { require(condition, error::sdk::bad_authorization); }

void check_market_list(const Ids& markets) {
  require_well_formed(markets.size() <= most_authorized_markets && are_distinct(markets));
  for (const std::string& market : markets) require_well_formed(parse_hex32(market).has_value());
}

void check_form(const GenericAuthorization& authorization, Api /*api*/) {
  require(!authorization.msg.empty(), error::unregistered);
}

void check_form(const GenericExchangeAuthorization& authorization, Api api) {
  require(is_type_of_any<MsgDeposit, MsgWithdraw, MsgSubaccountTransfer, MsgExternalTransfer,
                         MsgIncreasePositionMargin, MsgDecreasePositionMargin, MsgBatchUpdateOrders,
                         MsgCreateSpotLimitOrder, MsgBatchCreateSpotLimitOrders,
                         MsgCreateSpotMarketOrder, MsgCancelSpotOrder, MsgBatchCancelSpotOrders,
                         MsgCreateDerivativeLimitOrder, MsgBatchCreateDerivativeLimitOrders,
                         MsgCreateDerivativeMarketOrder, MsgCancelDerivativeOrder,
                         MsgBatchCancelDerivativeOrders>(authorization.msg, api),
          error::unregistered);
}

template <class Kind>
void check_form(const OrderAuthorization<Kind>& authorization, Api /*api*/) {
  require_well_formed(parse_hex32(authorization.subaccount_id) &&
                      !authorization.market_ids.empty());
  check_market_list(authorization.market_ids);
}

void check_form(const BatchUpdateOrdersAuthz& authorization, Api /*api*/) {
  require_well_formed(parse_hex32(authorization.subaccount_id).has_value());
  require_well_formed(!authorization.spot_markets.empty() ||
                      !authorization.derivative_markets.empty());
  check_market_list(authorization.spot_markets);
  check_market_list(authorization.derivative_markets);
}

/// One subaccount and some markets. Ids are compared as text.
struct Reach {
  const std::string& subaccount;
  const Ids& markets;

  [[nodiscard]] bool covers(const std::string& other, const std::string& market) const {
    return other == subaccount && contains(markets, market);
  }

  /// Of an order or a cancellation.
  template <class Item>
  [[nodiscard]] bool covers(const Item& item) const {
    if constexpr (requires { item.order_info; }) {
      return covers(item.order_info.subaccount_id, item.market_id);
    } else {
      return covers(item.subaccount_id, item.market_id);
    }
  }

  template <class Item>
  [[nodiscard]] bool covers(const std::vector<Item>& items) const {
    return std::ranges::all_of(items, [&](const Item& item) { return covers(item); });
  }

  [[nodiscard]] bool covers(const std::string& other, const Ids& emptied) const {
    return std::ranges::all_of(emptied, [&](const auto& market) { return covers(other, market); });
  }
};

/// The message, or its twin.
template <class Kind>
const Kind* record_of(const Message& message) {
  const auto* older = std::get_if<V1Message>(&message.body);
  return older ? std::get_if<Kind>(&older->twin) : std::get_if<Kind>(&message.body);
}

template <class... Kinds>
bool moves_more_than(const std::vector<Coin>& limit, const Message& message) {
  const auto exceeds = [&](const auto* transfer) {
    return transfer && std::ranges::none_of(limit, [&](const Coin& most) {
             return most.denom == transfer->amount.denom && most.amount >= transfer->amount.amount;
           });
  };
  return (exceeds(record_of<Kinds>(message)) || ...);
}

bool allows(State& /*state*/, const GenericAuthorization& /*any*/, const Message& /*message*/) {
  return true;
}

bool allows(State& state, const GenericExchangeAuthorization& authorization,
            const Message& message) {
  state.rule("authz.generic-exchange");
  if (authorization.spend_limit.empty()) return true;
  if (!state.rules.spend_limit_accepts) return false;
  if (moves_more_than<MsgDeposit, MsgWithdraw, MsgSubaccountTransfer, MsgExternalTransfer>(
          authorization.spend_limit, message)) {
    state.fault(Fault::spend_limit_ignored, {}, {});
  }
  return true;
}

template <class Kind>
bool allows(State& state, const OrderAuthorization<Kind>& authorization, const Message& message) {
  state.rule("authz.order-authorizations");
  const Reach reach{authorization.subaccount_id, authorization.market_ids};
  const Kind& request = *record_of<Kind>(message);
  if constexpr (requires { request.order; }) {
    return reach.covers(request.order);
  } else if constexpr (requires { request.orders; }) {
    return reach.covers(request.orders);
  } else if constexpr (requires { request.data; }) {
    return reach.covers(request.data);
  } else {
    return reach.covers(request);
  }
}

bool allows(State& state, const BatchUpdateOrdersAuthz& authorization, const Message& message) {
  state.rule("authz.batch-update");
  const Reach spot{authorization.subaccount_id, authorization.spot_markets};
  const Reach derivative{authorization.subaccount_id, authorization.derivative_markets};
  const auto& batch = *record_of<MsgBatchUpdateOrders>(message);
  const bool covers_first_lists =
      spot.covers(batch.spot_orders_to_create) && spot.covers(batch.spot_orders_to_cancel) &&
      spot.covers(batch.subaccount_id, batch.spot_market_ids_to_cancel_all) &&
      derivative.covers(batch.derivative_orders_to_create) &&
      derivative.covers(batch.derivative_orders_to_cancel) &&
      derivative.covers(batch.subaccount_id, batch.derivative_market_ids_to_cancel_all);
  const bool covers_other_lists =
      spot.covers(batch.spot_market_orders_to_create) &&
      derivative.covers(batch.derivative_market_orders_to_create) &&
      derivative.covers(batch.binary_options_market_orders_to_create) &&
      derivative.covers(batch.binary_options_orders_to_create) &&
      derivative.covers(batch.binary_options_orders_to_cancel) &&
      derivative.covers(batch.subaccount_id, batch.binary_options_market_ids_to_cancel_all);
  if (state.rules.batch_authorization_sees_all) return covers_first_lists && covers_other_lists;
  if (!covers_other_lists) state.fault(Fault::batch_authorization_skips_lists, {}, {});
  return covers_first_lists;
}

}  // namespace

void check_authorization(const Context& context, const Authorization& authorization) {
  context.rule("authz.authorization-form");
  visit_authorization(authorization, [](const auto& kind, Api api) { check_form(kind, api); });
}

bool accepts(State& state, const Authorization& authorization, const Message& message) {
  return visit_authorization(
      authorization, [&](const auto& kind, Api /*api*/) { return allows(state, kind, message); });
}

}  // namespace dexspec::ref
