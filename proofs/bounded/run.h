// A run of symbolic steps, and how an invariant is carried through it.
//
// A `State` has `fields()`, which lists all its symbols. A `Step` has a choice named `action`.
#pragma once

#include <functional>

#include "proofs/solver/statement.h"

namespace dexspec::proofs {

/// What one kind of step would do.
template <class State>
struct Transition {
  Truth is_covered;   ///< False where the model does something that the check leaves out.
  Truth is_accepted;  ///< If not, the model refuses the step and nothing changes.
  State after;
};

template <class State, class Step>
struct Stage {
  Step step;
  State before;
  std::vector<Transition<State>> transitions;  ///< By action.
  State after;

  [[nodiscard]] Truth tries(std::size_t action) const {
    return step.action == static_cast<int>(action) && transitions[action].is_covered;
  }
  [[nodiscard]] Truth takes(std::size_t action) const {
    return tries(action) && transitions[action].is_accepted;
  }
};

template <class State>
std::vector<Symbol> symbols_of(State state) {
  std::vector<Symbol> symbols;
  for (const Symbol* field : state.fields()) symbols.push_back(*field);
  return symbols;
}

/// A step that is refused or not covered changes nothing, so a run includes all shorter ones.
template <class State, class Step>
Stage<State, Step> make_stage(const State& before, const Step& step,
                              std::vector<Transition<State>> transitions) {
  Stage<State, Step> stage{step, before, std::move(transitions), before};
  const std::vector<Symbol*> fields = stage.after.fields();
  const std::vector<Symbol> old_values = symbols_of(before);
  for (std::size_t action = 0; action < stage.transitions.size(); ++action) {
    const Truth is_taken = stage.takes(action);
    const std::vector<Symbol> values = symbols_of(stage.transitions[action].after);
    for (std::size_t at = 0; at < fields.size(); ++at) {
      if (values[at].node != old_values[at].node) {
        *fields[at] = select(is_taken, values[at], *fields[at]);
      }
    }
  }
  return stage;
}

inline std::string up_to(int depth) {
  return "up to " + std::to_string(depth) + (depth == 1 ? " step" : " steps");
}

/// Fixes the first actions of a run, for a search.
template <class Stages>
Pins pin_actions(const Stages& stages, const std::vector<int>& actions) {
  Pins pins;
  for (std::size_t at = 0; at < std::min(actions.size(), stages.size()); ++at) {
    pins.push_back({stages[at].step.action, actions[at]});
  }
  return pins;
}

/// Shows that equal states meet the invariant alike, which rounding would otherwise hide.
template <class State, class Invariant>
void show_alike(Statement& given, const State& one, const State& other, Invariant invariant) {
  std::vector<Symbol> symbols = symbols_of(one);
  const std::vector<Symbol> others = symbols_of(other);
  Truth are_equal;
  for (std::size_t at = 0; at < others.size(); ++at) {
    are_equal = are_equal && symbols[at] == others[at];
  }
  symbols.insert(symbols.end(), others.begin(), others.end());
  given.general_lemma(symbols, are_equal && invariant(one),
                      {{invariant(other), {.congruent = true}}});
}

/// Proves the invariant in the first state and after each stage. `help` may state lemmas and
/// further claims about one action of a stage, and returns those that the invariant needs.
template <class State, class Step, class Invariant>
void show_invariant(
    Statement& given, const std::vector<Stage<State, Step>>& stages, Invariant invariant,
    const std::type_identity_t<std::function<Truth(const Stage<State, Step>&, std::size_t)>>&
        help) {
  given.lemma(invariant(stages.front().before));
  for (const Stage<State, Step>& stage : stages) {
    const std::vector<Symbol> before = symbols_of(stage.before);
    given.forget(before);
    for (std::size_t action = 0; action < stage.transitions.size(); ++action) {
      const State& after = stage.transitions[action].after;
      const Truth known = given.assumptions() && invariant(stage.before) && stage.takes(action);
      given.general_lemma(before, help ? known && help(stage, action) : known,
                          {{invariant(after)}});
      show_alike(given, after, stage.after, invariant);
    }
    show_alike(given, stage.before, stage.after, invariant);
    given.lemma(invariant(stage.after));
  }
  given.forget(symbols_of(stages.back().after));
}

}  // namespace dexspec::proofs
