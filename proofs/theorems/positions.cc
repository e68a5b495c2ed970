// Theorems about how trades and funding change a position.
#include "proofs/theorems/equity.h"
#include "proofs/theorems/theorems.h"
#include "ref/formulas/funding.h"

namespace dexspec::proofs {
namespace {

void increasing_conserves_value(Statement& given) {
  const auto positions = both_sides(given, not_negative, "200");
  const Symbol added = given.input("added", positive, {"100"});
  const Symbol price = given.input("price", not_negative);
  const Symbol margin = given.input("added margin", not_negative);
  const auto gain = [&](const Holding& position) {
    return equity(ref::increased(position, added, price, margin), price) - equity(position, price);
  };
  for (const Holding& position : positions) {
    given.claim(within(units(1 + position.quantity + added), gain(position), margin));
  }
  given.control("2 units are enough for any quantity",
                within(units(2), gain(positions[0]), margin));
}

void closing_conserves_value(Statement& given) {
  const auto positions = both_sides(given, positive, "0.03");
  const Symbol part = given.input("closed", not_negative, {"0.01"});
  const Symbol price = given.input("price", not_negative);
  const Symbol fee = given.input("fee", any_number);
  const Symbol& quantity = positions[0].quantity;
  // Multiplied by the quantity, as the bound is.
  const auto error = [&](const Holding& position) {
    const auto closing = ref::closed(position, part, price, fee);
    return (closing.payout + fee + equity(closing.rest, price) - equity(position, price)) *
           quantity;
  };
  for (const Holding& position : positions) {
    given.claim(within(units(1 + 2 * quantity), error(position), 0), {.times = {quantity}});
  }
  given.control("2 units are enough for any quantity",
                within(units(2 * quantity), error(positions[0]), 0));
}

void closing_conserves_margin(Statement& given) {
  const auto positions = both_sides(given, positive, "0.03");
  const Symbol part = given.input("closed", not_negative, {"0.01"});
  const Symbol price = given.input("price", not_negative);
  const Symbol fee = given.input("fee", any_number);
  const auto margin_of = [](const ref::Closing<Holding, Symbol>& closing) {
    return closing.payout - closing.pnl + closing.rest.margin;
  };
  for (const Holding& position : positions) {
    const auto closing = ref::closed_conserving_margin(position, part, price, fee);
    given.claim(margin_of(closing) == position.margin &&
                within(units(1), closing.payout + fee + equity(closing.rest, price),
                       equity(position, price)));
  }
  given.control("so they do if each is rounded on its own",
                margin_of(ref::closed(positions[0], part, price, fee)) == positions[0].margin);
}

void bankrupt_offset_leaves_no_value(Statement& given) {
  const auto positions = both_sides(given, positive, "300");
  const Symbol part = given.input("offset", not_negative, {"100"});
  const auto value_left = [&](const Holding& position) {
    const Symbol price = ref::bankruptcy_price(position, Symbol{0});
    auto closing = ref::closed_conserving_margin(position, part, price, Symbol{0});
    // The trader is paid nothing, so the payout stays in the margin.
    closing.rest.margin = closing.rest.margin + closing.payout;
    return equity(closing.rest, price);
  };
  for (const Holding& position : positions) {
    given.claim(within(units(1 + position.quantity), value_left(position), 0));
  }
  given.control("2 units are enough for any quantity",
                within(units(2), value_left(positions[0]), 0));
}

void flipping_conserves_value(Statement& given) {
  const auto positions = both_sides(given, positive);
  const Symbol beyond = given.input("new quantity", positive, {"0.4"});
  const Symbol price = given.input("price", not_negative);
  const Symbol margin = given.input("order margin", not_negative);
  const Symbol& quantity = positions[0].quantity;
  const Symbol released = ref::pro_rata(margin, quantity, quantity + beyond);
  const auto error = [&](const Holding& position, const Symbol& kept) {
    auto closing = ref::closed(position, quantity, price, Symbol{0});
    closing.rest.isLong = !position.isLong;
    const Holding flipped = ref::increased(closing.rest, beyond, price, kept);
    return (closing.payout + released + equity(flipped, price) - equity(position, price) - margin) *
           quantity;
  };
  const Real dust = units(1 + exact(quantity) * (3 + beyond));
  for (const Holding& position : positions) {
    given.claim(within(dust, error(position, margin - released), 0), {.times = {quantity}});
  }
  given.control("the new position can keep the whole order margin",
                within(dust, error(positions[0], margin), 0));
}

void allowed_close_pays_its_way(Statement& given) {
  const auto positions = both_sides(given, positive);
  const Symbol price = given.input("price", not_negative);
  const Symbol rate = given.input("fee rate", {.least = "-0.99", .most = "0.99"}, {"0.001"});
  const Symbol& quantity = positions[0].quantity;
  const auto pays = [&](const Holding& position) {
    return equity(position, price) - exact(quantity) * price * rate >= -units(2 * quantity);
  };
  for (const Holding& position : positions) {
    const Symbol divisor = 1 - ref::for_side(position.isLong, rate);
    given.claim(implies(ref::can_close_at(position, price, Symbol{0}, rate), pays(position)),
                {.times = {quantity, exact(quantity) * divisor}});
  }
  given.control(
      "so does one that was tested without its fee",
      implies(ref::can_close_at(positions[0], price, Symbol{0}, Symbol{0}), pays(positions[0])));
}

void open_interest_follows_the_trade(Statement& given) {
  const Symbol size = given.input("signed size", any_number);
  const Symbol quantity = given.input("quantity", not_negative);
  for (const bool is_buy : {true, false}) {
    const Symbol change = ref::open_interest_change(size, is_buy, quantity);
    const Symbol own_way = ref::for_side(is_buy, size);
    given.claim(within(quantity, change, 0) && implies(own_way >= 0, change == quantity) &&
                implies(own_way <= -quantity, change == -quantity));
  }
  given.control("it always moves by the whole quantity",
                abs(ref::open_interest_change(size, true, quantity)) == quantity);
}

void funding_is_capped(Statement& given) {
  const Symbol premium = given.input("premium", any_number);
  const Symbol interest = given.input("interest rate", any_number);
  const Symbol cap = given.input("cap", fraction, {"0.000625"});
  const Symbol mark = given.input("mark", not_negative, {"10.5"});
  const Symbol rate = ref::funding_rate(premium, interest, cap);
  given.lemma(rate == max(-cap, min(premium + interest, cap)));
  given.claim(within(exact(cap) * mark + units("0.5"_decimal), ref::funding_payment(rate, mark), 0),
              {.times = {mark}});
  given.control("the rate never reaches the cap", abs(rate) < cap);
}

void funding_is_zero_sum(Statement& given) {
  const Symbol first = given.input("first short", not_negative, {"0.3"});
  const Symbol second = given.input("second short", not_negative, {"0.4"});
  const Symbol before = given.input("funding before", any_number);
  const Symbol after = given.input("funding after", any_number);
  const auto received = [&](bool is_long, const Symbol& quantity) {
    return ref::funded(Holding{is_long, quantity, 0, 0, before}, after).margin;
  };
  const Symbol net =
      received(true, first + second) + received(false, first) + received(false, second);
  given.claim(received(true, first) + received(false, first) == 0 && within(units(1), net, 0));
  given.control("it is exact against two shorts too", net == 0);
}

void funding_is_paid_once(Statement& given) {
  auto positions = both_sides(given, not_negative);
  const Symbol before = given.input("funding before", any_number);
  const Symbol after = given.input("funding after", any_number);
  for (Holding& position : positions) {
    position.cumulative_funding_entry = before;
    const Holding paid = ref::funded(position, after);
    given.claim(ref::funded(paid, after).margin == paid.margin);
  }
  given.control("applying it the first time changes nothing",
                ref::funded(positions[0], after).margin == positions[0].margin);
}

}  // namespace

Proofs position_theorems() {
  return {
      theorem("increasing_conserves_value",
              "Adding to a position raises its equity by the added margin, within 1 unit plus 1 a "
              "contract.",
              increasing_conserves_value),
      theorem("closing_conserves_value",
              "The payout, the fee and what is left add up to a position's equity, within 2 + "
              "1/quantity units.",
              closing_conserves_value),
      theorem("closing_conserves_margin",
              "From 1.20, the margin paid and the margin kept add up to the margin exactly, and a "
              "close keeps the trader's value within 1 unit.",
              closing_conserves_margin),
      theorem("bankrupt_offset_leaves_no_value",
              "From 1.20, what an offset leaves of a bankrupt position is worth nothing at the "
              "offset's price, within 1 unit plus 1 a contract.",
              bankrupt_offset_leaves_no_value),
      theorem("flipping_conserves_value",
              "A trade through zero keeps the trader's value, within 3 + new quantity + 1/quantity "
              "units.",
              flipping_conserves_value),
      theorem("allowed_close_pays_its_way",
              "A close that passes the bankruptcy test covers its loss and fee, within 2 units a "
              "contract.",
              allowed_close_pays_its_way),
      theorem("open_interest_follows_the_trade",
              "Open interest rises by an opening trade's quantity, falls by a closing one's, and "
              "never moves by more.",
              open_interest_follows_the_trade),
      theorem("funding_is_capped",
              "The funding rate is clamped to its cap, and the payment to that share of the mark "
              "price plus half a unit.",
              funding_is_capped),
      theorem("funding_is_zero_sum",
              "A long pays exactly what an equal short gets, and within 1 unit of what two shorts "
              "of that total get.",
              funding_is_zero_sum),
      theorem("funding_is_paid_once", "Applying the same funding again changes nothing.",
              funding_is_paid_once),
  };
}

}  // namespace dexspec::proofs
