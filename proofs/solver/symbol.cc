#include "proofs/solver/symbol.h"

#include <algorithm>

#include "ref/decimal.h"

namespace dexspec::proofs {
namespace {

int places_of(const Decimal& value) { return ref::truncated(value) == value ? 0 : decimal_places; }

int places_of(Operation operation, const std::vector<NodePointer>& operands) {
  if (operation == Operation::truncated || operation == Operation::ceiling) return 0;
  if (operation == Operation::quotient) return decimal_places;
  if (operation == Operation::exact_product) return operands[0]->places + operands[1]->places;
  if (operation == Operation::select) return std::max(operands[1]->places, operands[2]->places);
  int places = 0;
  for (const NodePointer& operand : operands) places = std::max(places, operand->places);
  return places;
}

int degree_of(Operation operation, const std::vector<NodePointer>& operands) {
  if (operation == Operation::exact_product) return operands[0]->degree + operands[1]->degree;
  if (operation == Operation::less) return 1;
  int degree = 1;
  for (const NodePointer& operand : operands) degree = std::max(degree, operand->degree);
  return degree;
}

}  // namespace

NodePointer make_node(Operation operation, std::vector<NodePointer> operands) {
  const int degree = degree_of(operation, operands);
  const int places = places_of(operation, operands);
  return std::make_shared<Node>(Node{operation, std::move(operands), degree, places});
}

NodePointer make_constant(const Decimal& value) {
  return std::make_shared<Node>(
      Node{.operation = Operation::constant, .places = places_of(value), .value = value});
}

NodePointer make_input(std::string name, const Decimal& tick, std::vector<Decimal> samples) {
  return std::make_shared<Node>(Node{.operation = Operation::input,
                                     .places = places_of(tick),
                                     .value = tick,
                                     .name = std::move(name),
                                     .samples = std::move(samples)});
}

Truth::Truth(bool value) : node{make_node(Operation::all, {})} {
  if (!value) node = make_node(Operation::negation, {node});
}

Truth operator!(const Truth& truth) { return Truth{make_node(Operation::negation, {truth.node})}; }

Truth operator&&(const Truth& left, const Truth& right) {
  return Truth{make_node(Operation::all, {left.node, right.node})};
}

Truth operator||(const Truth& left, const Truth& right) { return !(!left && !right); }

Truth implies(const Truth& premise, const Truth& conclusion) { return !premise || conclusion; }

Truth equivalent(const Truth& left, const Truth& right) {
  return implies(left, right) && implies(right, left);
}

Symbol operator/(const Symbol& dividend, const Symbol& divisor) {
  return Symbol{make_node(Operation::quotient, {dividend.node, divisor.node})};
}

Symbol truncated(const Symbol& value) {
  return Symbol{make_node(Operation::truncated, {value.node})};
}

Symbol ceiling(const Symbol& value) { return Symbol{make_node(Operation::ceiling, {value.node})}; }

Real units(const Real& count) { return count * ref::power_of_ten(-decimal_places); }

Truth between(const Real& least, const Real& value, const Real& most) {
  return least <= value && value <= most;
}

Truth within(const Real& distance, const Real& left, const Real& right) {
  return between(-distance, left - right, distance);
}

}  // namespace dexspec::proofs
