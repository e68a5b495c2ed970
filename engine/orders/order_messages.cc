// The messages that place and cancel orders.
#include "engine/handlers.h"
#include "engine/orders/checks.h"
#include "engine/orders/order_checks.h"
#include "engine/orders/placement.h"

namespace dexspec::engine {
namespace {

/// `to_string`, with one allocation.
std::string hash_text(const OrderHash& hash) {
  static constexpr auto pairs = [] {
    constexpr std::string_view digits = "0123456789abcdef";
    std::array<std::array<char, 2>, 256> all{};
    for (std::size_t byte = 0; byte < all.size(); ++byte) {
      all[byte] = {digits[byte / 16], digits[byte % 16]};
    }
    return all;
  }();
  std::array<char, 2 + 2 * sizeof hash> text{'0', 'x'};
  char* end = &text[2];
  for (const std::uint8_t byte : hash.bytes) end = std::copy_n(pairs[byte].begin(), 2, end);
  return {text.data(), text.size()};
}

template <class Submitted>
Order& order_of(Chain& chain, const Party& sender, const Submitted& submitted, bool is_market) {
  Order* const drafted = take_forecast(chain, &submitted);
  return drafted != nullptr ? *drafted : draft_order(chain, sender, submitted, is_market);
}

bool takes_orders(const Chain& chain, Market& market, Venue venue) {
  return venue == Venue::derivative ? is_tradable_derivative(chain, market)
                                    : belongs_to(market, venue) && market.is_active();
}

template <class Create>
Order& single_order(Chain& chain, const Create& message, Venue venue, bool is_market) {
  require_enabled(chain, venue);
  Order& order = order_of(chain, chain.registry.party(message.sender), message.order, is_market);
  if (venue == Venue::spot) return order;
  require(takes_orders(chain, *order.trader->market, venue),
          venue == Venue::binary ? error::binary_options_market_not_found
                                 : error::derivative_market_not_found);
  if (venue == Venue::binary) trim_binary_margin(order);
  return order;
}

void place(Chain& chain, Order& order) {
  if (!order.is_spot) {
    place_derivative_order(chain, order);
  } else if (order.is_market) {
    place_spot_market_order(chain, order);
  } else {
    place_spot_limit_order(chain, order);
  }
}

template <class Create>
LimitOrderResponse create_limit_order(Chain& chain, const Create& message, Venue venue) {
  Order& order = single_order(chain, message, venue, false);
  place(chain, order);
  return {hash_text(order.hash), order.cid.text()};
}

template <class Create>
DerivativeMarketOrderResponse create_market_order(Chain& chain, const Create& message,
                                                  Venue venue) {
  Order& order = single_order(chain, message, venue, true);
  const auto results = place_derivative_order(chain, order);
  return {hash_text(order.hash), results, order.cid.text()};
}

template <class Cancel>
OrderName name_of(Chain& chain, const Party& sender, const Cancel& cancel) {
  OrderName name{chain.registry.trader(checked_market(chain, cancel.market_id),
                                       checked_own_subaccount(chain, sender, cancel.subaccount_id)),
                 cancel.order_hash, cancel.cid};
  if constexpr (requires { cancel.order_mask; }) name.mask = cancel.order_mask;
  return name;
}

template <class Cancel>
void cancel_one(Chain& chain, const Cancel& message, Venue venue) {
  require_enabled(chain, venue);
  const OrderName name = name_of(chain, chain.registry.party(message.sender), message);
  if (const auto error = try_cancel(chain, name, venue)) refuse(*error);
}

template <class Batch>
BatchCancelResponse cancel_batch(Chain& chain, const Batch& message, Venue venue) {
  require_enabled(chain, venue);
  const Party& sender = chain.registry.party(message.sender);
  BatchCancelResponse response;
  for (const OrderData& cancel : message.data) {
    OrderName name = name_of(chain, sender, cancel);
    if (venue == Venue::binary) name.mask = 0;
    const auto error = try_cancel(chain, name, venue);
    if (error && chain.rules.batches_are_loops) refuse(*error);
    if (error) announce_failed_cancel(chain, name, *error);
    response.success.push_back(!error);
  }
  return response;
}

/// The three lists of a response that report one list of orders.
struct Report {
  std::vector<std::string>& hashes;
  std::vector<std::string>& created_cids;
  std::vector<std::string>& failed_cids;
};

/// The orders of one batch message. One that fails is reported, and what it did stays.
class OrderBatch {
 public:
  OrderBatch(Chain& chain, const std::string& sender)
      : chain_{chain}, sender_{chain.registry.party(sender)}, failures_{sender_.bytes} {}

