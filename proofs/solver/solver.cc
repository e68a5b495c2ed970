#include "proofs/solver/solver.h"

#include <algorithm>

namespace dexspec::proofs {
namespace {

/// All the work done in the solver's context so far.
std::uint64_t work_done(const z3::solver& solver) {
  const z3::stats statistics = solver.statistics();
  for (unsigned at = 0; at < statistics.size(); ++at) {
    if (statistics.key(at) == "rlimit count" && statistics.is_uint(at)) {
      return statistics.uint_value(at);
    }
  }
  return 0;
}

/// Z3's default strategies switch tactics by the clock. These do not.
z3::solver solver_for(z3::context& context, Theory theory) {
  const auto tactic = [&](const char* name) { return z3::tactic{context, name}; };
  if (theory == Theory::bit_vectors) {
    return (tactic("simplify") & tactic("bit-blast") & tactic("sat")).mk_solver();
  }
  if (theory == Theory::nonlinear_reals) return tactic("qfnra-nlsat").mk_solver();
  // Of Z3's two arithmetic solvers, the older is much quicker on linear queries.
  constexpr unsigned older = 2;
  constexpr unsigned newer = 6;
  z3::params arithmetic{context};
  arithmetic.set("arith.solver", theory == Theory::linear ? older : newer);
  return (tactic("simplify") & tactic("propagate-values") & with(tactic("smt"), arithmetic))
      .mk_solver();
}

Verdict verdict_on_claim(z3::check_result search_for_counterexample) {
  if (search_for_counterexample == z3::unknown) return Verdict::unknown;
  return search_for_counterexample == z3::unsat ? Verdict::proved : Verdict::refuted;
}

}  // namespace

Answer Solver::ask(const std::string& purpose, const z3::expr& formula, z3::check_result expected,
                   Theory theory) {
  z3::solver solver = solver_for(context_, theory);
  solver.set("rlimit", settings_.resource_limit);
  solver.add(formula);
  if (settings_.export_query) {
    settings_.export_query(name_ + '.' + std::to_string(++queries_) + '.' + purpose + ".smt2",
                           solver.to_smt2(expected == z3::sat ? "sat" : "unsat"));
  }
  Answer answer{solver.check()};
  if (answer.result == z3::sat) answer.model.emplace(solver.get_model());
  const std::uint64_t work = std::max(work_, work_done(solver));
  most_work_ = std::max(most_work_, work - work_);
  work_ = work;
  return answer;
}

Outcome Solver::examine(const DirectStatement& statement) {
  Outcome outcome{statement.bounds, statement.control_text};
  const auto search = [&](const char* purpose, const z3::expr& goal, z3::check_result expected) {
    return ask(purpose, statement.assumptions && goal, expected, statement.theory).result;
  };
  outcome.result = search("assumptions", context_.bool_val(true), z3::sat) == z3::sat
                       ? verdict_on_claim(search("claim", !statement.claim, z3::unsat))
                       : Verdict::vacuous;
  outcome.control = verdict_on_claim(search("control", !statement.control, z3::sat));
  return outcome;
}

}  // namespace dexspec::proofs
