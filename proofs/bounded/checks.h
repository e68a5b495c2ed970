// The checks over every sequence of up to `Settings::depth` steps.
#pragma once

#include "proofs/solver/proof.h"

namespace dexspec::proofs {

Proofs balance_checks();
Proofs margin_checks();
Proofs status_checks();

}  // namespace dexspec::proofs
