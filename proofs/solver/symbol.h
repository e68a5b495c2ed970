// The symbolic decimal. A formula of `ref/formulas/` that is given these instead of decimals
// records each of its operations, roundings included, for the solver.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "spec/number.h"

namespace dexspec::proofs {

inline constexpr int decimal_places = 18;

enum class Operation : std::uint8_t {
  constant,
  input,
  sum,
  difference,
  product,   ///< Rounded as `ref::operator*` does.
  quotient,  ///< Rounded as `ref::operator/` does.
  exact_product,
  truncated,
  ceiling,
  select,  ///< A condition and two numbers.
  less,
  all,  ///< True if it has no operands.
  negation,
};

struct Node;
using NodePointer = std::shared_ptr<const Node>;

struct Node {
  Operation operation{};
  std::vector<NodePointer> operands;
  int degree = 1;    ///< The value is written with 18 times this many places.
  int places = 0;    ///< The most that it can have. For a comparison, the most of either side.
  Decimal value;     ///< A constant's value, or the step between an input's values.
  std::string name;  ///< An input's.
  std::vector<Decimal> samples;  ///< The values that a search tries for an input. Empty for all.
};

NodePointer make_node(Operation operation, std::vector<NodePointer> operands);
NodePointer make_constant(const Decimal& value);
NodePointer make_input(std::string name, const Decimal& tick, std::vector<Decimal> samples);

/// A symbolic `bool`. It has no conversion to one, so a formula cannot branch on it unnoticed.
struct Truth {
  NodePointer node;

  Truth(bool value = true);
  explicit Truth(NodePointer node) : node{std::move(node)} {}
};

Truth operator!(const Truth& truth);
Truth operator&&(const Truth& left, const Truth& right);
Truth operator||(const Truth& left, const Truth& right);
Truth implies(const Truth& premise, const Truth& conclusion);
Truth equivalent(const Truth& left, const Truth& right);

/// A number whose `*` is `Multiplication`.
template <Operation Multiplication>
struct Term {
  NodePointer node;

  Term(int whole = 0) : node{make_constant(whole)} {}
  Term(const Decimal& value) : node{make_constant(value)} {}
  explicit Term(NodePointer node) : node{std::move(node)} {}
  /// A decimal is a real number, but not the other way round.
  template <Operation Other>
    requires(Other == Operation::product)
  Term(const Term<Other>& decimal) : node{decimal.node} {}

  friend Term operator+(const Term& left, const Term& right) {
    return Term{make_node(Operation::sum, {left.node, right.node})};
  }
  friend Term operator-(const Term& left, const Term& right) {
    return Term{make_node(Operation::difference, {left.node, right.node})};
  }
  friend Term operator*(const Term& left, const Term& right) {
    return Term{make_node(Multiplication, {left.node, right.node})};
  }
  friend Term operator-(const Term& value) { return 0 - value; }

  friend Truth operator<(const Term& left, const Term& right) {
    return Truth{make_node(Operation::less, {left.node, right.node})};
  }
  friend Truth operator>(const Term& left, const Term& right) { return right < left; }
  friend Truth operator<=(const Term& left, const Term& right) { return !(right < left); }
  friend Truth operator>=(const Term& left, const Term& right) { return !(left < right); }
  friend Truth operator==(const Term& left, const Term& right) {
    return left <= right && right <= left;
  }
  friend Truth operator!=(const Term& left, const Term& right) { return !(left == right); }

  friend Term select(const Truth& condition, const Term& if_true, const Term& if_false) {
    if (if_true.node == if_false.node) return if_true;
    return Term{make_node(Operation::select, {condition.node, if_true.node, if_false.node})};
  }
  friend Term min(const Term& left, const Term& right) { return select(right < left, right, left); }
  friend Term max(const Term& left, const Term& right) { return select(left < right, right, left); }
  friend Term abs(const Term& value) { return select(value < 0, -value, value); }
};

/// Stands for a `Decimal`, and rounds as one does.
using Symbol = Term<Operation::product>;
/// Never rounds. Claims use it to say what the true value is.
using Real = Term<Operation::exact_product>;

Symbol operator/(const Symbol& dividend, const Symbol& divisor);
Symbol truncated(const Symbol& value);
Symbol ceiling(const Symbol& value);

/// Takes the place of an input's samples in one search.
struct Pin {
  Symbol input;
  std::optional<Decimal> value;  ///< Without one, the search tries every value.
};
using Pins = std::vector<Pin>;

/// `exact(price) * quantity` is not rounded.
inline Real exact(const Symbol& value) { return value; }

/// So many times 10^-18, the last place of a decimal.
Real units(const Real& count);

Truth between(const Real& least, const Real& value, const Real& most);
/// Whether the two differ by at most `distance`.
Truth within(const Real& distance, const Real& left, const Real& right);

}  // namespace dexspec::proofs
