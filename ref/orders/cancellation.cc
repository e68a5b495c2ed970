#include "ref/orders/cancellation.h"

#include "ref/core/checks.h"
#include "ref/derivatives/cancel.h"
#include "ref/orders/admission.h"
#include "ref/orders/registers.h"
#include "ref/spot/cancel.h"

namespace dexspec::ref {
namespace {

void cancel(State& state, Family family, const std::string& sender, const OrderData& data) {
  state.rule("orders.cancel");
  const MarketId market = market_id_from(data.market_id);
  const SubaccountId subaccount = own_subaccount_from(sender, data.subaccount_id);
  // A client id wins over a hash, and is looked up without regard to the market.
  const OrderHash hash = data.cid.empty()
                             ? OrderHash{lenient_hex32(data.order_hash)}
                             : found(order_with_cid(state, subaccount, data.cid), error::bad_field);
  if (family == Family::spot) {
    cancel_spot_order(state, market, subaccount, hash);
  } else {
    cancel_derivative_order(state, family, market, subaccount, hash, data.order_mask);
  }
}

OrderData data_of(const MsgCancelSpotOrder& message) {
  return {message.market_id, message.subaccount_id, message.order_hash, 0, message.cid};
}

template <class Cancel>
OrderData data_of(const Cancel& message) {
  return {message.market_id, message.subaccount_id, message.order_hash, message.order_mask,
          message.cid};
}

void check_batch(const Context& context, const std::string& sender,
                 const std::vector<OrderData>& batch) {
  address_from(sender);
  require(!batch.empty(), error::order_not_found);
  for (const OrderData& data : batch) check_order_data(context, sender, data);
}

BatchCancelResponse cancel_batch(State& state, Family family, const std::string& sender,
                                 const std::vector<OrderData>& batch) {
  state.rule("orders.batch-cancel");
  BatchCancelResponse response;
  for (const OrderData& data : batch) {
    if (state.rules.batches_are_loops) {
      cancel(state, family, sender, data);
      response.success.push_back(true);
    } else {
      response.success.push_back(try_to_cancel(state, family, sender, data));
    }
  }
  return response;
}

Family family_of(const State& state, const MarketId& market) {
  if (state.spot_markets.contains(market)) return Family::spot;
  return state.binary_markets.contains(market) ? Family::binary : Family::derivative;
}

}  // namespace

void check_order_data(const Context& context, const std::string& sender, const OrderData& data) {
  context.rule("orders.cancel-form");
  address_from(sender);
  market_id_from(data.market_id);
  own_subaccount_from(sender, data.subaccount_id);
  require(!data.order_hash.empty() || !data.cid.empty(), error::bad_order_hash);
  check_cid(data.cid);
  require(data.order_hash.empty() || parse_hex32(data.order_hash), error::bad_order_hash);
}

bool try_to_cancel(State& state, Family family, const std::string& sender, const OrderData& data) {
  if (!attempt([&] { cancel(state, family, sender, data); })) return true;
  state.emit(EventOrderCancelFail{market_id_from(data.market_id),
                                  own_subaccount_from(sender, data.subaccount_id), data.order_hash,
                                  data.cid, state.reason()});
  return false;
}

void check(const Context& context, const MsgCancelSpotOrder& message) {
  check_order_data(context, message.sender, data_of(message));
}

void execute(State& state, const MsgCancelSpotOrder& message) {
  cancel(state, Family::spot, message.sender, data_of(message));
}

void check(const Context& context, const MsgCancelDerivativeOrder& message) {
  check_order_data(context, message.sender, data_of(message));
}

void execute(State& state, const MsgCancelDerivativeOrder& message) {
  cancel(state, Family::derivative, message.sender, data_of(message));
}

void check(const Context& context, const MsgCancelBinaryOptionsOrder& message) {
  check_order_data(context, message.sender, data_of(message));
}

void execute(State& state, const MsgCancelBinaryOptionsOrder& message) {
  cancel(state, Family::binary, message.sender, data_of(message));
}

void check(const Context& context, const MsgBatchCancelSpotOrders& message) {
  check_batch(context, message.sender, message.data);
}

BatchCancelResponse execute(State& state, const MsgBatchCancelSpotOrders& message) {
  return cancel_batch(state, Family::spot, message.sender, message.data);
}

void check(const Context& context, const MsgBatchCancelDerivativeOrders& message) {
  check_batch(context, message.sender, message.data);
}

BatchCancelResponse execute(State& state, const MsgBatchCancelDerivativeOrders& message) {
  return cancel_batch(state, Family::derivative, message.sender, message.data);
}

void check(const Context& context, const MsgBatchCancelBinaryOptionsOrders& message) {
  check_batch(context, message.sender, message.data);
}

BatchCancelResponse execute(State& state, const MsgBatchCancelBinaryOptionsOrders& message) {
  std::vector<OrderData> batch = message.data;
  for (OrderData& data : batch) data.order_mask = 0;  // This one message ignores it.
  return cancel_batch(state, Family::binary, message.sender, batch);
}

void expire_orders(State& state) {
  const auto due = state.expiries.under(state.height);
  try {
    for (const auto& [key, entry] : std::vector(due.begin(), due.end())) {
      state.rule("orders.expire");
      const auto& [height, market, hash] = key;
      // It goes by the client id if there is one, even when that now names another order.
      if (state.spot_markets.contains(market) || find_market(state, market)) {
        try_to_cancel(
            state, family_of(state, market), to_string(owner_of(entry.subaccount)),
            {to_string(market), to_string(entry.subaccount), to_string(hash), 0, entry.cid});
      }
      state.expiries.erase(key);
    }
  } catch (const Panic&) {
    // The one step outside a transaction that survives a panic. What it has done stays done.
  }
}

}  // namespace dexspec::ref
