// The theorems about single formulas, by area.
#pragma once

#include "proofs/solver/proof.h"

namespace dexspec::proofs {

Proofs rounding_theorems();
Proofs fee_theorems();
Proofs spot_theorems();
Proofs margin_theorems();
Proofs position_theorems();
Proofs payout_theorems();
Proofs dust_theorems();

}  // namespace dexspec::proofs
