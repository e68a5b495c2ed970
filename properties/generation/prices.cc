#include "properties/generation/prices.h"

#include <algorithm>

#include "properties/generation/orders.h"
#include "properties/generation/other_oracles.h"

namespace dexspec::properties {
namespace {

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

/// Under an id that no market uses, since the releases disagree on the price by far.
void relay_positive_exponent(Scene& scene) {
  scene.send(MsgRelayPythPrices{operator_account().text,
                                {{.price_id = "0x" + std::string(64, 'f'),
                                  .price = scene.choices.between(2, 12),
                                  .expo = scene.choices.among({1, 2}),
                                  .publish_time = scene.now}}});
}

/// A feed is known by its two names joined.
void relay_under_another_split(Scene& scene) {
  const PriceSource& feed = opening_prices().front().source;
  const Decimal price = percent_of(scene.prices[price_key(feed)], scene.choices.between(99, 101));
  if (price.is_zero()) return;
  scene.send(MsgRelayPriceFeedPrice{
      operator_account().text, {feed.base + feed.quote.front()}, {feed.quote.substr(1)}, {price}});
  scene.prices[price_key(feed)] = price;
  scene.mark_venues();
  // Traders look the price up under its first name.
  if (!scene.profile.rules.relay_keeps_feed_name) relay(scene, feed, price);
}

void trade_at_once(Scene& scene, const Venue& venue) {
  for (const auto& [side, style] :
       {std::pair{Side::sell, OrderStyle::post_only}, {Side::buy, OrderStyle::atomic}}) {
    const OrderRequest request{venue, scene.any_trader(), side, style};
    DerivativeOrder order = order_at(scene, request, percent_of(venue.centre, 101), lot_of(venue));
    order.expiration_block = 0;
    scene.send(order_message(request, order));
  }
}

/// Leaves the block's orders in a market without a mark price.
void zero_provider_price(Scene& scene) {
  const RuleSet& rules = scene.profile.rules;
  if (!(rules.provider_zero_is_no_mark && rules.zero_price_replaceable) && !scene.dare(10)) return;
  const Venue* venue = scene.venue_where([](const Venue& venue) {
    return is_active_derivative(venue) && venue.derivative->oracle_type == OracleType::Provider;
  });
  if (venue == nullptr) return;
  if (scene.choices.one_in(2)) trade_at_once(scene, *venue);
  for (auto count = scene.choices.between(0, 4); count > 0; --count) {
    const SubaccountId trader = scene.any_trader();
    place(scene, *venue, trader, !scene.choices.one_in(3));
  }
  const PriceSource source = source_of(*venue->derivative);
  Decimal price = scene.prices[price_key(source)];
  scene.notebook.before_zero[price_key(source)] = price;
  // The oracle takes no price below a hundredth of the last, so it takes some steps.
  MsgRelayProviderPrices steps{operator_account().text, source.quote};
  while (!price.is_zero()) {
    price = price / Decimal{100};
    steps.symbols.push_back(source.base);
    steps.prices.push_back(price);
  }
  scene.send(std::move(steps));
}

}  // namespace

void relay(Scene& scene, const PriceSource& source, Decimal price) {
  if (!scene.profile.selection.relays(source.type)) return;
  const std::string& sender = operator_account().text;
  price = std::clamp(price, ten_to(-6), ten_to(7));
  if (source.type == OracleType::Pyth) {
    price = relay_pyth(scene, source.base, price);
  } else if (source.type == OracleType::Band) {
    price = relay_band(scene, source.base, price);
  } else if (source.type == OracleType::Stork) {
    relay_stork(scene, source.base, price);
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

std::vector<Move> price_moves() {
  return {
      {Area::derivatives, 1, relay_positive_exponent, types<MsgRelayPythPrices>(), Release::v1_18},
      {Area::derivatives, 1, relay_under_another_split, types<MsgRelayPriceFeedPrice>(),
       Release::v1_18},
      {Area::derivatives, 5, zero_provider_price, types<MsgRelayProviderPrices>(), Release::v1_18},
  };
}

}  // namespace dexspec::properties
