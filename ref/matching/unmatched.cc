#include "ref/matching/unmatched.h"

#include "ref/derivatives/cancel.h"

namespace dexspec::ref {
namespace {

template <class Ids>
std::vector<Market> left_without_batch(const State& state, const Ids& ids,
                                       const std::vector<Batch>& batches) {
  std::vector<Market> markets;
  if (!state.rules.unmatched_orders_cancelled) return markets;
  for (const MarketId& id : ids) {
    const auto is_its_own = [&](const Batch& batch) { return batch.market.id == id; };
    if (std::ranges::any_of(batches, is_its_own)) continue;
    state.rule("matching.no-batch");
    markets.push_back(*find_market(state, id));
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
  for (const Market& market :
       left_without_batch(state, markets_with_market_orders(state), batches)) {
    cancel_queued_orders(state, market, every_order());
  }
}

void cancel_unmatched_limit_orders(State& state, const std::vector<Batch>& batches) {
  for (const Market& market :
       left_without_batch(state, state.block->derivative_auctions.keys(), batches)) {
    cancel_incoming_orders(state, market, every_order());
  }
}

}  // namespace dexspec::ref
