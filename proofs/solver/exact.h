// The symbolic decimal as whole numbers of 10^-18, with the very roundings of `ref/decimal.h`.
#pragma once

#include <z3++.h>

#include <deque>
#include <functional>
#include <map>

#include "proofs/solver/symbol.h"

namespace dexspec::proofs {

/// 10^18.
z3::expr raw_one(z3::context& context);
/// The value times 10^18.
z3::expr raw_value(z3::context& context, const Decimal& value);

/// The integer nearest to the fraction, a tie going to the even one. The denominator is positive.
z3::expr round_half_even(const z3::expr& numerator, const z3::expr& denominator);

z3::expr raw_product(const z3::expr& left, const z3::expr& right);
/// The quotient with 36 places, before it is rounded.
z3::expr raw_cut_quotient(const z3::expr& dividend, const z3::expr& divisor);
z3::expr raw_quotient(const z3::expr& dividend, const z3::expr& divisor);
z3::expr raw_truncated(const z3::expr& value);
z3::expr raw_ceiling(const z3::expr& value);

/// Translates symbols, with each input limited to its samples or its pin.
class ExactEncoding {
 public:
  ExactEncoding(z3::context& context, const Pins& pins);

  z3::expr encode(const NodePointer& node) { return value_of(node).term; }
  Decimal read(const z3::model& model, const NodePointer& node);

  /// Repeats each rounding so far with the model's own decimals. Throws `std::logic_error` if one
  /// differs from the solver's.
  void confirm(const z3::model& model);

 private:
  struct Value {
    z3::expr term;
    std::vector<z3::expr> cases;  ///< All the values that it can take, if they are few.
  };
  using Unary = std::function<z3::expr(const z3::expr&)>;
  using Binary = std::function<z3::expr(const z3::expr&, const z3::expr&)>;

  const Value& value_of(const NodePointer& node);
  Value translate(const Node& node);
  Value input(const Node& node);
  Value conjunction(const Node& node);
  Value selection(const Node& node);
  Value widened(const NodePointer& node, int degree);
  static Value map(const Value& operand, const Unary& operation);
  static Value combine(const Value& left, const Value& right, const Binary& operation);
  static Value by_cases(const Value& left, const Value& right, const Binary& operation);

  z3::context& context_;
  // In the order of translation. An order by address would make Z3's work differ from run to run.
  std::deque<std::pair<NodePointer, Value>> values_;
  std::map<const Node*, std::size_t> indices_;
};

}  // namespace dexspec::proofs
