// The form of each kind of authorization, and the messages that it permits.
#include "engine/neighbours/authz.h"
#include "engine/orders/checks.h"

namespace dexspec::engine {
namespace {

using Texts = std::vector<std::string>;

bool is_sound_list(const Texts& markets) {
  const auto is_id = [](const std::string& text) { return parse_hex32(text).has_value(); };
  return markets.size() <= 200 && std::ranges::all_of(markets, is_id) && !has_duplicates(markets);
}

bool may_be_limited(std::string_view type, Api api) {
  const std::string_view package = api == Api::v2 ? v2_package : v1beta1_package;
  if (!type.starts_with(package)) return false;
  static const Texts names{"MsgBatchCancelDerivativeOrders",
                           "MsgBatchCancelSpotOrders",
                           "MsgBatchCreateDerivativeLimitOrders",
                           "MsgBatchCreateSpotLimitOrders",
                           "MsgBatchUpdateOrders",
                           "MsgCancelDerivativeOrder",
                           "MsgCancelSpotOrder",
                           "MsgCreateDerivativeLimitOrder",
                           "MsgCreateDerivativeMarketOrder",
                           "MsgCreateSpotLimitOrder",
                           "MsgCreateSpotMarketOrder",
                           "MsgDecreasePositionMargin",
                           "MsgDeposit",
                           "MsgExternalTransfer",
                           "MsgIncreasePositionMargin",
                           "MsgSubaccountTransfer",
                           "MsgWithdraw"};
  return contains(names, type.substr(package.size()));
}

template <class Kind>
void validate_form(const Kind& kind, [[maybe_unused]] Api api) {
  if constexpr (std::is_same_v<Kind, GenericAuthorization>) {
    require(!kind.msg.empty(), error::unregistered);
  } else if constexpr (std::is_same_v<Kind, GenericExchangeAuthorization>) {
    require(may_be_limited(kind.msg, api), error::unregistered);
  } else if constexpr (std::is_same_v<Kind, BatchUpdateOrdersAuthz>) {
    require(parse_hex32(kind.subaccount_id) &&
                kind.spot_markets.size() + kind.derivative_markets.size() > 0 &&
                is_sound_list(kind.spot_markets) && is_sound_list(kind.derivative_markets),
            error::sdk::bad_authorization);
  } else {
    require(parse_hex32(kind.subaccount_id) && !kind.market_ids.empty() &&
                is_sound_list(kind.market_ids),
            error::sdk::bad_authorization);
  }
}

template <class Kind>
const Kind* in_either_api(const Message& message) {
  if (const auto* const older = std::get_if<V1Message>(&message.body)) {
    return std::get_if<Kind>(&older->twin);
  }
  return std::get_if<Kind>(&message.body);
}

/// Whether every order or cancellation in `items` is the subaccount's, in one of the markets.
template <class Items>
bool lies_within(const Items& items, const std::string& subaccount, const Texts& markets) {
  const auto each_within = [&](const auto& item) { return lies_within(item, subaccount, markets); };
  if constexpr (requires { items.begin(); }) {
    return std::ranges::all_of(items, each_within);
  } else if constexpr (requires { items.order; }) {
    return each_within(items.order);
  } else if constexpr (requires { items.orders; }) {
    return each_within(items.orders);
  } else if constexpr (requires { items.data; }) {
    return each_within(items.data);
  } else if constexpr (requires { items.order_info; }) {
    return items.order_info.subaccount_id == subaccount && contains(markets, items.market_id);
  } else {
    return items.subaccount_id == subaccount && contains(markets, items.market_id);
  }
}

bool permits_batch(Chain& chain, const BatchUpdateOrdersAuthz& grant,
                   const MsgBatchUpdateOrders& batch) {
  const auto within = [&](const Texts& markets, const auto&... lists) {
    return (lies_within(lists, grant.subaccount_id, markets) && ...);
  };
  const auto may_empty = [&](const Texts& markets, const Texts& emptied) {
    return std::ranges::all_of(emptied, [&](const std::string& market) {
      return batch.subaccount_id == grant.subaccount_id && contains(markets, market);
    });
  };
  const Texts& spot = grant.spot_markets;
  const Texts& derivative = grant.derivative_markets;
  if (!within(spot, batch.spot_orders_to_create, batch.spot_orders_to_cancel) ||
      !within(derivative, batch.derivative_orders_to_create, batch.derivative_orders_to_cancel) ||
      !may_empty(spot, batch.spot_market_ids_to_cancel_all) ||
      !may_empty(derivative, batch.derivative_market_ids_to_cancel_all)) {
    return false;
  }
  if (within(spot, batch.spot_market_orders_to_create) &&
      within(derivative, batch.derivative_market_orders_to_create,
             batch.binary_options_market_orders_to_create, batch.binary_options_orders_to_create,
             batch.binary_options_orders_to_cancel) &&
      may_empty(derivative, batch.binary_options_market_ids_to_cancel_all)) {
    return true;
  }
  if (chain.rules.batch_authorization_sees_all) return false;
  chain.mark(Fault::batch_authorization_skips_lists, Denom{});
  return true;
}

const Coin* moved_coin(const Message& message) {
  if (const auto* const kind = in_either_api<MsgDeposit>(message)) return &kind->amount;
  if (const auto* const kind = in_either_api<MsgWithdraw>(message)) return &kind->amount;
  if (const auto* const kind = in_either_api<MsgSubaccountTransfer>(message)) return &kind->amount;
  const auto* const kind = in_either_api<MsgExternalTransfer>(message);
  return kind != nullptr ? &kind->amount : nullptr;
}

bool permits_with_limit(Chain& chain, const std::vector<Coin>& limit, const Message& message) {
  if (!chain.rules.spend_limit_accepts) return false;
  const Coin* const coin = moved_coin(message);
  const auto has_room = [&](const Coin& most) {
    return most.denom == coin->denom && Dec{coin->amount} <= Dec{most.amount};
  };
  if (coin != nullptr && !std::ranges::any_of(limit, has_room)) {
    chain.mark(Fault::spend_limit_ignored, Denom{});
  }
  return true;
}

}  // namespace

void validate_authorization(const Authorization& authorization) {
  visit_authorization(authorization, [](const auto& kind, Api api) { validate_form(kind, api); });
}

bool permits(Chain& chain, const Authorization& authorization, const Message& message) {
  return visit_authorization(authorization, [&]<class Kind>(const Kind& kind, Api) {
    if constexpr (std::is_same_v<Kind, GenericAuthorization>) {
      return true;
    } else if constexpr (std::is_same_v<Kind, GenericExchangeAuthorization>) {
      return kind.spend_limit.empty() || permits_with_limit(chain, kind.spend_limit, message);
    } else if constexpr (std::is_same_v<Kind, BatchUpdateOrdersAuthz>) {
      return permits_batch(chain, kind, *in_either_api<MsgBatchUpdateOrders>(message));
    } else {
      return lies_within(*in_either_api<typename Kind::Serves>(message), kind.subaccount_id,
                         kind.market_ids);
    }
  });
}

}  // namespace dexspec::engine
