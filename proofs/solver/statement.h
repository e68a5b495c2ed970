// How a theorem is written down: its inputs, assumptions, lemmas, claims and control.
#pragma once

#include <optional>

#include "proofs/solver/symbol.h"

namespace dexspec::proofs {

/// Decimals as text. An end that is empty is open.
struct Range {
  std::string least;
  std::string most;
  std::string tick = "0.000000000000000001";
};

inline const Range any_number{};
inline const Range not_negative{.least = "0"};
inline const Range positive{.least = "0.000000000000000001"};
inline const Range fraction{.least = "0", .most = "1"};
inline const Range signed_fraction{.least = "-1", .most = "1"};
inline const Range coins{.least = "0", .tick = "1"};

/// Help with nonlinear steps. It adds only true facts, so a wrong hint can only fail a proof.
struct Hints {
  /// Every comparison in the query is also multiplied by each of these.
  std::vector<Real> times;
  /// Tells the solver that the larger of two products never rounds to less.
  bool monotone = false;
  /// Tells the solver that an operation on equal operands gives equal results.
  bool congruent = false;
};

/// A claim with the hints that prove it.
struct Hinted {
  Truth claim;
  Hints hints;
};

/// One query: nothing satisfies `premises` and breaks `conclusion`.
struct Obligation {
  Truth premises;
  Truth conclusion;
  Hints hints;
  std::vector<NodePointer> opaque;  ///< Taken as any values, whatever they were computed from.
  bool shows_divisors = false;      ///< Whether it must also show that no divisor is zero.
};

struct Control {
  std::string text;
  Obligation obligation;
  Pins pins;
};

class Statement {
 public:
  /// A proof covers the whole range. The search for an example tries only `samples`, if there are
  /// any: giving them to one factor of each product keeps that search linear.
  Symbol input(const std::string& name, const Range& range,
               const std::vector<std::string>& samples = {});
  /// A whole number from 0 to `count` - 1.
  Symbol choice(const std::string& name, int count);
  void assume(const std::string& text, const Truth& assumption);

  /// To be proved from the assumptions and lemmas, along with no divisor in it being zero.
  void claim(const Truth& conclusion, const Hints& hints = {});
  /// A claim that later ones may use.
  void lemma(const Truth& conclusion, const Hints& hints = {});
  /// Proves, for all values of `variables`, that `premise` gives each of `steps` in turn. The
  /// queries know nothing else, so they stay small. Returns the lemma: the premise gives the last.
  Truth general_lemma(const std::vector<Symbol>& variables, const Truth& premise,
                      const std::vector<Hinted>& steps);
  /// From here on, only the last lemma is known about `values`, and a divisor may be zero, with any
  /// result. A bounded check does this at each step, so that its cost is in line with its depth.
  void forget(const std::vector<Symbol>& values);

  /// A slightly wrong claim, which the solver must refute. `pins` tell it where to look.
  void control(const std::string& text, const Truth& wrong_claim, Pins pins = {});
  /// Replaces the bounds that would be listed from the inputs and assumptions.
  void describe_bounds(const std::string& text) { bounds_ = {text}; }

  [[nodiscard]] std::string bounds() const;
  [[nodiscard]] const std::vector<Symbol>& inputs() const { return inputs_; }
  [[nodiscard]] const Truth& assumptions() const { return assumptions_; }
  [[nodiscard]] const std::vector<Obligation>& obligations() const { return obligations_; }
  [[nodiscard]] const std::optional<Control>& control() const { return control_; }

 private:
  std::vector<Symbol> inputs_;
  std::vector<std::string> bounds_;
  Truth assumptions_;
  Truth lemmas_;
  std::vector<NodePointer> forgotten_;
  std::vector<Obligation> obligations_;
  std::optional<Control> control_;
};

}  // namespace dexspec::proofs
