// What a fill does to a spot buy's hold, for the theorems and the bounded checks alike.
#pragma once

#include "proofs/solver/statement.h"
#include "ref/formulas/spot.h"

namespace dexspec::proofs {

/// A limit buy of which `fill.quantity` out of `open` trades.
struct FilledBuy {
  ref::BuyFill<Symbol> fill;
  Symbol open;
  Symbol maker_rate;
  Symbol taker_rate;
  Symbol relayer_share;

  [[nodiscard]] Symbol notional() const { return fill.quantity * fill.price; }
  [[nodiscard]] ref::Fee<Symbol> fee() const {
    return ref::trading_fee(notional(), fill.rate, relayer_share);
  }
  [[nodiscard]] Symbol cost() const { return notional() + fee().trader; }
  [[nodiscard]] Symbol resting_refund() const {
    return ref::resting_buy_refund(fill, fee(), maker_rate);
  }
  [[nodiscard]] Symbol incoming_refund() const {
    return ref::incoming_buy_refund(fill, open - fill.quantity, maker_rate, taker_rate);
  }
  [[nodiscard]] Symbol hold_before(const Symbol& rate) const {
    return ref::limit_buy_hold(open, fill.limit, rate);
  }
  [[nodiscard]] Symbol hold_after() const {
    return ref::limit_buy_hold(open - fill.quantity, fill.limit, maker_rate);
  }

  // What stays held beyond the hold of the rest of the order. It would be zero without rounding.

  [[nodiscard]] Symbol resting_excess() const {
    return hold_before(maker_rate) - cost() - resting_refund() - hold_after();
  }
  [[nodiscard]] Symbol incoming_excess() const {
    return hold_before(taker_rate) - cost() - incoming_refund() - hold_after();
  }

  /// The steps that show the excess to be within `dust`, for a fill within the order's quantity and
  /// limit, and a discount that leaves a positive fee.
  [[nodiscard]] std::vector<Hinted> resting_excess_is_within(const Real& dust) const {
    const Symbol total = fee().total;
    return {{notional() >= 0, {.times = {fill.quantity}}},
            {implies(fill.rate >= 0, total >= 0) && implies(fill.rate <= 0, total <= 0),
             {.times = {notional()}}},
            {implies(total < 0, fee().trader <= 0), {.times = {total}}},
            {within(dust, resting_excess(), 0),
             {.times = {fill.rate, maker_rate, exact(fill.quantity) * fill.limit}}}};
  }

  /// The same for a new order, whose rate lies between 0 and the taker rate.
  [[nodiscard]] std::vector<Hinted> incoming_excess_is_within(const Real& dust) const {
    return {{notional() >= 0, {.times = {fill.quantity}}},
            {fee().total >= 0, {.times = {notional()}}},
            {within(dust, incoming_excess(), 0),
             {.times = {fill.rate, taker_rate - fill.rate,
                        taker_rate - ref::positive_part(maker_rate), fill.limit - fill.price}}}};
  }
};

/// A fill within the order's quantity and limit. The fee rates are left to the caller.
inline FilledBuy any_filled_buy(Statement& given) {
  FilledBuy buy;
  buy.open = given.input("quantity", not_negative, {"0.7", "1"});
  buy.fill.quantity = given.input("filled", not_negative, {"0.3", "1"});
  buy.fill.limit = given.input("limit", not_negative, {"1.000000000000000015"});
  buy.fill.price =
      given.input("price", not_negative, {"1.000000000000000015", "0.999999999999999985"});
  buy.relayer_share = given.input("relayer share", fraction, {"0.4"});
  given.assume("filled ≤ quantity", buy.fill.quantity <= buy.open);
  given.assume("price ≤ limit", buy.fill.price <= buy.fill.limit);
  return buy;
}

inline FilledBuy any_resting_buy(Statement& given) {
  FilledBuy buy = any_filled_buy(given);
  buy.maker_rate = given.input("maker rate", signed_fraction, {"0.1", "-0.1"});
  buy.fill.rate = given.input("discounted rate", signed_fraction, {"0.05", "-0.1"});
  given.assume("no discount, or one that leaves a positive fee",
               buy.fill.rate == buy.maker_rate ||
                   (between(0, buy.fill.rate, buy.maker_rate) && buy.fee().total > 0));
  return buy;
}

inline FilledBuy any_incoming_buy(Statement& given) {
  FilledBuy buy = any_filled_buy(given);
  buy.maker_rate = given.input("maker rate", signed_fraction, {"0.05"});
  buy.taker_rate = given.input("taker rate", fraction, {"0.1"});
  buy.fill.rate = given.input("discounted rate", fraction, {"0.1", "0.05"});
  given.assume("neither other rate is above the taker rate",
               buy.fill.rate <= buy.taker_rate && buy.maker_rate <= buy.taker_rate);
  return buy;
}

}  // namespace dexspec::proofs
