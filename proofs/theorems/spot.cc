// Theorems about spot holds and refunds, and about clearing prices.
#include "proofs/theorems/refunds.h"
#include "proofs/theorems/theorems.h"
#include "ref/formulas/prices.h"

namespace dexspec::proofs {
namespace {

/// The largest fee on the largest notional is the worst case.
void show_worst_fill(Statement& given, const FilledBuy& buy) {
  const Symbol most = buy.open * buy.fill.limit;
  given.lemma(between(0, buy.notional(), most),
              {.times = {buy.fill.quantity, buy.fill.limit}, .monotone = true});
  given.lemma(between(0, buy.notional() * buy.fill.rate, most * buy.taker_rate),
              {.times = {buy.fill.rate, most}, .monotone = true});
}

void limit_hold_covers_the_fill(Statement& given) {
  const FilledBuy buy = any_incoming_buy(given);
  show_worst_fill(given, buy);
  given.claim(buy.cost() <= buy.hold_before(buy.taker_rate), {.monotone = true});
  given.control("so does a hold at the rate 0", buy.cost() <= buy.hold_before(0));
}

void market_hold_covers_the_fill(Statement& given) {
  const FilledBuy buy = any_incoming_buy(given);
  const Symbol hold = ref::market_buy_hold(buy.open, buy.fill.limit, buy.taker_rate);
  show_worst_fill(given, buy);
  given.claim(buy.cost() <= hold + units(1));
  given.control("it is never short at all", buy.cost() <= hold);
}

void resting_buy_returns_its_hold(Statement& given) {
  const FilledBuy buy = any_resting_buy(given);
  given.general_lemma({}, given.assumptions(), buy.resting_excess_is_within(units(7)));
  given.control("it adds up exactly", buy.resting_excess() == 0);
}

void incoming_buy_returns_its_hold(Statement& given) {
  const FilledBuy buy = any_incoming_buy(given);
  const Real dust = units(7 + exact(buy.fill.limit - buy.fill.price) * "0.5"_decimal);
  given.general_lemma({}, given.assumptions(), buy.incoming_excess_is_within(dust));
  given.control("it adds up exactly", buy.incoming_excess() == 0);
}

struct Match {
  Symbol buy;
  Symbol sell;
};

Match any_match(Statement& given) {
  const Match match{given.input("last buy", positive), given.input("last sell", positive)};
  given.assume("last sell ≤ last buy", match.sell <= match.buy);
  return match;
}

void clearing_price_is_within_the_limits(Statement& given) {
  const auto [buy, sell] = any_match(given);
  const Symbol reference = given.input("reference", any_number);
  const Symbol price = ref::clearing_price(buy, sell, reference);
  given.claim(between(sell, price, buy) &&
              implies(between(sell, reference, buy), price == reference) &&
              implies(reference > buy, price == buy) && implies(reference < sell, price == sell));
  given.control("the reference itself lies within them", between(sell, reference, buy));
}

void midpoint_is_within_the_limits(Statement& given) {
  const auto [buy, sell] = any_match(given);
  const Symbol price = ref::midpoint(buy, sell);
  given.claim(between(sell, price, buy) && within(units(1), price - sell, buy - price));
  given.control("it is exactly halfway", price - sell == buy - price);
}

void average_price_keeps_the_notional(Statement& given) {
  const Symbol price = given.input("price", not_negative);
  const Symbol quantity = given.input("quantity", not_negative, {"200"});
  const Symbol other_price = given.input("other price", not_negative);
  const Symbol other_quantity = given.input("other quantity", positive, {"100"});
  const Real total = quantity + other_quantity;
  const Real at_average = total * ref::average_price(price, quantity, other_price, other_quantity);
  const Real notional = exact(price) * quantity + exact(other_price) * other_quantity;
  given.claim(within(units(1 + total * "0.500000000000000001"_decimal), at_average, notional));
  given.control("2 units are enough for any quantity", within(units(2), at_average, notional));
}

}  // namespace

Proofs spot_theorems() {
  return {
      theorem("limit_hold_covers_the_fill",
              "A limit buy's hold covers its worst fill and the fee on it.",
              limit_hold_covers_the_fill),
      theorem("market_hold_covers_the_fill",
              "A market buy's hold is at most 1 unit short of its worst fill and the fee on it.",
              market_hold_covers_the_fill),
      theorem("resting_buy_returns_its_hold",
              "A resting buy's cost, refund and remaining hold add up to its hold, within 7 units.",
              resting_buy_returns_its_hold),
      theorem("incoming_buy_returns_its_hold",
              "A new buy's cost, refund and remaining hold add up to its hold, within 7 + (limit - "
              "price)/2 units.",
              incoming_buy_returns_its_hold),
      theorem("clearing_price_is_within_the_limits",
              "The clearing price is the price nearest to the reference that lies within the last "
              "matched limits.",
              clearing_price_is_within_the_limits),
      theorem("midpoint_is_within_the_limits",
              "The midpoint lies within the two limits, and its distances to them differ by at "
              "most 1 unit.",
              midpoint_is_within_the_limits),
      theorem("average_price_keeps_the_notional",
              "Two lots at their average price are worth what they cost, within 1 unit plus a "
              "quotient's error for each item.",
              average_price_keeps_the_notional),
  };
}

}  // namespace dexspec::proofs
