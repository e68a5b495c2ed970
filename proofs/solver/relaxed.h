// Turns an obligation into linear arithmetic over the reals, which Z3 always decides.
//
// Each rounding becomes a variable that obeys `lemmas.h`, and each product of variables becomes a
// variable too. Both steps only allow more, so if the result cannot be true, the obligation holds.
#pragma once

#include <z3++.h>

#include "proofs/solver/statement.h"

namespace dexspec::proofs {

/// True for every counterexample to the obligation, and perhaps for more.
z3::expr relaxed_counterexample(z3::context& context, const Obligation& obligation);

}  // namespace dexspec::proofs
