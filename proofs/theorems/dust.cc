// The bounds that the invariants allow are enough for what the model's formulas do.
#include "invariants/dust_formulas.h"
#include "proofs/theorems/equity.h"
#include "proofs/theorems/refunds.h"
#include "proofs/theorems/theorems.h"

namespace dexspec::proofs {
namespace {

namespace dust = invariants::dust;

/// No more than the true reciprocal, so a bound that holds with this one holds with that.
Real per(const Symbol& divisor) { return 1 / divisor - units(1); }

const Range divisor_range{.least = "0.000000000000001", .most = "1000000000000000"};

void notional_dust_is_enough(Statement& given) {
  const Symbol paid = given.input("what the makers pay", not_negative);
  const Symbol quantity = given.input("quantity", positive, {"30"});
  const Symbol received = quantity * (paid / quantity);
  given.claim(within(units(dust::places_of_notional<Real>(quantity)), received, paid));
  given.control("so is the bound for one item",
                within(units(dust::places_of_notional<Real>(1)), received, paid));
}

void fee_dust_is_enough(Statement& given) {
  const Symbol quantity = given.input("quantity", not_negative, {"0.3"});
  const Symbol price = given.input("price", not_negative, {"1000.5"});
  const Symbol rate = given.input("rate", {"-1", "100"}, {"0.000000000000000015"});
  const Symbol discount = given.input("discount", fraction, {"0.1"});
  const Symbol share = given.input("relayer share", fraction, {"0.4"});
  const auto fee = ref::trading_fee(quantity * price, ref::discounted(rate, discount), share);
  const Real notional = exact(quantity) * price;
  const Real total = notional * rate * (1 - discount);
  const Real places = dust::places_of_fee<Real>(notional, abs(rate));
  const Real total_dust = units(places - 1);
  given.lemma(notional >= 0, {.times = {quantity}});
  given.lemma(within(abs(rate), ref::discounted(rate, discount), 0), {.times = {rate}});
  given.lemma(within(total_dust, fee.total, total),
              {.times = {notional, ref::discounted(rate, discount)}});
  const Symbol signed_share = share * fee.total;
  given.lemma(within(units(places), signed_share, total * share) &&
                  within(units(places), fee.total - signed_share, total * (1 - share)),
              {.times = {share, 1 - share}});
  given.claim(within(units(places), fee.relayer, abs(total * share)));
  given.control("so is the bound for a notional of 0",
                within(units(dust::places_of_fee<Real>(0, abs(rate))), fee.total, total));
}

void resting_hold_dust_is_enough(Statement& given) {
  const FilledBuy buy = any_resting_buy(given);
  const Real places = dust::places_of_hold<Real>(abs(buy.maker_rate), buy.fill.limit, 0);
  given.general_lemma({}, given.assumptions(), buy.resting_excess_is_within(units(places)));
  given.control("so is a tenth of it", within(units(places), 10 * buy.resting_excess(), 0));
}

void incoming_hold_dust_is_enough(Statement& given) {
  const FilledBuy buy = any_incoming_buy(given);
  const Real places = dust::places_of_hold<Real>(buy.taker_rate, buy.fill.limit, 0);
  given.general_lemma({}, given.assumptions(), buy.incoming_excess_is_within(units(places)));
  given.control("so is a tenth of it", within(units(places), 10 * buy.incoming_excess(), 0));
}

void share_dust_is_enough(Statement& given) {
  const Symbol amount = given.input("amount", any_number);
  const Symbol part = given.input("part", not_negative, {"0.001"});
  const Symbol whole = given.input("whole", divisor_range, {"0.003"});
  const auto is_within = [&](const Real& places) {
    return within(units(places) * whole, exact(ref::pro_rata(amount, part, whole)) * whole,
                  exact(amount) * part);
  };
  given.claim(is_within(dust::places_of_share(per(whole))));
  given.control("so is the bound for a whole of 1", is_within(dust::places_of_share<Real>(1)));
}

void position_dust_is_enough(Statement& given) {
  const auto positions = both_sides(given, divisor_range, "0.03");
  const Symbol traded = given.input("traded", positive, {"0.01"});
  const Symbol price = given.input("price", not_negative);
  const Symbol& held = positions[0].quantity;
  const Real bound = units(dust::places_of_position<Real>(held, per(held), traded));
  const auto closing_error = [&](const Holding& position) {
    const auto closing = ref::closed(position, traded, price, Symbol{0});
    return closing.payout + equity(closing.rest, price) - equity(position, price);
  };
  given.lemma(per(held) >= 0, {.times = {held}});
  for (const Holding& position : positions) {
    const Holding larger = ref::increased(position, traded, price, Symbol{0});
    given.claim(within(bound, equity(larger, price), equity(position, price)));
    given.claim(within(bound, closing_error(position), 0), {.times = {held}});
  }
  given.control("so is the bound without its reciprocal",
                within(units(dust::places_of_position<Real>(held, 0, traded)),
                       closing_error(positions[0]), 0));
}

}  // namespace

Proofs dust_theorems() {
  return {
      theorem("notional_dust_is_enough",
              "The invariants' bound on a notional covers a market order at its average price.",
              notional_dust_is_enough),
      theorem("fee_dust_is_enough",
              "The invariants' bound on a fee covers a discounted fee and both of its shares.",
              fee_dust_is_enough),
      theorem("resting_hold_dust_is_enough",
              "The invariants' bound on a hold covers a fill of a resting spot buy.",
              resting_hold_dust_is_enough),
      theorem("incoming_hold_dust_is_enough",
              "The invariants' bound on a hold covers the first auction of a spot buy.",
              incoming_hold_dust_is_enough),
      theorem("share_dust_is_enough",
              "The invariants' bound on a share covers each pro rata margin, refund and haircut.",
              share_dust_is_enough),
      theorem("position_dust_is_enough",
              "The invariants' bound on a position covers a fill that adds to it or closes it.",
              position_dust_is_enough),
  };
}

}  // namespace dexspec::proofs
