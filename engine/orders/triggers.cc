#include "engine/orders/triggers.h"

#include "engine/book/book.h"
#include "engine/markets/markets.h"
#include "engine/orders/cancellation.h"
#include "engine/orders/placement.h"

namespace dexspec::engine {
namespace {

/// It is placed as a new order. Returns the error of a refusal, which undoes nothing.
std::optional<Error> place_fired(Chain& chain, const Order& fired) {
  Trader& trader = *fired.trader;
  Market& market = *trader.market;
  Order& order = new_order(chain, trader, fired.is_buy ? OrderType::BUY : OrderType::SELL);
  order.is_market = fired.is_market;
  order.price = fired.price;
  order.fillable = order.quantity = fired.quantity;
  order.margin = fired.margin;
  order.cid = fired.cid;
  order.market_digest = &market.text_digest;
  order.recipient_digest = &fired.recipient->text_digest;
  order.recipient = fired.recipient->text.empty()
                        ? &chain.registry.party(to_string(trader.subaccount->owner->address))
                        : fired.recipient;
  const auto error = refusal_of([&] { place_derivative_order(chain, order); });
  if (!error) {
    chain.emit(EventConditionalDerivativeOrderTrigger{market.id, !fired.is_market, fired.hash,
                                                      order.hash, fired.cid.text()});
  }
  return error;
}

enum class Refused : std::uint8_t { kept, undone };

void place_or_report(Chain& chain, const Order& fired, Refused refused) {
  std::optional<Error> error;
  {
    Attempt attempt{chain};
    error = place_fired(chain, fired);
    if (!error || refused == Refused::kept) attempt.keep();
  }
  if (!error) return;
  Market& market = *fired.trader->market;
  const auto announce_failure = [&]<class Failure>(Failure) {
    chain.emit(Failure{market.id, fired.trader->subaccount->id,
                       mark_price(chain, market)->decimal(), fired.hash, describe(*error),
                       fired.cid.text()});
  };
  if (fired.is_market) {
    announce_failure(EventTriggerConditionalMarketOrderFailed{});
  } else {
    announce_failure(EventTriggerConditionalLimitOrderFailed{});
  }
}

}  // namespace

Orders firing_orders(Chain& chain, bool is_market) {
  Orders firing;
  if (chain.post_only_mode()) return firing;
  for (const auto& [id, market] : chain.conditional_markets) {
    if (!is_tradable_derivative(chain, *market)) continue;
    for (const bool is_buy : buys_then_sells) {
      const Orders orders =
          conditionals_of(*market, is_buy, is_market, &*mark_price(chain, *market));
      firing.insert(firing.end(), orders.begin(), orders.end());
    }
  }
  return firing;
}

void fire(Chain& chain, const Orders& orders) {
  for (Order* order : orders) {
    cancel_order(chain, *order);
    if (!order->is_market) order->trader->market->activity.limit_order_fired = true;
  }
  const auto failure = atomically(chain, [&] {
    for (const Order* order : orders) place_or_report(chain, *order, Refused::kept);
  });
  if (!failure) return;
  const Refused refused =
      chain.rules.trigger_panic_undoes_failures ? Refused::undone : Refused::kept;
  for (const Order* order : orders) {
    atomically(chain, [&] { place_or_report(chain, *order, refused); });
  }
}

}  // namespace dexspec::engine
