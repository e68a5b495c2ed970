#include "invariants/dust.h"

#include "invariants/dust_formulas.h"

namespace dexspec::invariants::dust {
namespace {

constexpr std::int64_t greatest_atomic_multiplier = 100;

Exact reciprocal(const Exact& divisor) { return Exact{1}.over(abs(divisor)); }

/// No fee rate of the market is larger, that of an atomic order included.
Exact greatest_rate(const Market& market) {
  return max(abs(market.maker_rate), abs(market.taker_rate) * greatest_atomic_multiplier);
}

}  // namespace

Exact last_places(const Exact& count) { return count.shifted(-decimal_places); }

Exact of_notional(const Exact& quantity) { return last_places(places_of_notional(abs(quantity))); }

Exact of_fee(const Market& market, const Exact& notional) {
  return last_places(places_of_fee(abs(notional), greatest_rate(market)));
}

Exact of_hold(const Market& market, const Exact& price, const Exact& quantity) {
  const Exact per_quantity = market.is_spot() ? 0 : reciprocal(quantity);
  return last_places(places_of_hold(greatest_rate(market), abs(price), per_quantity));
}

bool rounds_hold(const Market& market, const Order& order) {
  return market.is_spot() ? order.side == Side::buy : !order.margin.is_zero();
}

Exact of_share(const Exact& whole) { return last_places(places_of_share(reciprocal(whole))); }

Exact of_position(const Fill& fill) {
  const Exact held = abs(fill.size_before);
  return last_places(places_of_position(held, reciprocal(held), abs(fill.quantity)));
}

Exact of_closing(const Exact& quantity, const std::vector<Exact>& cut_from) {
  Exact bound = last_places(4) + of_share(quantity);
  for (const Exact& whole : cut_from) bound += of_share(whole) * (abs(quantity) + 1);
  return bound;
}

}  // namespace dexspec::invariants::dust
