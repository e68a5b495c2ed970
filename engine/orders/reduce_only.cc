// The rules that keep reduce-only orders within their position.
#include <algorithm>

#include "engine/accounts/tally.h"
#include "engine/book/book.h"
#include "engine/orders/cancellation.h"
#include "engine/orders/placement.h"

namespace dexspec::engine {
namespace {

/// The best orders of a list, up to the price at which its reduce-only orders add up to `counted`.
Orders through_last_reduce_only(Orders listed, const Dec& counted) {
  Dec seen;
  std::size_t end = 0;
  for (std::size_t at = 0; at < listed.size() && seen < counted; ++at) {
    if (!listed[at]->is_reduce_only()) continue;
    seen += listed[at]->fillable;
    end = at + 1;
  }
  while (end > 0 && end < listed.size() && listed[end]->price == listed[end - 1]->price) ++end;
  listed.resize(end);
  return listed;
}

/// The reduce-only orders that must make way for `order`, worst first.
Orders displaced_by(const Order& order, Orders covered, const Dec& position) {
  Dec excess = order.quantity - position;
  for (const Order* other : covered) excess += other->fillable;
  std::reverse(covered.begin(), covered.end());
  std::stable_sort(covered.begin(), covered.end(), [](const Order* left, const Order* right) {
    return left->price == right->price ? left->is_reduce_only() && !right->is_reduce_only()
                                       : is_better(left->is_buy, right->price, left->price);
  });
  Orders displaced;
  for (Order* other : covered) {
    if (!excess.is_positive() || is_better(order.is_buy, other->price, order.price)) break;
    if (other->is_reduce_only()) displaced.push_back(other);
    excess -= other->fillable;
  }
  return displaced;
}

}  // namespace

void resolve_reduce_only(Chain& chain, Order& order, Trader& named) {
  const OrderCounts& counts = order.trader->counts[order.is_buy];
  const Dec& position = named.position->quantity;
  if (!order.is_reduce_only() && !counts.reduce_only_quantity.is_positive()) return;
  if (order.quantity + counts.reduce_only_quantity + counts.vanilla_quantity <= position) return;

  Orders listed;
  Dec room = position;
  Dec reduce_only_ahead;
  for (Order& other : named.limit_orders[order.is_buy]) {
    listed.push_back(&other);
    if (!is_better(order.is_buy, order.price, other.price)) room -= other.fillable;
    if (other.is_reduce_only() && is_better(order.is_buy, other.price, order.price)) {
      reduce_only_ahead += other.fillable;
    }
  }
  const bool must_fit = order.is_reduce_only() && chain.rules.refuse_stale_reduce_only;
  if (order.is_reduce_only() && room < order.quantity) {
    require(room.is_positive() && !must_fit, error::position_too_small);
    order.fillable = order.quantity = room;
  }
  if (counts.reduce_only_quantity <= reduce_only_ahead) return;

  sort_best_first(listed);
  const Orders displaced =
      displaced_by(order, through_last_reduce_only(listed, counts.reduce_only_quantity), position);
  require(displaced.empty() || !must_fit, error::position_too_small);
  for (Order* other : displaced) {
    if (other->stray || other->place == Place::vanished) panic("a listed order is in no book");
    cancel_order(chain, *other);
  }
}

Orders filter_reduce_only(const Chain& chain, Orders& incoming) {
  Orders removed;
  Tally<Trader, Dec> removed_quantity;
  for (auto place = incoming.rbegin(); place != incoming.rend(); ++place) {
    const Order& order = **place;
    Trader& trader = *order.trader;
    if (!order.is_reduce_only() || trader.rewritten_height != chain.height) continue;
    const OrderCounts& counts = trader.counts[order.is_buy];
    const Dec excess = counts.reduce_only_quantity + counts.vanilla_quantity -
                       removed_quantity[trader] - trader.position->quantity;
    if (trader.position->opposes(order.is_buy) && !excess.is_positive()) continue;
    removed_quantity[trader] += order.quantity;
    removed.push_back(std::exchange(*place, nullptr));
  }
  std::erase(incoming, nullptr);
  std::reverse(removed.begin(), removed.end());
  return removed;
}

}  // namespace dexspec::engine
