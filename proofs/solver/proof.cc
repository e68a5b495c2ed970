#include "proofs/solver/proof.h"

#include "proofs/solver/relaxed.h"
#include "proofs/solver/solver.h"
#include "proofs/solver/witness.h"

namespace dexspec::proofs {
namespace {

bool is_proved(Solver& solver, const std::string& purpose, const Obligation& obligation,
               z3::check_result expected) {
  const z3::expr query = relaxed_counterexample(solver.context(), obligation);
  return solver.ask(purpose, query, expected).result == z3::unsat;
}

/// A solution over the reals may be an artefact, so only exact inputs count as a refutation.
void examine_claims(Solver& solver, const Statement& statement, Outcome& outcome) {
  if (statement.obligations().empty() || !Witness::find(solver, "assumptions", statement, true)) {
    outcome.result = Verdict::vacuous;
    return;
  }
  for (const Obligation& obligation : statement.obligations()) {
    if (is_proved(solver, "claim", obligation, z3::unsat)) continue;
    const auto witness = Witness::find(solver, "counterexample", statement,
                                       obligation.premises && !obligation.conclusion);
    outcome.result = witness ? Verdict::refuted : Verdict::unknown;
    if (witness) outcome.counterexample = witness->inputs();
    return;
  }
  outcome.result = Verdict::proved;
}

void examine_control(Solver& solver, const Statement& statement, Outcome& outcome) {
  if (!statement.control()) return;
  const auto& [text, obligation, pins] = *statement.control();
  outcome.control_claim = text;
  if (is_proved(solver, "control", obligation, z3::sat)) {
    outcome.control = Verdict::proved;
  } else if (Witness::find(solver, "control-example", statement, !obligation.conclusion, pins)) {
    outcome.control = Verdict::refuted;
  }
}

}  // namespace

std::string_view to_string(Verdict verdict) {
  if (verdict == Verdict::proved) return "proved";
  if (verdict == Verdict::refuted) return "refuted";
  return verdict == Verdict::vacuous ? "vacuous" : "unknown";
}

Proof theorem(std::string name, std::string claim, std::function<void(Statement&)> state) {
  return bounded_check(std::move(name), std::move(claim),
                       [state = std::move(state)](Statement& statement, int) { state(statement); });
}

Proof bounded_check(std::string name, std::string claim,
                    std::function<void(Statement&, int depth)> state) {
  return {std::move(name), std::move(claim), [state = std::move(state)](Solver& solver) {
            Statement statement;
            state(statement, solver.settings().depth);
            Outcome outcome{statement.bounds()};
            examine_claims(solver, statement, outcome);
            // A control may need a few steps to go wrong, however few were asked for.
            Statement controlled;
            state(controlled, default_depth);
            examine_control(solver, controlled, outcome);
            return outcome;
          }};
}

Outcome check(const Proof& proof, const Settings& settings) {
  Solver solver{proof.name, settings};
  Outcome outcome = proof.examine(solver);
  outcome.work = solver.most_work();
  return outcome;
}

}  // namespace dexspec::proofs
