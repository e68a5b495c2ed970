#include "engine/orders/cancellation.h"

#include <algorithm>

#include "engine/accounts/funds.h"
#include "engine/book/book.h"

namespace dexspec::engine {
namespace {

/// The lower bit of each pair in an order mask.
enum MaskBit : std::uint8_t { regular = 2, buy_or_higher = 8, market_type = 32 };

/// Whether the mask admits the first kind of a pair, or else the second.
bool admits(std::int32_t mask, MaskBit pair, bool first) {
  const bool names_first = (mask & pair) != 0;
  const bool names_second = (mask & pair << 1) != 0;
  return names_first == names_second || names_first == first;
}

/// Whether a cancellation with this mask finds the order.
bool is_found(const Order& order, std::int32_t mask) {
  if (order.place == Place::conditional) {
    return admits(mask, regular, false) && admits(mask, buy_or_higher, order.awaits_rise) &&
           admits(mask, market_type, order.is_market);
  }
  return !order.stray && order.place != Place::vanished && admits(mask, regular, true) &&
         admits(mask, buy_or_higher, order.is_buy);
}

/// The node cannot cancel an incoming reduce-only order whose position is gone.
bool is_orphan(const Order& order) {
  return order.place == Place::incoming && !order.is_spot && order.is_reduce_only() &&
         !order.trader->position->is_open();
}

/// The event of a failure shows the order's hash after `prefix`.
void cancel_each(Chain& chain, const Orders& orders, const char* prefix = "0x") {
  for (Order* order : orders) {
    if (is_orphan(*order)) {
      const std::string hash = prefix + to_hex(order->hash.bytes);
      announce_failed_cancel(chain, {*order->trader, hash, order->cid.view()},
                             error::position_not_found);
    } else {
      cancel_order(chain, *order);
    }
  }
}

void refund_derivative_order(Chain& chain, const Order& order) {
  const Market& market = *order.trader->market;
  const Dec& rate =
      order.place == Place::resting ? market.terms.maker_rate : market.terms.taker_rate;
  release(chain, quote_wallet(chain, *order.trader),
          market.to_chain(order.is_market ? order.hold
                                          : held_margin(chain, order, order.fillable, rate)));
}

void announce_conditional_cancel(Chain& chain, const Order& order) {
  EventCancelConditionalDerivativeOrder event{order.trader->market->id, !order.is_market};
  if (order.is_market) {
    event.market_order = market_record(order);
  } else {
    event.limit_order = limit_record(order);
  }
  chain.emit(std::move(event));
}

void expire(Chain& chain, const Expiry& expiry) {
  const Market& market = *expiry.trader->market;
  if (market.terms.kind == MarketKind::none) return;
  const std::string hash = to_string(expiry.hash);
  const OrderName name{*expiry.trader, hash, expiry.cid.view()};
  const Venue venue = market.is_spot()     ? Venue::spot
                      : market.is_binary() ? Venue::binary
                                           : Venue::derivative;
  if (const auto error = try_cancel(chain, name, venue)) {
    announce_failed_cancel(chain, name, *error);
  }
}

}  // namespace

bool belongs_to(const Market& market, Venue venue) {
  return venue == Venue::spot     ? market.is_spot()
         : venue == Venue::binary ? market.is_binary()
                                  : market.is_derivative();
}

bool allows_cancels(const Chain& chain, const Market& market, Venue venue) {
  const MarketStatus status = market.terms.status;
  if (!belongs_to(market, venue)) return false;
  if (venue == Venue::spot && chain.rules.suspended_status) {
    if (status == MarketStatus::Suspended) return true;
    if (status == MarketStatus::Paused) return false;
  }
  if (venue == Venue::derivative && chain.rules.derivative_cancel_needs_active) {
    return market.is_active();
  }
  return status >= MarketStatus::Active && status <= MarketStatus::Expired;
}

Dec held_margin(const Chain& chain, const Order& order, const Dec& unfilled, const Dec& rate) {
  if (order.is_reduce_only()) return 0;
  if (chain.rules.refund_rounds_apart) {
    const Dec margin = order.margin * unfilled / order.quantity;
    return rate.is_positive() ? margin + order.price * unfilled * rate : margin;
  }
  const Dec whole =
      rate.is_positive() ? order.margin + order.price * order.quantity * rate : order.margin;
  return unfilled * whole / order.quantity;
}

void refund_spot_order(Chain& chain, const Order& order) {
  const Terms& terms = order.trader->market->terms;
  if (!order.is_buy) {
    release(chain, chain.registry.wallet(*order.trader->subaccount, *terms.base),
            order.fillable.shifted(terms.base_decimals));
    return;
  }
  const Dec notional = order.fillable * order.price;
  const Dec rate =
      order.place == Place::resting ? terms.maker_rate.positive_part() : terms.taker_rate;
  const Dec held = order.is_market ? order.hold : notional + notional * rate;
  release(chain, quote_wallet(chain, *order.trader), held.shifted(terms.quote_decimals));
}

void announce_limit_cancel(Chain& chain, const Order& order) {
  chain.events.emplace_back(
      EventCancelDerivativeOrder{order.trader->market->id, true, limit_record(order)});
}

void announce_market_cancel(Chain& chain, const Order& order, const Dec& quantity) {
  chain.emit(EventCancelDerivativeOrder{
      order.trader->market->id, false, std::nullopt,
      DerivativeMarketOrderCancel{market_record(order), quantity.decimal()}});
}

void cancel_order(Chain& chain, Order& order) {
  if (order.is_spot) {
    refund_spot_order(chain, order);
    chain.events.emplace_back(EventCancelSpotOrder{order.trader->market->id, spot_record(order)});
  } else {
    refund_derivative_order(chain, order);
    if (order.place == Place::conditional) {
      announce_conditional_cancel(chain, order);
    } else if (order.is_market) {
      announce_market_cancel(chain, order, order.quantity);
    } else {
      announce_limit_cancel(chain, order);
    }
  }
  remove_order(chain, order);
}

std::optional<Error> try_cancel(Chain& chain, const OrderName& name, Venue venue) {
  std::optional<OrderHash> hash;
  if (name.cid.empty()) {
    hash = OrderHash{*parse_hex32(name.hash)};
  } else {
    hash = chain.stored_cids.find(*name.trader.subaccount, Cid{name.cid});
    if (!hash) hash = chain.block_cids.find(*name.trader.subaccount, Cid{name.cid});
    if (!hash) return error::bad_field;
  }
  if (!allows_cancels(chain, *name.trader.market, venue)) {
    return venue == Venue::spot ? error::spot_market_not_found : error::derivative_market_not_found;
  }
  Order* const order = chain.order_index.find(name.trader, *hash);
  if (order == nullptr || !is_found(*order, venue == Venue::spot ? 0 : name.mask)) {
    return error::order_not_found;
  }
  if (is_orphan(*order)) return error::position_not_found;
  cancel_order(chain, *order);
  return std::nullopt;
}

void announce_failed_cancel(Chain& chain, const OrderName& name, const Error& error) {
  chain.emit(EventOrderCancelFail{name.trader.market->id, name.trader.subaccount->id,
                                  std::string{name.hash}, std::string{name.cid}, describe(error)});
}

void cancel_orders(Chain& chain, Trader& trader, Place place, bool only_reduce_only) {
  for (const bool is_buy : buys_then_sells) {
    Orders orders = place == Place::pending ? orders_of(*trader.market, is_buy, place)
                                            : orders_of(trader, is_buy, place);
    std::erase_if(orders, [&](const Order* order) {
      return order->trader != &trader || (only_reduce_only && !order->is_reduce_only());
    });
    if (place == Place::incoming && !trader.market->is_spot()) sort_best_first(orders);
    cancel_each(chain, orders);
  }
}

void cancel_orders(Chain& chain, Market& market, Place place) {
  for (const bool is_buy : buys_then_sells) {
    cancel_each(chain, orders_of(market, is_buy, place), "");
  }
}

void cancel_conditionals(Chain& chain, Trader& trader) {
  if (trader.conditionals.empty()) return;
  for (const bool is_market : {true, false}) {
    for (const bool rising : {true, false}) {
      Orders orders;
      for (Order& order : trader.conditionals) {
        if (order.is_market == is_market && order.awaits_rise == rising) orders.push_back(&order);
      }
      sort_by_hash(orders, !rising);
      cancel_each(chain, orders);
    }
  }
}

void cancel_conditionals(Chain& chain, Market& market) {
  for (const bool is_market : {false, true}) {
    for (const bool is_buy : buys_then_sells) {
      cancel_each(chain, conditionals_of(market, is_buy, is_market));
    }
  }
}

void expire_orders(Chain& chain) {
  auto due = chain.expiries.extract(chain.height);
  if (!due) return;
  std::sort(due.mapped().begin(), due.mapped().end(), [](const Expiry& left, const Expiry& right) {
    return std::tie(left.trader->market->id, left.hash) <
           std::tie(right.trader->market->id, right.hash);
  });
  try {
    for (const Expiry& expiry : due.mapped()) expire(chain, expiry);
  } catch (const Panic&) {
    // The node gives up the remaining expiries and goes on with the block.
  }
}

}  // namespace dexspec::engine
