#include "ref/matching/unmatched.h"

#include "ref/derivatives/cancel.h"

namespace dexspec::ref {
namespace {

/// The markets whose `orders` are to be cancelled. Without the switch they vanish, which in a
/// paused market was marked as they were placed.
template <class Ids, class Orders>
std::vector<Market> left_without_batch(State& state, const Ids& ids, const Orders& orders,
                                       const std::vector<Batch>& batches) {
  std::vector<Market> markets;
  for (const MarketId& id : ids) {
    const auto is_its_own = [&](const Batch& batch) { return batch.market.id == id; };
    if (std::ranges::any_of(batches, is_its_own)) continue;
    const Market market = *find_market(state, id);
    if (state.rules.unmatched_orders_cancelled) {
      state.rule("matching.no-batch");
      markets.push_back(market);
    } else if (market.status == MarketStatus::Active && !orders.under(id).empty()) {
      mark_fault(state, Fault::order_in_paused_market, market);
    }
  }
  return markets;
}

}  // namespace

std::set<MarketId> markets_with_market_orders(const State& state) {
  std::set<MarketId> markets;
  for (const auto& [market, sender] : state.block->market_order_senders.keys()) {
    markets.insert(market);
  }
  return markets;
}

void cancel_unmatched_market_orders(State& state, const std::vector<Batch>& batches) {
  for (const Market& market : left_without_batch(state, markets_with_market_orders(state),
                                                 state.block->queued_derivative_orders, batches)) {
    cancel_queued_orders(state, market, every_order());
  }
}

void cancel_unmatched_limit_orders(State& state, const std::vector<Batch>& batches) {
  for (const Market& market :
       left_without_batch(state, state.block->derivative_auctions.keys(),
                          state.block->incoming_derivative_orders, batches)) {
    cancel_incoming_orders(state, market, every_order());
  }
}

}  // namespace dexspec::ref
