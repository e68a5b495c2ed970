#include "proofs/solver/relaxed.h"

#include <functional>
#include <map>
#include <set>
#include <stdexcept>

#include "proofs/solver/lemmas.h"

namespace dexspec::proofs {
namespace {

/// Each distinct subterm, once.
void visit(const z3::expr& term, std::set<unsigned>& seen,
           const std::function<void(const z3::expr&)>& visitor) {
  if (!seen.insert(term.id()).second) return;
  for (unsigned at = 0; at < term.num_args(); ++at) visit(term.arg(at), seen, visitor);
  visitor(term);
}

z3::expr expanded(const z3::expr& term) {
  z3::params sums_of_products{term.ctx()};
  sums_of_products.set("som", true);
  sums_of_products.set("som_blowup", 1'000'000U);
  sums_of_products.set("sort_sums", true);
  return term.simplify(sums_of_products);
}

/// The difference of the two sides of each comparison.
std::vector<z3::expr> compared_in(const z3::expr& formula) {
  std::vector<z3::expr> differences;
  std::set<unsigned> seen;
  std::set<unsigned> listed;
  visit(formula, seen, [&](const z3::expr& term) {
    if (!term.is_bool() || term.num_args() != 2 || !term.arg(0).is_arith()) return;
    const z3::expr difference = expanded(term.arg(0) - term.arg(1));
    if (!difference.is_numeral() && listed.insert(difference.id()).second) {
      differences.push_back(difference);
    }
  });
  return differences;
}

/// Replaces each product of variables with one variable, named after them.
z3::expr linearized(const z3::expr& formula) {
  z3::context& context = formula.ctx();
  z3::expr polynomials = expanded(formula);
  z3::expr_vector products{context};
  z3::expr_vector replacements{context};
  std::set<unsigned> seen;
  visit(polynomials, seen, [&](const z3::expr& term) {
    if (term.decl().decl_kind() != Z3_OP_MUL) return;
    std::multiset<std::string> variables;
    z3::expr_vector coefficients{context};
    for (unsigned at = 0; at < term.num_args(); ++at) {
      const z3::expr factor = term.arg(at);
      if (factor.is_numeral()) {
        coefficients.push_back(factor);
      } else {
        variables.insert(factor.is_const() ? factor.decl().name().str() : factor.to_string());
      }
    }
    if (variables.size() < 2 || coefficients.size() > 1) return;
    std::string name;
    for (const std::string& variable : variables) name += (name.empty() ? "" : "*") + variable;
    const z3::expr product = context.real_const(name.c_str());
    products.push_back(term);
    replacements.push_back(coefficients.empty() ? product : coefficients[0] * product);
  });
  return polynomials.substitute(products, replacements);
}

class Relaxation {
 public:
  Relaxation(z3::context& context, const std::vector<NodePointer>& opaque)
      : context_{context},
        scale_{context.real_val(1), context.real_val("0.000000000000000001")},
        facts_{context},
        in_order_{context},
        opaque_{opaque.begin(), opaque.end()} {}

  z3::expr encode(const NodePointer& node) {
    const auto known = terms_.find(node);
    if (known != terms_.end()) return known->second;
    const bool is_opaque = opaque_.contains(node) && node->operation != Operation::constant &&
                           node->operation != Operation::input;
    const z3::expr term = is_opaque ? fresh("any") : translate(*node);
    in_order_.push_back(term);
    return terms_.emplace(node, term).first->second;
  }

  void relate_products() {
    for (std::size_t one = 0; one < products_.size(); ++one) {
      for (std::size_t other = 0; other < one; ++other) {
        facts_.push_back(monotone_lemma(products_[one].result, products_[one].exact,
                                        products_[other].result, products_[other].exact));
      }
    }
  }

  void relate_equal_operands() {
    for (std::size_t at = 0; at < applications_.size(); ++at) {
      for (std::size_t earlier = 0; earlier < at; ++earlier) {
        const Application& one = applications_[at];
        const Application& other = applications_[earlier];
        if (one.operation != other.operation) continue;
        facts_.push_back(implies(one.left == other.left && one.right == other.right,
                                 one.result == other.result));
      }
    }
  }

  [[nodiscard]] z3::expr facts() const { return mk_and(facts_); }
  [[nodiscard]] const std::vector<z3::expr>& divisors() const { return divisors_; }

 private:
  struct Product {
    z3::expr result;
    z3::expr exact;
  };

  struct Application {
    Operation operation;
    z3::expr left;
    z3::expr right;
    z3::expr result;
  };

