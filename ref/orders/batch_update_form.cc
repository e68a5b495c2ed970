#include "ref/orders/batch_update_form.h"

#include "ref/core/checks.h"
#include "ref/derivatives/orders.h"
#include "ref/orders/cancellation.h"
#include "ref/spot/orders.h"

namespace dexspec::ref {
namespace {

/// The two cancellation lists of one family of markets.
struct Cancels {
  const std::vector<std::string>& markets;
  const std::vector<OrderData>& orders;
};

void require_sound(bool condition) { require(condition, error::bad_batch_update); }

bool has_binary_items(const MsgBatchUpdateOrders& message) {
  return !message.binary_options_market_ids_to_cancel_all.empty() ||
         !message.binary_options_orders_to_cancel.empty() ||
         !message.binary_options_orders_to_create.empty() ||
         !message.binary_options_market_orders_to_create.empty();
}

void check_distinct_markets(const Context& context, const Cancels& cancels) {
  if (context.api == Api::v1beta1) return require_sound(are_distinct(cancels.markets));
  std::set<Bytes32> seen;
  for (const std::string& id : cancels.markets) {
    require_sound(seen.insert(lenient_hex32(id)).second);
  }
}

void check_distinct_orders(const Cancels& cancels) {
  std::set<std::string> hashes;
  std::set<std::string> cids;
  for (const OrderData& data : cancels.orders) {
    require_sound(data.order_hash.empty() || hashes.insert(data.order_hash).second);
    require_sound(data.cid.empty() || cids.insert(data.cid).second);
  }
}

void check_no_overlap(const Cancels& cancels) {
  if (cancels.orders.empty()) return;
  std::set<MarketId> emptied;
  for (const std::string& id : cancels.markets) emptied.insert(market_id_from(id));
  for (const OrderData& data : cancels.orders) {
    require_sound(!emptied.contains({lenient_hex32(data.market_id)}));
  }
}

void check_cancels(const Context& context, const MsgBatchUpdateOrders& message) {
  const std::array families{
      Cancels{message.spot_market_ids_to_cancel_all, message.spot_orders_to_cancel},
      Cancels{message.derivative_market_ids_to_cancel_all, message.derivative_orders_to_cancel},
      Cancels{message.binary_options_market_ids_to_cancel_all,
              message.binary_options_orders_to_cancel}};
  const bool cancels_all =
      std::ranges::any_of(families, [](const Cancels& family) { return !family.markets.empty(); });

  require_sound(cancels_all == !message.subaccount_id.empty());
  own_subaccount_from(message.sender, message.subaccount_id);
  for (const Cancels& family : families) check_distinct_markets(context, family);
  for (const Cancels& family : families) check_distinct_orders(family);
  for (const Cancels& family : families) check_no_overlap(family);
  for (const Cancels& family : families) {
    for (const OrderData& data : family.orders) check_order_data(context, message.sender, data);
  }
}

void check_limit_orders(const Context& context, const MsgBatchUpdateOrders& message) {
  for (const SpotOrder& order : message.spot_orders_to_create) {
    check_spot_order(context, message.sender, order);
    require(!is_atomic(order.order_type), error::wrong_order_type);
  }
  for (const DerivativeOrder& order : message.derivative_orders_to_create) {
    check_derivative_order(context, message.sender, order, Family::derivative);
    require(!is_atomic(order.order_type), error::wrong_order_type);
  }
  for (const DerivativeOrder& order : message.binary_options_orders_to_create) {
    check_derivative_order(context, message.sender, order, Family::binary);
    require(!is_atomic(order.order_type), error::wrong_order_type);
  }
}

void check_one_per_market(const std::string& sender, const std::vector<DerivativeOrder>& orders) {
  std::set<tuple<std::string, SubaccountId>> seen;
  for (const DerivativeOrder& order : orders) {
    const SubaccountId subaccount = own_subaccount_from(sender, order.order_info.subaccount_id);
    require_sound(seen.emplace(order.market_id, subaccount).second);
  }
}

void check_market_orders(const Context& context, const MsgBatchUpdateOrders& message) {
  const std::string& sender = message.sender;
  for (const SpotOrder& order : message.spot_market_orders_to_create) {
    check(context, MsgCreateSpotMarketOrder{sender, order});
  }
  for (const DerivativeOrder& order : message.derivative_market_orders_to_create) {
    check(context, MsgCreateDerivativeMarketOrder{sender, order});
  }
  for (const DerivativeOrder& order : message.binary_options_market_orders_to_create) {
    check(context, MsgCreateBinaryOptionsMarketOrder{sender, order});
  }
  check_one_per_market(sender, message.derivative_market_orders_to_create);
  check_one_per_market(sender, message.binary_options_market_orders_to_create);
}

}  // namespace

bool has_spot_items(const MsgBatchUpdateOrders& message) {
  return !message.spot_market_ids_to_cancel_all.empty() || !message.spot_orders_to_cancel.empty() ||
         !message.spot_orders_to_create.empty() || !message.spot_market_orders_to_create.empty();
}

bool has_derivative_items(const MsgBatchUpdateOrders& message) {
  return !message.derivative_market_ids_to_cancel_all.empty() ||
         !message.derivative_orders_to_cancel.empty() ||
         !message.derivative_orders_to_create.empty() ||
         !message.derivative_market_orders_to_create.empty();
}

void check(const Context& context, const MsgBatchUpdateOrders& message) {
  context.rule("orders.batch-update-form");
  address_from(message.sender);
  require_sound(has_spot_items(message) || has_derivative_items(message) ||
                has_binary_items(message));
  check_cancels(context, message);
  check_limit_orders(context, message);
  check_market_orders(context, message);
}

}  // namespace dexspec::ref
