// Steps in one perpetual market: open, move the price, fund, change margin and liquidate.
//
// One trader is long and another as much short. They pay no fees and can afford any margin. A
// liquidation closes one against the other; the check covers it if neither ends in debt.
#pragma once

#include "proofs/bounded/run.h"
#include "proofs/theorems/equity.h"

namespace dexspec::proofs::perpetual {

inline constexpr int decimals = 6;

struct Terms {
  Decimal initial_ratio = "0.05"_decimal;
  Decimal maintenance_ratio = "0.02"_decimal;
  Decimal reduce_ratio = "0.08"_decimal;
  Decimal liquidator_share = "0.05"_decimal;
  Decimal funding_cap = "0.03"_decimal;
  /// So high that a replayed run always pays the cap. The proofs allow any premium on top.
  Decimal interest_rate = 1;
  Decimal least_quantity = "0.001"_decimal;
  Decimal least_price = "0.001"_decimal;
  Decimal most_quantity = 1'000'000'000;
};

enum Action : std::uint8_t {
  open,
  move_price,
  fund,
  add_to_long,
  add_to_short,
  take_from_long,
  take_from_short,
  liquidate_long,
  liquidate_short,
  actions
};

struct Side {
  Symbol entry_price;
  Symbol margin;
  Symbol funding_entry;
};

struct State {
  Symbol mark;
  Symbol cumulative_funding;
  Symbol quantity;  ///< Of each side.
  Side long_side;
  Side short_side;
  Symbol market_balance;  ///< In human units.
  Symbol insurance;       ///< In coins.
  Symbol dust;            ///< The units by which the steps so far may have put the balance off.

  std::vector<Symbol*> fields();
  [[nodiscard]] Holding position(bool is_long) const;
  /// With the funding that it owes applied.
  [[nodiscard]] Holding funded(bool is_long) const;
};

struct Step {
  Symbol action;
  Symbol price;  ///< Of a trade, or the new mark price.
  Symbol quantity;
  Symbol amount;  ///< The long's margin in a trade, or the margin to add or take.
  Symbol short_margin;
  Symbol premium;

  /// One side's order in an opening trade.
  [[nodiscard]] Holding order(bool is_buy) const {
    return {is_buy, quantity, price, is_buy ? amount : short_margin};
  }
};

using Run = std::vector<Stage<State, Step>>;

/// It starts without positions, at any mark price and with any insurance fund.
Run any_run(Statement& given, int depth);

}  // namespace dexspec::proofs::perpetual
