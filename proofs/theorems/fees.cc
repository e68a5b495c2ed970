// Theorems about fee rates and who gets a fee.
#include "ref/formulas/fees.h"

#include "proofs/solver/statement.h"
#include "proofs/theorems/theorems.h"
#include "ref/formulas/spot.h"

namespace dexspec::proofs {
namespace {

ref::Fee<Symbol> any_fee(Statement& given, const Symbol& share) {
  const Symbol notional = given.input("notional", not_negative);
  const Symbol rate = given.input("rate", signed_fraction, {"0.001", "-0.0001"});
  return ref::trading_fee(notional, rate, share);
}

void fee_shares_add_up(Statement& given) {
  const auto fee = any_fee(given, given.input("relayer share", fraction, {"0.4"}));
  given.claim(fee.trader == fee.relayer + fee.auction);
  given.control("they add up to the gross fee, for a rebate too",
                fee.total == fee.relayer + fee.auction);
}

void fee_shares_stay_within_the_fee(Statement& given) {
  const Symbol share = given.input("relayer share", fraction, {"0.4", "1"});
  const auto fee = any_fee(given, share);
  given.claim(between(0, fee.relayer, abs(fee.total)) &&
                  implies(fee.total >= 0, fee.trader == fee.total && fee.auction >= 0) &&
                  implies(fee.total < 0, fee.trader <= 0 && fee.auction == fee.total),
              {.times = {fee.total}});
  given.control("the auction always gets part of a fee", implies(fee.total > 0, fee.auction > 0));
}

void discount_never_raises_a_rate(Statement& given) {
  const Symbol rate = given.input("rate", fraction);
  const Symbol discount = given.input("discount", fraction, {"0.1"});
  const Symbol result = ref::discounted(rate, discount);
  given.claim(between(0, result, rate), {.times = {rate}});
  given.control("a discount always lowers it", implies(rate > 0 && discount > 0, result < rate));
}

void rebate_stays_within_the_fee(Statement& given) {
  const Symbol notional = given.input("notional", not_negative, {"1000"});
  const Symbol maker = given.input("maker rate", signed_fraction, {"-0.0001", "-0.0008"});
  const Symbol taker = given.input("taker rate", fraction, {"0.001"});
  const Symbol share = given.input("relayer share", fraction, {"0.4"});
  const Symbol kept = ref::trading_fee(notional, maker, share).auction +
                      ref::trading_fee(notional, taker, share).auction;
  const Truth is_accepted = ref::protocol_fee_rate(maker, taker, share) > 0;
  const Symbol taker_fee = notional * taker;
  const Symbol maker_fee = notional * maker;
  given.lemma(taker_fee >= 0 && implies(maker >= 0, maker_fee >= 0), {.times = {notional}});
  given.claim(implies(is_accepted, kept >= -units(1)), {.times = {notional, 1 - share, share}});
  given.control("it is enough that the two rates add up to more than zero",
                implies(maker + taker > 0, kept >= -units(1)));
}

void rate_change_keeps_the_hold(Statement& given) {
  const Symbol unfilled = given.input("unfilled", not_negative, {"2", "0.100000000000000215"});
  const Symbol price = given.input("price", not_negative, {"250.5"});
  const Symbol old_rate = given.input("old rate", signed_fraction, {"0.001", "-0.0001"});
  const Symbol new_rate = given.input("new rate", signed_fraction, {"0.003"});
  const Symbol adjusted = ref::limit_buy_hold(unfilled, price, old_rate) +
                          ref::hold_adjustment(old_rate, new_rate, unfilled, price);
  const Symbol needed = ref::limit_buy_hold(unfilled, price, new_rate);
  given.claim(within(units(2 + exact(price) * "0.5"_decimal), adjusted, needed),
              {.times = {price, ref::positive_part(new_rate) - ref::positive_part(old_rate)}});
  given.control("2 units are enough at any price", within(units(2), adjusted, needed));
}

}  // namespace

Proofs fee_theorems() {
  return {
      theorem("fee_shares_add_up",
              "What a trader pays is exactly what the relayer and the auction get.",
              fee_shares_add_up),
      theorem(
          "fee_shares_stay_within_the_fee",
          "No share of a fee is negative or above the fee, and a rebate never costs the trader.",
          fee_shares_stay_within_the_fee),
      theorem("discount_never_raises_a_rate", "A discounted rate lies between zero and the rate.",
              discount_never_raises_a_rate),
      theorem("rebate_stays_within_the_fee",
              "If two rates leave the protocol a positive rate, the maker's rebate exceeds the "
              "auction's share of the taker's fee by at most 1 unit.",
              rebate_stays_within_the_fee),
      theorem("rate_change_keeps_the_hold",
              "After a change of fee rate, a buy holds what the new rate asks, within 2 + price/2 "
              "units.",
              rate_change_keeps_the_hold),
  };
}

}  // namespace dexspec::proofs
