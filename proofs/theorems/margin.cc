// Theorems about what a derivative order holds and gets back, and about the margin tests.
#include "proofs/theorems/equity.h"
#include "proofs/theorems/theorems.h"

namespace dexspec::proofs {
namespace {

const Range margin_ratio{.least = "0", .most = "0.99"};
const Range order_quantity{.least = "0.000000000000001"};

ref::Terms<Symbol> any_order(Statement& given, const Range& quantity, const std::string& sample) {
  return {true, given.input("limit", not_negative), given.input("quantity", quantity, {sample}),
          given.input("margin", not_negative)};
}

void margin_hold_covers_the_fill(Statement& given) {
  const auto order = any_order(given, not_negative, "0.3");
  const Symbol price = given.input("price", not_negative);
  const Symbol rate = given.input("rate", signed_fraction, {"0.001"});
  const Symbol notional = order.quantity * price;
  const Truth is_covered = order.margin + notional * rate <= ref::margin_hold(order, rate);
  const Symbol most = order.price * order.quantity;
  given.lemma(notional >= 0 && implies(price <= order.price, notional <= most),
              {.times = {order.quantity}, .monotone = true});
  given.claim(implies(price <= order.price, is_covered), {.times = {rate}, .monotone = true});
  given.control("it covers a sell that trades above its limit too", is_covered);
}

void cancellation_returns_the_hold(Statement& given) {
  const auto order = any_order(given, positive, "0.001");
  const Symbol unfilled = given.input("unfilled", not_negative, {"0.001"});
  const Symbol rate = given.input("rate", signed_fraction, {"0.001"});
  const Real refund = ref::cancellation_refund(order, unfilled, rate);
  const Real hold = ref::margin_hold(order, rate);
  // Both sides are multiplied by the quantity.
  const auto is_within = [&](const Real& dust) {
    return within(dust, refund * order.quantity, hold * unfilled);
  };
  given.claim(is_within(units(order.quantity + "0.5"_decimal)));
  given.control("1 unit is enough for any quantity", is_within(units(order.quantity)));
}

void large_cancellation_is_exact(Statement& given) {
  const auto order = any_order(given, positive, "0.3");
  const Symbol rate = given.input("rate", signed_fraction, {"0.001"});
  const Truth is_exact =
      ref::cancellation_refund(order, order.quantity, rate) == ref::margin_hold(order, rate);
  given.claim(implies(order.quantity >= "1.001"_decimal, is_exact), {.times = {order.quantity}});
  given.control("so does one for any quantity", is_exact);
}

void refund_in_parts_returns_the_hold(Statement& given) {
  const auto order = any_order(given, positive, "0.3");
  const Symbol unfilled = given.input("unfilled", not_negative, {"0.1"});
  const Symbol rate = given.input("rate", signed_fraction, {"0.1"});
  given.assume("unfilled ≤ quantity", unfilled <= order.quantity);
  const Symbol held_rate = ref::positive_part(rate);
  for (const Symbol& quantity : {unfilled, order.quantity}) {
    given.lemma(within(units(1), (order.price * quantity) * held_rate,
                       exact(order.price) * quantity * held_rate),
                {.times = {held_rate}});
  }
  const Symbol refund = ref::refund_in_parts(order, unfilled, rate);
  // Both sides are multiplied by the quantity.
  given.claim(
      within(units(3 * exact(order.quantity) + "0.5"_decimal), exact(refund) * order.quantity,
             exact(ref::margin_hold(order, rate)) * unfilled),
      {.times = {order.quantity, unfilled}});
  given.control("it equals the refund that is rounded as a whole",
                refund == ref::cancellation_refund(order, unfilled, rate));
}

void refund_in_parts_is_not_negative(Statement& given) {
  const auto order = any_order(given, positive, "0.3");
  const Symbol unfilled = given.input("unfilled", positive, {"0.1"});
  const Symbol rate = given.input("rate", signed_fraction, {"0.1", "-0.1"});
  const Symbol refund = ref::refund_in_parts(order, unfilled, rate);
  given.lemma(order.price * unfilled >= 0 && order.margin * unfilled >= 0, {.times = {unfilled}});
  given.lemma(ref::pro_rata(order.margin, unfilled, order.quantity) >= 0,
              {.times = {order.quantity}});
  given.claim(refund >= 0, {.times = {ref::positive_part(rate)}});
  given.control("an order with a margin always gets something back",
                implies(order.margin > 0, refund > 0));
}

void fill_returns_the_unspent_fee(Statement& given) {
  const Symbol filled = given.input("filled", not_negative, {"0.3"});
  const Symbol limit = given.input("limit", not_negative);
  const Symbol price = given.input("price", not_negative);
  const Symbol rate = given.input("rate", fraction, {"0.1"});
  const Symbol discounted = given.input("discounted rate", fraction, {"0.07"});
  const Symbol held = ref::margin_hold<Symbol>({true, limit, filled, 0}, rate);
  const Symbol paid = ref::trading_fee<Symbol>(filled * price, discounted, 0).total;
  const Symbol unspent = ref::unspent_fee(filled, limit, price, rate, discounted);
  given.claim(within(units(3), paid + unspent, held), {.times = {discounted, filled * limit}});
  given.control("they add up exactly", paid + unspent == held);
}

void binary_margins_fund_the_payout(Statement& given) {
  const Symbol price = given.input("price", not_negative);
  const Symbol quantity = given.input("quantity", not_negative, {"0.5"});
  const Symbol payout = given.input("payout", not_negative);
  const Symbol margins = ref::binary_margin(true, price, quantity, payout) +
                         ref::binary_margin(false, price, quantity, payout);
  given.claim(within(units(1), margins, exact(quantity) * payout));
  given.control("so does twice the buyer's margin",
                within(units(1), 2 * ref::binary_margin(true, price, quantity, payout),
                       exact(quantity) * payout));
}

void notional_test_follows_the_ratio(Statement& given) {
  const auto order = any_order(given, not_negative, "0.3");
  const Symbol ratio = given.input("ratio", fraction, {"0.05"});
  const Real spare = order.margin - exact(order.price) * order.quantity * ratio;
  const Truth passes = ref::has_margin_for_notional(order, ratio);
  given.claim(implies(passes, spare >= -units(1)) && implies(!passes, spare <= 0),
              {.times = {ratio}});
  given.control("no margin below the true share passes", implies(passes, spare >= 0));
}

void mark_test_follows_the_equity(Statement& given) {
  const auto orders = both_sides(given, order_quantity);
  const Symbol ratio = given.input("ratio", margin_ratio, {"0.05"});
  const Symbol mark = given.input("mark", not_negative);
  for (const Holding& order : orders) {
    const auto [claim, hints] = mark_test_follows_equity(order, ratio, mark);
    given.claim(claim, hints);
  }
  given.control("the test has no error",
                implies(ref::has_margin_at_mark(orders[1].terms(), ratio, mark),
                        spare_equity(orders[1], ratio, mark) >= 0));
}

void liquidation_test_follows_the_equity(Statement& given) {
  const auto positions = both_sides(given, positive);
  const Symbol ratio = given.input("maintenance ratio", margin_ratio, {"0.02"});
  const Symbol mark = given.input("mark", not_negative);
  for (const Holding& position : positions) {
    const auto [claim, hints] = liquidation_test_follows_equity(position, ratio, mark);
    given.claim(claim, hints);
  }
  given.control("the test has no error", implies(ref::is_liquidatable(positions[1], ratio, mark),
                                                 spare_equity(positions[1], ratio, mark) <= 0));
}

void maintenance_test_follows_the_equity(Statement& given) {
  const auto positions = both_sides(given, positive);
  const Symbol ratio = given.input("maintenance ratio", margin_ratio, {"0.02"});
  const Symbol mark = given.input("mark", not_negative);
  for (const Holding& position : positions) {
    const auto [claim, hints] = maintenance_test_follows_equity(position, ratio, mark);
    given.claim(claim, hints);
  }
  given.control("the test has no error",
                implies(ref::has_maintenance_margin(positions[0], ratio, mark),
                        spare_equity(positions[0], ratio, mark) >= 0));
}

void maintenance_test_opposes_liquidation(Statement& given) {
  const auto positions = both_sides(given, positive);
  const Symbol ratio = given.input("maintenance ratio", margin_ratio, {"0.02"});
  const Symbol mark = given.input("mark", not_negative);
  const Symbol& quantity = positions[0].quantity;
  const auto are_opposed = [&](const Holding& position) {
    return equivalent(ref::has_maintenance_margin(position, ratio, mark),
                      !ref::is_liquidatable(position, ratio, mark));
  };
  for (const Holding& position : positions) {
    given.general_lemma({}, given.assumptions(),
                        {maintenance_test_follows_equity(position, ratio, mark)});
    given.general_lemma({}, given.assumptions(),
                        {liquidation_test_follows_equity(position, ratio, mark)});
    given.claim(are_opposed(position) ||
                    within(units(2 + 2 * exact(quantity)), spare_equity(position, ratio, mark), 0),
                {.times = {quantity}});
  }
  given.control("so it is at the threshold too", are_opposed(positions[0]));
}

void initial_margin_is_not_liquidatable(Statement& given) {
  const auto positions = both_sides(given, {.least = "0.000001"});
  const Symbol mark = given.input("mark", {.least = "0.000001"}, {"10"});
  const Symbol initial = given.input("initial ratio", margin_ratio, {"0.05"});
  const Symbol maintenance = given.input("maintenance ratio", margin_ratio, {"0.02"});
  given.assume("initial ratio ≥ maintenance ratio + 0.0001",
               initial >= maintenance + "0.0001"_decimal);
  const Symbol& quantity = positions[0].quantity;
  const Truth in_range = quantity >= "0.000001"_decimal && mark >= 0 &&
                         between(0, initial, "0.99"_decimal) &&
                         between(0, maintenance, "0.99"_decimal);
  given.lemma(exact(quantity) * mark * (initial - maintenance) >
                  units(1 + exact(mark) + 4 * exact(quantity)),
              {.times = {quantity, mark, exact(quantity) * mark}});
  for (const Holding& position : positions) {
    given.general_lemma({}, in_range, {mark_test_follows_equity(position, initial, mark)});
    given.general_lemma({}, in_range,
                        {liquidation_test_follows_equity(position, maintenance, mark)});
    given.claim(implies(ref::has_margin_at_mark(position.terms(), initial, mark),
                        !ref::is_liquidatable(position, maintenance, mark)),
                {.times = {quantity}});
  }
  given.control("it is enough to have the initial margin at the entry price",
                implies(ref::has_margin_for_notional(positions[0].terms(), initial),
                        !ref::is_liquidatable(positions[0], maintenance, mark)));
}

void liquidation_comes_before_bankruptcy(Statement& given) {
  const auto positions = both_sides(given, positive);
  const Symbol ratio = given.input("maintenance ratio", margin_ratio, {"0.02"});
  const auto lead = [&](const Holding& position) {
    return ref::for_side(position.isLong, ref::liquidation_price(position, ratio) -
                                              ref::bankruptcy_price(position, Symbol{0}));
  };
  for (const Holding& position : positions) {
    given.claim(implies(ref::bankruptcy_price(position, Symbol{0}) >= 0, lead(position) >= 0),
                {.times = {ratio, 1 - ref::for_side(position.isLong, ratio)}});
  }
  given.control("so it is for a negative bankruptcy price", lead(positions[0]) >= 0);
}

}  // namespace

Proofs margin_theorems() {
  return {
      theorem("margin_hold_covers_the_fill",
              "A derivative order's hold covers its margin and its fee at any price up to its "
              "limit.",
              margin_hold_covers_the_fill),
      theorem("cancellation_returns_the_hold",
              "A cancellation returns the unfilled share of the hold, within 1 + 1/(2 quantity) "
              "units.",
              cancellation_returns_the_hold),
      theorem("large_cancellation_is_exact",
              "An untouched order for 1.001 contracts or more gets exactly its hold back.",
              large_cancellation_is_exact),
      theorem("refund_in_parts_returns_the_hold",
              "From 1.20, a cancellation returns the unfilled share of the hold, within 3 + 1/(2 "
              "quantity) units.",
              refund_in_parts_returns_the_hold),
      theorem("refund_in_parts_is_not_negative",
              "From 1.20, a cancellation never costs the trader, even at a negative fee rate.",
              refund_in_parts_is_not_negative),
      theorem("fill_returns_the_unspent_fee",
              "The fee that a fill pays and the fee that it gets back add up to the fee that it "
              "held, within 3 units.",
              fill_returns_the_unspent_fee),
      theorem("binary_margins_fund_the_payout",
              "The two margins of a binary option add up to its payout, within 1 unit.",
              binary_margins_fund_the_payout),
      theorem("notional_test_follows_the_ratio",
              "A margin above its ratio of the notional passes, and one more than 1 unit below it "
              "fails.",
              notional_test_follows_the_ratio),
      theorem("mark_test_follows_the_equity",
              "An order passes the margin test at the mark price if and only if its equity there "
              "is the ratio of its notional, within 1 + mark + 2 quantity units.",
              mark_test_follows_the_equity),
      theorem("liquidation_test_follows_the_equity",
              "A position is liquidatable if and only if its equity is down to the maintenance "
              "margin, within 2 units a contract.",
              liquidation_test_follows_the_equity),
      theorem("maintenance_test_follows_the_equity",
              "From 1.20, a counterparty bears its loss in an offset if and only if the equity of "
              "what stays open is the maintenance margin, within 2 units.",
              maintenance_test_follows_the_equity),
      theorem("maintenance_test_opposes_liquidation",
              "A position passes that test if and only if it is not liquidatable, unless its "
              "equity is within 2 units plus 2 a contract of the maintenance margin.",
              maintenance_test_opposes_liquidation),
      theorem("initial_margin_is_not_liquidatable",
              "A position that meets the initial margin at a mark price is not liquidatable there.",
              initial_margin_is_not_liquidatable),
      theorem("liquidation_comes_before_bankruptcy",
              "A moving price reaches the liquidation price no later than a bankruptcy price that "
              "is not negative.",
              liquidation_comes_before_bankruptcy),
  };
}

}  // namespace dexspec::proofs
