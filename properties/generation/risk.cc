// The moves that shift prices and margins, and act on the positions that these put at risk.
#include <algorithm>

#include "properties/generation/orders.h"
#include "properties/generation/prices.h"
#include "properties/generation/screening.h"

namespace dexspec::properties {
namespace {

bool has_positions(const Venue& venue) {
  return is_active_derivative(venue) && !venue.holdings.empty();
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
  SubaccountId source = scene.choices.one_in(3) ? scene.any_trader() : holding.trader;
  std::string destination = to_string(holding.trader);
  if (scene.profile.rules.margin_to_own_position && !scene.choices.one_in(3)) {
    source = scene.trader_of(owner_of(holding.trader));
    destination = scene.spell_own(holding.trader);
  }
  scene.send(MsgIncreasePositionMargin{owner_of(source).text, scene.spell_own(source), destination,
                                       scene.spell(venue->id),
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
  if (!is_in_dollars(source.type) && !scene.choices.one_in(10)) return;
  if (is_in_dollars(source.type) && !is_fixed(source.type) && !scene.choices.one_in(4)) {
    // Only fresh prices allow it.
    relay(scene, {source.type, source.quote}, quote_price(scene.prices, source));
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
  if (!scene.profile.rules.lone_market_order_cancels &&
      commitments_of(scene, venue, weak->trader).queued_market && !scene.dare(30)) {
    return nullptr;
  }
  if (!scene.profile.selection.relays(venue.derivative->oracle_type)) {
    return cushion(venue, weak->position) > 0 ? nullptr : weak;
  }

  const Decimal threshold = liquidation_price(venue, weak->position);
  const Decimal way = price_at_ratio(weak->position, 0) - threshold;
  set_mark(scene, venue,
           depth == 0 ? draw_around(scene.choices, threshold) : threshold + percent_of(way, depth));
  return weak;
}

/// Mostly another than the holder.
SubaccountId draw_other_trader(Scene& scene, const Holding& holding) {
  const SubaccountId trader = scene.any_trader();
  return trader == holding.trader ? scene.any_trader() : trader;
}

/// One who closes a position by the rescue takes money out of the market, which may not have it.
SubaccountId draw_rescuer(Scene& scene, const Venue& venue, const Holding& weak) {
  if (scene.profile.is_from(Release::v1_18) && scene.choices.one_in(2)) {
    const Holding& other = scene.choices.among(venue.holdings);
    if (other.position.isLong != weak.position.isLong) return other.trader;
  }
  return draw_other_trader(scene, weak);
}

/// An order that takes over all or part of the position.
DerivativeOrder draw_rescue(Scene& scene, const Venue& venue, const Holding& weak,
                            const SubaccountId& rescuer, OrderStyle style) {
  const Side side = weak.position.isLong ? Side::buy : Side::sell;
  const Decimal price = side == Side::buy ? up_to(venue.centre, venue.price_tick) : venue.centre;
  const Decimal quantity =
      percent_of(weak.position.quantity, scene.choices.among({100, 100, 100, 200, 50}));
  return order_at(scene, {venue, rescuer, side, style}, price, quantity);
}

/// A lasting move leaves other positions under water, where most of the known faults lie.
void maybe_rebound(Scene& scene, const Venue& venue, const Decimal& before) {
  if (!scene.dare(50)) set_mark(scene, venue, before);
}

void liquidate(Scene& scene) {
  const Venue* venue = scene.venue_where(has_positions);
  if (venue == nullptr) return;
  const Decimal before = venue->centre;
  if (scene.profile.rules.lone_market_order_cancels && scene.choices.one_in(4)) {
    place(scene, *venue, scene.choices.among(venue->holdings).trader, true);
  }
  const Holding* weak =
      squeeze(scene, *venue, scene.choices.among({0, 0, 0, 30, 70, 100, 130, 300}));
  if (weak == nullptr) return;

  if (may_cap(scene) && scene.choices.one_in(5)) cap_at(scene, *venue, venue->quantity_tick);
  MsgLiquidatePosition message{scene.any_account().text, to_string(weak->trader),
                               scene.spell(venue->id)};
  if (scene.choices.percent(45)) {
    const SubaccountId rescuer = draw_rescuer(scene, *venue, *weak);
    message.sender = owner_of(rescuer).text;
    message.order = draw_rescue(scene, *venue, *weak, rescuer, OrderStyle::limit);
  } else if (scene.choices.percent(60)) {
    const SubaccountId rescuer = draw_rescuer(scene, *venue, *weak);
    scene.send(MsgCreateDerivativeLimitOrder{
        owner_of(rescuer).text, draw_rescue(scene, *venue, *weak, rescuer, OrderStyle::post_only)});
  }
  scene.send(std::move(message));
  maybe_rebound(scene, *venue, before);
}

/// Adds the positions of a market that can be liquidated, and some that cannot.
void add_liquidations(Scene& scene, const Venue& venue, const Account& sender,
                      MsgBatchLiquidatePositions& batch) {
  for (const Holding& holding : venue.holdings) {
    const bool is_weak = cushion(venue, holding.position) <= 0;
    if (batch.liquidations.size() >= 4 || !scene.choices.percent(is_weak ? 85 : 25)) continue;
    LiquidatePositionData entry{to_string(holding.trader), scene.spell(venue.id)};
    const SubaccountId rescuer = scene.trader_of(sender);
    if (rescuer != holding.trader && scene.choices.percent(65)) {
      entry.order = draw_rescue(scene, venue, holding, rescuer, OrderStyle::limit);
    }
    batch.liquidations.push_back(std::move(entry));
  }
}

void liquidate_batch(Scene& scene) {
  const Venue* venue = scene.venue_where(has_positions);
  if (venue == nullptr) return;
  const Decimal before = venue->centre;
  squeeze(scene, *venue, scene.choices.among({0, 30, 70, 100, 130, 300}));
  const Account& sender = scene.any_account();
  MsgBatchLiquidatePositions batch{sender.text};
  add_liquidations(scene, *venue, sender, batch);
  if (const Venue* other = scene.venue_where(has_positions); other != venue) {
    add_liquidations(scene, *other, sender, batch);
  }
  if (!batch.liquidations.empty() && scene.choices.one_in(12)) {
    LiquidatePositionData repeat = scene.choices.among(batch.liquidations);
    if (scene.choices.one_in(2))
      repeat.subaccount_id = "0x" + upper_case(repeat.subaccount_id.substr(2));
    batch.liquidations.push_back(std::move(repeat));
  }
  if (!batch.liquidations.empty() || scene.edge()) scene.send(std::move(batch));
  maybe_rebound(scene, *venue, before);
}

void settle_in_emergency(Scene& scene) {
  const Venue* venue = scene.venue_where(has_positions);
  if (venue == nullptr) return;
  const Decimal before = venue->centre;
  const Holding* weak = squeeze(scene, *venue, scene.choices.among({50, 150, 400, 1000}));
  if (weak == nullptr) return;
  const bool by_admin = scene.profile.rules.emergency_needs_admin && !scene.choices.one_in(3);
  const Account& sender = by_admin ? operator_account() : scene.any_account();
  scene.send(
      MsgEmergencySettleMarket{sender.text, to_string(weak->trader), scene.spell(venue->id)});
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
  // Where every offset that completes is a known fault, a careful chain names nobody who can take
  // it, unless offsets were asked for by name.
  const bool is_wanted =
      scene.profile.rules.offset_keeps_books || scene.profile.selection.is_limited();
  for (const Holding& holding : venue->holdings) {
    const bool opposite = holding.position.isLong != weak->position.isLong;
    if (opposite ? scene.dare(80) || is_wanted : scene.choices.one_in(8)) {
      message.offsetting_subaccount_ids.push_back(to_string(holding.trader));
    }
  }
  message.offsetting_subaccount_ids.push_back(to_string(subaccount_of(operator_account(), 9)));
  scene.send(std::move(message));
  maybe_rebound(scene, *venue, before);
}

/// Opens a position far beyond another's bankruptcy price, and offsets the two in the next block.
/// The larger the new one is, the likelier it can bear its loss.
void offset_at_a_loss(Scene& scene) {
  const Venue* venue = scene.venue_where(has_positions);
  // The mark price stays where this puts it, which leaves other positions under water.
  if (venue == nullptr || !(scene.profile.reckless || scene.choices.one_in(4))) return;
  const Holding* weak = squeeze(scene, *venue, 100);
  if (weak == nullptr) return;
  const Decimal gap = venue->centre * percent_of(venue->derivative->initial_margin_ratio, 160);
  set_mark(scene, *venue, weak->position.isLong ? venue->centre - gap : venue->centre + gap);

  const Decimal quantity = weak->position.quantity * Decimal{scene.choices.among({8, 8, 3, 1})};
  MsgOffsetPosition offset{operator_account().text, to_string(weak->trader),
                           scene.spell(venue->id)};
  for (const Side side : {Side::buy, Side::sell}) {
    const OrderRequest request{*venue, draw_other_trader(scene, *weak), side, OrderStyle::limit};
    DerivativeOrder order = order_at(scene, request, venue->centre, quantity);
    order.margin = percent_of(order.margin, 30);
    scene.send(order_message(request, order));
    if (side == closing_side(weak->position)) {
      offset.offsetting_subaccount_ids.push_back(to_string(request.trader));
    }
  }
  scene.send_later(std::move(offset));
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
      {Area::liquidation, 3, offset_position, {}, Release::v1_18},
      {Area::liquidation, 3, offset_at_a_loss, {}, Release::v1_18},
      {Area::liquidation, 7, liquidate_batch, types<MsgBatchLiquidatePositions>(), Release::v1_20},
  };
}

}  // namespace dexspec::properties