  /// The two messages that only create limit orders.
  template <class Submitted>
  BatchCreateResponse create_only(const std::vector<Submitted>& orders, Venue venue) {
    require_enabled(chain_, venue);
    BatchCreateResponse response;
    const Report report{response.order_hashes, response.created_orders_cids,
                        response.failed_orders_cids};
    for (const Submitted& submitted : orders) {
      Order& order = order_of(chain_, sender_, submitted, false);
      std::optional<Error> error = error::derivative_market_not_found;
      if (venue == Venue::spot || takes_orders(chain_, *order.trader->market, venue)) {
        error = try_place(order, report);
      } else {
        report.hashes.push_back(std::to_string(error->code));
      }
      if (error && chain_.rules.batches_are_loops) refuse(*error);
    }
    if (venue == Venue::derivative) {
      std::erase(report.created_cids, "");
      std::erase(report.failed_cids, "");
    }
    announce_failures();
    return response;
  }

  void cancel_all(const std::string& subaccount, const std::vector<std::string>& ids, Venue venue) {
    Registry& registry = chain_.registry;
    for (const std::string& id : ids) {
      Market* const named = registry.market_name(id).market;
      Market& market = named != nullptr ? *named : registry.market({lenient_hex(id)});
      if (!allows_cancels(chain_, market, venue)) continue;
      Trader& trader = registry.trader(market, *registry.own_subaccount(sender_, subaccount));
      cancel_orders(chain_, trader, Place::resting);
      cancel_orders(chain_, trader, Place::incoming);
      cancel_conditionals(chain_, trader);
    }
  }

  std::vector<bool> cancel(const std::vector<OrderData>& cancels, Venue venue) {
    std::vector<bool> successes(cancels.size());
    for (std::size_t at = 0; at < cancels.size(); ++at) {
      const OrderName name = name_of(chain_, sender_, cancels[at]);
      if (!belongs_to(*name.trader.market, venue)) continue;
      const auto error = try_cancel(chain_, name, venue);
      if (error) announce_failed_cancel(chain_, name, *error);
      successes[at] = !error;
    }
    return successes;
  }

  template <class Submitted>
  void create(const std::vector<Submitted>& orders, Venue venue, bool is_market,
              const Report& report) {
    report.hashes.reserve(orders.size());
    report.created_cids.reserve(orders.size());
    for (const Submitted& submitted : orders) {
      Order& order = order_of(chain_, sender_, submitted, is_market);
      if (!was_open(*order.trader->market, venue)) {
        report.hashes.emplace_back();
        continue;
      }
      if (venue == Venue::binary && is_market) trim_binary_margin(order);
      if (try_place(order, report) == error::insufficient_market_balance) {
        paused_.push_back(order.trader->market);
      }
    }
  }

  void announce_failures() {
    if (!failures_.hashes.empty()) chain_.emit(std::move(failures_));
  }

 private:
  /// The node reads a market once a message, so it misses a pause that the message causes.
  bool was_open(Market& market, Venue venue) const {
    return takes_orders(chain_, market, venue) ||
           (belongs_to(market, venue) &&
            std::find(paused_.begin(), paused_.end(), &market) != paused_.end());
  }

  std::optional<Error> try_place(Order& order, const Report& report) {
    const auto error = refusal_of([&] { place(chain_, order); });
    report.hashes.push_back(error ? std::to_string(error->code) : hash_text(order.hash));
    (error ? report.failed_cids : report.created_cids).emplace_back(order.cid.view());
    if (error) {
      failures_.hashes.push_back(order.hash);
      failures_.flags.push_back(error->code);
      failures_.cids.push_back(order.cid.text());
    }
    return error;
  }

