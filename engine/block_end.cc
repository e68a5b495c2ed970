#include "engine/block_end.h"

#include "engine/accounts/ledger.h"
#include "engine/matching/matching.h"
#include "engine/orders/cancellation.h"
#include "engine/orders/placement.h"
#include "engine/orders/triggers.h"

namespace dexspec::engine {
namespace {

/// The matches of the orders in one place, which are worked out and not yet written.
class Matches {
 public:
  Matches(Chain& chain, Ledger& ledger, Place place)
      : chain_{chain}, ledger_{ledger}, place_{place} {
    for (Market* market : chain.markets_used()) {
      if (place == Place::pending ? !market->has_market_orders() : !market->has_auction()) continue;
      if (market->is_spot()) {
        add_spot(*market);
      } else if (!try_add_derivative(*market)) {
        unmatched_.push_back(market);
      }
    }
  }

  void commit_spot() {
    for (const auto& [market, match] : spot_) match->commit(market->block_average);
  }

  void commit_derivatives() {
    for (const auto& [market, match] : derivatives_) match->commit(market->block_average);
    if (!chain_.rules.unmatched_orders_cancelled) return;
    for (Market* market : unmatched_) cancel_orders(chain_, *market, place_);
  }

 private:
  void add_spot(Market& market) {
    if (place_ == Place::incoming) {
      spot_.emplace_back(&market, match_spot_auction(chain_, ledger_, market));
      return;
    }
    for (const bool is_buy : {false, true}) {
      if (market.book[is_buy].pending.empty()) continue;
      spot_.emplace_back(&market, match_spot_market_orders(chain_, ledger_, market, is_buy));
    }
  }

  bool try_add_derivative(Market& market) {
    if (market.is_binary() ? !market.is_active() : !is_tradable_derivative(chain_, market)) {
      return false;
    }
    if (place_ == Place::pending && !has_pending_order(market)) {
      if (chain_.rules.lone_market_order_cancels) return false;
      chain_.mark(Fault::cancelled_market_order, market);
      panic("no market order is left to match");
    }
    const auto add = [&] {
      const auto match =
          place_ == Place::pending ? match_derivative_market_orders : match_derivative_auction;
      derivatives_.emplace_back(&market, match(chain_, ledger_, market));
    };
    if (chain_.rules.panic_drops_batch) return ledger_.attempt(add);
    add();
    return true;
  }

  static bool has_pending_order(const Market& market) {
    const auto waits = [](const Order* order) { return order->place == Place::pending; };
    return std::ranges::any_of(market.book.buy.pending, waits) ||
           std::ranges::any_of(market.book.sell.pending, waits);
  }

  Chain& chain_;
  Ledger& ledger_;
  Place place_;
  std::vector<std::pair<Market*, std::unique_ptr<Match>>> spot_;
  std::vector<std::pair<Market*, std::unique_ptr<Match>>> derivatives_;
  std::vector<Market*> unmatched_;
};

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
  Matches market_orders{chain, ledger, Place::pending};
  market_orders.commit_spot();
  fire(chain, fired_limit_orders);
  market_orders.commit_derivatives();

  Matches auctions{chain, ledger, Place::incoming};
  auctions.commit_spot();
  auctions.commit_derivatives();

  for (Market* market : chain.markets_used()) record_block_trades(chain, *market);
  ledger.write();
  apply_market_updates(chain);
  review_flagged_traders(chain);
  for (Account* account : chain.marked_accounts) account->marked = false;
  chain.marked_accounts.clear();
}

}  // namespace dexspec::engine
