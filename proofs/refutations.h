// Natural claims that are false of the real node, each with a counterexample that is a trace.
#pragma once

#include "proofs/runs/script.h"
#include "proofs/solver/proof.h"

namespace dexspec::proofs {

struct Counterexample {
  std::string inputs;  ///< As the solver chose them.
  Script script;       ///< Its predictions are the state that breaks the claim.
};

struct Refutation {
  std::string name;
  std::string claim;
  std::string holds_instead;  ///< The name of the proof of what is true.
  std::optional<Counterexample> (*search)(const Refutation&, const Settings&);
};

std::vector<Refutation> all_refutations();

}  // namespace dexspec::proofs
