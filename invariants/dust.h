// How far the exchange's roundings can move an amount. spec/invariants.md derives each bound.
//
// A product or a quotient is off by at most half a unit in the last place. A later factor
// magnifies that error; a later divisor below 1 does too. Bounds are in human units unless they say
// otherwise.
#pragma once

#include "invariants/activity.h"

namespace dexspec::invariants::dust {

/// `count` units in the 18th decimal place.
Exact last_places(const Exact& count);

/// A fill's quantity times its price, against what the other side pays.
Exact of_notional(const Exact& quantity);

/// A fill's fee, or either share of it, against the exact product of its rates.
Exact of_fee(const Market& market, const Exact& notional);

/// Everything that one fill, cancellation, start of resting or rate change does to an order's hold.
Exact of_hold(const Market& market, const Exact& price, const Exact& quantity);

/// Whether its hold is rounded at all. A spot sell holds a plain quantity, and a reduce-only order
/// nothing.
bool rounds_hold(const Market& market, const Order& order);

/// A share of an amount, computed as `(amount * part) / whole`.
Exact of_share(const Exact& whole);

/// What one fill does to the value of a position, beyond what it pays in or out.
Exact of_position(const Fill& fill);

/// The payout of one position in a settlement. `cut_from` lists the divisors of its haircuts.
Exact of_closing(const Exact& quantity, const std::vector<Exact>& cut_from);

}  // namespace dexspec::invariants::dust
