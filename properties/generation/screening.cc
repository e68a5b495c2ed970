#include "properties/generation/screening.h"

#include "properties/generation/orders.h"
#include "properties/generation/prices.h"

namespace dexspec::properties {
namespace {

/// From whoever may change the market.
MsgUpdateDerivativeMarket update_of(const Venue& venue) {
  const Account& admin = venue.derivative->admin.empty() ? operator_account() : market_admin();
  return {.admin = admin.text, .market_id = to_string(venue.id)};
}

/// One large order meets several small ones, and the cap stops it halfway.
void fill_up_to_cap(Scene& scene) {
  const Venue* venue = scene.venue_where(is_active_derivative);
  if (venue == nullptr || !may_cap(scene)) return;
  const Decimal lot = lot_of(*venue);
  cap_at(scene, *venue, percent_of(lot, scene.choices.among({450, 450, 550, 650})));
  const Side large = scene.choices.among({Side::sell, Side::sell, Side::buy});
  for (const int lots : {3, 1, 1, 1}) {
    const OrderRequest request{*venue, scene.any_trader(), lots > 1 ? large : opposite(large),
                               OrderStyle::limit};
    scene.send(
        order_message(request, order_at(scene, request, venue->centre, lot * Decimal{lots})));
  }
}

/// Raises the initial margin between the placing of two conditional orders and their trigger. The
/// ordinary one then fails, and the tiny one panics, as the margin test divides by 0.
void spoil_triggers(Scene& scene) {
  const Venue* venue = scene.venue_where([](const Venue& venue) {
    return is_active_derivative(venue) && venue.min_notional.is_zero();
  });
  if (venue == nullptr) return;
  const Decimal& tiny = ten_to(-15);
  MsgUpdateDerivativeMarket update = update_of(*venue);
  update.new_min_quantity_tick_size = tiny;
  scene.send(update);

  const Decimal trigger = up_to(venue->centre + rung_of(*venue), venue->price_tick);
  for (const Decimal& quantity : {lot_of(*venue), tiny}) {
    const OrderRequest request{
        *venue, scene.any_trader(), Side::buy,
        scene.choices.one_in(4) ? OrderStyle::conditional_market : OrderStyle::conditional_limit};
    DerivativeOrder order = order_at(scene, request, trigger, quantity);
    order.order_type = OrderType::STOP_BUY;
    order.order_info.quantity = quantity;
    order.trigger_price = trigger;
    order.expiration_block = 0;
    scene.send(order_message(request, order));
  }
  update.new_initial_margin_ratio = update.new_reduce_margin_ratio = "0.9999"_decimal;
  scene.send(update);
  update.new_min_quantity_tick_size = venue->quantity_tick;
  update.new_initial_margin_ratio = venue->derivative->initial_margin_ratio;
  update.new_reduce_margin_ratio = venue->derivative->reduce_margin_ratio;
  scene.send_later(update);
  set_mark(scene, *venue, trigger + rung_of(*venue));
}

}  // namespace

void cap_at(Scene& scene, const Venue& venue, const Decimal& room) {
  Decimal open_interest;
  for (const Holding& holding : venue.holdings) {
    open_interest = open_interest + holding.position.quantity;
  }
  MsgUpdateDerivativeMarket update = update_of(venue);
  update.new_open_notional_cap = {.capped = {{(open_interest + room) * venue.centre}}};
  scene.send(update);
  update.new_open_notional_cap = {.uncapped = OpenNotionalCapUncapped{}};
  scene.send_later(update);
}

std::vector<Move> screening_moves() {
  return {
      {Area::derivatives, 3, fill_up_to_cap, {}, Release::v1_18},
      {Area::conditional_orders, 3, spoil_triggers, {}, Release::v1_18},
  };
}

}  // namespace dexspec::properties
