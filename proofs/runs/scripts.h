// The solver's run of a bounded check as a trace, with the end state that the check predicts.
#pragma once

#include "proofs/bounded/perpetual_run.h"
#include "proofs/bounded/spot_run.h"
#include "proofs/bounded/status_run.h"
#include "proofs/runs/script.h"
#include "proofs/solver/witness.h"

namespace dexspec::proofs {

Script script_of(const spot::Run& run, const Witness& values);
Script script_of(const perpetual::Run& run, const Witness& values);
/// `rules` names the rule set that the run was made for.
Script script_of(const status::Run& run, const Witness& values, const std::string& about,
                 const std::string& rules);

}  // namespace dexspec::proofs