  Chain& chain_;
  const Party& sender_;
  EventOrderFail failures_;
  std::vector<const Market*> paused_;
};

}  // namespace

LimitOrderResponse execute(Chain& chain, const MsgCreateSpotLimitOrder& message) {
  return create_limit_order(chain, message, Venue::spot);
}

SpotMarketOrderResponse execute(Chain& chain, const MsgCreateSpotMarketOrder& message) {
  Order& order = single_order(chain, message, Venue::spot, true);
  const auto results = place_spot_market_order(chain, order);
  return {hash_text(order.hash), results, order.cid.text()};
}

BatchCreateResponse execute(Chain& chain, const MsgBatchCreateSpotLimitOrders& message) {
  return OrderBatch{chain, message.sender}.create_only(message.orders, Venue::spot);
}

void execute(Chain& chain, const MsgCancelSpotOrder& message) {
  cancel_one(chain, message, Venue::spot);
}

BatchCancelResponse execute(Chain& chain, const MsgBatchCancelSpotOrders& message) {
  return cancel_batch(chain, message, Venue::spot);
}

LimitOrderResponse execute(Chain& chain, const MsgCreateDerivativeLimitOrder& message) {
  return create_limit_order(chain, message, Venue::derivative);
}

DerivativeMarketOrderResponse execute(Chain& chain, const MsgCreateDerivativeMarketOrder& message) {
  return create_market_order(chain, message, Venue::derivative);
}

BatchCreateResponse execute(Chain& chain, const MsgBatchCreateDerivativeLimitOrders& message) {
  return OrderBatch{chain, message.sender}.create_only(message.orders, Venue::derivative);
}

void execute(Chain& chain, const MsgCancelDerivativeOrder& message) {
  cancel_one(chain, message, Venue::derivative);
}

BatchCancelResponse execute(Chain& chain, const MsgBatchCancelDerivativeOrders& message) {
  return cancel_batch(chain, message, Venue::derivative);
}

LimitOrderResponse execute(Chain& chain, const MsgCreateBinaryOptionsLimitOrder& message) {
  return create_limit_order(chain, message, Venue::binary);
}

DerivativeMarketOrderResponse execute(Chain& chain,
                                      const MsgCreateBinaryOptionsMarketOrder& message) {
  return create_market_order(chain, message, Venue::binary);
}

void execute(Chain& chain, const MsgCancelBinaryOptionsOrder& message) {
  cancel_one(chain, message, Venue::binary);
}

BatchCancelResponse execute(Chain& chain, const MsgBatchCancelBinaryOptionsOrders& message) {
  return cancel_batch(chain, message, Venue::binary);
}

BatchUpdateResponse execute(Chain& chain, const MsgBatchUpdateOrders& message) {
  using enum Venue;
  for (const Venue venue : {spot, derivative}) {
    if (has_items(message, venue)) require_enabled(chain, venue);
  }
  OrderBatch batch{chain, message.sender};
  BatchUpdateResponse out;
  batch.cancel_all(message.subaccount_id, message.spot_market_ids_to_cancel_all, spot);
  batch.cancel_all(message.subaccount_id, message.derivative_market_ids_to_cancel_all, derivative);
  batch.cancel_all(message.subaccount_id, message.binary_options_market_ids_to_cancel_all, binary);
  out.spot_cancel_success = batch.cancel(message.spot_orders_to_cancel, spot);
  out.derivative_cancel_success = batch.cancel(message.derivative_orders_to_cancel, derivative);
  out.binary_options_cancel_success = batch.cancel(message.binary_options_orders_to_cancel, binary);
  batch.create(message.spot_market_orders_to_create, spot, true,
               {out.spot_market_order_hashes, out.created_spot_market_orders_cids,
                out.failed_spot_market_orders_cids});
  batch.create(message.spot_orders_to_create, spot, false,
               {out.spot_order_hashes, out.created_spot_orders_cids, out.failed_spot_orders_cids});
  batch.create(message.derivative_market_orders_to_create, derivative, true,
               {out.derivative_market_order_hashes, out.created_derivative_market_orders_cids,
                out.failed_derivative_market_orders_cids});
  batch.create(message.derivative_orders_to_create, derivative, false,
               {out.derivative_order_hashes, out.created_derivative_orders_cids,
                out.failed_derivative_orders_cids});
  batch.create(
      message.binary_options_market_orders_to_create, binary, true,
      {out.binary_options_market_order_hashes, out.created_binary_options_market_orders_cids,
       out.failed_binary_options_market_orders_cids});
  batch.create(message.binary_options_orders_to_create, binary, false,
               {out.binary_options_order_hashes, out.created_binary_options_orders_cids,
                out.failed_binary_options_orders_cids});
  batch.announce_failures();
  return out;
}

}  // namespace dexspec::engine
