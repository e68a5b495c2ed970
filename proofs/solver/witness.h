// Values that the solver chose for a statement's inputs, under the exact roundings.
#pragma once

#include "proofs/solver/proof.h"
#include "proofs/solver/statement.h"

namespace dexspec::proofs {

class Witness {
 public:
  /// Inputs that meet the statement's assumptions and `goal`, if the solver finds any. Each
  /// rounding on the way has been confirmed with the model's own decimals.
  static std::optional<Witness> find(const std::string& name, const Statement& statement,
                                     const Truth& goal, const Pins& pins = {},
                                     const Settings& settings = {});
  /// The same, as one query of a proof. The result must not outlive the solver.
  static std::optional<Witness> find(Solver& solver, const std::string& purpose,
                                     const Statement& statement, const Truth& goal,
                                     const Pins& pins = {});

  /// The value of any symbol that was computed from those inputs.
  [[nodiscard]] Decimal operator[](const Symbol& symbol) const;
  [[nodiscard]] bool holds(const Truth& truth) const;
  /// The value of a `Statement::choice`.
  [[nodiscard]] int choice(const Symbol& symbol) const;

  /// `price = 1.5, quantity = 2`
  [[nodiscard]] const std::string& inputs() const { return inputs_; }

 private:
  struct Solution;
  std::shared_ptr<Solver> own_solver_;
  std::shared_ptr<Solution> solution_;
  std::string inputs_;
};

}  // namespace dexspec::proofs
