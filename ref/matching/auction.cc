#include "ref/matching/auction.h"

#include "ref/derivatives/reduce_only.h"
#include "ref/formulas/prices.h"
#include "ref/matching/accounting.h"
#include "ref/matching/walk.h"

namespace dexspec::ref {
namespace {

Decimal auction_price(const State& state, const Market& market, const Decimal& last_buy,
                      const Decimal& last_sell) {
  state.rule("matching.auction-price");
  const auto mid = mid_price(state.derivative_orders, market.id);
  // Where the mid price leaves a choice, the mark price decides.
  const bool leaves_choice = !mid || (last_sell < *mid && *mid < last_buy);
  const auto reference = leaves_choice && market.mark ? market.mark : mid;
  return reference ? clearing_price(last_buy, last_sell, *reference)
                   : midpoint(last_buy, last_sell);
}

/// By price, and at one price the resting orders first.
Entries in_accounting_order(const Queue& queue) {
  Entries entries;
  std::ranges::merge(queue.resting, queue.incoming, std::back_inserter(entries),
                     [&](const Entry& entry, const Entry& other) {
                       return is_better(queue.side, entry.price(), other.price());
                     });
  return entries;
}

Batch run_auction(State& state, Activity& activity, const Market& market) {
  state.rule("matching.auction");
  Batch batch{market, BatchKind::auction};
  BySide<Queue> queues;
  BySide<std::vector<DerivativeLimitOrder>> filtered_out;
  for (const Side side : both_sides) {
    queues[side] = {side, resting_entries(state, market.id, side)};
    const std::set<OrderHash> outgrown = outgrown_reduce_only_orders(state, market.id, side);
    for (const auto& order :
         best_first(state.block->incoming_derivative_orders.under(market.id, side))) {
      if (outgrown.contains(order.order_hash)) {
        filtered_out[side].push_back(order);
      } else {
        queues[side].incoming.push_back({{order}, Origin::incoming});
      }
    }
  }

  const std::vector<Step> steps = walk(state, batch, queues.buy, queues.sell);
  Lot lot;
  for (const Step& step : steps) lot.quantity += step.quantity;
  if (!steps.empty()) {
    lot.price = auction_price(state, market, steps.back().first_price, steps.back().second_price);
  }

  for (const Side side : both_sides) {
    for (const Entry& entry : in_accounting_order(queues[side])) {
      account(state, activity, batch, entry, lot.price);
    }
    std::ranges::copy(filtered_out[side], std::back_inserter(batch.incoming[side].cancelled));
  }
  refund_cancelled(state, batch);
  batch.average = merged({}, lot);
  return batch;
}

}  // namespace

std::vector<Batch> match_derivative_auctions(State& state, Activity& activity) {
  std::vector<Batch> batches;
  for (const MarketId& id : state.block->derivative_auctions.keys()) {
    if (const auto market = open_market(state, id)) {
      survives(state, activity, [&] { batches.push_back(run_auction(state, activity, *market)); });
    }
  }
  return batches;
}

}  // namespace dexspec::ref
