#include "ref/v1beta1/messages.h"

#include "ref/neighbours/bank.h"
#include "ref/routing.h"
#include "ref/v1beta1/proposals.h"
#include "ref/v1beta1/units.h"

namespace dexspec::ref {
namespace {

/// The family of markets that a message is named after.
template <class Kind>
constexpr Family family_of =
    Kind::type.find("Spot") != std::string_view::npos     ? Family::spot
    : Kind::type.find("Binary") != std::string_view::npos ? Family::binary
                                                          : Family::derivative;

template <class Kind>
constexpr bool is_admin_update =
    std::is_same_v<Kind, MsgUpdateSpotMarket> || std::is_same_v<Kind, MsgUpdateDerivativeMarket>;

void drop_masks(std::vector<OrderData>& cancellations) {
  for (OrderData& cancellation : cancellations) cancellation.order_mask = 0;
}

/// A message that fits none of these shapes holds nothing to convert.
template <class Kind>
void convert_message(const State& state, Kind& message) {
  if constexpr (requires { message.order.market_id; }) {
    scale_in(state, message.order, family_of<Kind>);
  } else if constexpr (requires { message.orders; }) {
    scale_in(state, message.orders, family_of<Kind>);
  } else if constexpr (requires { drop_masks(message.data); }) {
    drop_masks(message.data);
  } else if constexpr (is_admin_update<Kind> || requires { message.amount.is_set(); }) {
    scale_in(state, message, family_of<Kind>);
  }
}

void convert_message(const State& state, MsgBatchUpdateOrders& message) {
  scale_in(state, message.spot_orders_to_create, Family::spot);
  scale_in(state, message.derivative_orders_to_create, Family::derivative);
  scale_in(state, message.binary_options_orders_to_create, Family::binary);
  drop_masks(message.spot_orders_to_cancel);
  drop_masks(message.derivative_orders_to_cancel);
  drop_masks(message.binary_options_orders_to_cancel);
}

void convert_message(const State& state, MsgLiquidatePosition& message) {
  if (message.order) scale_in(state, *message.order, Family::derivative);
}

void convert_message(const State& state, MsgInstantSpotMarketLaunch& message) {
  scale_in(state, message, Units{message.base_decimals, message.quote_decimals});
}

void convert_message(const State& state, MsgInstantBinaryOptionsMarketLaunch& message) {
  require(has_supply(state, message.quote_denom), error::bad_quote_denom);
  const Units units = units_of_quote(state, message.quote_denom);
  scale_in(state, message, units);
  message.oracle_scale_factor -= units.quote;  // It wraps around.
}

void convert_message(const State& state,
                     AuthorityMessage<BatchExchangeModificationProposal>& message) {
  convert(state, *message.proposal);
}

/// Only the results of an atomic order hold amounts.
template <class Kind>
Response in_v1beta1(const State& state, const Kind& message, Response response) {
  if constexpr (Kind::type.ends_with("MarketOrder")) {
    using Answer = std::conditional_t<family_of<Kind> == Family::spot, SpotMarketOrderResponse,
                                      DerivativeMarketOrderResponse>;
    if (auto& results = std::get<Answer>(response).results) {
      state.rule("v1beta1.response");
      scale_out(*results, units_of(state, family_of<Kind>, message.order.market_id));
    }
  }
  return response;
}

}  // namespace

void check(const Context& context, const V1Message& message) {
  context.rule("v1beta1.form");
  Context older = context;
  older.api = Api::v1beta1;
  std::visit([&](const auto& twin) { check_message(older, completed(twin)); }, message.twin);
}

Response execute(State& state, const V1Message& message) {
  state.rule("v1beta1.message");
  const auto run = [&]<class Kind>(const Kind& given) {
    Kind twin = completed(given);
    convert_message(state, twin);
    if (!is_admin_update<Kind>) check_message(state, twin);
    return in_v1beta1(state, twin, execute_message(state, twin));
  };
  return std::visit(run, message.twin);
}

}  // namespace dexspec::ref
