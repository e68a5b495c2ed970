#include "engine/block_end.h"

#include "engine/accounts/ledger.h"
#include "engine/book/book.h"
#include "engine/markets/markets.h"
#include "engine/matching/matching.h"
#include "engine/orders/cancellation.h"
#include "engine/orders/placement.h"

namespace dexspec::engine {
namespace {

/// The conditional orders that the mark prices fire, by market, buys before sells.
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

/// It is placed as a new order. A refusal undoes nothing.
void place_fired(Chain& chain, const Order& fired) {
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
  const auto announce_failure = [&]<class Failure>(Failure) {
    chain.emit(Failure{market.id, trader.subaccount->id, mark_price(chain, market)->decimal(),
                       fired.hash, describe(*error), fired.cid.text()});
  };
  if (!error) {
    chain.emit(EventConditionalDerivativeOrderTrigger{market.id, !fired.is_market, fired.hash,
                                                      order.hash, fired.cid.text()});
  } else if (fired.is_market) {
    announce_failure(EventTriggerConditionalMarketOrderFailed{});
  } else {
    announce_failure(EventTriggerConditionalLimitOrderFailed{});
  }
}

/// An order whose placement panics is lost without an event.
void fire(Chain& chain, const Orders& orders) {
  for (Order* order : orders) cancel_order(chain, *order);
  for (const Order* order : orders) {
    if (!order->is_market) order->trader->market->activity.limit_order_fired = true;
    atomically(chain, [&] { place_fired(chain, *order); });
  }
}

/// Matches that are worked out and not yet written.
class Matches {
 public:
  void add(Market& market, std::unique_ptr<Match> match) {
    all_.emplace_back(&market, std::move(match));
  }
  void commit_spot() {
    for (const auto& [market, match] : all_) {
      if (market->is_spot()) match->commit(market->block_average);
    }
  }
  void commit_derivatives() {
    for (const auto& [market, match] : all_) {
      if (!market->is_spot()) match->commit(market->block_average);
    }
  }

 private:
  std::vector<std::pair<Market*, std::unique_ptr<Match>>> all_;
};

bool can_match_derivatives(const Chain& chain, Market& market) {
  return market.is_binary() ? market.is_active() : is_tradable_derivative(chain, market);
}

Matches match_market_orders(Chain& chain, Ledger& ledger) {
  Matches matches;
  for (Market* market : chain.markets_used()) {
    if (market->is_spot()) {
      for (const bool is_buy : {false, true}) {
        if (market->book[is_buy].pending.empty()) continue;
        matches.add(*market, match_spot_market_orders(chain, ledger, *market, is_buy));
      }
    } else if (market->has_market_orders() && can_match_derivatives(chain, *market)) {
      matches.add(*market, match_derivative_market_orders(chain, ledger, *market));
    }
  }
  return matches;
}

Matches match_auctions(Chain& chain, Ledger& ledger) {
  Matches matches;
  for (Market* market : chain.markets_used()) {
    if (!market->has_auction()) continue;
    if (market->is_spot()) {
      matches.add(*market, match_spot_auction(chain, ledger, *market));
    } else if (can_match_derivatives(chain, *market)) {
      matches.add(*market, match_derivative_auction(chain, ledger, *market));
    }
  }
  return matches;
}

/// Cancels the conditional orders of those who have neither a position nor margin in an order.
void review_flagged_traders(Chain& chain) {
  std::vector<Trader*> flagged = chain.flagged_traders;
  std::sort(flagged.begin(), flagged.end(),
            [](const Trader* left, const Trader* right) { return precedes(*left, *right); });
  for (Trader* trader : flagged) {
    const auto& [sells, buys] = trader->counts;
    if (trader->market->is_derivative() && !trader->position->is_open() &&
        ((sells.flagged && !buys.has_vanilla()) || (buys.flagged && !sells.has_vanilla()))) {
      cancel_conditionals(chain, *trader);
    }
  }
  for (Trader* trader : chain.flagged_traders) {
    trader->counts.buy.flagged = trader->counts.sell.flagged = false;
  }
  chain.flagged_traders.clear();
}

}  // namespace

void end_exchange_block(Chain& chain) {
  const Orders fired_limit_orders = firing_orders(chain, false);
  fire(chain, firing_orders(chain, true));
  refresh_marked_tiers(chain);

  Ledger ledger{chain};
  Matches market_orders = match_market_orders(chain, ledger);
  market_orders.commit_spot();
  fire(chain, fired_limit_orders);
  market_orders.commit_derivatives();

  Matches auctions = match_auctions(chain, ledger);
  auctions.commit_spot();
  auctions.commit_derivatives();

  for (Market* market : chain.markets_used()) {
    record_trades(chain, *market, market->block_average);
    accumulate_premium(chain, *market, market->block_average);
  }
  ledger.write();
  apply_market_updates(chain);
  review_flagged_traders(chain);
  for (Account* account : chain.marked_accounts) account->marked = false;
  chain.marked_accounts.clear();
}

}  // namespace dexspec::engine
