#include "ref/derivatives/reduce_only.h"

#include "ref/derivatives/cancel.h"
#include "ref/derivatives/positions.h"

namespace dexspec::ref {
namespace {

using Orders = std::vector<DerivativeLimitOrder>;

bool has_better_price(const DerivativeLimitOrder& order, const DerivativeLimitOrder& other) {
  return is_better(side_of(order), order.order_info.price, other.order_info.price);
}

Decimal total_unfilled(const Orders& orders, const Choice& choice) {
  Decimal total;
  for (const auto& order : orders) total += choice(order) ? order.fillable : 0;
  return total;
}

/// The orders priced as well as the worst reduce-only one, worst first. At one price the
/// reduce-only ones go first.
Orders contenders(Orders own, const Decimal& reduce_only_quantity) {
  Decimal seen;
  std::optional<DerivativeLimitOrder> worst;
  for (const auto& order : own) {
    if (!is_reduce_only(order) || seen >= reduce_only_quantity) continue;
    seen += order.fillable;
    worst = order;
  }
  if (!worst) return {};
  std::erase_if(own, std::bind_front(has_better_price, *worst));
  std::ranges::reverse(own);
  std::ranges::stable_sort(own, [](const auto& order, const auto& other) {
    if (order.order_info.price != other.order_info.price) return has_better_price(other, order);
    return is_reduce_only(order) && !is_reduce_only(other);
  });
  return own;
}

Orders displaced_by(const DerivativeLimitOrder& newcomer, const Orders& own,
                    const Decimal& reduce_only_quantity, const Decimal& size) {
  const Decimal safely_ahead = total_unfilled(own, [&](const auto& order) {
    return is_reduce_only(order) && has_better_price(order, newcomer);
  });
  if (reduce_only_quantity <= safely_ahead) return {};

  const Orders queue = contenders(own, reduce_only_quantity);
  Decimal excess = total_unfilled(queue, every_order()) + newcomer.fillable - size;
  Orders displaced;
  for (const auto& order : queue) {
    if (excess <= 0 || has_better_price(order, newcomer)) break;
    // A vanilla order stays, but counts: it can go on to open a position.
    if (is_reduce_only(order)) displaced.push_back(order);
    excess -= order.fillable;
  }
  return displaced;
}

void displace(State& state, const MarketId& id, const DerivativeLimitOrder& listed) {
  state.rule("derivatives.displace-reduce-only");
  const auto market = find_market(state, id);
  if (!market) throw Panic{"an order has no market"};
  const SubaccountId& owner = listed.order_info.subaccount_id;
  const Book<DerivativeLimitOrder>& incoming = state.block->incoming_derivative_orders;
  if (const auto resting = find_resting(state, id, owner, listed.order_hash)) {
    cancel_resting(state, *market, *resting);
  } else {
    cancel_incoming(state, *market, incoming.at(key_of(id, listed)));
  }
}

}  // namespace

void make_room_for(State& state, const Market& market, const MarketId& named_market,
                   DerivativeLimitOrder& order, const Decimal& size) {
  const SubaccountId& owner = order.order_info.subaccount_id;
  const Side side = side_of(order);
  const OrderCounts counts = state.order_counts.get({market.id, owner, side});
  if (order.fillable + counts.reduce_only_quantity + counts.vanilla_quantity <= size) return;

  const Orders own = best_first(state.own_orders.under(named_market, owner, side));
  const bool must_fit = is_reduce_only(order) && state.rules.refuse_stale_reduce_only;
  if (is_reduce_only(order)) {
    state.rule("derivatives.shrink-reduce-only");
    const Decimal room = size - total_unfilled(own, [&](const auto& other) {
                           return !has_better_price(order, other);
                         });
    require(must_fit ? room >= order.fillable : room > 0, error::position_too_small);
    order.order_info.quantity = order.fillable = min(order.fillable, room);
  }
  for (const auto& other : displaced_by(order, own, counts.reduce_only_quantity, size)) {
    require(!must_fit, error::position_too_small);
    displace(state, named_market, other);
  }
}

std::set<OrderHash> outgrown_reduce_only_orders(const State& state, const MarketId& market,
                                                Side side) {
  Orders worst_first = best_first(state.block->incoming_derivative_orders.under(market, side));
  std::ranges::reverse(worst_first);

  std::set<OrderHash> outgrown;
  std::map<SubaccountId, Decimal> removed;
  for (const auto& order : worst_first) {
    const SubaccountId& owner = order.order_info.subaccount_id;
    if (!is_reduce_only(order) || !state.block->moved_by_market_orders.contains({market, owner})) {
      continue;
    }
    state.rule("matching.reduce-only-filter");
    const Position position = state.positions.get({market, owner});
    const OrderCounts counts = state.order_counts.get({market, owner, side});
    const Decimal offered = counts.reduce_only_quantity + counts.vanilla_quantity - removed[owner];
    if (is_closed_by(position, side) && offered <= position.quantity) continue;
    outgrown.insert(order.order_hash);
    removed[owner] += order.order_info.quantity;
  }
  return outgrown;
}

}  // namespace dexspec::ref
