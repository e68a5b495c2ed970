// The solver's run of a bounded check as a trace, with the end state that the check predicts.
#pragma once

#include "proofs/bounded/perpetual_run.h"
#include "proofs/bounded/spot_run.h"
#include "proofs/bounded/status_run.h"
#include "proofs/runs/script.h"
#include "proofs/solver/witness.h"

namespace dexspec::proofs::spot {
Script script_of(const Run& run, const Witness& values);
}

namespace dexspec::proofs::perpetual {
Script script_of(const Run& run, const Witness& values);
}

namespace dexspec::proofs::status {
/// `rules` names the rule set that the run was made for.
Script script_of(const Run& run, const Witness& values, const std::string& about,
                 const std::string& rules);
}  // namespace dexspec::proofs::status
