#include "proofs/solver/witness.h"

#include "proofs/solver/exact.h"
#include "proofs/solver/solver.h"

namespace dexspec::proofs {
namespace {

std::string without_trailing_zeros(const Decimal& value) {
  std::string text = to_string(value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

}  // namespace

struct Witness::Solution {
  ExactEncoding encoding;
  z3::model model;
};

std::optional<Witness> Witness::find(const std::string& name, const Statement& statement,
                                     const Truth& goal, const Pins& pins,
                                     const Settings& settings) {
  const auto solver = std::make_shared<Solver>(name, settings);
  std::optional<Witness> witness = find(*solver, "example", statement, goal, pins);
  if (witness) witness->own_solver_ = solver;
  return witness;
}

std::optional<Witness> Witness::find(Solver& solver, const std::string& purpose,
                                     const Statement& statement, const Truth& goal,
                                     const Pins& pins) {
  ExactEncoding encoding{solver.context(), pins};
  const Answer answer =
      solver.ask(purpose, encoding.encode((statement.assumptions() && goal).node), z3::sat);
  if (!answer.model) return std::nullopt;
  encoding.confirm(*answer.model);

  Witness witness;
  witness.solution_ = std::make_shared<Solution>(Solution{std::move(encoding), *answer.model});
  for (const Symbol& input : statement.inputs()) {
    if (!witness.inputs_.empty()) witness.inputs_ += ", ";
    witness.inputs_ += input.node->name + " = " + without_trailing_zeros(witness[input]);
  }
  return witness;
}

Decimal Witness::operator[](const Symbol& symbol) const {
  return solution_->encoding.read(solution_->model, symbol.node);
}

bool Witness::holds(const Truth& truth) const {
  return solution_->model.eval(solution_->encoding.encode(truth.node), true).is_true();
}

int Witness::choice(const Symbol& symbol) const { return std::stoi(to_string((*this)[symbol])); }

}  // namespace dexspec::proofs
