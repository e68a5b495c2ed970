#include "proofs/solver/statement.h"

namespace dexspec::proofs {
namespace {

Decimal decimal(const std::string& text) { return parse_decimal(text).value(); }

std::string describe(const std::string& name, const Range& range) {
  const std::string subject = range.tick == "1" ? "whole " + name : name;
  if (range.least.empty()) return "any " + subject;
  if (!range.most.empty()) return range.least + " ≤ " + subject + " ≤ " + range.most;
  return subject + (range.least == positive.least ? " > 0" : " ≥ " + range.least);
}

std::vector<NodePointer> nodes_of(const std::vector<Symbol>& symbols) {
  std::vector<NodePointer> nodes;
  for (const Symbol& symbol : symbols) nodes.push_back(symbol.node);
  return nodes;
}

}  // namespace

Symbol Statement::input(const std::string& name, const Range& range,
                        const std::vector<std::string>& samples) {
  std::vector<Decimal> values;
  for (const std::string& sample : samples) values.push_back(decimal(sample));
  const Symbol symbol{make_input(name, decimal(range.tick), std::move(values))};
  inputs_.push_back(symbol);
  assume(describe(name, range), (range.least.empty() ? Truth{} : symbol >= decimal(range.least)) &&
                                    (range.most.empty() ? Truth{} : symbol <= decimal(range.most)));
  return symbol;
}

Symbol Statement::choice(const std::string& name, int count) {
  return input(name, {.least = "0", .most = std::to_string(count - 1), .tick = "1"});
}

void Statement::assume(const std::string& text, const Truth& assumption) {
  bounds_.push_back(text);
  assumptions_ = assumptions_ && assumption;
}

void Statement::claim(const Truth& conclusion, const Hints& hints) {
  obligations_.push_back(
      {assumptions_ && lemmas_, conclusion, hints, forgotten_, forgotten_.empty()});
}

void Statement::lemma(const Truth& conclusion, const Hints& hints) {
  claim(conclusion, hints);
  lemmas_ = lemmas_ && conclusion;
}

Truth Statement::general_lemma(const std::vector<Symbol>& variables, const Truth& premise,
                               const std::vector<Hinted>& steps) {
  Truth known = premise;
  for (const auto& [claim, hints] : steps) {
    obligations_.push_back({known, claim, hints, nodes_of(variables)});
    known = known && claim;
  }
  const Truth lemma = implies(premise, steps.back().claim);
  lemmas_ = lemmas_ && lemma;
  return lemma;
}

void Statement::forget(const std::vector<Symbol>& values) {
  forgotten_ = nodes_of(values);
  lemmas_ = lemmas_.node->operands.empty() ? Truth{} : Truth{lemmas_.node->operands.back()};
}

void Statement::control(const std::string& text, const Truth& wrong_claim, Pins pins) {
  // The control gets all the help that the last claim had, so it would expose an unsound lemma.
  const Hints hints = obligations_.empty() ? Hints{} : obligations_.back().hints;
  control_ =
      Control{text, {assumptions_ && lemmas_, wrong_claim, hints, forgotten_}, std::move(pins)};
}

std::string Statement::bounds() const {
  std::string text;
  for (const std::string& bound : bounds_) text += (text.empty() ? "" : "; ") + bound;
  return text;
}

}  // namespace dexspec::proofs
