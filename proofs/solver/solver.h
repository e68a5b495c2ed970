// The one place that asks Z3: under the resource limit, and with each query open to export.
#pragma once

#include <z3++.h>

#include <optional>

#include "proofs/solver/proof.h"

namespace dexspec::proofs {

enum class Theory : std::uint8_t { linear, nonlinear_integers, nonlinear_reals, bit_vectors };

struct Answer {
  z3::check_result result = z3::unknown;
  std::optional<z3::model> model;
};

/// A theorem in Z3's own terms.
struct DirectStatement {
  std::string bounds;
  z3::expr assumptions;
  z3::expr claim;
  std::string control_text;
  z3::expr control;
  Theory theory = Theory::linear;
};

/// Serves one proof, in a context of its own, so that no result depends on what ran before.
class Solver {
 public:
  Solver(std::string name, Settings settings)
      : name_{std::move(name)}, settings_{std::move(settings)} {}

  z3::context& context() { return context_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] std::uint64_t most_work() const { return most_work_; }

  /// Whether `formula` can be true. `purpose` and `expected` go into the exported query.
  Answer ask(const std::string& purpose, const z3::expr& formula, z3::check_result expected,
             Theory theory = Theory::linear);

  /// Asks for the claim, for its control, and whether the assumptions can be met.
  Outcome examine(const DirectStatement& statement);

 private:
  std::string name_;
  Settings settings_;
  z3::context context_;
  int queries_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t most_work_ = 0;
};

}  // namespace dexspec::proofs
