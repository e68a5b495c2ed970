#include "engine/book/book.h"

#include "engine/orders/checks.h"

namespace dexspec::engine {
namespace {

BookSide& side_of(const Order& order) { return order.trader->market->book[order.is_buy]; }

void list_change(Chain& chain, Order& order) {
  if (std::exchange(order.listed, true)) return;
  chain.use(*order.trader->market);
  side_of(order).changed_orders.push_back(
      {&order, order.shown ? std::optional{order.fillable} : std::nullopt});
}

/// The level of the order's price. It lasts until the end of the block, even if it is left empty.
PriceLevel& level_of(Chain& chain, Order& order) {
  BookSide& side = side_of(order);
  if (order.level == nullptr) {
    PriceLevel*& level = chain.registry.level(side, order.price);
    if (level == nullptr) {
      level = &chain.levels.take();
      level->price = order.price;
    }
    order.level = level;
  }
  if (!std::exchange(order.level->listed, true)) side.used_levels.push_back(order.level);
  return *order.level;
}

/// The node stores a level without its sign.
void change_level(Chain& chain, Order& order, const Dec& change) {
  if (change.is_zero()) return;
  PriceLevel::Total& total = chain.journal.edit(level_of(chain, order).total);
  total = {(total.quantity + change).abs(), true};
}

template <class Members, class Member>
void unlink(Members& members, Member& member) {
  members.erase(members.iterator_to(member));
}

List<Order>* traders_list(const Order& order, Place place) {
  if (place == Place::nowhere || place == Place::pending) return nullptr;
  return place == Place::conditional ? &order.trader->conditionals
                                     : &order.trader->limit_orders[order.is_buy];
}

/// Moves an order between the trees. Its own inverse is the undo.
void relink(Chain& chain, Order& order, Place to) {
  const Place from = std::exchange(order.place, to);
  auto& waiting = order.trader->market->conditionals[order.is_market][order.awaits_rise];
  if (from == Place::resting) {
    PriceLevel& level = level_of(chain, order);
    unlink(level.orders, order);
    if (level.orders.empty()) unlink(side_of(order).levels, level);
  } else if (from == Place::conditional) {
    unlink(waiting, order);
  }
  // An order never goes from one of its trader's lists to another.
  List<Order>* const old_list = traders_list(order, from);
  List<Order>* const new_list = traders_list(order, to);
  if (new_list == nullptr && old_list != nullptr) {
    unlink(*old_list, order);
    chain.order_index.remove(order);
  } else if (new_list != nullptr && old_list == nullptr) {
    new_list->push_back(order);
    chain.order_index.add(order);
  }
  if (to == Place::resting) {
    PriceLevel& level = level_of(chain, order);
    if (level.orders.empty()) side_of(order).levels.insert(level);
    level.orders.insert(order);
  } else if (to == Place::conditional) {
    waiting.insert(order);
  }
}

void flag_if_unbacked(Chain& chain, Trader& trader, OrderCounts& counts) {
  counts.flagged = !counts.has_vanilla() && counts.reduce_only_conditional != 0;
  if (counts.flagged) chain.flagged_traders.push_back(&trader);
}

/// Spot orders are not counted.
void count_limit_order(Chain& chain, const Order& order, int orders, const Dec& quantity) {
  if (order.is_spot) return;
  OrderCounts& counts = chain.journal.edit(order.trader->counts[order.is_buy]);
  const bool reduces = order.is_reduce_only();
  (reduces ? counts.reduce_only_limit : counts.vanilla_limit) += orders;
  (reduces ? counts.reduce_only_quantity : counts.vanilla_quantity) += quantity;
  flag_if_unbacked(chain, *order.trader, counts);
}

void count_conditional_order(Chain& chain, const Order& order, int orders) {
  OrderCounts counts = order.trader->counts[order.is_buy];
  (order.is_reduce_only() ? counts.reduce_only_conditional : counts.vanilla_conditional) += orders;
  store_counts(chain, *order.trader, order.is_buy, counts);
  order.trader->market->activity.conditionals_changed = true;
}

void start_resting(Chain& chain, Order& order) {
  change_level(chain, order, order.fillable);
  chain.stored_cids.add(order);
  if (order.expiration_block >= chain.height) {
    chain.journal.append(chain.expiries[order.expiration_block],
                         {order.trader, order.hash, order.cid});
  }
}

/// Returns whether anything is left. An order that is used up keeps its last `fillable`, which its
/// cancellation shows.
bool reduce(Chain& chain, Order& order, const Dec& quantity) {
  const Dec left = order.fillable - quantity;
  count_limit_order(chain, order, left.is_zero() ? -1 : 0, -quantity);
  move_order(chain, order, left.is_zero() ? Place::nowhere : Place::resting);
  if (!left.is_zero()) chain.journal.edit(order.fillable) = left;
  return !left.is_zero();
}

/// The neighbour of `member` on the way from best to worst, or with no member the best.
template <class Members, class Member>
Member* step(Members& members, Member* member, bool downwards) {
  if (downwards) {
    auto at = member != nullptr ? members.iterator_to(*member) : members.end();
    return at == members.begin() ? nullptr : &*--at;
  }
  const auto at = member != nullptr ? ++members.iterator_to(*member) : members.begin();
  return at == members.end() ? nullptr : &*at;
}

OrderInfo info_of(const Order& order) {
  return {order.trader->subaccount->id, order.recipient->text, order.price.decimal(),
          order.quantity.decimal(), order.cid.text()};
}

}  // namespace

bool large_price_below(const Dec& left, const Dec& right) {
  static const Dec successor = Dec{1}.shifted(31) + 1;
  if (left == right) return false;
  if (left == largest_amount()) return right >= successor;
  return left < (right == largest_amount() ? successor : right);
}

Order& new_order(Chain& chain, Trader& trader, OrderType type) {
  Order& order = chain.orders.take();
  order.trader = &trader;
  order.type = type;
  order.is_buy = is_buy(type);
  list_change(chain, order);
  return order;
}

void move_order(Chain& chain, Order& order, Place place) {
  list_change(chain, order);
  if (order.place == place) return;
  chain.journal.on_undo([&chain, &order, old = order.place] { relink(chain, order, old); });
  relink(chain, order, place);
}

void show_orders_anew(Chain& chain, Market& market) {
  for (const bool is_buy : buys_then_sells) {
    for (Order* order : orders_of(market, is_buy, Place::resting)) list_change(chain, *order);
  }
  market.activity.conditionals_changed = true;
  chain.use(market);
}

void enter_order(Chain& chain, Order& order, Place place) {
  Market& market = *order.trader->market;
  move_order(chain, order, place);
  if (place == Place::conditional) {
    count_conditional_order(chain, order, 1);
    chain.stored_cids.add(order);
    chain.conditional_markets.emplace(market.id, &market);
    return;
  }
  if (!order.is_market) count_limit_order(chain, order, 1, order.fillable);
  if (place == Place::resting) {
    start_resting(chain, order);
    return;
  }
  chain.block_cids.add(order);
  BookSide& side = side_of(order);
  chain.journal.append(order.is_market ? side.pending : side.incoming, &order);
}

void remove_order(Chain& chain, Order& order) {
  if (order.place == Place::resting) {
    reduce_resting(chain, order, order.fillable);
  } else if (order.place == Place::incoming) {
    reduce_incoming(chain, order, order.fillable);
  } else if (order.place == Place::pending) {
    chain.block_cids.remove(order);
    move_order(chain, order, Place::nowhere);
  } else {
    count_conditional_order(chain, order, -1);
    chain.stored_cids.remove(order);
    move_order(chain, order, Place::nowhere);
  }
}

void reduce_resting(Chain& chain, Order& order, const Dec& quantity) {
  if (order.place == Place::nowhere) chain.journal.edit(order.stray) = true;
  if (!reduce(chain, order, quantity)) chain.stored_cids.remove(order);
  change_level(chain, order, -quantity);
}

void reduce_incoming(Chain& chain, Order& order, const Dec& quantity) {
  if (reduce(chain, order, quantity)) {
    start_resting(chain, order);
  } else {
    chain.block_cids.remove(order);
  }
}

void shrink_incoming(Chain& chain, Order& order, const Dec& quantity) {
  count_limit_order(chain, order, 0, -quantity);
  chain.journal.edit(order.fillable) -= quantity;
}

void store_counts(Chain& chain, Trader& trader, bool is_buy, const OrderCounts& counts) {
  chain.journal.edit(trader.counts[is_buy]) = counts;
  flag_if_unbacked(chain, trader, trader.counts[is_buy]);
}

const Dec* best_price(const Market& market, bool is_buy) {
  const auto& levels = market.book[is_buy].levels;
  if (levels.empty()) return nullptr;
  return is_buy ? &levels.rbegin()->price : &levels.begin()->price;
}

bool crosses(const Market& market, bool is_buy, const Dec& price) {
  const Dec* const best = best_price(market, !is_buy);
  return best != nullptr && !is_better(is_buy, *best, price);
}

Order* BookReader::next() {
  PriceLevel* level = nullptr;
  if (std::exchange(started_, true)) {
    if (last_ == nullptr) return nullptr;
    level = last_->level;
    last_ = step(level->orders, last_, is_buy_);
    if (last_ != nullptr) return last_;
  }
  level = step(levels_, level, is_buy_);
  if (level != nullptr) last_ = step(level->orders, last_, is_buy_);
  return last_;
}

void sort_by_hash(Orders& orders, bool descending) {
  std::sort(orders.begin(), orders.end(), [&](const Order* left, const Order* right) {
    return descending ? hash_below(right->hash, left->hash) : hash_below(left->hash, right->hash);
  });
}

void sort_best_first(Orders& orders) {
  std::sort(orders.begin(), orders.end(), [](const Order* left, const Order* right) {
    if (left->is_buy) std::swap(left, right);
    return left->price == right->price ? hash_below(left->hash, right->hash)
                                       : price_below(left->price, right->price);
  });
}

Orders orders_of(Market& market, bool is_buy, Place place) {
  Orders orders;
  if (place == Place::resting) {
    BookReader reader{market, is_buy};
    while (Order* const order = reader.next()) orders.push_back(order);
    return orders;
  }
  orders = place == Place::incoming ? market.book[is_buy].incoming : market.book[is_buy].pending;
  std::erase_if(orders, [&](const Order* order) { return order->place != place; });
  sort_best_first(orders);
  return orders;
}

Orders orders_of(Trader& trader, bool is_buy, Place place) {
  constexpr std::size_t usual_count = 16;
  Orders orders;
  for (Order& order : trader.limit_orders[is_buy]) {
    if (order.place != place || order.stray) continue;
    if (orders.empty()) orders.reserve(usual_count);
    orders.push_back(&order);
  }
  sort_by_hash(orders, is_buy);
  return orders;
}

Orders conditionals_of(Market& market, bool is_buy, bool is_market, const Dec* mark) {
  Orders orders;
  for (const bool rising : {true, false}) {
    auto& waiting = market.conditionals[is_market][rising];
    for (Order* order = nullptr; (order = step(waiting, order, !rising)) != nullptr;) {
      if (mark != nullptr &&
          (rising ? price_below(*mark, *order->trigger) : price_below(*order->trigger, *mark))) {
        break;
      }
      if (order->is_buy == is_buy) orders.push_back(order);
    }
  }
  return orders;
}

SpotLimitOrder spot_record(const Order& order) {
  return {info_of(order),
          order.type,
          order.fillable.decimal(),
          to_decimal(order.trigger),
          order.hash,
          order.expiration_block};
}

DerivativeLimitOrder limit_record(const Order& order) {
  return {info_of(order),
          order.type,
          order.margin.decimal(),
          order.fillable.decimal(),
          to_decimal(order.trigger),
          order.hash,
          order.expiration_block};
}

DerivativeMarketOrder market_record(const Order& order) {
  return {info_of(order),
          order.type,
          order.margin.decimal(),
          order.hold.decimal(),
          to_decimal(order.trigger),
          order.hash};
}

}  // namespace dexspec::engine
