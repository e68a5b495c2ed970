// The checks over every sequence of up to `Settings::depth` steps.
#pragma once

#include "proofs/solver/proof.h"

namespace dexspec::proofs::spot {
Proofs balance_checks();
}

namespace dexspec::proofs::perpetual {
Proofs margin_checks();
}

namespace dexspec::proofs::status {
Proofs status_checks();
}
