#include "proofs/solver/exact.h"

#include <algorithm>
#include <stdexcept>

#include "ref/decimal.h"

namespace dexspec::proofs {
namespace {

constexpr std::size_t most_cases = 64;

struct Fraction {
  z3::expr numerator;
  z3::expr denominator;  ///< Positive.
};

Fraction lowest_terms(const z3::expr& numerator, const z3::expr& denominator) {
  const z3::expr ratio = (z3::to_real(numerator) / z3::to_real(denominator)).simplify();
  const auto whole = [](const z3::expr& number) {
    return number.ctx().int_val(Z3_get_numeral_string(number.ctx(), number));
  };
  return {whole(ratio.numerator()), whole(ratio.denominator())};
}

/// Z3's own division rounds down, for a positive divisor.
z3::expr toward_zero(const z3::expr& dividend, const z3::expr& positive_divisor) {
  return ite(dividend >= 0, dividend / positive_divisor, -(-dividend / positive_divisor));
}

// A search is far quicker with a known factor or divisor in lowest terms. No proof rests on these
// two forms, and `confirm` checks every use of them.

z3::expr search_product(const z3::expr& left, const z3::expr& right) {
  if (!right.is_numeral()) return raw_product(left, right);
  const auto [numerator, denominator] = lowest_terms(right, raw_one(left.ctx()));
  return round_half_even(left * numerator, denominator);
}

z3::expr search_quotient(const z3::expr& dividend, const z3::expr& divisor) {
  if (!divisor.is_numeral()) return raw_quotient(dividend, divisor);
  if ((divisor == 0).simplify().is_true()) return divisor;
  const z3::expr one = raw_one(divisor.ctx());
  const auto [numerator, denominator] = lowest_terms(one, divisor);
  // Cutting at 36 places makes a tie only of a fraction that is within 10^-18 of one.
  if ((2 * denominator > one).simplify().is_true()) return raw_quotient(dividend, divisor);
  return round_half_even(dividend * numerator, denominator);
}

void add_case(std::vector<z3::expr>& cases, const z3::expr& value) {
  const auto is_same = [&](const z3::expr& known) { return z3::eq(known, value); };
  if (std::none_of(cases.begin(), cases.end(), is_same)) cases.push_back(value);
}

}  // namespace

z3::expr raw_one(z3::context& context) { return raw_value(context, 1); }

z3::expr raw_value(z3::context& context, const Decimal& value) {
  return context.int_val(to_string(Integer{value.sign, value.magnitude}).c_str());
}

z3::expr round_half_even(const z3::expr& numerator, const z3::expr& denominator) {
  const z3::expr below = numerator / denominator;
  const z3::expr twice_the_rest = 2 * mod(numerator, denominator);
  const z3::expr is_odd_tie = twice_the_rest == denominator && mod(below, 2) == 1;
  return ite(twice_the_rest > denominator || is_odd_tie, below + 1, below);
}

z3::expr raw_product(const z3::expr& left, const z3::expr& right) {
  return round_half_even(left * right, raw_one(left.ctx()));
}

z3::expr raw_cut_quotient(const z3::expr& dividend, const z3::expr& divisor) {
  const z3::expr one = raw_one(divisor.ctx());
  const z3::expr widened = dividend * one * one;
  return ite(divisor > 0, toward_zero(widened, divisor), toward_zero(-widened, -divisor));
}

z3::expr raw_quotient(const z3::expr& dividend, const z3::expr& divisor) {
  return round_half_even(raw_cut_quotient(dividend, divisor), raw_one(divisor.ctx()));
}

z3::expr raw_truncated(const z3::expr& value) {
  const z3::expr one = raw_one(value.ctx());
  return toward_zero(value, one) * one;
}

z3::expr raw_ceiling(const z3::expr& value) {
  const z3::expr one = raw_one(value.ctx());
  return -(-value / one) * one;
}

ExactEncoding::ExactEncoding(z3::context& context, const Pins& pins) : context_{context} {
  for (const auto& [input, value] : pins) {
    indices_.emplace(input.node.get(), values_.size());
    const NodePointer stand_in =
        value ? make_constant(*value) : make_input(input.node->name, input.node->value, {});
    values_.emplace_back(input.node, translate(*stand_in));
  }
}

Decimal ExactEncoding::read(const z3::model& model, const NodePointer& node) {
  const z3::expr value = model.eval(encode(node), true);
  std::string digits = Z3_get_numeral_string(context_, value);
  digits.insert(digits.front() == '-' ? 1 : 0, decimal_places, '0');
  digits.insert(digits.size() - decimal_places, ".");
  return parse_decimal(digits).value();
}

void ExactEncoding::confirm(const z3::model& model) {
  for (const auto& entry : values_) {
    const NodePointer& node = entry.first;
    const auto operand = [&](std::size_t at) { return read(model, node->operands[at]); };
    std::optional<Decimal> expected;
    if (node->operation == Operation::product) expected = ref::operator*(operand(0), operand(1));
    if (node->operation == Operation::truncated) expected = ref::truncated(operand(0));
    if (node->operation == Operation::ceiling) expected = ref::ceiling(operand(0));
    if (node->operation == Operation::quotient && operand(1) != 0) {
      expected = ref::operator/(operand(0), operand(1));
    }
    if (expected && *expected != read(model, node)) {
      throw std::logic_error{"the symbolic decimal gives " + to_string(read(model, node)) +
                             " where the model's gives " + to_string(*expected)};
    }
  }
}

const ExactEncoding::Value& ExactEncoding::value_of(const NodePointer& node) {
  if (!indices_.contains(node.get())) {
    values_.emplace_back(node, translate(*node));
    indices_.emplace(node.get(), values_.size() - 1);
  }
  return values_[indices_.at(node.get())].second;
}

ExactEncoding::Value ExactEncoding::translate(const Node& node) {
  const auto operand = [&](std::size_t at) { return value_of(node.operands[at]); };
  const auto aligned = [&](std::size_t at) {
    return widened(node.operands[at], std::max(node.operands[0]->degree, node.operands[1]->degree));
  };
  const auto commuted = [&](const Binary& multiply) {
    const std::size_t cases = operand(0).cases.size();
    const bool swap = cases > 0 && (operand(1).cases.empty() || cases < operand(1).cases.size());
    return by_cases(operand(swap ? 1 : 0), operand(swap ? 0 : 1), multiply);
  };
  switch (node.operation) {
    case Operation::constant:
      return {raw_value(context_, node.value), {raw_value(context_, node.value)}};
    case Operation::input:
      return input(node);
    case Operation::sum:
      return combine(aligned(0), aligned(1), std::plus<z3::expr>{});
    case Operation::difference:
      return combine(aligned(0), aligned(1), std::minus<z3::expr>{});
    case Operation::product:
      return commuted(search_product);
    case Operation::exact_product:
      return commuted(std::multiplies<z3::expr>{});
    case Operation::quotient:
      return by_cases(operand(0), operand(1), search_quotient);
    case Operation::truncated:
      return map(operand(0), raw_truncated);
    case Operation::ceiling:
      return map(operand(0), raw_ceiling);
    case Operation::select:
      return selection(node);
    case Operation::less:
      return combine(aligned(0), aligned(1), [](auto& left, auto& right) { return left < right; });
    case Operation::negation:
      return map(operand(0), [](const z3::expr& truth) { return !truth; });
    case Operation::all:
      return conjunction(node);
  }
  throw std::logic_error{"unknown operation"};
}

ExactEncoding::Value ExactEncoding::input(const Node& node) {
  if (node.samples.empty()) {
    return {raw_value(context_, node.value) * context_.int_const(node.name.c_str())};
  }
  std::vector<z3::expr> cases;
  std::vector<z3::expr> terms;
  for (const Decimal& sample : node.samples) {
    const z3::expr chosen = context_.bool_const((node.name + '=' + to_string(sample)).c_str());
    cases.push_back(raw_value(context_, sample));
    terms.push_back(terms.empty() ? cases.back() : ite(chosen, cases.back(), terms.back()));
  }
  return {terms.back(), cases};
}

ExactEncoding::Value ExactEncoding::conjunction(const Node& node) {
  if (node.operands.empty()) return {context_.bool_val(true), {context_.bool_val(true)}};
  const Value& left = value_of(node.operands[0]);
  if (left.term.is_false()) return left;
  const Value& right = value_of(node.operands[1]);
  if (left.term.is_true() || right.term.is_false()) return right;
  return {left.term && right.term};
}

ExactEncoding::Value ExactEncoding::selection(const Node& node) {
  const z3::expr condition = encode(node.operands[0]);
  if (condition.is_true()) return widened(node.operands[1], node.degree);
  if (condition.is_false()) return widened(node.operands[2], node.degree);
  const Value if_true = widened(node.operands[1], node.degree);
  const Value if_false = widened(node.operands[2], node.degree);
  Value result{ite(condition, if_true.term, if_false.term)};
  if (if_true.cases.empty() || if_false.cases.empty()) return result;
  result.cases = if_true.cases;
  for (const z3::expr& value : if_false.cases) add_case(result.cases, value);
  return result;
}

/// The same number with more places.
ExactEncoding::Value ExactEncoding::widened(const NodePointer& node, int degree) {
  if (degree == node->degree) return value_of(node);
  const z3::expr one = raw_one(context_);
  return combine(widened(node, degree - 1), {one, {one}}, std::multiplies<z3::expr>{});
}

ExactEncoding::Value ExactEncoding::combine(const Value& left, const Value& right,
                                            const Binary& operation) {
  std::vector<z3::expr> cases;
  for (const z3::expr& one : left.cases) {
    for (const z3::expr& other : right.cases) {
      add_case(cases, operation(one, other).simplify());
      if (cases.size() > most_cases) return {operation(left.term, right.term)};
    }
  }
  return {cases.size() == 1 ? cases.front() : operation(left.term, right.term), cases};
}

/// With few cases, this is a table of results, which leaves the solver nothing to divide.
ExactEncoding::Value ExactEncoding::map(const Value& operand, const Unary& operation) {
  if (operand.cases.empty()) return {operation(operand.term)};
  std::vector<z3::expr> cases;
  std::vector<z3::expr> terms;
  for (const z3::expr& value : operand.cases) {
    const z3::expr result = operation(value).simplify();
    add_case(cases, result);
    terms.push_back(terms.empty() ? result : ite(operand.term == value, result, terms.back()));
  }
  return {cases.size() == 1 ? cases.front() : terms.back(), cases};
}

/// Splits on the few values of `right`, which makes a product or a quotient linear.
ExactEncoding::Value ExactEncoding::by_cases(const Value& left, const Value& right,
                                             const Binary& operation) {
  Value whole = combine(left, right, operation);
  if (right.cases.empty() || whole.cases.size() == 1) return whole;
  std::vector<z3::expr> terms;
  for (const z3::expr& value : right.cases) {
    const z3::expr result =
        map(left, [&](const z3::expr& one) { return operation(one, value); }).term;
    terms.push_back(terms.empty() ? result : ite(right.term == value, result, terms.back()));
  }
  return {terms.back(), whole.cases};
}

}  // namespace dexspec::proofs
