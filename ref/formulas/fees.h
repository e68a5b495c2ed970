// Fee rates, and who gets a fee.
//
// Every header in this folder holds pure templates over the number type, so that the proofs run
// the very code that the model runs. They branch on numbers only through `select`.
#pragma once

#include "ref/decimal.h"

namespace dexspec::ref {

template <class Number>
Number positive_part(const Number& value) {
  return max(value, Number{0});
}

template <class Number>
Number discounted(const Number& rate, const Number& discount) {
  return (1 - discount) * rate;
}

/// What the protocol keeps of a maker's and a taker's fee together, as a rate.
template <class Number>
Number protocol_fee_rate(const Number& maker_rate, const Number& taker_rate,
                         const Number& relayer_share) {
  return select(maker_rate < 0, taker_rate * (1 - relayer_share) + maker_rate,
                (taker_rate + maker_rate) * (1 - relayer_share));
}

template <class Number>
struct Fee {
  Number total;    ///< Negative for a rebate.
  Number trader;   ///< What the trader pays.
  Number relayer;  ///< What the order's fee recipient gets.
  Number auction;  ///< What the auction subaccount gets.
};

/// The relayer takes a share of a fee and of a rebate alike. The auction pays a rebate whole.
template <class Number>
Fee<Number> trading_fee(const Number& notional, const Number& rate, const Number& relayer_share) {
  const Number total = notional * rate;
  const Number relayer = abs(relayer_share * total);
  return {.total = total,
          .trader = select(total < 0, total + relayer, total),
          .relayer = relayer,
          .auction = select(total < 0, total, total - relayer)};
}

/// How much more an open order must hold after its fee rate changed. Negative for less.
template <class Number>
Number hold_adjustment(const Number& old_rate, const Number& new_rate, const Number& unfilled,
                       const Number& price) {
  return ((positive_part(new_rate) - positive_part(old_rate)) * unfilled) * price;
}

}  // namespace dexspec::ref
