#include "engine/block_end.h"

#include "engine/accounts/ledger.h"
#include "engine/book/book.h"
#include "engine/matching/matching.h"
#include "engine/orders/cancellation.h"
#include "engine/orders/placement.h"
#include "engine/orders/triggers.h"

namespace dexspec::engine {
namespace {

/// The matching of the orders in one place: the pending market orders, or the incoming limit
/// orders. Derivative matches are all worked out at once, and written later.
class Round {
 public:
  Round(Chain& chain, Ledger& ledger, Place place) : chain_{chain}, ledger_{ledger}, place_{place} {
    for (Market* market : chain.markets_used()) {
      if (place == Place::pending ? !market->has_market_orders() : !market->has_auction()) continue;
      if (market->is_spot()) {
        spot_markets_.push_back(market);
      } else if (!try_work_out(*market)) {
        unmatched_.push_back(market);
      }
    }
  }

  void match_spot() {
    for (Market* market : spot_markets_) {
      if (place_ == Place::incoming) {
        run_spot_auction(*market);
      } else {
        for (const bool is_buy : {false, true}) run_spot_market_orders(*market, is_buy);
      }
    }
  }

  void commit_derivatives() {
    for (const auto& [market, match] : matches_) match->commit(market->block_average);
    for (Market* market : unmatched_) {
      if (chain_.rules.unmatched_orders_cancelled) {
        cancel_orders(chain_, *market, place_);
      } else if (market->is_active() && has_orders(*market)) {
        chain_.mark(Fault::order_in_paused_market, *market);
      }
    }
  }

 private:
  bool has_orders(Market& market) const {
    return !orders_of(market, true, place_).empty() || !orders_of(market, false, place_).empty();
  }

  /// Returns false if the work panics and `panic_drops_batch` has it undone.
  bool try_run(const std::function<void()>& work) {
    if (chain_.rules.panic_drops_batch) return ledger_.attempt(work);
    work();
    return true;
  }

  void run_spot_auction(Market& market) {
    if (try_run([&] { match_spot_auction(chain_, ledger_, market); })) return;
    cancel_orders(chain_, market, Place::incoming);
  }

  void run_spot_market_orders(Market& market, bool is_buy) {
    if (market.book[is_buy].pending.empty()) return;
    const Orders orders = orders_of(market, is_buy, Place::pending);
    if (try_run([&] { match_spot_market_orders(chain_, ledger_, market, orders); })) return;
    for (const Order* order : orders) refund_spot_order(chain_, *order);
  }

  bool try_work_out(Market& market) {
    if (market.is_binary() ? !market.is_active() : !is_tradable_derivative(chain_, market)) {
      return false;
    }
    if (place_ == Place::pending && !has_pending_order(market)) {
      if (chain_.rules.lone_market_order_cancels) return false;
      chain_.mark(Fault::cancelled_market_order, market);
      panic("no market order is left to match");
    }
    const auto match =
        place_ == Place::pending ? match_derivative_market_orders : match_derivative_auction;
    return try_run([&] { matches_.emplace_back(&market, match(chain_, ledger_, market)); });
  }

  static bool has_pending_order(const Market& market) {
    const auto waits = [](const Order* order) { return order->place == Place::pending; };
    return std::ranges::any_of(market.book.buy.pending, waits) ||
           std::ranges::any_of(market.book.sell.pending, waits);
  }

  Chain& chain_;
  Ledger& ledger_;
  Place place_;
  std::vector<Market*> spot_markets_;
  std::vector<std::pair<Market*, std::unique_ptr<Match>>> matches_;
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
  Round market_orders{chain, ledger, Place::pending};
  market_orders.match_spot();
  fire(chain, fired_limit_orders);
  market_orders.commit_derivatives();

  Round auctions{chain, ledger, Place::incoming};
  auctions.match_spot();
  auctions.commit_derivatives();

  for (Market* market : chain.markets_used()) record_block_trades(chain, *market);
  ledger.write();
  apply_market_updates(chain);
  review_flagged_traders(chain);
  for (Account* account : chain.marked_accounts) account->marked = false;
  chain.marked_accounts.clear();
}

}  // namespace dexspec::engine
