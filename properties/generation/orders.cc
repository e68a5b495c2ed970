#include "properties/generation/orders.h"

#include <algorithm>

#include "spec/chain.h"

namespace dexspec::properties {
namespace {

bool is_conditional(OrderStyle style) {
  return style == OrderStyle::conditional_limit || style == OrderStyle::conditional_market;
}

/// `amount` further in the direction in which an order of this side is more eager to trade.
Decimal bolder(Side side, const Decimal& price, const Decimal& amount) {
  return side == Side::buy ? price + amount : price - amount;
}

Decimal valid_price(const Venue& venue, const Decimal& price) {
  const Decimal ticked = std::max(down_to(price, venue.price_tick), venue.price_tick);
  if (venue.binary == nullptr) return ticked;
  return std::min(ticked, payout_of(*venue.binary) - venue.price_tick);
}

Decimal rungs(Scene& scene, const Venue& venue, std::int64_t least, std::int64_t most) {
  const Decimal rung = rung_of(venue);
  const Decimal whole_rungs = rung * Decimal{scene.choices.between(least, most)};
  if (!scene.choices.percent(scene.profile.fine ? 60 : 15)) return whole_rungs;
  return whole_rungs + draw_below(scene.choices, rung);
}

/// Trading far from the mark price closes positions at a loss beyond their margin, a known fault.
bool is_sensible(const Scene& scene, const Venue& venue, const std::optional<Decimal>& price) {
  return price && (venue.derivative == nullptr || scene.profile.reckless ||
                   ref::abs(*price - venue.centre) < percent_of(venue.centre, 4));
}

Decimal resting_price(Scene& scene, const OrderRequest& request) {
  const Venue& venue = request.venue;
  const std::optional<Decimal>& against = venue.best_against(request.side);
  if (is_sensible(scene, venue, against) && scene.edge()) {
    return draw_around(scene.choices, *against, venue.price_tick);
  }
  if (!venue.orders.empty() && scene.choices.one_in(6)) {
    const OpenOrder& other = scene.choices.among(venue.orders);
    if (other.side == request.side && is_sensible(scene, venue, other.info->price)) {
      return other.info->price;
    }
  }
  const Decimal rung = rung_of(venue);
  const Decimal drift = venue.derivative != nullptr ? 0 : rung * Decimal{scene.notebook.drift};
  const Decimal centre = down_to(venue.centre, rung) + drift;
  if (request.style == OrderStyle::limit && !scene.post_only_mode()) {
    return bolder(request.side, centre, rungs(scene, venue, -5, 3));
  }
  const Decimal price = bolder(request.side, centre, rungs(scene, venue, -6, -1));
  if (!is_sensible(scene, venue, against)) return price;
  const Decimal limit = bolder(request.side, *against, Decimal{} - rung);
  return request.side == Side::buy ? std::min(price, limit) : std::max(price, limit);
}

Decimal worst_price(Scene& scene, const OrderRequest& request) {
  const Venue& venue = request.venue;
  const std::optional<Decimal>& against = venue.best_against(request.side);
  const Decimal best = is_sensible(scene, venue, against) ? *against : venue.centre;
  if (scene.edge()) return draw_around(scene.choices, best, venue.price_tick);
  return bolder(request.side, best, rungs(scene, venue, 0, 6));
}

Decimal draw_trigger(Scene& scene, const Venue& venue) {
  if (scene.edge()) return draw_around(scene.choices, venue.centre);
  if (!venue.orders.empty() && scene.choices.one_in(3)) {
    const std::optional<Decimal>& shared = scene.choices.among(venue.orders).trigger;
    if (is_sensible(scene, venue, shared)) return *shared;
  }
  const Decimal distance = rungs(scene, venue, 1, 5);
  return scene.choices.one_in(2) ? venue.centre + distance : venue.centre - distance;
}

/// The worst price at which the trader may close the position with a reduce-only order.
Decimal closing_limit(const OrderRequest& request, const Position& position) {
  const Venue& venue = request.venue;
  return price_at_ratio(
      position, request.style == OrderStyle::post_only ? venue.maker_rate : venue.taker_rate);
}

Decimal draw_quantity(Scene& scene, const OrderRequest& request, const Decimal& price) {
  const Venue& venue = request.venue;
  Choices& choices = scene.choices;
  const Decimal least = up_to(venue.min_notional / price, venue.quantity_tick);
  if (choices.one_in(3) && scene.edge()) return draw_around(choices, least, venue.quantity_tick);
  if (venue.spot != nullptr && request.side == Side::sell && choices.one_in(6) && scene.edge()) {
    const Decimal funds = scene.spendable(request.trader, venue.spot->base_denom);
    const Decimal all = funds / ten_to(static_cast<int>(venue.spot->base_decimals));
    return draw_around(choices, all, venue.quantity_tick);
  }
  // A book from the genesis that nothing refills must last.
  const Needs& needs = scene.profile.needs;
  const bool spares_book =
      by_kind(venue, needs.spot, needs.derivative, needs.binary).orders_to_take;
  if (!venue.orders.empty() && !spares_book && choices.one_in(6)) {
    return std::max(least, choices.among(venue.orders).fillable);
  }
  const Decimal lots = lot_of(venue) * Decimal{choices.among({1, 1, 2, 3, 3, 5, 7, 12})};
  const bool ragged = choices.percent(scene.profile.fine ? 70 : 25);
  return std::max(least, ragged ? draw_below(choices, lots + lots) : lots);
}

Decimal closing_quantity(Scene& scene, const Venue& venue, const Position& position) {
  if (scene.edge()) return draw_around(scene.choices, position.quantity, venue.quantity_tick);
  return percent_of(position.quantity, scene.choices.among({100, 100, 50, 50, 33, 20, 150}));
}

/// The margin that just passes both the initial margin test and the mark price test.
Decimal least_margin(const OrderRequest& request, const DerivativeOrder& order) {
  const Decimal& ratio = request.venue.derivative->initial_margin_ratio;
  const Decimal& quantity = order.order_info.quantity;
  const Decimal notional = order.order_info.price * quantity;
  const Decimal at_mark = order.trigger_price.value_or(request.venue.centre) * quantity;
  const Decimal loss = request.side == Side::buy ? notional - at_mark : at_mark - notional;
  return std::max(ratio * notional, ratio * at_mark + loss);
}

Decimal binary_margin(const OrderRequest& request, const SubmittedOrderInfo& info) {
  const Decimal payout = payout_of(*request.venue.binary);
  return info.quantity * (request.side == Side::buy ? info.price : payout - info.price);
}

Decimal draw_margin(Scene& scene, const OrderRequest& request, const DerivativeOrder& order) {
  if (request.venue.spot != nullptr) return 0;
  if (request.venue.binary != nullptr) {
    const Decimal required = binary_margin(request, order.order_info);
    return scene.edge() ? draw_around(scene.choices, required) : required;
  }
  const Decimal least = least_margin(request, order);
  if (scene.edge()) return draw_around(scene.choices, least);
  return scene.roughen(percent_of(least, scene.choices.among({300, 120, 200, 400, 600, 1000})));
}

OrderType type_of(const OrderRequest& request, const std::optional<Decimal>& trigger) {
  const bool buy = request.side == Side::buy;
  if (is_conditional(request.style) && trigger) {
    // A trigger at the mark price is refused in either direction, so both get tried.
    const bool rises = buy ? *trigger >= request.venue.centre : *trigger > request.venue.centre;
    if (rises) return buy ? OrderType::STOP_BUY : OrderType::TAKE_SELL;
    return buy ? OrderType::TAKE_BUY : OrderType::STOP_SELL;
  }
  if (request.style == OrderStyle::post_only) return buy ? OrderType::BUY_PO : OrderType::SELL_PO;
  if (request.style == OrderStyle::atomic) {
    return buy ? OrderType::BUY_ATOMIC : OrderType::SELL_ATOMIC;
  }
  return buy ? OrderType::BUY : OrderType::SELL;
}

std::string draw_recipient(Scene& scene) {
  if (!scene.choices.one_in(3)) return {};
  if (scene.dare(2) && scene.choices.one_in(5)) {
    return spelt_here(scene.choices.among({blocked_addresses[0], exchange_module}));
  }
  if (scene.choices.one_in(8)) return spelt_here(zero_address);
  const Account& account = scene.any_account();
  // An address of 32 bytes counts by its last 20.
  if (scene.choices.one_in(12)) return to_string(Address{"twelve bytes" + account.address.bytes});
  return account.text;
}

std::string draw_cid(Scene& scene) {
  if (scene.choices.percent(40)) return {};
  if (!scene.choices.one_in(8)) return scene.fresh_name("c");
  // Reused names clash, and let an expiry hit a later order.
  return scene.choices.among<std::string>({"bid", "ask", std::string(36, 'x')});
}

std::int64_t draw_expiration(Scene& scene, OrderStyle style) {
  if (is_market(style) || !scene.choices.one_in(4)) return 0;
  return scene.height + scene.choices.between(scene.edge() ? 0 : 1, 8);
}

DerivativeOrder bare_order(Scene& scene, const OrderRequest& request, const Decimal& price,
                           const Decimal& quantity) {
  const Venue& venue = request.venue;
  return {.market_id = scene.spell(venue.id),
          .order_info = {.subaccount_id = scene.spell_own(request.trader),
                         .fee_recipient = draw_recipient(scene),
                         .price = price,
                         .quantity =
                             std::max(down_to(quantity, venue.quantity_tick), venue.quantity_tick),
                         .cid = draw_cid(scene)},
          .order_type = type_of(request, std::nullopt)};
}

/// A reduce-only limit order outlives a position that a market order closes, and a trigger can
/// cancel one that has just been matched. Both are known faults, so careful traders keep them
/// apart.
bool may_reduce(const Scene& scene, const OrderRequest& request) {
  if (scene.profile.reckless) return true;
  const Commitments open = commitments_of(scene, request.venue, request.trader);
  if (request.style == OrderStyle::atomic) return true;
  if (is_market(request.style)) {
    return !(request.side == Side::buy ? open.limit_buy : open.limit_sell);
  }
  return !open.queued_market && !open.conditional_market && !open.conditional_limit;
}

OrderStyle market_style(Scene& scene, const OrderRequest& request) {
  const Venue& venue = request.venue;
  const bool refused =
      !venue.best_against(request.side) || scene.post_only_mode() ||
      (venue.spot == nullptr && commitments_of(scene, venue, request.trader).queued_market);
  if (refused && !scene.choices.one_in(6)) return OrderStyle::post_only;
  const auto access = scene.params().atomic_market_order_access_level;
  const bool admitted = access == AtomicMarketOrderAccessLevel::Everyone ||
                        access == AtomicMarketOrderAccessLevel::BeginBlockerSmartContractsOnly;
  const bool panics = venue.binary != nullptr && scene.profile.rules.atomic_option_panics;
  return scene.choices.percent(admitted || panics ? 35 : 3) ? OrderStyle::atomic
                                                            : OrderStyle::market;
}

}  // namespace

Commitments commitments_of(const Scene& scene, const Venue& venue, const SubaccountId& trader) {
  Commitments open;
  const auto add = [&](const auto& order) {
    open.queued_market |= order.style == OrderStyle::market;
    open.conditional_market |= order.style == OrderStyle::conditional_market;
    open.conditional_limit |= order.style == OrderStyle::conditional_limit;
    open.reduce_only_limit |= !is_market(order.style) && order.reduce_only;
    (order.side == Side::buy ? open.limit_buy : open.limit_sell) |= !is_market(order.style);
  };
  for (const OpenOrder& order : venue.orders) {
    if (order.info->subaccount_id == trader) add(order);
  }
  for (const Placed& order : scene.placed) {
    if (order.venue == &venue && order.trader == trader) add(order);
  }
  return open;
}

Decimal rung_of(const Venue& venue) {
  const Decimal widest = venue.centre / Decimal{venue.derivative != nullptr ? 300 : 30};
  return std::max(ten_to(leading_place(widest)), venue.price_tick);
}

Decimal lot_of(const Venue& venue) {
  const Decimal lot = ten_to(leading_place(Decimal{150} / venue.quote->worth / venue.centre));
  return std::max(lot, venue.quantity_tick);
}

OrderRequest draw_request(Scene& scene, const Venue& venue, const SubaccountId& trader,
                          bool wants_market) {
  OrderRequest request{venue, trader, scene.choices.among({Side::buy, Side::sell})};
  // See `may_reduce`.
  const Commitments open = scene.profile.reckless || venue.spot != nullptr
                               ? Commitments{}
                               : commitments_of(scene, venue, trader);
  const bool limits_only = open.reduce_only_limit;
  if (!limits_only && venue.derivative != nullptr && scene.profile.has(Area::conditional_orders) &&
      scene.choices.percent(30)) {
    request.style = wants_market ? OrderStyle::conditional_market : OrderStyle::conditional_limit;
  } else if (!limits_only && wants_market) {
    request.style = market_style(scene, request);
  } else {
    request.style = scene.choices.one_in(4) ? OrderStyle::post_only : OrderStyle::limit;
  }
  if (open.queued_market && request.style == OrderStyle::post_only) {
    request.style = OrderStyle::limit;
  }
  return request;
}

DerivativeOrder draw_order(Scene& scene, const OrderRequest& request) {
  const Venue& venue = request.venue;
  const Position* position = venue.position_of(request.trader);
  const bool closes = position != nullptr && closing_side(*position) == request.side;
  const std::uint64_t without_position = is_conditional(request.style) ? 8 : 1;
  const bool reduce_only = venue.spot == nullptr &&
                           scene.choices.percent(closes ? 45 : without_position) &&
                           may_reduce(scene, request);

  std::optional<Decimal> trigger;
  Decimal price;
  if (is_conditional(request.style)) {
    trigger = draw_trigger(scene, venue);
    price =
        bolder(request.side, *trigger, rungs(scene, venue, is_market(request.style) ? 2 : -3, 8));
  } else if (closes && reduce_only && venue.derivative != nullptr && scene.dare(10)) {
    price = draw_around(scene.choices, closing_limit(request, *position), venue.price_tick);
  } else {
    price = is_market(request.style) ? worst_price(scene, request) : resting_price(scene, request);
  }
  price = valid_price(venue, price);

  const bool by_position = closes && (reduce_only || scene.choices.one_in(3));
  Decimal quantity = by_position ? closing_quantity(scene, venue, *position)
                                 : draw_quantity(scene, request, price);
  // An order so small that the margin of its fill rounds to 0 is charged its fee twice.
  if (venue.spot == nullptr && !reduce_only && !scene.profile.reckless) {
    quantity = std::max(quantity, lot_of(venue) * ten_to(-3));
  }
  DerivativeOrder order = bare_order(scene, request, price, quantity);
  order.order_type = type_of(request, trigger);
  order.trigger_price = trigger;
  order.margin = reduce_only ? 0 : draw_margin(scene, request, order);
  order.expiration_block = draw_expiration(scene, request.style);
  // An idle trigger price changes only the hash.
  if (!trigger && scene.choices.one_in(30)) order.trigger_price = scene.choices.among({0, 7});
  scene.placed.push_back(
      {&venue, request.trader, order.order_info.cid, request.side, request.style, reduce_only});
  return order;
}

DerivativeOrder order_at(Scene& scene, const OrderRequest& request, const Decimal& price,
                         const Decimal& quantity) {
  DerivativeOrder order = bare_order(scene, request, valid_price(request.venue, price), quantity);
  order.margin = least_margin(request, order) * Decimal{4};
  order.expiration_block = scene.height + 1;
  return order;
}

Message order_message(const OrderRequest& request, const DerivativeOrder& order) {
  const std::string& sender = owner_of(request.trader).text;
  const Venue& venue = request.venue;
  if (is_market(request.style)) {
    if (venue.spot != nullptr) return MsgCreateSpotMarketOrder{sender, as_spot(order)};
    if (venue.derivative != nullptr) return MsgCreateDerivativeMarketOrder{sender, order};
    return MsgCreateBinaryOptionsMarketOrder{sender, order};
  }
  if (venue.spot != nullptr) return MsgCreateSpotLimitOrder{sender, as_spot(order)};
  if (venue.derivative != nullptr) return MsgCreateDerivativeLimitOrder{sender, order};
  return MsgCreateBinaryOptionsLimitOrder{sender, order};
}

void place(Scene& scene, const Venue& venue, const SubaccountId& trader, bool wants_market) {
  const OrderRequest request = draw_request(scene, venue, trader, wants_market);
  scene.send(order_message(request, draw_order(scene, request)));
}

SpotOrder as_spot(const DerivativeOrder& order) {
  return {order.market_id, order.order_info, order.order_type, order.trigger_price,
          order.expiration_block};
}

}  // namespace dexspec::properties
