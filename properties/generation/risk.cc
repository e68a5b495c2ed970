// The moves that shift prices and margins, and act on the positions that these put at risk.
#include <algorithm>

#include "properties/generation/orders.h"

namespace dexspec::properties {
namespace {

bool is_active_derivative(const Venue& venue) {
  return venue.derivative != nullptr && venue.is_active();
}

bool has_positions(const Venue& venue) {
  return is_active_derivative(venue) && !venue.holdings.empty();
}

/// Returns the price as the oracle can carry it.
Decimal relay_pyth(Scene& scene, const std::string& id, const Decimal& price) {
  const int exponent = scene.profile.fine ? -11 : -6;
  const Integer units = whole_part(price / ten_to(exponent));
  const auto digits = static_cast<std::int64_t>(units.magnitude[0]);
  scene.send(MsgRelayPythPrices{
      operator_account().text,
      {{.price_id = id, .price = digits, .expo = exponent, .publish_time = scene.now}}});
  return as_decimal(units) * ten_to(exponent);
}

void relay(Scene& scene, const PriceSource& source, Decimal price) {
  if (!scene.profile.selection.relays(source.type)) return;
  const std::string& sender = operator_account().text;
  price = std::clamp(price, ten_to(-6), ten_to(7));
  if (source.type == OracleType::Pyth) {
    price = relay_pyth(scene, source.base, price);
  } else if (source.type == OracleType::Provider) {
    scene.send(MsgRelayProviderPrices{sender, source.quote, {source.base}, {price}});
  } else {
    scene.send(MsgRelayPriceFeedPrice{sender, {source.base}, {source.quote}, {price}});
  }
  scene.prices[price_key(source)] = price;
  scene.mark_venues();
}

void set_mark(Scene& scene, const Venue& venue, const Decimal& mark) {
  const PriceSource source = source_of(*venue.derivative);
  const Decimal scale = ten_to(static_cast<int>(venue.derivative->oracle_scale_factor));
  relay(scene, source, mark / scale * quote_price(scene.prices, source));
}

void nudge_price(Scene& scene) {
  const Venue* venue = scene.venue_where(is_active_derivative);
  if (venue == nullptr) return;
  const Decimal step = rung_of(*venue) * Decimal{scene.choices.between(-2, 2)};
  set_mark(scene, *venue, venue->centre + scene.roughen(step));
}

void jump_price(Scene& scene) {
  const Venue* venue = scene.venue_where(is_active_derivative);
  if (venue == nullptr) return;
  const Decimal before = venue->centre;
  if (scene.choices.one_in(4) && scene.edge()) {
    // The oracle skips a price that is more than a hundred times the last.
    set_mark(scene, *venue, draw_around(scene.choices, before * Decimal{100}));
    set_mark(scene, *venue, before * Decimal{10});
    set_mark(scene, *venue, before);
    return;
  }
  const std::int64_t reach = scene.profile.reckless ? 40 : 2;
  set_mark(scene, *venue, percent_of(before, scene.choices.between(100 - reach, 100 + reach)));
}

void reach_trigger(Scene& scene) {
  const Venue* venue = scene.venue_where(is_active_derivative);
  if (venue == nullptr || venue->orders.empty()) return;
  // The conditional orders come last.
  const auto first = std::find_if(venue->orders.begin(), venue->orders.end(),
                                  [](const OpenOrder& order) { return order.trigger.has_value(); });
  const std::span<const OpenOrder> waiting{first, venue->orders.end()};
  if (waiting.empty()) return;
  const Decimal trigger = scene.choices.among(waiting).trigger.value_or(venue->centre);
  set_mark(scene, *venue, draw_around(scene.choices, trigger));
}

/// Whether or not a market uses it.
void relay_any_price(Scene& scene) {
  const PriceSource& source = scene.choices.among(opening_prices()).source;
  const Decimal price = scene.prices[price_key(source)];
  relay(scene, source, percent_of(price, scene.choices.between(99, 101)));
}

void relay_outcome(Scene& scene) {
  const std::string symbol{scene.choices.among(outcome_symbols)};
  const Decimal price = draw_decimal(
      scene.choices, {"0.45", "0.4", "0.5", "0.333333333333333333", "1", "1.25", "0.07", "0"});
  scene.send(MsgRelayProviderPrices{
      operator_account().text, std::string{provider_name}, {symbol}, {price}});
}

void increase_margin(Scene& scene) {
  const Venue* venue = scene.venue_where(has_positions);
  if (venue == nullptr) return;
  const Holding& holding = scene.choices.among(venue->holdings);
  const SubaccountId source = scene.choices.one_in(3) ? scene.any_trader() : holding.trader;
  scene.send(MsgIncreasePositionMargin{owner_of(source).text, scene.spell_own(source),
                                       to_string(holding.trader), scene.spell(venue->id),
                                       scene.roughen(Decimal{3} / venue->quote->worth)});
}

/// What the position must keep, by the ratio at its entry price and at the mark price.
Decimal margin_to_keep(const Venue& venue, const Position& position) {
  const Decimal& ratio = venue.derivative->reduce_margin_ratio;
  const Decimal at_entry = position.entry_price * position.quantity;
  const Decimal at_mark = venue.centre * position.quantity;
  const Decimal loss = position.isLong ? at_entry - at_mark : at_mark - at_entry;
  return std::max(ratio * at_entry, ratio * at_mark + loss);
}

void decrease_margin(Scene& scene) {
  const Venue* venue = scene.venue_where(has_positions);
  if (venue == nullptr) return;
  const PriceSource source = source_of(*venue->derivative);
  if (source.type != OracleType::Pyth && !scene.choices.one_in(10)) return;
  if (source.type == OracleType::Pyth && !scene.choices.one_in(4)) {
    // Only fresh prices allow it.
    relay(scene, {OracleType::Pyth, source.quote}, quote_price(scene.prices, source));
    set_mark(scene, *venue, venue->centre);
  }
  const Holding& holding = scene.choices.among(venue->holdings);
  const Decimal spare = holding.position.margin - margin_to_keep(*venue, holding.position);
  const Account& owner = owner_of(holding.trader);
  scene.send(MsgDecreasePositionMargin{
      owner.text, scene.spell_own(holding.trader), scene.spell_own(scene.trader_of(owner)),
      scene.spell(venue->id),
      scene.choices.one_in(2) ? draw_around(scene.choices, spare) : percent_of(spare, 30)});
}

Decimal liquidation_price(const Venue& venue, const Position& position) {
  return price_at_ratio(position, venue.derivative->maintenance_margin_ratio);
}

/// How far the mark price must move before the position can be liquidated; negative if it can.
Decimal cushion(const Venue& venue, const Position& position) {
  const Decimal threshold = liquidation_price(venue, position);
  return position.isLong ? venue.centre - threshold : threshold - venue.centre;
}

/// Moves the mark price against the weaker of two positions, to `depth` percent of the way from its
/// liquidation price to its bankruptcy price. Null if that is too far.
const Holding* squeeze(Scene& scene, const Venue& venue, std::int64_t depth) {
  const Holding* weak = &scene.choices.among(venue.holdings);
  const Holding* other = &scene.choices.among(venue.holdings);
  if (cushion(venue, other->position) < cushion(venue, weak->position)) weak = other;
  if (cushion(venue, weak->position) > percent_of(venue.centre, 60)) return nullptr;
  // Cancelling a market's only queued order halts the chain.
  if (commitments_of(scene, venue, weak->trader).queued_market && !scene.dare(30)) return nullptr;
  if (!scene.profile.selection.relays(venue.derivative->oracle_type)) {
    return cushion(venue, weak->position) > 0 ? nullptr : weak;
  }

  const Decimal threshold = liquidation_price(venue, weak->position);
  const Decimal way = price_at_ratio(weak->position, 0) - threshold;
  set_mark(scene, venue,
           depth == 0 ? draw_around(scene.choices, threshold) : threshold + percent_of(way, depth));
  return weak;
}

/// An order of another trader that takes over all or part of the position.
std::pair<const Account*, DerivativeOrder> draw_rescue(Scene& scene, const Venue& venue,
                                                       const Holding& weak, OrderStyle style) {
  SubaccountId rescuer = scene.any_trader();
  if (rescuer == weak.trader) rescuer = scene.any_trader();
  const Side side = weak.position.isLong ? Side::buy : Side::sell;
  const Decimal price = side == Side::buy ? up_to(venue.centre, venue.price_tick) : venue.centre;
  const Decimal quantity =
      percent_of(weak.position.quantity, scene.choices.among({100, 100, 100, 200, 50}));
  return {&owner_of(rescuer), order_at(scene, {venue, rescuer, side, style}, price, quantity)};
}

/// A lasting move leaves other positions under water, where most of the known faults lie.
void maybe_rebound(Scene& scene, const Venue& venue, const Decimal& before) {
  if (!scene.dare(50)) set_mark(scene, venue, before);
}

void liquidate(Scene& scene) {
  const Venue* venue = scene.venue_where(has_positions);
  if (venue == nullptr) return;
  const Decimal before = venue->centre;
  const Holding* weak =
      squeeze(scene, *venue, scene.choices.among({0, 0, 0, 30, 70, 100, 130, 300}));
  if (weak == nullptr) return;

  MsgLiquidatePosition message{scene.any_account().text, to_string(weak->trader),
                               scene.spell(venue->id)};
  if (scene.choices.percent(45)) {
    const auto [rescuer, order] = draw_rescue(scene, *venue, *weak, OrderStyle::limit);
    message.sender = rescuer->text;
    message.order = order;
  } else if (scene.choices.percent(60)) {
    const auto [rescuer, order] = draw_rescue(scene, *venue, *weak, OrderStyle::post_only);
    scene.send(MsgCreateDerivativeLimitOrder{rescuer->text, order});
  }
  scene.send(std::move(message));
  maybe_rebound(scene, *venue, before);
}

void settle_in_emergency(Scene& scene) {
  const Venue* venue = scene.venue_where(has_positions);
  if (venue == nullptr) return;
  const Decimal before = venue->centre;
  const Holding* weak = squeeze(scene, *venue, scene.choices.among({50, 150, 400, 1000}));
  if (weak == nullptr) return;
  scene.send(MsgEmergencySettleMarket{scene.any_account().text, to_string(weak->trader),
                                      scene.spell(venue->id)});
  maybe_rebound(scene, *venue, before);
}

void offset_position(Scene& scene) {
  const Venue* venue = scene.venue_where(has_positions);
  if (venue == nullptr) return;
  const Decimal before = venue->centre;
  const Holding* weak = squeeze(scene, *venue, scene.choices.among({0, 50, 100, 150}));
  if (weak == nullptr) return;
  const Account& sender = scene.choices.one_in(4) ? scene.any_account() : operator_account();
  MsgOffsetPosition message{sender.text, to_string(weak->trader), scene.spell(venue->id)};
  // Every offset that completes is a known fault, so a careful chain names nobody who can take it,
  // unless offsets were asked for by name.
  const bool is_selected = scene.profile.selection.is_limited();
  for (const Holding& holding : venue->holdings) {
    const bool opposite = holding.position.isLong != weak->position.isLong;
    if (opposite ? scene.dare(80) || is_selected : scene.choices.one_in(8)) {
      message.offsetting_subaccount_ids.push_back(to_string(holding.trader));
    }
  }
  message.offsetting_subaccount_ids.push_back(to_string(subaccount_of(operator_account(), 9)));
  scene.send(std::move(message));
  maybe_rebound(scene, *venue, before);
}

}  // namespace

std::vector<Move> risk_moves() {
  const auto relays = types<MsgRelayPriceFeedPrice, MsgRelayProviderPrices, MsgRelayPythPrices>();
  return {
      {Area::derivatives, 18, nudge_price, relays},
      {Area::derivatives, 3, jump_price, relays},
      {Area::derivatives, 4, increase_margin, types<MsgIncreasePositionMargin>()},
      {Area::derivatives, 8, decrease_margin, types<MsgDecreasePositionMargin>()},
      {Area::conditional_orders, 14, reach_trigger, relays},
      {Area::binary_options, 3, relay_outcome, types<MsgRelayProviderPrices>()},
      {Area::liquidation, 14, liquidate, types<MsgLiquidatePosition>()},
      {Area::liquidation, 2, settle_in_emergency, types<MsgEmergencySettleMarket>()},
      {Area::liquidation, 2, offset_position, types<MsgOffsetPosition>()},
      {Area::on_request, 8, relay_any_price, relays},
  };
}

}  // namespace dexspec::properties
