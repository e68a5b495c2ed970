// What a position is truly worth, and how closely the model's margin tests follow that.
#pragma once

#include "proofs/solver/statement.h"
#include "ref/formulas/position.h"

namespace dexspec::proofs {

/// The fields of `Position`.
struct Holding {
  bool isLong = false;
  Symbol quantity;
  Symbol entry_price;
  Symbol margin;
  Symbol cumulative_funding_entry;

  [[nodiscard]] ref::Terms<Symbol> terms() const { return {isLong, entry_price, quantity, margin}; }
};

/// A long and a short with the same symbolic fields.
inline std::vector<Holding> both_sides(Statement& given, const Range& quantity,
                                       const std::string& sample = "0.3") {
  const Holding long_side{true, given.input("quantity", quantity, {sample}),
                          given.input("entry price", not_negative),
                          given.input("margin", any_number)};
  Holding short_side = long_side;
  short_side.isLong = false;
  return {long_side, short_side};
}

/// The margin plus the profit at `price`, without rounding.
inline Real equity(const Holding& position, const Symbol& price) {
  return position.margin +
         ref::for_side(position.isLong, exact(position.quantity) * (price - position.entry_price));
}

/// The equity beyond `ratio` of the notional, both at the mark price.
inline Real spare_equity(const Holding& position, const Symbol& ratio, const Symbol& mark) {
  return equity(position, mark) - exact(position.quantity) * mark * ratio;
}

/// Given a mark price that is not negative, a ratio from 0 to 0.99 and a quantity of 10^-15 or
/// more.
inline Hinted mark_test_follows_equity(const Holding& order, const Symbol& ratio,
                                       const Symbol& mark) {
  const Real spare = spare_equity(order, ratio, mark);
  const Real dust = units(1 + exact(mark) + 2 * exact(order.quantity));
  const Truth passes = ref::has_margin_at_mark(order.terms(), ratio, mark);
  const Symbol divisor = (order.isLong ? ratio - 1 : ratio + 1) * order.quantity;
  return {implies(passes, spare >= -dust) && implies(!passes, spare <= dust),
          {.times = {mark, order.quantity, divisor}}};
}

/// Given a ratio from 0 to 0.99 and a positive quantity.
inline Hinted liquidation_test_follows_equity(const Holding& position, const Symbol& ratio,
                                              const Symbol& mark) {
  const Real spare = spare_equity(position, ratio, mark);
  const Real dust = units(2 * exact(position.quantity));
  const Truth fails = ref::is_liquidatable(position, ratio, mark);
  const Symbol divisor = 1 - ref::for_side(position.isLong, ratio);
  return {implies(fails, spare <= dust) && implies(!fails, spare >= -dust),
          {.times = {position.quantity, exact(position.quantity) * divisor}}};
}

/// Given a ratio from 0 to 1.
inline Hinted maintenance_test_follows_equity(const Holding& position, const Symbol& ratio,
                                              const Symbol& mark) {
  const Real spare = spare_equity(position, ratio, mark);
  const Truth passes = ref::has_maintenance_margin(position, ratio, mark);
  return {implies(passes, spare >= -units(2)) && implies(!passes, spare <= units(2)),
          {.times = {ratio}}};
}

}  // namespace dexspec::proofs
