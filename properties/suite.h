// The RapidCheck side of the property tests. `RC_PARAMS` sets the seed and the effort; since a case
// here is a whole chain, one is run in each variant for every `cases_per_chain` of `max_success`.
#pragma once

#include <functional>
#include <ostream>

#include "properties/generated_source.h"

namespace dexspec::properties {

inline constexpr int cases_per_chain = 40;

struct Variant {
  std::string name;  ///< As part of a test's name.
  RuleSet rules;
  ChainProfile chain;

  friend std::ostream& operator<<(std::ostream& out, const Variant& variant) {
    return out << variant.name;
  }
};

/// Every named rule set, and the last on a fork.
const std::vector<Variant>& variants();

struct Counterexample {
  harness::Failure failure;
  std::string path;  ///< Of the shrunk trace, among the test's undeclared outputs.
  std::string report;
};

/// Runs a state machine whose commands extend a generated chain, and a match judges each. A
/// failing list of commands is shrunk by RapidCheck, then its trace by `shrink`, and saved.
std::optional<Counterexample> find_counterexample(const harness::Setup& setup, Style style,
                                                  const Variant& variant);

/// Fails the running GoogleTest case if there is a counterexample.
void check_chains(const harness::Setup& setup, Style style, const Variant& variant);

/// Returns what is wrong, or nothing. It may draw more from `choices`, and changes the chain as it
/// likes: what it leaves there is saved if it fails.
using Law = std::function<std::optional<std::string>(trace::Trace& chain, Choices& choices)>;

/// Fails the running GoogleTest case unless `law` holds for chains that `model` has played, each
/// in any variant.
void check_law(Implementation& model, Style style, const Law& law);

}  // namespace dexspec::properties
