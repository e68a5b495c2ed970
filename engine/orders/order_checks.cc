// The stateless checks of the messages that place and cancel orders.
#include "engine/orders/order_checks.h"
#include "engine/handlers.h"
#include "engine/orders/cancellation.h"
#include "engine/orders/checks.h"

namespace dexspec::engine {
namespace {

void check_type_and_market(Chain& chain, const std::string& market_id, OrderType type) {
  checked_market(chain, market_id);
  require(type >= OrderType::BUY && type <= OrderType::SELL_ATOMIC, error::unknown_order_type);
}

void check_trigger_range(const std::optional<Decimal>& trigger) {
  require(!trigger || is_between(*trigger, 0, largest_amount()), error::bad_trigger_price);
}

void check_order_info(Chain& chain, const Party& sender, const SubmittedOrderInfo& info,
                      Venue venue) {
  if (!info.fee_recipient.empty()) checked_party(chain, info.fee_recipient);
  checked_own_subaccount(chain, sender, info.subaccount_id);
  require(info.cid.size() <= Cid::longest, error::cid_too_long);
  require(is_positive(info.quantity) && Dec{info.quantity} <= largest_amount(),
          error::bad_quantity);
  require(is_between(info.price, 0, largest_amount()) &&
              (venue == Venue::binary || !info.price.is_zero()),
          error::bad_price);
}

void check_order(Chain& chain, const Party& sender, const SpotOrder& order, Venue venue) {
  check_type_and_market(chain, order.market_id, order.order_type);
  require(!is_conditional(order.order_type), error::unknown_order_type);
  check_trigger_range(order.trigger_price);
  require(chain.api == Api::v2 || !order.trigger_price || order.trigger_price->is_zero(),
          error::bad_trigger_price);
  check_order_info(chain, sender, order.order_info, venue);
}

template <class Submitted>
void check_market_order(Chain& chain, const Party& sender, const Submitted& order, Venue venue) {
  require(!is_post_only(order.order_type), error::wrong_order_type);
  require(venue != Venue::binary || !is_conditional(order.order_type), error::unknown_order_type);
  check_order(chain, sender, order, venue);
}

template <class Cancel>
void check_cancel(Chain& chain, const Party& sender, const Cancel& cancel) {
  checked_market(chain, cancel.market_id);
  checked_own_subaccount(chain, sender, cancel.subaccount_id);
  require(!cancel.order_hash.empty() || !cancel.cid.empty(), error::bad_order_hash);
  require(cancel.cid.size() <= Cid::longest, error::cid_too_long);
  require(cancel.order_hash.empty() || parse_hex32(cancel.order_hash), error::bad_order_hash);
}

template <class Batch>
void check_batch_create(Chain& chain, const Batch& message, Venue venue) {
  const Party& sender = checked_party(chain, message.sender);
  require(!message.orders.empty(), error::order_not_found);
  for (const auto& order : message.orders) check_order(chain, sender, order, venue);
}

template <class Batch>
void check_batch_cancel(Chain& chain, const Batch& message) {
  const Party& sender = checked_party(chain, message.sender);
  require(!message.data.empty(), error::order_not_found);
  for (const OrderData& cancel : message.data) check_cancel(chain, sender, cancel);
}

void check_distinct_ids(const Chain& chain, const std::vector<std::string>& ids) {
  if (ids.size() < 2) return;
  std::vector<std::string> canonical;
  for (const std::string& id : ids) {
    canonical.push_back(chain.api == Api::v2 ? to_hex(lenient_hex(id)) : id);
  }
  require(!has_duplicates(canonical), error::bad_batch_update);
}

void check_distinct_cancels(const std::vector<OrderData>& cancels) {
  for (const auto name : {&OrderData::order_hash, &OrderData::cid}) {
    std::vector<std::string_view> names;
    for (const OrderData& cancel : cancels) {
      if (!(cancel.*name).empty()) names.emplace_back(cancel.*name);
    }
    require(!has_duplicates(std::move(names)), error::bad_batch_update);
  }
}

void check_no_overlap(Chain& chain, const std::vector<std::string>& cancel_all,
                      const std::vector<OrderData>& cancels) {
  if (cancel_all.empty() || cancels.empty()) return;
  std::vector<MarketId> emptied;
  for (const std::string& id : cancel_all) emptied.push_back(checked_market(chain, id).id);
  for (const OrderData& cancel : cancels) {
    const MarketId id{lenient_hex(cancel.market_id)};
    require(std::find(emptied.begin(), emptied.end(), id) == emptied.end(),
            error::bad_batch_update);
  }
}

void check_batch_cancels(Chain& chain, const Party& sender, const MsgBatchUpdateOrders& message) {
  const std::array cancel_all{&message.spot_market_ids_to_cancel_all,
                              &message.derivative_market_ids_to_cancel_all,
                              &message.binary_options_market_ids_to_cancel_all};
  const std::array cancels{&message.spot_orders_to_cancel, &message.derivative_orders_to_cancel,
                           &message.binary_options_orders_to_cancel};
  const bool cancels_all = std::any_of(cancel_all.begin(), cancel_all.end(),
                                       [](const auto* ids) { return !ids->empty(); });
  require(cancels_all != message.subaccount_id.empty(), error::bad_batch_update);
  if (cancels_all) checked_own_subaccount(chain, sender, message.subaccount_id);
  for (const auto* ids : cancel_all) check_distinct_ids(chain, *ids);
  require(has_items(message, Venue::spot) || has_items(message, Venue::derivative) ||
              has_items(message, Venue::binary),
          error::bad_batch_update);
  for (const auto* list : cancels) check_distinct_cancels(*list);
  for (std::size_t kind = 0; kind < cancels.size(); ++kind) {
    check_no_overlap(chain, *cancel_all[kind], *cancels[kind]);
  }
  for (const auto* list : cancels) {
    for (const OrderData& cancel : *list) check_cancel(chain, sender, cancel);
  }
}

template <class Submitted>
void check_limit_orders(Chain& chain, const Party& sender, const std::vector<Submitted>& orders,
                        Venue venue) {
  for (const Submitted& order : orders) {
    check_order(chain, sender, order, venue);
    require(!is_atomic(order.order_type), error::wrong_order_type);
  }
}

template <class Submitted>
void check_market_orders(Chain& chain, const Party& sender, const std::vector<Submitted>& orders,
                         Venue venue) {
  for (const Submitted& order : orders) check_market_order(chain, sender, order, venue);
}

void check_one_market_order_each(Chain& chain, const Party& sender,
                                 const std::vector<DerivativeOrder>& orders) {
  std::vector<std::string> keys;
  for (const DerivativeOrder& order : orders) {
    const Subaccount& subaccount =
        checked_own_subaccount(chain, sender, order.order_info.subaccount_id);
    keys.push_back(order.market_id + to_string(subaccount.id));
  }
  require(!has_duplicates(keys), error::bad_batch_update);
}

}  // namespace

void check_order(Chain& chain, const Party& sender, const DerivativeOrder& order, Venue venue) {
  check_type_and_market(chain, order.market_id, order.order_type);
  require(order.margin.sign == Sign::plus, error::insufficient_margin);
  require(Dec{order.margin} <= largest_amount(), error::margin_too_large);
  check_trigger_range(order.trigger_price);
  require(
      !is_conditional(order.order_type) || (order.trigger_price && is_given(*order.trigger_price)),
      error::bad_trigger_price);
  check_order_info(chain, sender, order.order_info, venue);
}

bool has_items(const MsgBatchUpdateOrders& message, Venue venue) {
  const auto any = [](const auto&... lists) { return (!lists.empty() || ...); };
  if (venue == Venue::spot) {
    return any(message.spot_market_ids_to_cancel_all, message.spot_orders_to_cancel,
               message.spot_orders_to_create, message.spot_market_orders_to_create);
  }
  if (venue == Venue::derivative) {
    return any(message.derivative_market_ids_to_cancel_all, message.derivative_orders_to_cancel,
               message.derivative_orders_to_create, message.derivative_market_orders_to_create);
  }
  return any(message.binary_options_market_ids_to_cancel_all,
             message.binary_options_orders_to_cancel, message.binary_options_orders_to_create,
             message.binary_options_market_orders_to_create);
}

void require_enabled(const Chain& chain, Venue venue) {
  if (!chain.rules.enabled_flags_gate) return;
  require(venue != Venue::spot || chain.spot_enabled.get({}), error::spot_exchange_disabled);
  require(venue != Venue::derivative || chain.derivatives_enabled.get({}),
          error::derivatives_exchange_disabled);
}

void validate(Chain& chain, const MsgCreateSpotLimitOrder& message) {
  check_order(chain, checked_party(chain, message.sender), message.order, Venue::spot);
}

void validate(Chain& chain, const MsgCreateSpotMarketOrder& message) {
  check_market_order(chain, checked_party(chain, message.sender), message.order, Venue::spot);
}

void validate(Chain& chain, const MsgBatchCreateSpotLimitOrders& message) {
  check_batch_create(chain, message, Venue::spot);
}

void validate(Chain& chain, const MsgCancelSpotOrder& message) {
  check_cancel(chain, checked_party(chain, message.sender), message);
}

void validate(Chain& chain, const MsgBatchCancelSpotOrders& message) {
  check_batch_cancel(chain, message);
}

void validate(Chain& chain, const MsgCreateDerivativeLimitOrder& message) {
  const Party& sender = checked_party(chain, message.sender);
  require(!is_atomic(message.order.order_type), error::wrong_order_type);
  check_order(chain, sender, message.order, Venue::derivative);
}

void validate(Chain& chain, const MsgCreateDerivativeMarketOrder& message) {
  check_market_order(chain, checked_party(chain, message.sender), message.order, Venue::derivative);
}

void validate(Chain& chain, const MsgBatchCreateDerivativeLimitOrders& message) {
  check_batch_create(chain, message, Venue::derivative);
}

void validate(Chain& chain, const MsgCancelDerivativeOrder& message) {
  check_cancel(chain, checked_party(chain, message.sender), message);
}

void validate(Chain& chain, const MsgBatchCancelDerivativeOrders& message) {
  check_batch_cancel(chain, message);
}

void validate(Chain& chain, const MsgCreateBinaryOptionsLimitOrder& message) {
  const Party& sender = checked_party(chain, message.sender);
  require(!is_conditional(message.order.order_type), error::unknown_order_type);
  check_order(chain, sender, message.order, Venue::binary);
}

void validate(Chain& chain, const MsgCreateBinaryOptionsMarketOrder& message) {
  check_market_order(chain, checked_party(chain, message.sender), message.order, Venue::binary);
}

void validate(Chain& chain, const MsgCancelBinaryOptionsOrder& message) {
  check_cancel(chain, checked_party(chain, message.sender), message);
}

void validate(Chain& chain, const MsgBatchCancelBinaryOptionsOrders& message) {
  check_batch_cancel(chain, message);
}

void validate(Chain& chain, const MsgBatchUpdateOrders& message) {
  const Party& sender = checked_party(chain, message.sender);
  check_batch_cancels(chain, sender, message);
  check_limit_orders(chain, sender, message.spot_orders_to_create, Venue::spot);
  check_limit_orders(chain, sender, message.derivative_orders_to_create, Venue::derivative);
  check_limit_orders(chain, sender, message.binary_options_orders_to_create, Venue::binary);
  check_market_orders(chain, sender, message.spot_market_orders_to_create, Venue::spot);
  check_market_orders(chain, sender, message.derivative_market_orders_to_create, Venue::derivative);
  check_market_orders(chain, sender, message.binary_options_market_orders_to_create, Venue::binary);
  check_one_market_order_each(chain, sender, message.derivative_market_orders_to_create);
  check_one_market_order_each(chain, sender, message.binary_options_market_orders_to_create);
}

}  // namespace dexspec::engine