  z3::expr translate(const Node& node) {
    std::vector<z3::expr> operands;
    for (const NodePointer& operand : node.operands) operands.push_back(encode(operand));
    switch (node.operation) {
      case Operation::constant:
        return context_.real_val(to_string(node.value).c_str());
      case Operation::input:
        return context_.real_const(node.name.c_str());
      case Operation::sum:
        return operands[0] + operands[1];
      case Operation::difference:
        return operands[0] - operands[1];
      case Operation::exact_product:
        applications_.push_back(
            {node.operation, operands[0], operands[1], multiplied(operands[0], operands[1])});
        return applications_.back().result;
      case Operation::less:
        if (node.places <= decimal_places) {
          facts_.push_back(
              step_lemma(node.places == 0 ? scale_.one : scale_.unit, operands[0] - operands[1]));
        }
        return operands[0] < operands[1];
      case Operation::negation:
        return !operands[0];
      case Operation::all:
        return operands.empty() ? context_.bool_val(true) : operands[0] && operands[1];
      default:
        return variable_for(node, operands);
    }
  }

  /// The same operation on the same operands gets the same variable.
  z3::expr variable_for(const Node& node, const std::vector<z3::expr>& operands) {
    std::vector<unsigned> key{static_cast<unsigned>(node.operation)};
    for (const z3::expr& operand : operands) key.push_back(operand.id());
    if (node.operation == Operation::product && key[1] > key[2]) std::swap(key[1], key[2]);
    const auto known = variables_.find(key);
    if (known != variables_.end()) return known->second;
    const z3::expr result = fresh(node.operation == Operation::select ? "selected" : "rounded");
    facts_.push_back(definition(node, result, operands));
    if (operands.size() == 2) {
      applications_.push_back({node.operation, operands[0], operands[1], result});
    }
    return variables_.emplace(key, result).first->second;
  }

  z3::expr definition(const Node& node, const z3::expr& result,
                      const std::vector<z3::expr>& operands) {
    switch (node.operation) {
      case Operation::product: {
        const z3::expr exact = multiplied(operands[0], operands[1]);
        if (node.operands[0]->places == 0 || node.operands[1]->places == 0) {
          return whole_factor_lemma(scale_, result, exact);
        }
        products_.push_back({result, exact});
        return product_lemma(scale_, result, exact) && step_lemma(scale_.unit, result);
      }
      case Operation::quotient:
        divisors_.push_back(operands[1]);
        return quotient_lemma(scale_, result, operands[0], operands[1]) &&
               step_lemma(scale_.unit, result);
      case Operation::truncated:
        return truncation_lemma(scale_, result, operands[0]);
      case Operation::ceiling:
        return ceiling_lemma(scale_, result, operands[0]);
      case Operation::select:
        selections_.emplace(result.id(), operands);
        return ite(operands[0], result == operands[1], result == operands[2]);
      default:
        throw std::logic_error{"this operation needs no variable"};
    }
  }

  /// Also says what the product is in each case, if a factor was selected.
  z3::expr multiplied(const z3::expr& left, const z3::expr& right) {
    for (const auto& [factor, other] : {std::pair{left, right}, std::pair{right, left}}) {
      const auto selection = selections_.find(factor.id());
      if (selection == selections_.end() || other.is_numeral()) continue;
      const std::vector<z3::expr>& parts = selection->second;
      facts_.push_back(
          ite(parts[0], factor * other == parts[1] * other, factor * other == parts[2] * other));
    }
    return left * right;
  }

  z3::expr fresh(const std::string& kind) {
    return context_.real_const((kind + '!' + std::to_string(++fresh_variables_)).c_str());
  }

  z3::context& context_;
  Scale scale_;
  z3::expr_vector facts_;
  /// Outlives `terms_`, whose order by address would make Z3's work differ from run to run.
  z3::expr_vector in_order_;
  std::set<NodePointer> opaque_;
  std::map<NodePointer, z3::expr> terms_;
  std::map<std::vector<unsigned>, z3::expr> variables_;
  std::map<unsigned, std::vector<z3::expr>> selections_;
  std::vector<Product> products_;
  std::vector<Application> applications_;
  std::vector<z3::expr> divisors_;
  int fresh_variables_ = 0;
};

}  // namespace

z3::expr relaxed_counterexample(z3::context& context, const Obligation& obligation) {
  Relaxation relaxation{context, obligation.opaque};
  z3::expr_vector goals{context};
  goals.push_back(relaxation.encode(obligation.conclusion.node));
  if (obligation.shows_divisors) {
    for (const z3::expr& divisor : relaxation.divisors()) goals.push_back(divisor != 0);
  }
  const z3::expr premises = relaxation.encode(obligation.premises.node);
  std::vector<z3::expr> factors;
  for (const Real& factor : obligation.hints.times) {
    factors.push_back(relaxation.encode(factor.node));
  }
  if (obligation.hints.monotone) relaxation.relate_products();
  if (obligation.hints.congruent) relaxation.relate_equal_operands();

  const z3::expr query = relaxation.facts() && premises && !mk_and(goals);
  z3::expr_vector parts{context};
  parts.push_back(query);
  if (!factors.empty()) {
    for (const z3::expr& difference : compared_in(query)) {
      for (const z3::expr& factor : factors) parts.push_back(sign_lemma(difference, factor));
    }
  }
  return linearized(mk_and(parts));
}

}  // namespace dexspec::proofs
