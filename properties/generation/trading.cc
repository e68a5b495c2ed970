// The moves that place and cancel orders, in markets of every kind.
#include <algorithm>

#include "properties/generation/orders.h"

namespace dexspec::properties {
namespace {

void place_limit_order(Scene& scene) {
  if (const Venue* venue = scene.trading_venue()) place(scene, *venue, scene.any_trader(), false);
}

void place_market_order(Scene& scene) {
  if (const Venue* venue = scene.trading_venue()) place(scene, *venue, scene.any_trader(), true);
}

/// Several market orders meet in one run.
void rush_market(Scene& scene) {
  const Venue* venue = scene.trading_venue();
  if (venue == nullptr) return;
  for (auto count = scene.choices.between(2, 4); count > 0; --count) {
    place(scene, *venue, scene.any_trader(), true);
  }
}

/// One trader piles orders against a position, so that the reduce-only rules must choose.
void work_position(Scene& scene) {
  const Venue* venue = scene.venue_where(
      [](const Venue& venue) { return venue.is_active() && !venue.holdings.empty(); });
  if (venue == nullptr) return;
  const Holding& holding = scene.choices.among(venue->holdings);
  for (auto count = scene.choices.between(1, 4); count > 0; --count) {
    const bool wants_market = scene.choices.one_in(5);
    const OrderRequest request = draw_request(scene, *venue, holding.trader, wants_market);
    if (request.side != closing_side(holding.position)) continue;
    scene.send(order_message(request, draw_order(scene, request)));
  }
}

void place_batch(Scene& scene) {
  const Account& account = scene.any_account();
  MsgBatchCreateSpotLimitOrders spot{.sender = account.text};
  MsgBatchCreateDerivativeLimitOrders derivative{.sender = account.text};
  for (auto count = scene.choices.between(1, 5); count > 0; --count) {
    const Venue* venue = scene.trading_venue();
    if (venue == nullptr || venue->binary != nullptr) continue;
    const SubaccountId trader = scene.trader_of(account);
    DerivativeOrder order = draw_order(scene, draw_request(scene, *venue, trader, false));
    if (order.order_type == OrderType::BUY && scene.dare(3)) {
      order.order_type = OrderType::BUY_ATOMIC;
    }
    if (venue->spot != nullptr) spot.orders.push_back(as_spot(order));
    if (venue->derivative != nullptr) derivative.orders.push_back(order);
  }
  if (!spot.orders.empty()) scene.send(spot);
  if (!derivative.orders.empty()) scene.send(derivative);
}

struct Target {
  const Venue* venue = nullptr;
  SubaccountId trader;
  OrderData data;
};

OrderData name_order(Scene& scene, const Venue& venue, const SubaccountId& trader) {
  const bool masked = venue.spot == nullptr && scene.choices.one_in(3);
  return {.market_id = scene.spell(venue.id),
          .subaccount_id = scene.spell_own(trader),
          .order_mask = masked ? static_cast<std::int32_t>(scene.choices.below(128)) : 0};
}

/// An order to cancel: one of this block, or one in a book. Any owner will do if `owner` is null.
std::optional<Target> draw_target(Scene& scene, const Account* owner) {
  const auto owned = [&](const SubaccountId& id) {
    return owner == nullptr || &owner_of(id) == owner;
  };
  if (!scene.placed.empty() && scene.choices.one_in(3)) {
    const Placed& order = scene.choices.among(scene.placed);
    if (!order.cid.empty() && owned(order.trader)) {
      Target target{order.venue, order.trader, name_order(scene, *order.venue, order.trader)};
      target.data.cid = order.cid;
      return target;
    }
  }
  const Venue* venue = scene.venue_where([](const Venue& venue) { return !venue.orders.empty(); });
  for (int attempt = 0; venue != nullptr && attempt < 4; ++attempt) {
    const OpenOrder& order = scene.choices.among(venue->orders);
    const SubaccountId& trader = order.info->subaccount_id;
    if (!owned(trader)) continue;
    Target target{venue, trader, name_order(scene, *venue, trader)};
    if (scene.choices.one_in(2)) target.data.cid = order.info->cid;
    if (target.data.cid.empty() || scene.choices.one_in(5)) {
      target.data.order_hash = to_string(order.hash);
    }
    return target;
  }
  return std::nullopt;
}

void cancel_order(Scene& scene) {
  const std::optional<Target> target = draw_target(scene, nullptr);
  if (!target) return;
  const std::string& sender = owner_of(target->trader).text;
  const auto& [market, trader, hash, mask, cid] = target->data;
  if (target->venue->spot != nullptr) {
    scene.send(MsgCancelSpotOrder{sender, market, trader, hash, cid});
  } else if (target->venue->derivative != nullptr) {
    scene.send(MsgCancelDerivativeOrder{sender, market, trader, hash, mask, cid});
  } else {
    scene.send(MsgCancelBinaryOptionsOrder{sender, market, trader, hash, mask, cid});
  }
}

void cancel_batch(Scene& scene) {
  const Account& account = scene.any_account();
  std::vector<OrderData> spot;
  std::vector<OrderData> derivative;
  std::vector<OrderData> binary;
  for (auto count = scene.choices.between(1, 5); count > 0; --count) {
    if (const std::optional<Target> target = draw_target(scene, &account)) {
      by_kind(*target->venue, spot, derivative, binary).push_back(target->data);
    }
  }
  if (!spot.empty()) scene.send(MsgBatchCancelSpotOrders{account.text, spot});
  if (!derivative.empty()) scene.send(MsgBatchCancelDerivativeOrders{account.text, derivative});
  if (!binary.empty()) scene.send(MsgBatchCancelBinaryOptionsOrders{account.text, binary});
}

void add_cancellations(Scene& scene, const Account& account, MsgBatchUpdateOrders& batch) {
  const Venue* cleared = scene.choices.one_in(3) ? &scene.choices.among(scene.venues) : nullptr;
  if (cleared != nullptr) {
    batch.subaccount_id = to_string(scene.trader_of(account));
    by_kind(*cleared, batch.spot_market_ids_to_cancel_all,
            batch.derivative_market_ids_to_cancel_all,
            batch.binary_options_market_ids_to_cancel_all)
        .push_back(scene.spell(cleared->id));
  }
  for (auto count = scene.choices.between(0, 2); count > 0; --count) {
    const std::optional<Target> target = draw_target(scene, &account);
    if (!target || (target->venue == cleared && !scene.edge())) continue;
    by_kind(*target->venue, batch.spot_orders_to_cancel, batch.derivative_orders_to_cancel,
            batch.binary_options_orders_to_cancel)
        .push_back(target->data);
  }
}

void add_order(Scene& scene, const Account& account, MsgBatchUpdateOrders& batch) {
  const Venue* venue = scene.trading_venue();
  if (venue == nullptr) return;
  const SubaccountId trader = scene.trader_of(account);
  OrderRequest request = draw_request(scene, *venue, trader, scene.choices.one_in(4));
  // A batch keeps the hold of an atomic derivative order that it refuses.
  if (request.style == OrderStyle::atomic && venue->spot == nullptr && !scene.profile.reckless &&
      scene.params().atomic_market_order_access_level != AtomicMarketOrderAccessLevel::Everyone) {
    request.style = OrderStyle::market;
  }
  const DerivativeOrder order = draw_order(scene, request);
  const bool market = is_market(request.style);
  if (venue->spot != nullptr) {
    (market ? batch.spot_market_orders_to_create : batch.spot_orders_to_create)
        .push_back(as_spot(order));
  } else if (venue->derivative != nullptr) {
    (market ? batch.derivative_market_orders_to_create : batch.derivative_orders_to_create)
        .push_back(order);
  } else {
    (market ? batch.binary_options_market_orders_to_create : batch.binary_options_orders_to_create)
        .push_back(order);
  }
}

void update_batch(Scene& scene) {
  if (scene.venues.empty()) return;
  const Account& account = scene.any_account();
  MsgBatchUpdateOrders batch{.sender = account.text};
  add_cancellations(scene, account, batch);
  for (auto count = scene.choices.between(1, 4); count > 0; --count) {
    add_order(scene, account, batch);
  }
  scene.send(std::move(batch));
}

}  // namespace

std::vector<Move> trading_moves() {
  const auto limit_orders = types<MsgCreateSpotLimitOrder, MsgCreateDerivativeLimitOrder,
                                  MsgCreateBinaryOptionsLimitOrder>();
  const auto market_orders = types<MsgCreateSpotMarketOrder, MsgCreateDerivativeMarketOrder,
                                   MsgCreateBinaryOptionsMarketOrder>();
  return {
      {Area::trading, 130, place_limit_order, limit_orders},
      {Area::trading, 35, place_market_order, market_orders},
      {Area::trading, 6, rush_market, market_orders},
      {Area::trading, 20, work_position,
       types<MsgCreateDerivativeLimitOrder, MsgCreateBinaryOptionsLimitOrder>()},
      {Area::trading, 15, place_batch,
       types<MsgBatchCreateSpotLimitOrders, MsgBatchCreateDerivativeLimitOrders>()},
      {Area::trading, 20, cancel_order,
       types<MsgCancelSpotOrder, MsgCancelDerivativeOrder, MsgCancelBinaryOptionsOrder>()},
      {Area::trading, 8, cancel_batch,
       types<MsgBatchCancelSpotOrders, MsgBatchCancelDerivativeOrders,
             MsgBatchCancelBinaryOptionsOrders>()},
      {Area::trading, 20, update_batch, types<MsgBatchUpdateOrders>()},
  };
}

}  // namespace dexspec::properties
